"""The paper's results, the edges, and the refusals."""

import doctest
import math
import subprocess
import sys

import numpy as np
import pytest

import swarmsplit
from swarmsplit import USL, Curve, InputError, Jury, Linear, Table, allocate
from swarmsplit.allocation import score

LINEAR = [Linear(lam) for lam in (0.1, 0.3, 0.5, 0.7, 0.9)]
JURIES = [Jury(p) for p in (0.5361, 0.6017, 0.8069)]
RETROGRADE = [
    USL(0.005, 0.0002),
    USL(0.02, 0.0003),
    USL(0.005, 0.0001),
    USL(0.03, 0.0005),
    USL(0.004, 0.0013),
    USL(0.05, 0.002),
]
BILLION = 10**9


class Own(Curve):
    def __init__(self, function, max_robots=None):
        self.function, self.max_robots = function, max_robots

    def performance(self, n):
        return self.function(n)


@pytest.mark.parametrize(
    ("curves", "robots", "teams", "idle"),
    [
        (LINEAR, 25, (7, 6, 6, 5, 1), 0),
        (LINEAR, 2000, (402, 402, 402, 400, 394), 0),
        (JURIES, 30, (7, 15, 7), 1),
        (JURIES, 150, (79, 57, 13), 1),
        (RETROGRADE, 322, (71, 57, 100, 44, 28, 22), 0),
        (RETROGRADE, BILLION, (71, 57, 100, 44, 28, 22), BILLION - 322),
    ],
)
def test_the_papers_results(curves, robots, teams, idle):
    plan = allocate(curves, robots)
    assert (plan.teams, plan.idle, plan.method) == (teams, idle, "threshold search")
    product = math.prod(curve.performance(n) for curve, n in zip(curves, teams, strict=True))
    assert (plan.performance, plan.log_performance) == pytest.approx((product, math.log(product)))


def test_a_pair_displaces_a_single_where_greed_would_not():
    assert allocate([Jury(0.88), USL(0.6, 0.0016), Linear(0.97)], 7).teams == (3, 3, 1)


@pytest.mark.parametrize(
    ("curve", "team"),
    [
        *[(curve, 1) for curve in (Jury(0), Jury(0.4), Jury(0.5), Jury(1), Jury(0.4, 0.2))],
        *[(curve, 1) for curve in (Jury(0.8, 1), Linear(1), USL(1, 0), USL(3, 0.1), USL(-2, 0))],
        (Linear(0), BILLION),
        (USL(0.999, 0), BILLION),
        (USL(0.1, 0.01), 9),  # The tenth robot adds exactly nothing.
        (USL(0, 0.01), 10),
        (USL(-0.1, 0), 10),
        (USL(-0.001, 1e-6), 1000),
        (Jury(0.95), BILLION - 1),
        (Jury(1 - 1e-15), BILLION - 1),
        (Jury(0.95, 0.3), BILLION - 1),
        (Table([1, 2, 2, 1]), 2),
    ],
    ids=repr,
)
@pytest.mark.parametrize("objective", ["product", "sum"])
def test_one_task_takes_every_robot_that_helps_and_no_other(curve, team, objective):
    assert allocate([curve], BILLION, objective=objective).teams == (team,)


def test_equal_gains_go_to_the_earlier_task():
    assert allocate([Jury(0.6)] * 3, BILLION + 1).teams == (333_333_335, 333_333_333, 333_333_333)
    assert allocate([Linear(0.5)] * 2, BILLION, objective="sum").teams == (BILLION - 1, 1)
    # The tenth robot of one and the second of the other both add a tenth; floats disagree.
    assert allocate([Linear(0.9), Linear(0)], 12).teams == (2, 10)
    assert allocate([Linear(0), Linear(0.9)], 12).teams == (11, 1)


def test_a_robot_must_exceed_epsilon_and_a_pair_must_exceed_it_twice():
    assert allocate([Linear(0)], 99, epsilon=0.1).teams == (10,)
    assert allocate([Jury(0.6)], 3, epsilon=0.0392).teams == (3,)  # 0.648 / 0.6 = 1.03923²
    assert allocate([Jury(0.6)], 3, epsilon=0.0393).teams == (1,)


def test_a_gain_too_small_to_show_in_the_total_still_gets_its_robots():
    curves = [Table([1, 1, 9, 9, 9, 9, 9, 9, 9, 99]), Table([1, 1, 1 + 1e-15]), Jury(0.99)]
    assert allocate(curves, 7, max_robots=[None, None, 1]).teams == (3, 3, 1)
    assert allocate(curves, BILLION, max_robots=99).teams == (10, 3, 99)


def test_products_beyond_the_range_of_floats_keep_their_logarithm():
    plan = allocate([Linear(0)] * 400, 400_000)
    assert (plan.performance, plan.log_performance) == (
        math.inf,
        pytest.approx(400 * math.log(1e3)),
    )
    plan = allocate([Jury(0.5)] * 2000, 2000)
    assert (plan.performance, plan.log_performance) == (0, pytest.approx(2000 * math.log(0.5)))


