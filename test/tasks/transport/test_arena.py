"""A site in PyBullet, against its own tracks and the batch engine, and when things go wrong."""

from dataclasses import replace

import numpy as np
import pytest

from swarmsplit import simulate
from swarmsplit.api.simulation.files import write_tracks
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.tasks.transport.arena.steering import steer
from swarmsplit.tasks.transport.trials import haul

pytest.importorskip("pybullet")

from swarmsplit.tasks.bullet import pybullet
from swarmsplit.tasks.transport.arena.site_arena import SiteArena
from swarmsplit.tasks.transport.arena.trial import haul_in_bullet

CART = {"radius": 0.3, "speed": 1.0, "turn_rate": 90, "load_time": 5, "unload_time": 3}
ANY = {"type": "linear", "lambda": 0, "k": 50}
HALL, ENDS = ["." * 12] * 5, {"a": [[0.5, 1.5], [0.5, 3.5]], "b": [[11.5, 1.5], [11.5, 3.5]]}


@pytest.fixture
def arena(sites):
    """Return an arena of tasks between these stations, with robots that work at the first."""
    made = []

    def arena(map, stations, robots, routes=("ab",), seed=0):
        tasks = [{"name": ends, "from": ends[0], "to": ends[1], "curve": ANY} for ends in routes]
        mission = load_mission(sites.mission(map, stations, tasks, site={"vehicle": CART}))
        made.append(SiteArena([task.world for task in mission.tasks], seed))
        made[-1].follow({f"r{n}": (0, 1.0) for n in range(robots)})
        return made[-1]

    yield arena
    for each in made:
        each.bodies.close()


def play(arena, seconds, orders=None, until=lambda: False):
    arena.begin(seconds, orders or [None] * len(arena.orders))
    while not (arena.is_over or until()):
        arena.play()
    assert not arena.stalled_at
    return arena.totals.delivered.tolist()


def least_gap(arena):
    places = arena.bodies.poses[:, :2]
    return np.hypot(*(places[:, None] - places).T)[np.triu_indices(len(places), 1)].min()


@pytest.mark.parametrize(("seed", "is_grid"), [(0, True), (1, False), (2, False), (3, True)])
def test_bodies_keep_clear_and_keep_delivering_among_bays(sites, bays, check_tracks, seed, is_grid):
    free, ends = bays(seed)
    vehicle = {} if seed == 3 else CART
    rows = ["".join("@."[int(cell)] for cell in row) for row in free[::-1]]
    map = sites.grid(rows) if is_grid else sites.picture(np.kron(free, np.ones((10, 10))) > 0)
    mission = sites.mission(map, {"a": ends[::2], "b": ends[1::2]}, site={"vehicle": vehicle})
    found = simulate(mission, sizes=6, trials=1, duration=500, engine="bullet")
    write_tracks(found, sites.folder / "tracks.csv", print)
    deliveries = check_tracks(sites.folder / "tracks.csv", map, vehicle.get("radius", 0.35), 1, 450)
    assert found.to_dict()["sizes"][0]["throughput"] == pytest.approx(sum(deliveries) * 3600 / 500)


@pytest.mark.slow
@pytest.mark.parametrize(("teams", "seconds"), [([1, 1, 1, 1], 1800), ([15, 10, 20, 15], 400)])
def test_the_depot_delivers_what_the_batch_engine_says(teams, seconds):
    routes = [replace(task.world, duration=seconds) for task in load_mission("depot").tasks]
    expected = np.mean([haul(routes, teams, seed).throughput.sum() for seed in range(16)])
    found = haul_in_bullet(routes, teams, 0)
    assert found.throughput.sum() == pytest.approx(expected, rel=0.15)
    assert found.contacts == 0 and not found.stalled_at


def test_robots_that_dawdle_at_random_never_touch(sites, arena):
    """The engine's timetable assumes that nobody is late. The right of way must not."""
    arena = arena(sites.picture(np.ones((40, 120), bool)), ENDS, 14)
    arena.begin(300, [None])
    random, pace, gap = np.random.default_rng(0), np.ones(14), np.inf
    while not arena.is_over:
        pace = np.where(random.random(14) < 0.05, random.choice([0, 0.3, 1, 1], 14), pace)
        moves = np.array([steer(*own, *arena.limits) for own in zip(*arena.sense(), strict=True)])
        arena.drive(moves[:, 0] * pace, moves[:, 1])
        gap = min(gap, least_gap(arena))
    assert 0.6 < gap < 0.7 and arena.contacts == 0 and arena.delivered[0] > 20


