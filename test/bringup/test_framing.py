"""The view that the launch files give RViz."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import yaml

from swarmsplit.bringup.framing import VIEW, configuration

ROOT = Path(__file__).parents[2]


def manager(**scene):
    return configuration(**scene)["Visualization Manager"]


def fill(points, **scene):
    """Return how far out the furthest of ``points`` is: 1 is the window's edge."""
    view = manager(**scene)["Views"]["Current"]
    pixels = (np.array(points) - (view["X"], view["Y"])) * view["Scale"]
    return (np.abs(pixels) / VIEW).max() * 2


def test_the_launch_files_get_the_view_through_the_command():
    scene = {"mission": "demo", "simulated": True}
    asked = [sys.executable, "-m", "swarmsplit", "_frame", json.dumps(scene)]
    printed = subprocess.run(asked, capture_output=True, check=True, timeout=120).stdout
    assert yaml.safe_load(printed) == configuration(**scene)


def test_the_warehouse_fills_the_view():
    assert 0.85 < fill([(0, 2), (34, 15)], mission=str(ROOT / "examples/warehouse.yaml")) < 1


def test_nine_arenas_fill_the_view_at_any_scale(write_mission, tmp_path):
    tasks = [{"name": f"t{number}", "position": [500, 500]} for number in range(9)]
    scene = {"mission": str(write_mission(tasks, robots=9)), "simulated": True}
    corners = np.array([(-2.78, -1.21), (2.78, 1.63)]) * 16  # Five by two floors, in tiles.
    assert 0.85 < fill(corners * 0.1, **scene) < 1
    (file := tmp_path / "parameters.yaml").write_text(
        "/**: {ros__parameters: {metres_per_unit: 2}}\n"
        "hall: {markers: {ros__parameters: {frame: yard}}}\n"
        "robot: {ros__parameters: {metres_per_unit: 7}}\n"
    )
    assert 0.85 < fill(corners * 2, **scene, params_file=str(file)) < 1
    assert manager(**scene, params_file=str(file))["Global Options"]["Fixed Frame"] == "yard"


def test_only_a_real_fleets_view_listens_to_tf():
    identity = {"Current": {"Class": "rviz_common/Identity"}}
    assert manager(mission="demo", simulated=True)["Transformation"] == identity
    assert "Transformation" not in manager(mission="demo")


def test_a_released_bag_is_framed_by_its_own_pictures():
    pytest.importorskip("rosbags")
    from swarmsplit.bags.codec import deserialize
    from swarmsplit.bags.fleet import open_fleet
    from swarmsplit.messages.topics import FLOOR_MARKERS, MARKERS

    bag, drawn = ROOT / "test/release/v2/run", []
    kept = open_fleet(bag, None, (MARKERS, FLOOR_MARKERS), pytest.fail).kept
    for topic, data in {message.address.topic: message.data for message in kept}.items():
        for marker in deserialize(topic, data).markers:
            drawn += [(p.x, p.y) for p in (marker.pose.position, *marker.points)]
    assert 0.75 < fill(drawn, bag=str(bag)) < 1
