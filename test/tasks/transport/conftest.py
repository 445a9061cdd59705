"""Sites to test on, and a check of tracks that shares nothing with the engine."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
import yaml
from PIL import Image
from scipy.spatial import cKDTree

MAPS = Path(__file__).parents[4] / "shared" / "data" / "maps"


@pytest.fixture
def maps():
    if not MAPS.is_dir():
        pytest.skip("needs other people's maps, which are not part of the project")
    return MAPS


class Sites:
    """Writes maps and missions into one folder."""

    def __init__(self, folder):
        self.folder = folder

    def grid(self, rows, name="site.map"):
        head = f"type octile\nheight {len(rows)}\nwidth {len(rows[0])}\nmap\n"
        (self.folder / name).write_text(head + "\n".join(rows) + "\n")
        return self.folder / name

    def picture(self, free, resolution=0.1, name="map", origin=(0, 0, 0)):
        """`free` has the lowest row first."""
        grey = np.where(free[::-1], 254, 0).astype(np.uint8)
        Image.fromarray(grey).save(self.folder / f"{name}.pgm")
        keys = {"image": f"{name}.pgm", "resolution": resolution, "origin": list(origin)}
        keys |= {"negate": 0, "occupied_thresh": 0.65, "free_thresh": 0.196}
        (self.folder / f"{name}.yaml").write_text(yaml.safe_dump(keys))
        return self.folder / f"{name}.yaml"

    def mission(self, map, stations, tasks=None, robots=8, site=(), **keys):
        site = {"map": str(map), "stations": stations, **dict(site)}
        tasks = tasks or [{"name": "haul", "from": "a", "to": "b"}]
        path = self.folder / "mission.yaml"
        document = {"robots": robots, "site": site, "tasks": tasks, **keys}
        path.write_text(yaml.safe_dump(json.loads(json.dumps(document)), sort_keys=False))
        return path


@pytest.fixture
def sites(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return Sites(tmp_path)


def walls_of(path):
    """Return the centres of all pixels that are not free, with a frame, and a pixel's side."""
    if path.suffix == ".map":
        rows = path.read_text().split()[7:]
        free, side, origin = np.array([[c == "." for c in row] for row in rows]), 1.0, (0, 0)
    else:
        keys = yaml.safe_load(path.read_text())
        grey = np.asarray(Image.open(path.parent / keys["image"]).convert("L"))
        free, side = 1 - grey / 255 <= keys["free_thresh"], keys["resolution"]
        origin = keys["origin"][:2]
    return (np.argwhere(~np.pad(free[::-1], 1).T) - 0.5) * side + origin, side


def check_tracks(path, map, radius, speed, longest_pause):
    """Assert that the file's robots keep clear, keep to their speed, and keep delivering.

    Return the deliveries of each robot.
    """
    with path.open(newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    table = np.array(
        [[float(r[key]) for key in ("time", "robot", "x", "y", "loaded")] for r in rows]
    )
    tracks = [table[table[:, 1] == robot] for robot in np.unique(table[:, 1])]
    end, deliveries = table[:, 0].max(), []
    centres, side = walls_of(map)
    walls = cKDTree(centres)
    for track in tracks:
        assert track[0, 0] == 0 and track[-1, 0] == end
        seconds, metres = np.diff(track[:, 0]), np.hypot(*np.diff(track[:, 2:4], axis=0).T)
        assert (seconds >= 0).all() and (metres <= speed * seconds + 1e-4).all()
        delivered = track[1:, 0][np.diff(track[:, 4]) < 0]
        assert np.diff([0, *delivered, end]).max() <= longest_pause
        deliveries.append(len(delivered))
    lines = np.unique(np.vstack([np.hstack([t[:-1, 2:4], t[1:, 2:4]]) for t in tracks]), axis=0)
    for share in np.linspace(0, 1, 41):
        points = lines[:, :2] + share * (lines[:, 2:] - lines[:, :2])
        near = centres[walls.query(points, 8)[1]]
        outside = np.maximum(np.abs(near - points[:, None]) - side / 2, 0)
        assert np.hypot(outside[..., 0], outside[..., 1]).min() >= radius
    # Between two times at which any robot has a row, all move evenly: the least gap is exact.
    times = np.unique(table[:, 0])
    places = np.array([[np.interp(times, t[:, 0], t[:, axis]) for axis in (2, 3)] for t in tracks])
    for robot in range(1, len(tracks)):
        gaps = places[:robot] - places[robot]
        _, at = close = np.nonzero(
            (gaps[..., :-1] ** 2).sum(1) < (2 * radius + 2 * speed * np.diff(times)) ** 2
        )
        before, change = gaps[close[0], :, at], gaps[close[0], :, at + 1] - gaps[close[0], :, at]
        when = np.clip(-(before * change).sum(1) / np.maximum((change**2).sum(1), 1e-18), 0, 1)
        assert np.hypot(*(before + when[:, None] * change).T).min(initial=np.inf) >= 2 * radius
    return deliveries


@pytest.fixture(name="check_tracks")
def checker():
    return check_tracks


def bays(seed):
    """Return the rows of a random grid map with bays and dead ends, and the ends of those."""
    random = np.random.default_rng(seed)
    height, width = random.integers(3, 7), random.integers(9, 20)
    free = np.zeros((height + 14, width + 2), bool)
    free[7 : 7 + height, 1:-1] = True
    if seed % 2:  # Two halls, with a corridor between them.
        free[7 : 7 + height, width // 2 - 1 : width // 2 + 3] = False
        free[7 + random.integers(height), 1:-1] = True
    ends = []
    for x in range(1, width + 1, 2):
        for edge, way in ((7, -1), (6 + height, 1)):
            if free[edge, x] and random.random() < 0.6:
                depth = random.choice([1, 1, 2, 3, 6])
                free[edge + way * np.arange(1, depth + 1), x] = True
                ends.append([x + 0.5, float(edge + way * depth) + 0.5])
    return free, [ends[k] for k in random.permutation(len(ends))]


@pytest.fixture(name="bays")
def bays_maker():
    return bays
