"""A day's plan: its queues against a simulation of single orders, and against simple rules."""

import bisect
import random
from itertools import product

import numpy as np
import pytest

from swarmsplit import USL, Linear, plan, size

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
TASKS = [
    {"name": "dock", "curve": Linear(0, 20), "demand": {"06:00": 110, "12:00": 40, "22:00": 0}},
    {
        "name": "pack",
        "curve": USL(0.14, 0.003, 36),
        "demand": {"06:00": 30, "15:00": 130, "21:00": 0},
    },
]
DAY = {"robots": 9, "unit": "orders/hour", "tasks": TASKS}
STARTS = [6, 12, 15, 21, 22]


def simulated(task, sizes, days):
    """Return the mean wait in seconds, and the mean queue at the end of each period."""
    chance, present, waited, orders, ends = random.Random(0), 0, 0.0, 0, np.zeros(len(sizes))
    hours = [int(time[:2]) for time in task["demand"]]
    for _, period in product(range(days), range(len(sizes))):
        now, end, team = STARTS[period], [*STARTS, 30][period + 1], sizes[period]
        rate = list(task["demand"].values())[bisect.bisect_right(hours, now) - 1]
        rates = [0, *task["curve"].performance(np.arange(1, team + 1))]
        while now < end:
            both = rate + rates[min(present, team)]
            step = min(chance.expovariate(both) if both else 24, end - now)
            waited, now = waited + step * max(present - team, 0), now + step
            if now < end - 1e-12:
                came = chance.random() * both < rate
                present, orders = present + 2 * came - 1, orders + came
        ends[period] += max(present - team, 0) / days
    return 3600 * waited / orders, ends


def test_the_waits_and_the_backlog_are_those_of_single_orders():
    found = plan(DAY)
    assert [each["from"] for each in found.periods] == [f"{hour:02}:00" for hour in STARTS]
    for task in TASKS:
        sizes = [each["teams"][task["name"]] for each in found.periods]
        wait, ends = simulated(task, sizes, 300)
        assert found.waits[task["name"]] == pytest.approx(wait, rel=0.12)
        queues = [each["waiting"][task["name"]] for each in found.periods]
        assert queues == pytest.approx(ends, rel=0.15, abs=0.6)


def test_it_beats_every_fixed_split():
    found = plan(DAY)
    ours = sum(simulated(t, [p["teams"][t["name"]] for p in found.periods], 30)[0] for t in TASKS)
    for dock in range(3, 7):
        splits = zip(TASKS, (dock, 9 - dock), strict=True)
        assert ours < 0.6 * sum(simulated(task, [n] * 5, 30)[0] for task, n in splits)


@pytest.mark.parametrize("objective", ["wait", "sum"])
def test_a_backlog_keeps_robots_at_work_after_its_orders_have_ended(objective):
    rush = {"name": "a", "curve": Linear(0, 10), "demand": {"08:00": 100, "10:00": 0, "12:00": 1}}
    found = plan({**DAY, "robots": 4, "objective": objective, "tasks": [rush]})
    assert [each["teams"]["a"] for each in found.periods][:2] == [4, 4]
    assert [each["waiting"]["a"] for each in found.periods][:2] == pytest.approx([116, 36], abs=2)


def test_a_day_that_is_too_much_says_by_how_much():
    rush = {"name": "a", "curve": Linear(0, 10), "demand": {"00:00": 100, "12:00": 20}}
    found = plan({**DAY, "robots": 4, "tasks": [rush]})
    assert found.waits == {"a": None} and found.to_dict()["behind"] == {"a": pytest.approx(20)}


def test_a_queue_too_long_for_the_chain_is_followed_too():
    rush = {"name": "a", "curve": Linear(0, 1e4), "demand": {"08:00": 1e5, "10:00": 0}}
    found = plan({**DAY, "robots": 4, "tasks": [rush]})
    assert found.periods[0]["waiting"]["a"] == pytest.approx(120_000, rel=0.01)
    assert found.waits["a"] == pytest.approx(1.5 * 3600, rel=0.02)  # A triangle of 5 hours.


def test_the_fleet_for_a_day_suffices_and_one_robot_fewer_does_not():
    found = size(DAY, wait=120)
    assert found.reached and max(plan(DAY, found.robots).waits.values()) <= 120
    assert max(plan(DAY, found.robots - 1).waits.values()) > 120


def test_types_keep_to_their_tasks_all_day():
    tasks = [TASKS[0] | {"skill": {"cart": 0}}, TASKS[1]]
    found = plan({**DAY, "robots": {"lifter": 7, "cart": 3}, "tasks": tasks})
    assert {each["teams_by_type"]["dock"]["cart"] for each in found.periods} == {0}
    assert found.periods[2]["teams_by_type"]["pack"]["lifter"] > 0
