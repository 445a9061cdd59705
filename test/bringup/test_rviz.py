"""What the real RViz 2 shows, on a virtual screen."""

import re
import shutil
import signal
import sys
from importlib.util import find_spec

import numpy as np
import pytest
from PIL import ImageGrab

from swarmsplit.nodes.viewer.shapes import BLACK_TILE, WHITE_TILE

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not (all(map(shutil.which, ("ros2", "rviz2", "Xvfb"))) and find_spec("tf2_msgs")),
        reason="needs Xvfb, and `ros2 launch`, RViz 2 and tf2_msgs from a ROS installation",
    ),
]


@pytest.fixture
def display(start, until):
    server = start("Xvfb", "-displayfd", 1, "-screen", 0, "1600x1000x24", "-nolisten", "tcp")
    yield ":" + until(lambda: re.search(r"^\d+$", server.output(), re.MULTILINE))[0]
    server.terminate()
    server.wait(30)


def floors(display):
    """Return the widths in pixels of the columns of floors, where both tiles have their colour."""
    screen = np.asarray(ImageGrab.grab(xdisplay=display).convert("RGB"))
    black, white = (
        (screen == np.round(np.multiply(colour[:3], 255))).all(axis=-1)
        for colour in (BLACK_TILE, WHITE_TILE)
    )
    if min(black.sum(), white.sum()) < 5000:
        return []
    tiled = np.convolve((black | white).sum(axis=0), np.ones(3)) > 180  # Tiles' edges are blurred.
    edges = np.flatnonzero(np.diff(tiled, prepend=0, append=0))
    return [width for width in (edges[1::2] - edges[::2]).tolist() if width > 20]


def test_it_shows_each_scene_whole_and_alone_until_it_is_closed(
    display, start, until, write_mission, tmp_path
):
    def launch(mission, *arguments):
        file = "swarmsplit", "mission.launch.py", f"mission:={mission}", "real_time_factor:=5"
        return start("ros2", "launch", *file, *arguments, env={"DISPLAY": display})

    def shows_columns(count):
        until(lambda: [180 < width < 200 for width in floors(display)] == [True] * count)

    nine = write_mission([{"name": f"t{number}"} for number in range(9)], robots=9, rounds=1)
    first = launch(nine, f"out:={tmp_path / 'nine'}", "rviz:=true")
    until(lambda: "RViz stays open" in first.output(), 300)
    until(lambda: [child.name() for child in first.descendants()] == ["rviz2"])
    shows_columns(5)

    # TF keeps 10 s, and warns of what is older.
    model = {"explore_min": 150, "explore_max": 160}
    one = write_mission([{"name": "a"}], "one.json", robots=1, rounds=1, model=model)
    assert launch(one, f"out:={tmp_path / 'one'}").wait(300) == 0
    shows_columns(1)
    for bag, columns in ("nine", 5), ("one", 1):
        replay = "replay", tmp_path / bag, "--namespace", "/", "--rate", 3, "--wait", 60
        assert start(sys.executable, "-m", "swarmsplit", *replay).wait(120) == 0
        shows_columns(columns)
    assert "TF_OLD_DATA" not in first.output()

    first.descendants()[0].send_signal(signal.SIGINT)
    assert first.wait(60) == 0 and "Traceback" not in first.output()
