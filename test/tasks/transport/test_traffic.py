"""The engine against its own tracks, queueing theory, and other people's figures."""

import csv
import math

import numpy as np
import pytest

from swarmsplit import simulate
from swarmsplit.api.simulation.files import write_tracks
from swarmsplit.tasks.transport.spacing import lags_of

CART = {"radius": 0.3, "speed": 1.0, "turn_rate": 90, "load_time": 5, "unload_time": 3}
EVERYWHERE = {"area": [-100, -100, 100, 100]}


@pytest.fixture
def tracked(sites, check_tracks):
    def tracked(mission, map, robots, vehicle, duration, pause=None, **more):
        found = simulate(mission, sizes=robots, trials=1, duration=duration, **more)
        write_tracks(found, sites.folder / "tracks.csv", print)
        about = vehicle.get("radius", 0.35), vehicle.get("speed", 1), pause or duration / 2
        deliveries = check_tracks(sites.folder / "tracks.csv", map, *about)
        (row,) = found.to_dict()["sizes"]
        assert len(deliveries) == robots and row["stalls"] == 0
        assert row["throughput"] == pytest.approx(sum(deliveries) * 3600 / duration)

    return tracked


def throughput(mission, robots, **more):
    found = simulate(mission, sizes=robots, **more).to_dict()["sizes"]
    assert not any(row["stalls"] for row in found)
    return [row["throughput"] for row in found]


@pytest.mark.parametrize("is_grid", [True, False])
@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(n, marks=pytest.mark.slow) for n in range(4, 16))]
)
def test_robots_keep_clear_and_keep_delivering_among_bays(sites, bays, tracked, seed, is_grid):
    free, ends = bays(seed)
    vehicle = {} if is_grid and seed % 3 else {**CART, "radius": (0.3, 0.45, 0.25)[seed % 3]}
    rows = ["".join("@."[int(cell)] for cell in row) for row in free[::-1]]
    map = sites.grid(rows) if is_grid else sites.picture(np.kron(free, np.ones((10, 10))) > 0)
    site = {"vehicle": vehicle, "traffic": "shortest" if seed % 4 == 3 else "managed"}
    mission = sites.mission(map, {"a": ends[::2], "b": ends[1::2]}, site=site)
    for robots in (2, 8):
        tracked(mission, map, robots, vehicle, 2400, 800)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "depot.yaml",
        "building_31.yaml",
        "willow-2010-02-18-0.10.yaml",
        "small_warehouse/map.yaml",
        "random-32-32-20.map",
        "pogema-warehouse-33x46.map",
    ],
)
def test_robots_keep_clear_and_keep_delivering_on_real_maps(sites, maps, tracked, name):
    vehicle = {} if name.endswith(".map") else CART
    mission = sites.mission(
        maps / name, {"a": EVERYWHERE, "b": EVERYWHERE}, site={"vehicle": vehicle}
    )
    tracked(mission, maps / name, 30, vehicle, 1800)


def test_the_check_of_tracks_can_fail(sites, check_tracks):
    map, path = sites.grid(["....", ".@.."]), sites.folder / "tracks.csv"
    still = "0,2,3.5,1.5,1\n4,2,3.5,1.5,0\n"
    for way in ("2.5,1.5", "2.5,0.5", "3.1,1.5"):  # Clear; past a corner; into the other robot.
        path.write_text(f"time,robot,x,y,loaded\n0,1,0.5,1.5,1\n4,1,{way},0\n{still}")
        if way == "2.5,1.5":
            assert check_tracks(path, map, 0.35, 1, 4) == [1, 1]
            for speed, pause in ((0.4, 4), (1, 3)):
                with pytest.raises(AssertionError):
                    check_tracks(path, map, 0.35, speed, pause)
        else:
            with pytest.raises(AssertionError):
                check_tracks(path, map, 0.35, 1, 4)


def test_a_lag_is_the_largest_lead_at_which_two_robots_touch():
    random = np.random.default_rng(0)
    angles = random.choice([*np.arange(8) * np.pi / 4, *random.uniform(0, 7, 8)], 30)
    pieces = np.column_stack(
        [random.uniform(0, 3, (30, 2)), np.cos(angles), np.sin(angles), random.uniform(0.3, 2, 30)]
    )
    lags, shares = lags_of(pieces, 0.6), np.linspace(0, 1, 201)
    points = pieces[:, None, :2] + shares[:, None] * (pieces[:, 2:4] * pieces[:, 4:])[:, None]
    for one, two in np.ndindex(30, 30):
        own = slice(lags.first[one], lags.first[one + 1])
        lag = dict(zip(lags.later[own], lags.metres[own], strict=True)).get(two, -np.inf)
        gaps = np.hypot(*(points[one, :, None] - points[two]).transpose(2, 0, 1))
        leads = shares[:, None] * pieces[one, 4] - shares * pieces[two, 4]
        assert leads[gaps < 0.6].max(initial=-np.inf) <= lag + 1e-6
        assert lag <= leads[gaps < 0.62].max(initial=-np.inf) + 0.02


