"""Maps as Nav2 and MovingAI mean them, doors, and stations that are wrong."""

import re

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from swarmsplit import InputError, simulate
from swarmsplit.tasks.transport.floor import floor_of
from swarmsplit.tasks.transport.map import FREE, KEEPOUT, UNKNOWN, WALL, Map
from swarmsplit.tasks.transport.map_file import load_map
from swarmsplit.tasks.transport.roadmap import roadmap_of
from swarmsplit.tasks.transport.site import Site, Station, Vehicle

KEYS = "image: m.png\nresolution: 0.5\norigin: [-1, 2, 0]\noccupied_thresh: 0.65\n"
SITE = {"vehicle": {"radius": 0.3, "speed": 1}}


def read(folder, picture, keys):
    Image.fromarray(np.array(picture, np.uint8)).save(folder / "m.png")
    (folder / "m.yaml").write_text(KEYS + keys)
    return load_map(folder / "m.yaml", print)


@pytest.mark.parametrize(
    ("keys", "meant"),
    [
        ("negate: 0\nfree_thresh: 0.196", [WALL, WALL, UNKNOWN, UNKNOWN, FREE]),
        ("negate: 0\nfree_thresh: 0.25", [WALL, WALL, UNKNOWN, FREE, FREE]),
        ("negate: true\nfree_thresh: 0.25", [FREE, UNKNOWN, UNKNOWN, WALL, WALL]),
        ("negate: 0\nfree_thresh: 0.1\nmode: Scale", [WALL, WALL, FREE, FREE, FREE]),
        ("negate: 0\nfree_thresh: 0.1\nmode: raw", [FREE, FREE, WALL, UNKNOWN, UNKNOWN]),
    ],
)
def test_shades_mean_what_they_mean_to_nav2(tmp_path, keys, meant):
    assert read(tmp_path, [[0, 89, 100, 205, 254]], keys).pixels().tolist() == [meant]


def test_the_origin_is_the_lower_left_and_transparency_is_unknown(tmp_path):
    map = read(
        tmp_path, [[[0, 255], [255, 254]], [[255, 255], [255, 255]]], "negate: 0\nfree_thresh: 0.2"
    )
    assert map.pixels().tolist() == [[FREE, FREE], [WALL, UNKNOWN]]
    assert map.extent == (-1, 0, 2, 3)


def test_a_keepout_mask_has_a_frame_of_its_own():
    mask = Map.of(np.array([[WALL, UNKNOWN]]), 1.0, (0.5, 0.5))
    found = Map.of(np.zeros((4, 6)), 0.5, (0.0, 0.0)).without(mask).pixels()
    assert np.argwhere(found == KEEPOUT).tolist() == [[1, 1], [1, 2], [2, 1], [2, 2]]


def test_a_grid_map_as_windows_saves_it(tmp_path):
    (tmp_path / "a.map").write_text("type octile\nheight 2\nwidth 3\nmap\n.@T\nGS.\n")
    (tmp_path / "b.MAP").write_text(
        "Type octile\r\nwidth\t3\r\nheight 2\r\nmap \r\n.@T \r\nGS.\r\n\r\n", "utf-8-sig"
    )
    clean, saved = (load_map(tmp_path / name, print) for name in ("a.map", "b.MAP"))
    assert clean == saved and clean.pixels().tolist() == [[FREE] * 3, [FREE, WALL, WALL]]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("m.map", "..\n..", "m.map:1: a MovingAI map begins"),
        ("m.map", "type octile\nheight 2\nwidth 2\nmap\n..\n.x", "m.map:6: column 2 is 'x'"),
        (
            "m.map",
            "type octile\nheight 2\nwidth 2\nmap\n...\n..",
            "m.map:5: 3 cells, but the width",
        ),
        ("m.map", "type octile\nheight 3\nwidth 2\nmap\n..", "1 row, but its height is 3"),
        ("m.map", "type octile\nheight 9000\nwidth 9000\nmap\n..", "limit of 16,777,216 cells"),
        ("m.yaml", KEYS, "m.yaml:1: the file has no negate or free_thresh"),
        ("m.yaml", KEYS + "negate: 0\nfree_thresh: 0.7", "m.yaml:6: free_thresh is 0.7; it must"),
        ("m.yaml", KEYS + "negate: 0\nfree_thresh: 0.2", "m.yaml:1: image is 'm.png'; there is no"),
        (
            "m.yaml",
            KEYS.replace("0.65", "65") + "negate: 0\nfree_thresh: 0.2",
            "m.yaml:4: occupied",
        ),
        ("m.pgm", "P5", "a picture has no scale"),
    ],
)
def test_a_bad_map_is_refused_with_its_place(tmp_path, name, text, words):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=words):
        load_map(tmp_path / name, print)


