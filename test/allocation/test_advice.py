"""What further robots add, the rules of thumb, and the smallest fleet."""

import math
import random

import numpy as np
import pytest

from swarmsplit import USL, Jury, Linear, Table, allocate
from swarmsplit.allocation.advice.baselines import baselines, difficulties
from swarmsplit.allocation.advice.next_gains import Stop, growth, next_gains
from swarmsplit.allocation.mixed.problem import mixed_problem_of
from swarmsplit.allocation.mixed.solver import solve_mixed
from swarmsplit.allocation.problem import problem_of
from swarmsplit.allocation.sizing import smallest_fleet
from swarmsplit.allocation.solver import solve


def problems(count):
    rng = random.Random(0)
    for _ in range(count):
        curves = [
            Jury(rng.uniform(0.45, 0.9), rng.choice([0, 0.1])),
            Linear(rng.uniform(0.8, 1)),
            USL(rng.uniform(-0.2, 0.9), 0.02),
            Table([rng.uniform(0.5, 1) for _ in range(6)]),
        ]
        problem = problem_of(
            rng.choices(curves, k=3),
            weights=rng.choices([0.5, 1, 3], k=3),
            min_robots=rng.choices([1, 2], k=3),
            max_robots=rng.choices([None, 4, 9], k=3),
            epsilon=rng.choice([0, 0.01]),
            objective=rng.choice(["product", "sum"]),
        )
        yield problem, rng.randint(6, 25)


def planned(problem, robots):
    return solve_mixed(
        mixed_problem_of(problem, [""], [None] * len(problem.low)), np.array([robots])
    )


def objective(problem, teams):
    return problem.score(np.array(teams))[problem.relative]


def test_gains_are_the_differences_that_they_claim_to_be():
    for problem, robots in problems(150):
        plan = solve(problem, robots)
        now = objective(problem, plan.teams)
        for task, step in enumerate(next_gains(planned(problem, robots))):
            unit = np.arange(3) == task
            room = min(problem.high[task] - plan.teams[task], 6)
            rises = [objective(problem, plan.teams + more * unit) - now for more in range(room + 1)]
            if isinstance(step, Stop):
                assert max(rises) < 1e-14
            else:
                assert max(rises[: step.robots]) < 1e-14
                assert math.exp(step.log) == pytest.approx(rises[step.robots])
        grown, log_share = growth(planned(problem, robots), 0, most=2)
        larger = solve(problem, robots + 2 if log_share is None else grown.fleet.sum())
        share = 0 if log_share is None else math.exp(log_share)
        assert share == pytest.approx(larger.performance / plan.performance - 1)


def test_with_types_a_gain_is_that_of_the_fewest_robots_of_the_best_type():
    rng, kinds = random.Random(1), np.eye(2, dtype=int)
    for problem, robots in problems(30):
        skills = [{"x": rng.choice([0, 0.5, 1, 3]), "y": rng.choice([0.7, 1])} for _ in range(3)]
        plan = solve_mixed(mixed_problem_of(problem, "xy", skills), np.array([3, robots]))
        for task, step in enumerate(next_gains(plan)):

            def worth(team, task=task, problem=problem, skills=skills):
                mean = (team[0] * skills[task]["x"] + team[1] * skills[task]["y"]) / sum(team)
                value = mean * problem.curves.members[task].performance(sum(team))
                return problem.weights[task] * (math.log(value) if problem.relative else value)

            team, room = plan.teams[task], problem.high[task] - plan.sizes[task]
            rises = {
                (more, name): worth(team + more * kind) - worth(team)
                for more in range(1, min(room, 2) + 1)
                for name, kind in zip("xy", kinds, strict=True)
                if skills[task][name]
            }
            fewest = min((more for (more, _), rise in rises.items() if rise > 1e-9), default=0)
            if fewest:
                best = max(rise for (more, _), rise in rises.items() if more == fewest)
                assert math.exp(step.log) == pytest.approx(best)
                assert rises[step.robots, step.type] == pytest.approx(best)
            else:
                assert isinstance(step, Stop) or step.robots > 2


def test_stops_say_what_ends_a_team():
    curves = [Jury(0.6), USL(0.1, 0.01), Table([1, 2]), USL(-0.1, 0), Table([2, 1]), Table([1, 2])]
    problem = problem_of(curves, max_robots=[4, None, None, None, None, 1])
    stops = [stop.value for stop in next_gains(planned(problem, 99))]
    assert stops == ["max_robots", "peak", "curve_end", "curve_end", "peak", "max_robots"]


def test_rules_of_thumb_keep_the_bounds_and_never_beat_the_plan():
    for problem, robots in problems(150):
        rivals = baselines(plan := planned(problem, robots))
        assert rivals["equal"].teams.sum() == min(robots, problem.high.sum())
        for rival in rivals.values():
            assert ((problem.low <= rival.sizes) & (rival.sizes <= problem.high)).all()
            assert sum(rival.sizes) <= robots
            assert plan.advantage(rival) >= 0


def test_juries_are_as_difficult_as_their_robots_are_wrong():
    problem = problem_of([Jury(0.6), Jury(0.7), Jury(0.9)])
    assert difficulties(problem) == pytest.approx([0.4, 0.3, 0.1])
    rivals = baselines(plan := planned(problem, 32))
    assert [rival.totals.teams for rival in rivals.values()] == [(11, 11, 10), (16, 12, 4)]
    equal = Jury(0.6).performance(11) * Jury(0.7).performance(11) * Jury(0.9).performance(10)
    assert plan.advantage(rivals["equal"]) == pytest.approx(plan.score[0] / equal - 1)


def test_the_smallest_fleet_is_the_first_that_reaches_the_target():
    for problem, robots in problems(40):
        plan = solve(problem, robots)
        sizing = smallest_fleet(problem, plan.performance)
        assert sizing.reached
        assert (sizing.plan.teams, sizing.plan.idle) == (plan.teams, 0)


def test_a_target_that_is_met_exactly_is_reached():
    assert smallest_fleet(problem_of([Jury(0.6)]), 0.648).robots == 3
    assert smallest_fleet(problem_of([Table([0.5, 1])]), 1).reached
    assert smallest_fleet(problem_of([Linear(0)]), 10**9).robots == 10**9


def test_a_limit_that_is_only_approached_is_not_reached():
    curves = [Jury(0.95), Table([0.5])]
    assert allocate(curves, 99).performance == 0.5
    sizing = smallest_fleet(problem_of(curves), 0.5)
    assert (sizing.reached, sizing.ceiling.performance) == (False, 0.5)
    assert 0.4999 < sizing.plan.performance < 0.5


def test_the_best_fleet_stands_in_for_one_that_does_not_exist():
    sizing = smallest_fleet(problem_of([USL(0.1, 0.01), Table([1, 3, 2])]), 100)
    assert (sizing.reached, sizing.robots, sizing.plan.teams) == (False, 11, (9, 2))
