"""A user's program, to be run in this folder. It leaves a result of each kind in RESULTS."""

import swarmsplit
from swarmsplit import USL, Curve, InputError, Jury, Linear, MixedJury, Table


class Root(Curve):
    def performance(self, n):
        return n**0.5


notes = []
reading = {
    "curve": "usl",
    "size": "robots",
    "performance": "orders",
    "trials": None,
    "successes": None,
    "by": "zone",
    "where": {"zone": ["cold", "dry"]},
    "lower_is_better": False,
    "quantile": None,
    "sheet": None,
    "decimal": "point",
    "notify": notes.append,
}
mission = swarmsplit.load_mission("depot.yaml")
before = swarmsplit.plan(mission, {"lifter": 8})
run = swarmsplit.load_run("run", namespace=None, whole=True, notify=notes.append)
curves = [Jury(0.88, rho=0.1), USL(0.6, 0.0016, k=2), Linear(0.97, k=1), Table([1, 1.5]), Root()]
mixed = {"pallets": Linear(0, k=10), "inspect": MixedJury({"lifter": 0.8, "cart": 0.6})}
RESULTS = {
    "allocate": swarmsplit.allocate(curves, robots=12),
    "allocate by type": swarmsplit.allocate(
        mixed, {"lifter": 4, "cart": 6}, skills={"pallets": {"cart": 0}}, demand={"pallets": 30}
    ),
    "plan": swarmsplit.plan("zones.csv", robots=20, objective="sum", **reading),
    "plan by type": swarmsplit.plan(mission, previous=before),
    "size": swarmsplit.size(mission, target=250),
    "fit": swarmsplit.fit("zones.csv", **reading),
    "fit of counts": swarmsplit.fit([1, 3, 5, 9], successes=[60, 66, 69, 75], trials=[100] * 4),
    "simulate": swarmsplit.simulate(
        "checkerboard_52", sizes="1,3", trials=3, fill=[0.6, 0.7], sensor_error=0.1
    ),
    "load_run": run,
    "outcome": run.outcomes[0],
    **{type(curve).__name__: curve for curve in (*curves[:-1], mixed["inspect"])},
}
assert sum(RESULTS["allocate"].teams) + RESULTS["allocate"].idle == 12
assert RESULTS["allocate by type"].teams_by_type["pallets"] == {"lifter": 3, "cart": 0}
assert list(RESULTS["plan"].teams) == list(RESULTS["fit"].curves) == ["cold", "dry"]
assert all(set(move) >= {"type", "from", "to", "robots"} for move in RESULTS["plan by type"].moves)
assert RESULTS["plan by type"].moves and RESULTS["size"].reached
assert 0.6 < RESULTS["fit of counts"].curve.performance(5) < 0.8
assert (run.rounds, run.write_report("again").name) == (2, "report.html")
try:
    swarmsplit.allocate(curves, robots=1)
except InputError as error:
    assert isinstance(error, ValueError)
else:
    raise AssertionError("one robot cannot serve five tasks")