def test_one_robot_takes_the_time_on_its_data_sheet(sites):
    stations, site = {"a": [0.5, 0.5], "b": [6.5, 3.5]}, {"vehicle": {**CART, "speed": 0.5}}
    mission = sites.mission(
        sites.grid(["@@@@@@.", "@@@@@@.", "@@@@@@.", "......."]), stations, site=site
    )
    seconds = 2 * 9 / 0.5 + 5 + 3 + 2 * (180 + 90) / 90
    assert throughput(mission, 1, duration=100 * seconds) == [pytest.approx(3600 / seconds)]


def test_round_trips_are_those_that_nav2_drove(sites, maps):
    site = {"vehicle": {"radius": 0.22, "speed": 0.5, "turn_rate": 103}}
    for trip in csv.DictReader((maps / "nav2_trips.csv").read_text().splitlines()):
        x0, y0, x1, y1, _, seconds = map(float, trip.values())
        mission = sites.mission(maps / "depot.yaml", {"a": [x0, y0], "b": [x1, y1]}, site=site)
        assert 3600 / throughput(mission, 1, duration=20_000)[0] == pytest.approx(seconds, rel=0.1)


def test_a_single_place_caps_the_throughput_as_a_closed_queue_does(sites):
    """Below the knee it is N / cycle, and above it one load for each 30 s and a step."""
    stations = {"a": [2.5, 6.5], "b": {"area": [25, 0, 30, 12]}}
    mission = sites.mission(
        sites.grid(["." * 30] * 12), stations, site={"vehicle": {"load_time": 30}}
    )
    one, two, *crowded = throughput(mission, [1, 2, 4, 10, 25], duration=7200)
    assert one == pytest.approx(3600 / (30 + 2 * (25 + 3)), rel=0.02)
    assert two == pytest.approx(2 * one, rel=0.03)
    assert crowded == pytest.approx([3600 / 31] * 3, rel=0.01)
    site = {"vehicle": {**CART, "load_time": 30}}
    mission = sites.mission(sites.picture(np.ones((120, 300), bool)), stations, site=site)
    assert all(3600 / 34 < rate < 3600 / 30 for rate in throughput(mission, [5, 10, 25]))


@pytest.mark.parametrize(
    ("name", "best"),
    [("pogema", {32: 1.23, 96: 2.85, 192: 5.12}), ("random", {100: 3.91, 200: 5.95})],
)
def test_managed_traffic_keeps_up_with_guided_pibt_and_epibt(maps, name, best):
    """The figures are the better one's goals a step, and a delivery is two goals."""
    found = throughput(maps / f"{name}-mission.yaml", list(best), duration=1000)
    assert (np.array(found) / 1800 >= 0.9 * np.array(list(best.values()))).all()


def test_a_stall_is_reported_and_is_no_throughput(sites):
    """In a corridor with no room to pass, two robots can never both get to its ends."""
    mission = sites.mission(sites.grid(["........"]), {"a": [0.5, 0.5], "b": [7.5, 0.5]})
    found = simulate(mission, sizes=[1, 2], trials=3)
    one, two = found.to_dict()["sizes"]
    assert one["throughput"] == pytest.approx(3600 / 14, rel=0.01) and one["stalls"] == 0
    assert (two["throughput"], two["stalls"]) == (None, 3)
    assert "stalled in 3 trials of haul, with 2 robots" in found.warnings[0]
    together = simulate(mission, teams={"haul": 2})
    assert math.isnan(together.throughput["haul"]) and "stalled" in together.warnings[0]


@pytest.mark.parametrize("traffic", ["managed", "shortest"])
def test_robots_take_turns_when_both_stations_lie_in_one_dead_end(sites, tracked, traffic):
    map = sites.grid([".....@@@@@@@"] * 2 + ["." * 12] + [".....@@@@@@@"] * 2)
    tracked(
        sites.mission(map, {"a": [7.5, 2.5], "b": [11.5, 2.5]}), map, 3, {}, 3600, traffic=traffic
    )


def test_a_small_room_behind_a_corridor_does_not_jam(sites):
    map = sites.grid([f"...{wall * 5}........" for wall in "@.@"] + ["@" * 8 + "." * 8] * 5)
    mission = sites.mission(
        map, {"a": [13.5, 2.5], "b": [0.5, 6.5]}, site={"vehicle": {"unload_time": 5}}
    )
    rates = throughput(mission, range(6, 15))
    assert min(rates) > 0.9 * max(rates) > 300


def test_the_result_depends_on_the_seed_and_not_on_the_threads(sites):
    mission = sites.mission(sites.grid(["." * 12] * 8), {"a": EVERYWHERE, "b": EVERYWHERE})
    one, two, other = (
        throughput(mission, [3, 20], **how) for how in ({"workers": 1}, {"workers": 2}, {"seed": 1})
    )
    assert one == two != other
