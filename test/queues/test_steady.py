"""Steady waits against Erlang C and SimPy, and teams against exhaustive search in fractions."""

import math
import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from swarmsplit import USL, Linear, Table, plan, size
from swarmsplit.queues import choice

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def mission(robots, *tasks, **keys):
    tasks = [{"name": f"t{n}", **task} for n, task in enumerate(tasks)]
    return {"robots": robots, "objective": "wait", "unit": "jobs/second", "tasks": tasks, **keys}


def wait_of(curve, robots, demand, **keys):
    task = {"curve": curve, "demand": demand, "min_robots": robots, "max_robots": robots}
    return plan(mission(robots, task, **keys)).waits["t0"]


def exact_waiting(task, team):
    """Sum the birth-death chain in fractions. `team` holds the robots by type."""
    robots, demand = sum(team.values()), Fraction(task["demand"])
    if not (demand and robots):
        return math.inf if demand else 0
    skill = sum(Fraction(task.get("skill", {}).get(k, 1)) * n for k, n in team.items()) / robots
    rates = [skill * Fraction(task["curve"].performance(k)) for k in range(1, robots + 1)]
    if rates[-1] <= demand:
        return math.inf
    chances = [Fraction(1)]
    for rate in rates:
        chances.append(chances[-1] * demand / rate)
    load = demand / rates[-1]
    return chances[-1] * load / (1 - load) ** 2 / (sum(chances) + chances[-1] * load / (1 - load))


def all_plans(tasks, fleet):
    splits = (
        [split for split in product(range(n + 1), repeat=len(tasks)) if sum(split) <= n]
        for n in fleet.values()
    )
    for by_type in product(*splits):
        teams = [dict(zip(fleet, team, strict=True)) for team in zip(*by_type, strict=True)]
        pairs = list(zip(tasks, teams, strict=True))
        if all(sum(team.values()) >= task["min_robots"] for task, team in pairs) and not any(
            team[k] for task, team in pairs for k in fleet if task.get("skill", {}).get(k) == 0
        ):
            yield teams


def random_task(chance, types=()):
    curves = (
        Linear(chance.uniform(0, 0.5), chance.uniform(1, 3)),
        USL(chance.uniform(0, 0.3), chance.uniform(0, 0.05), chance.uniform(1, 3)),
        Table([chance.uniform(0.5, 2.5) * n**0.8 for n in range(1, 13)]),
    )
    task = {
        "curve": chance.choice(curves),
        "demand": chance.choice([0, *[chance.uniform(1, 4)] * 9]),
    }
    task |= {"weight": chance.choice([1, 1, 3]), "min_robots": chance.choice([0, 1, 1])}
    return task | ({"skill": {types[1]: chance.choice([0, 0.5, 0.8, 1.5])}} if types else {})


def total(tasks, teams):
    return sum(t["weight"] * exact_waiting(t, team) for t, team in zip(tasks, teams, strict=True))


def work(tasks, teams):
    def done(task, team):
        skill = sum(task.get("skill", {}).get(kind, 1) * n for kind, n in team.items())
        robots = sum(team.values())
        return robots and min(skill / robots * task["curve"].performance(robots), task["demand"])

    return sum(task["weight"] * done(task, team) for task, team in zip(tasks, teams, strict=True))


@pytest.mark.parametrize(("robots", "load"), [(1, 0.5), (2, 1.9), (11, 10), (60, 45), (400, 390)])
def test_a_linear_curve_gives_erlang_c(robots, load):
    blocked = 1.0
    for n in range(1, robots + 1):  # Erlang B's recurrence.
        blocked = load * blocked / (n + load * blocked)
    delayed = robots * blocked / (robots - load * (1 - blocked))
    found = wait_of(Linear(0, 20), robots, 20 * load, unit="calls/hour")
    assert found == pytest.approx(3600 * delayed / (20 * (robots - load)), rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("curve", "robots", "demand"),
    [(USL(0.2, 0, 1), 6, 2.2), (USL(0.05, 0.04, 1), 7, 1.8), (Table([1, 0.8, 2.5, 2.6]), 4, 1.8)],
)
def test_other_curves_agree_with_simpy(curve, robots, demand):
    simpy = pytest.importorskip("simpy")
    world, chance, waits = simpy.Environment(), random.Random(1), []
    team, top = simpy.Resource(world, robots), curve.performance(1)

    def job():
        came = world.now
        with team.request() as turn:
            yield turn
            waits.append(world.now - came)
            while True:  # A robot among k works at C(k) / k, which this thinning gives.
                yield world.timeout(chance.expovariate(top))
                if chance.random() * top < curve.performance(team.count) / team.count:
                    return

    def source():
        while True:
            yield world.timeout(chance.expovariate(demand))
            world.process(job())

    world.process(source())
    world.run(250_000 / demand)
    batches = [part.mean() for part in np.array_split(np.array(waits), 20)]
    error = np.std(batches, ddof=1) / 20**0.5
    assert error < 0.07 * np.mean(batches)
    assert wait_of(curve, robots, demand) == pytest.approx(np.mean(batches), abs=3 * error)


