"""What the paper states. Nothing here is a result of ours.

S. Atasoy Bingöl, T. Töpfer, S. Kosub, H. Hamann and A. Reina: Optimal Scalability-Aware Allocation
of Swarm Robots: From Linear to Retrograde Performance via Marginal Gains.
"""

from swarmsplit.curves import USL, Linear
from swarmsplit.tasks.vote.world import World

CHECKERBOARDS = tuple(f"checkerboard_{percent}" for percent in range(51, 56))
PATTERNED = ("striped_52", "rectangles_52", "halved_52")
WORLDS = {name: World(name[:-3], int(name[-2:]) / 100) for name in CHECKERBOARDS + PATTERNED}
CONTROLLERS = ("centralized", "decentralized", "iterative")

TABLE_I = {
    "checkerboard_51": 0.5361,
    "checkerboard_52": 0.6017,
    "checkerboard_53": 0.6603,
    "checkerboard_54": 0.7454,
    "checkerboard_55": 0.8069,
    "striped_52": 0.5698,
    "rectangles_52": 0.5402,
    "halved_52": 0.5177,
}
"""The accuracy of one robot."""

TABLE_II = {
    "checkerboard_51": (USL(0.7971, 0.0012, 0.5194), 0.0305),
    "checkerboard_52": (USL(0.6376, 0.0021, 0.5270), 0.0325),
    "checkerboard_53": (USL(0.6750, 0.0016, 0.6093), 0.0241),
    "checkerboard_54": (USL(0.7089, 0.0010, 0.6814), 0.0231),
    "checkerboard_55": (USL(0.7526, 0.0003, 0.7201), 0.0204),
}
"""The curve fitted to a team's accuracy with interference, and the RMSE of that fit."""

# Fig. 8: two tasks.
PAIRS = tuple((f"checkerboard_{percent}", "checkerboard_55") for percent in (51, 53, 55))
PAIR_FLEET = 30

# Figs. 9 and 10: three tasks.
TRIPLES = tuple(("checkerboard_51", middle, "checkerboard_55") for middle in CHECKERBOARDS[1:4])
TRIPLE_FLEETS = (30, 150)
TREND_TASKS = TRIPLES[-1]
TREND_FLEETS = range(5, 1001, 5)

# Fig. 11: many tasks. The saturating ones are those of Table I.
LINEAR_TASKS = tuple(Linear(serial) for serial in (0.1, 0.3, 0.5, 0.7, 0.9))
RETROGRADE_TASKS = (
    USL(0.005, 0.0002),
    USL(0.02, 0.0003),
    USL(0.005, 0.0001),
    USL(0.03, 0.0005),
    USL(0.004, 0.0013),
    USL(0.05, 0.002),
)
STACK_FLEETS = range(25, 2001)
LINEAR_LEADS = {25: 6, 2000: 8}
"""By fleet, how many more robots the first linear task gets than the last."""
RETROGRADE_FLEET = 322
"""The fleet beyond which the retrograde tasks leave every further robot idle."""