@pytest.mark.parametrize("has_rays", [True, False])
def test_a_robot_stops_for_a_crate_that_is_on_no_map(sites, arena, has_rays):
    arena = arena(sites.grid(["." * 12]), {"a": [0.5, 0.5], "b": [11.5, 0.5]}, 1)
    play(arena, 100, until=lambda: arena.loaded[0])
    client = {"physicsClientId": arena.bodies._client}
    box = pybullet.createCollisionShape(pybullet.GEOM_BOX, halfExtents=[0.1] * 3, **client)
    crate = pybullet.createMultiBody(0, box, -1, (6, 0.5, 0), useMaximalCoordinates=True, **client)
    for _ in range(200):
        (pose,), (ranges,), (way,) = arena.sense()
        forward, turn = steer(pose, ranges if has_rays else [np.inf], way, *arena.limits)
        arena.drive([forward], [turn])
    assert (arena.contacts == 0) == has_rays and 4 < arena.bodies.poses[0, 0] < 5.7
    pybullet.removeBody(crate, **client)
    assert play(arena, 20) == [1]


@pytest.mark.parametrize(("turns", "metres"), [(0, 2.0), (2, 0.7), (4, 0.9), (6, 0.5)])
def test_the_maps_walls_are_seen_and_felt_where_they_are(sites, arena, turns, metres):
    free = np.zeros((20, 40), bool)
    free[3:15, 1:30] = True
    map = sites.picture(free, origin=(10, -5, 0))
    bodies = arena(map, {"a": [10.6, -4.1], "b": [12.5, -4.1]}, 1).bodies
    bodies.put(0, 11.0, -4.2)
    for _ in range(turns):
        bodies.step([0], [np.pi / 4])
    bodies.step([metres - 0.35], [0])
    bodies.step([0], [0])
    assert bodies.sense()[0, 1] == pytest.approx(0.05, abs=2e-3) and not bodies.touch()
    bodies.step([0.06], [0])
    bodies.step([0], [0])
    assert bodies.touch()


@pytest.mark.parametrize("seed", range(4))
def test_the_others_drive_round_robots_that_die(sites, arena, seed):
    arena = arena(sites.picture(np.ones((50, 120), bool)), ENDS, 14, seed=seed)
    living, poses = [f"r{n}" for n in range(14)], arena.bodies
    for _ in range(3):  # Each dies in the middle of the hall, with another close behind if it can.
        play(arena, 20)
        play(arena, 30, until=lambda: least_gap(arena) < 0.75)
        victim = min(living, key=lambda name: abs(poses.poses[int(name[1:]), 0] - 6))
        living.remove(victim)
        arena.follow(dict.fromkeys(living, (0, 1.0)))
    dead, seen = poses.poses[list(arena.lost)], []
    play(arena, 150, until=lambda: seen.append(arena.loaded.copy()))
    deliveries = (np.diff(np.array(seen, int), axis=0) < 0).sum(axis=0)
    assert [f"r{n}" for n in np.flatnonzero(deliveries)] == living
    assert arena.contacts == 0 and poses.poses[list(arena.lost)] == pytest.approx(dead)


def test_a_robot_that_dies_in_the_only_door_stops_that_task_alone_until_it_is_back(sites, arena):
    rows = [".....@....", ".....@....", "..........", ".....@....", ".....@...."]
    stations = {"a": [0.5, 0.5], "b": [9.5, 4.5], "c": [0.5, 4.5]}
    arena = arena(sites.grid(rows), stations, 3, routes=("ab", "ac"))
    members = {"r0": (0, 1.0), "r1": (0, 1.0), "r2": (0, 1.0), "r3": (1, 1.0)}
    play(arena, 200, until=lambda: abs(arena.bodies.poses[0, 0] - 5.5) < 0.1)
    arena.follow({name: own for name, own in members.items() if name != "r0"})
    play(arena, 60)
    across, beside = play(arena, 300)
    assert across == 0 and beside > 10
    arena.follow(members)
    assert min(play(arena, 200)) > 3 and arena.contacts == 0


def test_a_robot_that_changes_task_first_delivers_its_load(sites, arena):
    stations = {"a": [0.5, 0.5], "b": [11.5, 0.5], "c": [0.5, 4.5], "d": [5.5, 4.5]}
    arena = arena(sites.grid(HALL), stations, 1, routes=("ab", "cd"))
    play(arena, 100, until=lambda: arena.loaded[0])
    arena.follow({"r0": (1, 1.0)})
    assert play(arena, 100, until=lambda: not arena.loaded[0]) == [1, 0]
    assert arena.bodies.poses[0, :2] == pytest.approx(stations["b"])
    play(arena, 100, until=lambda: arena.loaded[0])
    assert arena.bodies.poses[0, :2] == pytest.approx(stations["c"])


def test_each_order_is_carried_once_and_a_skill_is_the_orders_of_a_trip(sites, arena):
    arena = arena(sites.grid(HALL), ENDS, 1)
    arena.follow({"r0": (0, 3.0)})
    assert play(arena, 50, [np.zeros(0)]) == [0] and arena.totals.busy[0] == 0
    assert play(arena, 100, [np.zeros(7)], until=lambda: arena.delivered[0]) == [3]
    assert play(arena, 200, [np.zeros(0)]) == [4] and arena.orders[0] == 0
    assert 40 < arena.totals.busy[0] < 90
