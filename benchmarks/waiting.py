"""How long orders wait in `warehouse.py` over two days, under the planner and under simple rules.

python benchmarks/waiting.py [--seeds 20] [--first 0]
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache, partial
from itertools import product
from statistics import fmean

import warehouse
from engine import show
from warehouse import DAY, HOUR, ROBOTS, ROUND, ZONES, Warehouse

from swarmsplit import fit, load_mission
from swarmsplit.nodes.monitor.monitor import Monitor
from swarmsplit.nodes.monitor.queue_watch import QueueWatch
from swarmsplit.nodes.planner.planner import Planner
from swarmsplit.records.roster import Presence
from swarmsplit.records.rounds import Outcome
from swarmsplit.records.workloads import Workload

DAYS, SIZES = 2, (1, 2, 4, 6, 8, 10, 12, 14, 17, 20)
ROUNDS = round(DAYS * DAY / ROUND)


@cache
def true_curve(name):
    """The best that a user could have: a fit to each zone's measured capacity."""
    rates = [warehouse.measured_rate(name, robots) for robots in SIZES]
    return fit(SIZES, rates, curve="smooth", notify=lambda note: None).curve


def planned(seed, *, queues=True, learning=True, errors=(1, 1, 1, 1)):
    """The mission has each zone's mean demand, but no schedule. Its curves are off by `errors`."""
    errors = errors[seed % 4 :] + errors[: seed % 4]
    tasks = [
        {
            "name": name,
            "curve": {
                "type": "table",
                "values": error * true_curve(name).performance(range(1, 21)),
            },
            "demand": warehouse.mean_rate(zone),
        }
        for (name, zone), error in zip(ZONES.items(), errors, strict=True)
    ]
    keys = {"objective": "wait", "unit": "orders/hour", "round_time": ROUND, "seed": seed}
    mission = load_mission({"robots": ROBOTS, "tasks": tasks, "learning": learning, **keys})
    house = Warehouse(seed, warehouse.orders(seed, DAYS))
    planner = Planner(mission, None, simulated=False, clock=lambda: DAY + house.now)
    monitor, watch = Monitor(mission), QueueWatch(mission)
    fleet = dict.fromkeys(mission.robot_names(), Presence())
    for _ in range(ROUNDS):
        monitor.follow(plan := planner.update(fleet).plan)
        watch.begin(plan, DAY + house.now)
        seats = {robot: team.task.name for team in plan.teams for robot in team.robots}
        house.assign({robot: seats.get(robot) for robot in fleet})
        done, came, worked = house.run(ROUND)
        for name in ZONES if queues else ():
            report = Workload(name, len(house.queues[name]), came[name] * HOUR / ROUND)
            planner.hear(report)
            watch.hear(report, DAY + house.now)
        for team in plan.teams:
            name, size = team.task.name, len(team.robots)
            outcome = Outcome(plan.round, name, size, performance=done[name] * HOUR / ROUND)
            busy = min(worked[name] / size / ROUND, 1) if queues else None
            monitor.record(replace(outcome, work=watch.work(outcome, busy, ROUND, DAY + house.now)))
        planner.close_round(monitor.close())
    return house


def by_rule(seed, shares):
    """Each zone has one robot, and the rest go by `shares`, with as few moves as possible."""
    house = Warehouse(seed, warehouse.orders(seed, DAYS))
    seats = {robot: list(ZONES)[robot % len(ZONES)] for robot in range(ROBOTS)}
    for _ in range(ROUNDS):
        if any((weights := shares(house)).values()):
            sizes = dict.fromkeys(ZONES, 1)
            for _ in range(ROBOTS - len(ZONES)):
                sizes[max(ZONES, key=lambda name: weights[name] / (sizes[name] - 0.5))] += 1
            for robot in sorted(seats, key=lambda robot: robot in house.free):
                sizes[seats[robot]] -= 1
                if sizes[seats[robot]] < 0:
                    sizes[seats[robot]], seats[robot] = 0, None
            vacancies = [name for name, size in sizes.items() for _ in range(size)]
            seats = {robot: zone or vacancies.pop() for robot, zone in seats.items()}
        house.assign(seats)
        house.run(ROUND)
    return house


def not_done(house):
    """The planner is not told this figure. It serves the rule better than the backlog alone."""
    return {name: len(house.queues[name]) + len(house.working[name]) for name in ZONES}


def backlog(house):
    return {name: len(house.queues[name]) for name in ZONES}


def mean_work(house):
    return {n: zone.orders * (zone.drive + zone.handling) for n, zone in ZONES.items()}


WAYS = {
    "a fixed split, by mean work": partial(by_rule, shares=mean_work),
    "in proportion to the backlog": partial(by_rule, shares=backlog),
    "the same, with the orders in progress": partial(by_rule, shares=not_done),
    "told the queues": planned,
    "told the queues, wrong curves": partial(planned, errors=(0.5, 1.5, 0.5, 1.5)),
    "the same, learning off": partial(planned, errors=(0.5, 1.5, 0.5, 1.5), learning=False),
    "told only throughput": partial(planned, queues=False),
    "the same, and learning off": partial(planned, queues=False, learning=False),
}


def measure(case):
    house = WAYS[case[0]](case[1])
    return house.mean_wait(), house.mean_wait(DAY), house.moves / DAYS


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first", type=int, default=0)
    asked, found = parser.parse_args(), {}
    seeds = range(asked.first, asked.first + asked.seeds)
    print(f"{'':40}{'wait (min)':>12}{'second day':>12}{'moves a day':>13}")
    with ProcessPoolExecutor() as pool:
        for way in WAYS:
            runs = pool.map(measure, product([way], seeds))
            found[way] = wait, second, moves = [*map(fmean, zip(*runs, strict=True))]
            print(f"{way:40}{wait:12.2f}{second:12.2f}{moves:13,.0f}", flush=True)
    _, rule, informed, ours, wrong, _, blind, fixed = found.values()
    met = [
        show(
            "wait, against the backlog rule",
            ours[0] / rule[0],
            "<=",
            0.75,
            f"{ours[0] / informed[0]:.2f}x with the orders in progress",
        ),
        show("moves, against the backlog rule", ours[2] / rule[2], "<=", 0.5, ""),
        show("second day, wrong against true curves", wrong[1] / ours[1], "<=", 1.25, ""),
        show("only throughput, against no learning", blind[0] / fixed[0], "<=", 1.2, ""),
    ]
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
