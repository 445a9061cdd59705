"""Sites in PyBullet: against the batch engine, against fixed teams, and against bare PyBullet.

    python benchmarks/hauling.py agreement [FOLDER]
    python benchmarks/hauling.py peak
    python benchmarks/hauling.py speed

FOLDER holds Nav2's depot.yaml and AWS's small_warehouse/map.yaml. Exit status 1 on a miss.
"""

import json
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import yaml
from bare_bullet import robot_steps_per_second
from mission import run
from PIL import Image

from swarmsplit.mission.mission_file import load_mission
from swarmsplit.nodes.site.rounds import SiteRounds
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.tasks.transport.arena.trial import haul_in_bullet
from swarmsplit.tasks.transport.trials import haul

ROOT = Path(__file__).parents[1]
CART = {"radius": 0.3, "speed": 1.0, "turn_rate": 90, "load_time": 10, "unload_time": 10}
ANY = {"type": "linear", "lambda": 0, "k": 30}
# By map: a station of two places, an area, and a small and a crowded team.
OTHERS = {
    "depot.yaml": ([[2.0, 6.0], [2.0, 9.0]], [14, 0, 30, 8], (3, 40)),
    "small_warehouse/map.yaml": ([[-6.0, 5.5], [-6.0, 1.0]], [2, -10, 7, 1], (3, 30)),
}
AGREEMENT, SPEED, SEEDS = 0.15, 1 / 5, range(3)


def routes_of(document):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "mission.json").write_text(json.dumps(document))
        return [task.world for task in load_mission(Path(folder, "mission.json")).tasks]


def agreement(folder=None):
    depot = [task.world for task in load_mission("depot").tasks]
    cases = [("our depot", depot, teams) for teams in ([1, 1, 1, 1], [15, 10, 20, 15])]
    for name, (places, area, sizes) in OTHERS.items() if folder else ():
        stations = {"dock": places, "racks": {"area": area}}
        site = {"map": str(Path(folder, name).absolute()), "vehicle": CART, "stations": stations}
        task = {"name": "haul", "from": "dock", "to": "racks", "curve": ANY}
        routes = routes_of({"robots": 1, "site": site, "tasks": [task]})
        cases += [(name, routes, [size]) for size in sizes]
    print(f"{'map':26}{'robots':>7}{'batch':>8}{'PyBullet':>10}{'ratio':>7}{'contacts':>10}")
    is_met = True
    with ProcessPoolExecutor() as pool:
        for name, routes, teams in cases:
            batch = np.mean([haul(routes, teams, seed).throughput.sum() for seed in range(32)])
            found = list(pool.map(partial(haul_in_bullet, routes, teams), SEEDS))
            bullet = np.mean([each.throughput.sum() for each in found])
            contacts, ratio = sum(each.contacts for each in found), bullet / batch
            print(f"{name:26}{sum(teams):7}{batch:8.0f}{bullet:10.0f}{ratio:7.2f}{contacts:10}")
            is_met &= abs(ratio - 1) <= AGREEMENT and not contacts
    return is_met


def waited(mission, plans):
    """Return the mean seconds until an order was begun, or the run ended."""
    rounds, seconds, orders = SiteRounds(mission), 0.0, 0.0
    with rounds.arena.bodies:
        for plan in plans:
            list(rounds.play(plan))
            seconds += rounds.arena.totals.waited.sum()
            orders += sum(each.arrivals for each in rounds.workloads()) * mission.round_time / 3600
    return seconds / orders


def peak():
    document = yaml.safe_load((ROOT / "examples/peak.yaml").read_text())
    document["site"]["map"], is_met = str(ROOT / "maps/depot.yaml"), True
    for seed in SEEDS:
        with tempfile.TemporaryDirectory() as folder:
            run(Path(folder), {**document, "seed": seed})
            stored = RunFolder.open(Path(folder, "run"))
            mission, plans = stored.mission(), stored.history().plans
        names, (first, second) = mission.robot_names(), plans[0].teams
        splits = [
            (replace(first, robots=names[:size]), replace(second, robots=names[size:]))
            for size in range(3, len(names) - 2)
        ]
        fixed = [[replace(plan, teams=teams) for plan in plans] for teams in splits]
        with ProcessPoolExecutor() as pool:
            ours, *others = pool.map(partial(waited, mission), [plans, *fixed])
        sizes = " ".join(str(len(plan.teams[0].robots)) for plan in plans)
        best = " and ".join(str(len(team.robots)) for team in splits[np.argmin(others)])
        print(f"seed {seed}: putaway had {sizes}")
        print(
            f"  orders waited {ours:.0f} s; with the best fixed split ({best}), {min(others):.0f} s"
        )
        is_met &= ours < min(others)
    return is_met


def hall(folder, robots):
    """Return a mission in a hall of racks, with 9 square metres for each robot."""
    side = round(30 * np.sqrt(robots / 100))
    x, y = np.meshgrid(*[np.arange(10 * side) / 10] * 2)
    is_rack = (x % 10 > 3) & (x % 10 < 9) & (y % 5 > 3) & (y % 5 < 4)
    Image.fromarray(np.where(is_rack, 0, 254).astype(np.uint8)).save(folder / "hall.png")
    map = {"image": "hall.png", "resolution": 0.1, "origin": [0, 0, 0], "negate": 0}
    map |= {"occupied_thresh": 0.65, "free_thresh": 0.196}
    stations = {
        "west": {"area": [0, 0, side / 3, side]},
        "east": {"area": [side / 1.5, 0, side, side]},
    }
    tasks = [
        {"name": a, "from": a, "to": b, "curve": ANY} for a, b in (stations, [*stations][::-1])
    ]
    site = {"map": map, "vehicle": CART, "stations": stations}
    return {"robots": robots, "round_time": 300, "site": site, "tasks": tasks}


def speed():
    shares, costs = [], []
    for robots in (100, 100, 100, 1000):
        before = robot_steps_per_second(robots)
        with tempfile.TemporaryDirectory() as folder:
            summary, memory, _ = run(Path(folder), hall(Path(folder), robots))
        bare = max(before, robot_steps_per_second(robots))
        steps, seconds = summary["robot_steps"], summary["seconds"]
        shares.append(steps / seconds / bare)
        costs.append((seconds, memory))
        print(
            f"{robots:,} robots: {steps:,} robot-steps in {seconds:.1f} s, {shares[-1]:.2f} of "
            "bare "
            f"PyBullet's {bare:,.0f} a second; {memory / 1e9:.2f} GB"
        )
    time, memory = costs[-1] / np.median(costs[:-1], axis=0)
    print(f"Ten times the robots take {time:.1f} times as long, and {memory:.1f} times the memory")
    return np.median(shares[:-1]) >= SPEED


if __name__ == "__main__":
    parts = {part.__name__: part for part in (agreement, peak, speed)}
    if not sys.argv[1:] or sys.argv[1] not in parts:
        sys.exit(__doc__)
    sys.exit(not parts[sys.argv[1]](*sys.argv[2:]))