@pytest.mark.parametrize("fleet", [{"a": 9}, {"a": 4, "b": 3}], ids=["one type", "two types"])
def test_teams_match_exhaustive_search(fleet):
    kept_up = 0
    for seed in range(30):
        chance = random.Random(seed)
        tasks = [random_task(chance, list(fleet)[: 2 * (len(fleet) - 1)]) for _ in range(3)]
        found, plans = plan(mission(fleet, *tasks)), list(all_plans(tasks, fleet))
        teams, best = list(found.teams_by_type.values()), min(total(tasks, p) for p in plans)
        assert found.gap == 0
        if best < math.inf:
            kept_up += 1
            assert float(total(tasks, teams)) == pytest.approx(float(best), rel=1e-9, abs=1e-11)
        else:
            assert work(tasks, teams) == pytest.approx(max(work(tasks, p) for p in plans), rel=1e-5)
            assert None in found.waits.values()
    assert 5 <= kept_up <= 27  # Both cases were met.


def test_the_gap_of_a_fleet_too_large_to_list_is_proved(monkeypatch):
    fleet, gaps = {"a": 7, "b": 6}, []
    for seed in range(12):
        chance = random.Random(seed)
        stated = mission(fleet, *(random_task(chance, list(fleet)) for _ in range(3)))
        exact = plan(stated)
        with monkeypatch.context() as patch:
            patch.setattr(choice, "MAX_TEAMS", 0)
            found = plan(stated)
        if None not in exact.waits.values():
            best, ours = (total(stated["tasks"], r.teams_by_type.values()) for r in (exact, found))
            assert float(ours) * (1 - found.gap) <= float(best) + 1e-11
            gaps.append(found.gap)
    assert len(gaps) > 5 and 0 < np.median(gaps) < 1


def test_a_large_mixed_fleet_gets_a_small_gap():
    chance, fleet = random.Random(0), {"a": 60, "b": 60, "c": 60}
    tasks = [
        {"curve": USL(0.01, 0.0001), "demand": chance.uniform(8, 16)}
        | {"skill": {kind: chance.uniform(0.6, 1.3) for kind in fleet}}
        for _ in range(10)
    ]
    found = plan(mission(fleet, *tasks))
    assert None not in found.waits.values() and 0 < found.gap < 0.1


def test_a_task_that_falls_behind_leaves_the_others_their_best_teams():
    tasks = [{"curve": Table([2, 3, 2.5]), "demand": 4}, {"curve": Linear(0), "demand": 2}]
    found = plan(mission(7, *tasks))
    assert found.teams == {"t0": 2, "t1": 5} and found.to_dict()["behind"] == {"t0": 1}
    assert "t0 cannot keep up: its queue grows by 1 jobs/second" in str(found)
    assert plan(mission(2, tasks[1])).waits == {"t0": None}  # Capacity equals demand.


def test_robots_that_would_cut_no_wait_stay_idle():
    found = plan(mission(10**9, {"curve": Linear(0), "demand": 3}))
    assert 15 < found.teams["t0"] < 40 and found.waits["t0"] < 1e-12
    assert plan(mission(30, {"curve": Linear(0), "demand": 3}, epsilon=0.1)).teams == {"t0": 6}


@pytest.mark.parametrize("seed", range(8))
def test_the_cheapest_fleet_matches_exhaustive_search(seed):
    chance, costs = random.Random(seed), {"a": 1, "b": 0.6}
    tasks = [random_task(chance, list(costs)) | {"curve": USL(0.05, 0.001, 2)} for _ in range(3)]
    teams = [dict(zip(costs, team, strict=True)) for team in product(range(12), repeat=2)]
    least = sum(
        min(
            sum(costs[kind] * n for kind, n in team.items())
            for team in teams
            if sum(team.values()) >= task["min_robots"] and (task["skill"]["b"] or not team["b"])
            if exact_waiting(task, team) <= 0.2 * task["demand"]
        )
        for task in tasks
    )
    fleet = {kind: {"count": 1, "cost": cost} for kind, cost in costs.items()}
    found = size(mission(fleet, *tasks), wait=0.2)
    assert found.reached and found.cost == pytest.approx(least)
    assert max(found.waits.values()) <= 0.2


def test_a_wait_out_of_reach_is_said_to_be():
    found = size(mission(1, {"curve": USL(0.1, 0.05), "demand": 3}), wait=60)
    assert not found.reached and "No fleet brings the mean wait at t0" in str(found)
