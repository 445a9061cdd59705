"""Fleets with types against a search of every team, whose performances are exact fractions."""

import math
import os
import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import pytest

from swarmsplit import USL, InputError, Jury, Linear, MixedJury, Table, allocate
from swarmsplit.allocation.mixed import juries, search, throughputs
from swarmsplit.allocation.mixed.large_juries import LargeJuries
from swarmsplit.allocation.mixed.problem import mixed_problem_of
from swarmsplit.allocation.mixed.sizing import cheapest_fleet
from swarmsplit.allocation.problem import problem_of


def typed(number):
    return Fraction(repr(number))


@cache
def majority(accuracies):
    """The chance of a right verdict, from the distribution of the right votes."""
    right = [Fraction(1)]
    for p in map(typed, accuracies):
        right = [a * (1 - p) + b * p for a, b in zip([*right, 0], [0, *right], strict=True)]
    n = len(accuracies)
    return sum(right[n // 2 + 1 :]) + (0 if n % 2 else right[n // 2] / 2)


@cache
def along(curve, n):
    if isinstance(curve, Jury):
        return majority((curve.p,) * n)
    if isinstance(curve, Table):
        return typed(curve.values[n - 1])
    if isinstance(curve, Linear):
        return typed(curve.k) * (n - typed(curve.lam) * (n - 1))
    return typed(curve.k) * n / (1 + (n - 1) * (typed(curve.alpha) + typed(curve.beta) * n))


def judge(case, task, team):
    """What a team adds to the objective before and after costs, or None if it is not allowed."""
    curve, skill, n = case["curves"][task], case["skills"][task], sum(team.values())
    members = [kind for kind, count in team.items() for _ in range(count)]
    largest = min(case["max_robots"][task] or n, curve.max_robots or n)
    if not case["min_robots"][task] <= n <= largest or any(skill.get(k) == 0 for k in members):
        return None
    if not n:
        value = 0
    elif isinstance(curve, MixedJury):
        value = majority(tuple(curve.p[kind] for kind in members))
    else:
        value = sum(typed(skill.get(kind, 1)) for kind in members) / n * along(curve, n)
    value = min(value, case["demand"][task] or value)
    old = case["previous"][task] if case["previous"] else team
    entering = sum(max(0, count - old[kind]) for kind, count in team.items())
    costs = case["epsilon"], case["move_cost"]
    if case["objective"] == "product":
        value, costs = math.log(value) if value else -math.inf, tuple(map(math.log1p, costs))
    worth = case["weights"][task] * float(value)
    return worth, worth - costs[0] * n - costs[1] * entering


def every_plan(case):
    """By the robots of each type that it uses: the best objective, after and before costs."""
    types, fleet = list(case["robots"]), list(case["robots"].values())
    best = {(0,) * len(types): (0.0, 0.0)}
    for task in range(len(case["curves"])):
        before, best = best, {}
        for team in product(*(range(count + 1) for count in fleet)):
            if judged := judge(case, task, dict(zip(types, team, strict=True))):
                for used, (net, worth) in before.items():
                    total = tuple(a + b for a, b in zip(used, team, strict=True))
                    if all(a <= b for a, b in zip(total, fleet, strict=True)):
                        plan = net + judged[1], worth + judged[0]
                        best[total] = max(best.get(total, plan), plan)
    return best


def achieved(case, plan):
    judged = [judge(case, task, team) for task, team in plan.teams_by_type.items()]
    for kind, count in case["robots"].items():
        assert sum(team[kind] for team in plan.teams_by_type.values()) <= count
    return tuple(map(sum, zip(*judged, strict=True)))


def random_case(seed, most=(14, 7, 4)):
    rng = random.Random(seed)
    types, tasks = "abc"[: rng.choice((1, 2, 2, 3, 3))], rng.randint(1, 4)
    objective, digits = rng.choice(("sum", "product")), rng.choice((1, 3))  # 1 makes many ties.

    def number(low, high):
        return round(rng.uniform(low, high), digits)

    def each(make):
        return [make() for _ in range(tasks)]

    def curve():
        return rng.choice(
            [
                Linear(number(0, 1), number(0.5, 2)),
                USL(number(-0.05, 0.4), number(0.1, 0.5) / 8, number(0.5, 2)),
                USL(number(0, 0.4), 0, number(0.5, 2)),
                Jury(number(0.4, 0.9)),
                MixedJury({kind: number(0.4, 0.95) for kind in types}),
                Table([max(number(-0.5, 4), 0) for _ in range(rng.randint(3, 8))]),
            ]
        )

    def skill(curve):
        levels = [0, 1, 1] + [number(0.1, 2) for _ in range(4)] * (type(curve) is not MixedJury)
        return {kind: rng.choice(levels) for kind in types if rng.random() < 0.7}

    curves, top = each(curve), most[len(types) - 1]
    earlier = each(lambda: {kind: rng.randint(0, 2) for kind in types})
    return {
        "curves": curves,
        "robots": {kind: rng.randint(top // 4, top) for kind in types},
        "skills": [skill(curve) for curve in curves],
        "weights": each(lambda: rng.choice((1, number(0.2, 5)))),
        "min_robots": each(lambda: rng.choice((1, 1, 2, int(objective == "product")))),
        "max_robots": each(lambda: rng.choice((None, None, rng.randint(2, 6)))),
        "demand": each(lambda: rng.choice((None, number(0.6, 5)))),
        "epsilon": rng.choice((0, 0, number(0.1, 1) / 4)),
        "objective": objective,
        "previous": rng.choice((None, earlier)),
        "move_cost": rng.choice((0, number(0.1, 1) / 2, number(0.1, 1) / 10)),
    }


def check_plan(case):
    """Return the plan's gap, having checked that it is true."""
    plans = every_plan(case)
    if not plans:
        with pytest.raises(InputError, match=r"too few robots|bars every type"):
            allocate(**case)
        return 0
    plan, best = allocate(**case), max(plans.values())[0]
    worth, net = achieved(case, plan)
    is_sum = case["objective"] == "sum"
    assert (plan.performance if is_sum else plan.log_performance) == pytest.approx(worth)
    assert net <= best + 1e-12
    lack = plan.gap * (worth or 1) if is_sum else math.log1p(plan.gap)
    assert net + lack >= best - 1e-8, case
    return plan.gap


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 200, 100))
def test_plans_agree_with_exhaustive_search(first):
    assert not any(check_plan(random_case(seed)) for seed in range(first, first + 100))


@pytest.mark.slow
@pytest.mark.parametrize(
    "limit",
    [
        (search, "MAX_PRICINGS", 1),
        (search, "STAGES", ((0, 1),)),
        (throughputs, "MAX_TRIED", 4),
        (juries, "MAX_LISTED", 24),
    ],
    ids=lambda limit: limit[1],
)
def test_at_a_limit_of_work_the_gap_is_true(limit, monkeypatch):
    monkeypatch.setattr(search, "STAGES", ((3, 1),))  # Larger ones would make up for the limit.
    monkeypatch.setattr(*limit)
    gaps = [check_plan(random_case(seed)) for seed in range(1000, 1030)]
    assert any(gaps)


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_on_unlisted_juries_holds_and_is_close(seed):
    rng = np.random.default_rng(seed)
    accuracies, prices = rng.uniform(0.45, 0.8, 3).round(2).tolist(), rng.uniform(0, 0.01, 3)
    jury = MixedJury(dict(zip("abc", accuracies, strict=True)))
    problem = mixed_problem_of(problem_of([jury], max_robots=11, objective="sum"), "abc", [None])
    best = max(
        majority(tuple(np.repeat(accuracies, team).tolist())) - prices @ team
        for team in product(range(12), repeat=3)
        if sum(team) in (5, 7, 9, 11)
    )
    bound = LargeJuries(problem, 0, np.full(3, 11), first=5, last=11).bound(prices)
    assert best - 1e-12 <= bound <= best + 0.02


def check_size(seed):
    """Return whether the target could be reached."""
    case, rng = random_case(seed) | {"previous": None}, random.Random(seed)
    types, tasks = list(case["robots"]), min(len(case["curves"]), 5 - len(case["robots"]))
    case = {k: v[:tasks] if isinstance(v, list) else v for k, v in case.items()}
    # With these bounds, no larger fleet than those searched here can do more.
    case |= {"max_robots": [3] * tasks, "robots": dict.fromkeys(types, 3 * tasks)}
    costs = np.array([rng.choice((1, 0.4, 2.5, round(rng.uniform(0.3, 3), 3))) for _ in types])
    if not (plans := every_plan(case)):
        return False
    used, (nets, worths) = np.array(list(plans)), np.array(list(plans.values())).T
    goal = rng.choice(worths[worths > -math.inf].tolist() or [0]) + rng.choice((-1e-3, -1e-11, 0.2))
    target = max(goal, 0.01) if case["objective"] == "sum" else math.exp(goal)
    goal = (target if case["objective"] == "sum" else math.log(target)) - 1e-12
    surely = possibly = math.inf  # They differ if equally good plans perform differently.
    for fleet in used:
        fits = (used <= fleet).all(axis=1)
        reach = worths[fits & (nets >= nets[fits].max() - 1e-9)] >= goal
        surely = min(surely, fleet @ costs if reach.all() else math.inf)
        possibly = min(possibly, fleet @ costs if reach.any() else math.inf)
    keys = "weights", "min_robots", "max_robots", "demand", "epsilon", "objective"
    problem = problem_of(case["curves"], **{key: case[key] for key in keys})
    sizing = cheapest_fleet(mixed_problem_of(problem, types, case["skills"]), costs, target)
    cost = sizing.plan.fleet @ costs if sizing.reached else math.inf
    assert possibly - 1e-9 <= cost <= surely + 1e-9, (seed, case, costs, target)
    if sizing.reached:
        assert sizing.gap == 0 and achieved(case, sizing.plan.totals)[0] >= goal - 1e-9
    return sizing.reached


def test_size_agrees_with_a_search_over_fleets():
    assert 30 < sum(map(check_size, range(60))) < 60


def test_one_type_keeps_the_threshold_search_with_demand_and_empty_teams():
    curves = {"a": Linear(0, 3), "b": USL(0.1, 0, 2), "c": Linear(0, 0.1)}
    options = {"demand": {"a": 10}, "min_robots": {"c": 0}, "objective": "sum", "epsilon": 0.5}
    for robots in (10**12, {"x": 10**11, "y": 10**11}):
        plan = allocate(curves, robots, max_robots={"b": 99, "c": 99}, **options)
        # b's tenth robot adds 2·(10/1.9 − 9/1.8) = 0.53, and its eleventh 0.47.
        assert (plan.teams, plan.method) == ({"a": 4, "b": 10, "c": 0}, "threshold search")


def test_a_robot_that_adds_nothing_stays_idle():
    curves = [Linear(0), MixedJury({"x": 0.7, "y": 0.7})]
    plan = allocate(curves, {"x": 50, "y": 9}, skills=[{"y": 0}, {"x": 0}], demand=[7, 0.78])
    assert (plan.teams, plan.idle) == ((7, 3), 49)


def test_of_equal_plans_the_earlier_teams_are_kept():
    earlier = {"a": {"x": 0, "y": 3}, "b": {"x": 3, "y": 0}, "c": {"x": 1, "y": 2}}
    plan = allocate(dict.fromkeys("abc", Jury(0.7)), {"x": 4, "y": 5}, previous=earlier)
    assert plan.teams_by_type == earlier


def test_a_conflict_names_its_tasks_and_types_and_no_others():
    curves = dict.fromkeys(("lift", "stack", "sweep"), Linear(0))
    skills = {"lift": {"cart": 0, "crane": 0}, "stack": {"cart": 0}}
    with pytest.raises(InputError) as refusal:
        allocate(curves, {"lifter": 3, "crane": 1, "cart": 9}, skills=skills, min_robots=[2, 3, 1])
    assert str(refusal.value).startswith(
        "too few robots: task 'lift' and task 'stack' need at least 5 robots, but only 'lifter' "
        "and 'crane' may work there, and of those the fleet has 4; add 1"
    )


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"skills": [{"z": 1}]}, r"curves\[0\]: skill names 'z', which is no type"),
        ({"skills": [{"x": -1}]}, "the skill of 'x' is -1"),
        ({"skills": [2]}, "give a number for each type"),
        ({"skills": [{}, {}]}, "one entry for each of the 1 tasks"),
        ({"robots": {"x": 1.5}}, "the count of 'x' is 1.5"),
        ({"robots": 4, "previous": {}}, "previous is empty"),
        ({"demand": 0}, "demand is 0"),
        ({"move_cost": -1}, "move_cost is -1"),
        ({"curves": [MixedJury({"x": 0.6})]}, "p lacks the type 'y'"),
        ({"curves": [MixedJury({"x": 0.6})], "robots": 3}, "no type of this fleet; it has none"),
        ({"curves": [MixedJury({"x": 0.6, "y": 0.7})], "skills": [{"y": 0.5}]}, "it is 0 or 1"),
        ({"robots": {"x": 10**9, "y": 1}, "skills": [{"y": 2}]}, "give the task a max_robots"),
    ],
)
def test_bad_arguments(arguments, complaint):
    with pytest.raises(InputError, match=complaint):
        allocate(**{"curves": [Linear(0)], "robots": {"x": 2, "y": 2}} | arguments)


def test_planning_in_threads_leaves_the_output_as_it_was(capfd):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(check_plan, map(random_case, range(24))))
    os.write(1, b"still here")
    assert capfd.readouterr().out == "still here"
