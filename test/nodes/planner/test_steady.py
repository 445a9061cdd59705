"""A real fleet's plans over many rounds, with the planner and the monitor as plain objects."""

import json

import numpy as np
import pytest

from swarmsplit import USL, allocate
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.nodes.monitor.monitor import Monitor
from swarmsplit.nodes.planner.planner import Planner
from swarmsplit.records.roster import Presence
from swarmsplit.records.rounds import Outcome

ZONES = [USL(0.05, 0.002, 30), USL(0.03, 0.002, 28), USL(0.1, 0.01, 20), USL(0.02, 0.001, 26)]
ZONES += [USL(0.2, 0.01, 22), USL(0.08, 0.015, 24)]
SIZES = np.array([1, 2, 4, 6, 8, 12, 16, 24])


def rounds(tmp_path, seed, truths, curve=None, **learning):
    """Return each round's share of the best true throughput, and the moves in all."""
    random, tasks = np.random.default_rng(seed), []
    for number, zone in enumerate(ZONES):
        rows = (f"{n},{zone.performance(n) * random.normal(1, 0.05)}" for n in np.repeat(SIZES, 3))
        (tmp_path / f"{number}.csv").write_text("\n".join(["robots,throughput", *rows]))
        own = curve or {"fit": f"{number}.csv"}
        tasks.append({"name": str(number), "curve": own, "controller": "external"})
    keys = {
        "robots": 40,
        "objective": "sum",
        "rounds": "forever",
        "learning": learning,
        "seed": seed,
    }
    (tmp_path / "m.json").write_text(json.dumps({**keys, "tasks": tasks}))
    mission = load_mission(tmp_path / "m.json")
    planner, monitor = Planner(mission, None, simulated=False), Monitor(mission)
    fleet, seats, shares, moves = dict.fromkeys(mission.robot_names(), Presence()), {}, [], 0
    for truth in truths:
        monitor.follow(plan := planner.update(fleet).plan)
        before, seats = seats, {r: team.task.name for team in plan.teams for r in team.robots}
        moves += sum(seats.get(robot) != task for robot, task in before.items())
        values = [
            c.performance(len(team.robots)) for c, team in zip(truth, plan.teams, strict=True)
        ]
        shares.append(sum(values) / allocate(truth, 40, objective="sum").performance)
        for team, value in zip(plan.teams, values, strict=True):
            seen = value * random.normal(1, 0.05)
            monitor.record(Outcome(plan.round, team.task.name, len(team.robots), performance=seen))
        planner.close_round(monitor.close())
    return shares, moves


@pytest.mark.parametrize("seed", range(5))
def test_a_fleet_on_measured_curves_stays_put(tmp_path, seed):
    shares, moves = rounds(tmp_path, seed, [ZONES] * 20)
    assert moves <= 10 and min(shares) >= 0.98


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_it_follows_a_zone_whose_curve_halves(tmp_path, seed):
    later = [*ZONES[:3], USL(0.02, 0.001, 13), *ZONES[4:]]
    shares, _ = rounds(tmp_path, seed, [ZONES] * 10 + [later] * 20, half_life=5)
    assert shares[10] < 0.99 and max(shares[10:]) >= 0.995
    assert np.mean(shares[-5:]) >= 0.99  # Any one of them may explore, and lose up to 2%.


@pytest.mark.slow
def test_it_learns_from_poor_guesses_as_well_as_without_the_limits(tmp_path):
    guess = {"type": "linear", "lambda": 0.5}

    def last_rounds(**limits):
        runs = (rounds(tmp_path, seed, [ZONES] * 40, guess, **limits)[0] for seed in range(3))
        return np.mean([shares[-10:] for shares in runs])

    assert last_rounds() >= last_rounds(max_loss=1, min_gain=0)