def test_zeros_in_tables_are_climbed_over_if_the_fleet_allows():
    curves = [Table([0, 0, 0, 0.1]), Table([0, 0.1]), Linear(0)]
    assert allocate(curves, 7).teams == (4, 2, 1)
    plan = allocate(curves, 6)
    assert (plan.teams, plan.performance, plan.log_performance) == ((1, 2, 3), 0, -math.inf)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("root", [math.sqrt, np.sqrt, lambda n: [0, *np.sqrt(range(1, 40))][n]])
def test_own_curves_may_take_numbers_or_arrays(root):
    plan = allocate([Own(root), Linear(0)], 30)
    assert (plan.teams, plan.method) == ((10, 20), "threshold search")
    assert Own(root).log_performance(4) == pytest.approx(math.log(2))


def test_own_curves_are_checked_even_if_they_extend_a_family():
    class Lifting(Linear):
        def performance(self, n):
            return 100 if n >= 5 else 1

    plan = allocate([Lifting(0.5), Linear(0)], 9)
    assert (plan.teams, plan.method) == ((5, 4), "dynamic programming")
    assert Lifting(0.5).log_performance(5) == pytest.approx(math.log(100))


def test_rounding_does_not_make_a_straight_line_irregular():
    plan = allocate([Own(lambda n: 0.1 * n), Own(lambda n: 0.3 * n)], 10**5, objective="sum")
    assert (plan.teams, plan.method) == ((1, 10**5 - 1), "threshold search")


def test_limits_are_refused_with_a_remedy():
    with pytest.raises(InputError, match=r"curves\[1\].*5,000,000; give the task a max_robots"):
        allocate([Jury(0.6), Own(np.sqrt)], BILLION)
    assert allocate([Own(np.sqrt, max_robots=50), Linear(0)], BILLION).teams[0] == 50
    # Every even size earns the same for each robot, so nothing can be ruled out beforehand.
    with pytest.raises(InputError, match=r"limit of dynamic programming.*max_robots"):
        allocate([Own(lambda n: n // 2)] * 3, 200_001, min_robots=2, objective="sum")


def test_numpy_arguments_give_plain_results():
    plan = allocate(
        iter(JURIES),
        np.int32(30),
        weights=np.ones(3, np.float32),
        min_robots=np.ones(3, np.uint8),
        max_robots=[math.inf, None, 1e3],
    )
    assert plan == allocate(JURIES, 30.0)
    assert {type(n) for n in (*plan.teams, plan.idle)} == {int}
    assert type(plan.performance) is type(plan.log_performance) is float


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"robots": 1}, "2 tasks need at least 2, and the fleet has 1; add 1"),
        ({"min_robots": [3, 8]}, "at least 11, and the fleet has 10; add 1 or lower min_robots"),
        *[({"robots": bad}, "whole number") for bad in (True, np.True_, 2.5, math.nan, "9", None)],
        *[({"robots": bad}, "whole number") for bad in (-1, 10**13, 10**400, math.inf)],
        ({"curves": []}, "no tasks"),
        ({"curves": Jury(0.6)}, "give a list"),
        ({"curves": [Jury(0.6), 0.6]}, "curves[1] is 0.6, which is not a curve"),
        ({"curves": [Own(lambda n: 3 - n)]}, "performance(4) is -1.0"),
        ({"curves": [Own(lambda n: None)]}, "performance(1) is nan"),
        ({"curves": [Own(np.sqrt, max_robots=0)]}, "the curve's max_robots is 0"),
        ({"weights": [1]}, "1 entries for 2 tasks"),
        *[({"weights": [1, bad]}, "curves[1]: weight is") for bad in (0, -1, math.nan, True)],
        ({"weights": {0: 1, 1: 2}}, "weight is"),
        ({"min_robots": 0}, "every task gets a robot"),
        ({"min_robots": 3, "max_robots": 2}, "min_robots is 3, but max_robots is 2"),
        ({"min_robots": 4}, "curves[1]: min_robots is 4, but its curve allows no more than 3"),
        *[({"epsilon": bad}, "epsilon is") for bad in (-0.1, math.nan, math.inf, True, None)],
        ({"objective": "mean"}, "choose product or sum"),
    ],
)
def test_bad_arguments_are_refused(arguments, words):
    curves = [Jury(0.6), Table([1, 2, 3] if arguments.get("min_robots") == 4 else range(1, 20))]
    with pytest.raises(InputError) as caught:
        allocate(**{"curves": curves, "robots": 10, **arguments})
    assert words in str(caught.value)


def test_any_teams_can_be_scored():
    curves = [Jury(0.6), Table([1, 3])]
    assert score(curves, [3, 2], weights=[1, 2]) == pytest.approx((5.832, math.log(5.832)))
    assert score(curves, [0, 2]) == (0, -math.inf)
    assert score(curves, [0, 2], weights=2, objective="sum") == (6, math.log(6))
    with pytest.raises(InputError, match="no more than 2"):
        score(curves, [1, 3])


def test_the_package_docstring_is_true():
    assert doctest.testmod(swarmsplit) == (0, 4)


def test_importing_loads_nothing_heavy():
    code = "import sys; from swarmsplit import *; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True, timeout=60).split()
    heavy = {"rclpy", "pybullet", "numba", "matplotlib", "scipy.optimize", "scipy.stats"}
    assert "swarmsplit.allocation" in loaded
    assert not heavy & set(loaded)