def test_too_large_a_picture_is_refused_from_its_header(tmp_path):
    (tmp_path / "m.png").write_bytes(b"P5 5000 5000 255\n")
    (tmp_path / "m.yaml").write_text(KEYS + "negate: 0\nfree_thresh: 0.2")
    with pytest.raises(InputError, match="limit of 16,777,216 pixels; crop it"):
        load_map(tmp_path / "m.yaml", print)


@pytest.mark.parametrize("shift", range(0, 9, 2))
@pytest.mark.parametrize(
    ("pixels", "radius", "fits"), [(7, 0.34, True), (6, 0.29, True), (6, 0.31, False)]
)
def test_a_door_is_open_if_the_robot_fits(sites, shift, pixels, radius, fits):
    free = np.ones((40, 70), bool)
    free[:, 30 + shift : 33 + shift] = False
    free[10 + shift : 10 + shift + pixels] = True
    site = {"vehicle": {"radius": radius, "speed": 1}}
    mission = sites.mission(sites.picture(free), {"a": [1, 3], "b": [6, 3]}, site=site)
    if fits:
        assert simulate(mission, teams={"haul": 3}, duration=600).throughput["haul"] > 300
    else:
        with pytest.raises(InputError, match="cannot reach from the other places"):
            simulate(mission, sizes=1)


@pytest.mark.parametrize("seed", range(6))
def test_the_waypoints_are_connected_wherever_the_pixels_are(seed):
    noise = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(150, 150)), 2 + seed)
    map = Map.of(noise > np.quantile(noise, 0.82 if seed < 2 else 0.72), 0.1, (0.0, 0.0))
    roads = roadmap_of(Site(map, Vehicle(0.25), (Station("all", area=(0, 0, 15, 15)),)))
    floor = floor_of(map, 0.25)
    regions = [int(floor.region(floor.snap(place))) for place in roads.graph.places]
    assert len(regions) > 50 and len({*zip(regions, roads.regions, strict=True)}) == len({*regions})


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ([3.2, 1.0], "is [3.2, 1], which lies in a wall"),
        ([2.9, 1.0], "too near an obstacle for a robot of radius 0.3 m"),
        ([30, 1.0], "outside the map (x 0 to 6, y 0 to 4)"),
        ([5.0, 1.0], "cannot reach from the other places"),
    ],
)
def test_a_wrong_place_is_named_with_the_nearest_that_will_do(sites, place, words):
    free = np.ones((40, 60), bool)
    free[:, 30:40] = False
    map = sites.picture(free)
    mission = sites.mission(map, {"a": [1, 3], "b": [[1, 1], place]}, site=SITE)
    with pytest.raises(InputError, match=r"mission.yaml:\d+: site.stations.b\[1\]") as raised:
        simulate(mission, sizes=1)
    assert words in str(raised.value)
    x, y = nearest = [float(n) for n in re.findall(r"[\d.]+", str(raised.value))[-2:]]
    assert 2.6 <= x <= 2.7 and y == 1
    mission = sites.mission(map, {"a": [1, 3], "b": [[1, 1], nearest]}, site=SITE)
    assert simulate(mission, teams={"haul": 1}).throughput["haul"] > 0


def test_a_small_area_gets_a_place_and_close_places_are_refused(sites):
    map = sites.picture(np.ones((40, 60), bool))
    mission = sites.mission(map, {"a": [1, 2], "b": {"area": [5.01, 1.99, 5.09, 2.04]}}, site=SITE)
    assert simulate(mission, teams={"haul": 1}).throughput["haul"] == pytest.approx(
        3600 / 8.1, 0.08
    )
    with pytest.raises(InputError, match=r"\(1, 2\) of 'a' and at \(1.4, 2\) of 'b' would touch"):
        simulate(sites.mission(map, {"a": [1, 2], "b": [1.4, 2]}, site=SITE), sizes=1)
