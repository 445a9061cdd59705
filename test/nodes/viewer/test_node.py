"""The markers node as RViz meets it."""

import math
import time
from importlib.util import find_spec

import pytest
import yaml

from swarmsplit.curves import Jury
from swarmsplit.files.paths import shipped
from swarmsplit.messages import encode
from swarmsplit.messages.topics import FLOOR_MARKERS, MARKERS, SITE_MAP
from swarmsplit.mission.mission import Task
from swarmsplit.records.rounds import Plan, PublishedPlan, Team
from swarmsplit.tasks.vote.model import RobotModel


def plan(types, round, *names):
    teams = tuple(Team(Task(name, Jury(0.6)), (f"r{name}",), 0.6, tokens=(0,)) for name in names)
    return encode.published_plan(types, PublishedPlan(Plan(round, teams), 1, round, RobotModel()))


def state(types, step):
    pose = {"x": [1.0], "y": [0.5], "heading": [math.pi / 2], "ranges": [math.inf] * 3}
    about = {"round": 1, "task": "a", "step": step, "time": step / 10}
    return types.ArenaState(robots=["ra"], opinions=[1], sensor_range=0.45, **about, **pose)


@pytest.fixture
def arenas(node, peer, until):
    """Start the node under /fleet, and show it a floor. Returns it and publishers by topic."""
    from swarmsplit_interfaces import msg

    markers = node("markers", "/fleet", marker_rate=5)
    kinds = {"plan": msg.Plan, "floors": msg.Floor, "arenas": msg.ArenaState}
    publishers = {name: peer.publisher(kind, f"/fleet/{name}") for name, kind in kinds.items()}
    floor = {"round": 1, "task": "a", "width": 2, "height": 1, "tile_size": 1.0}
    publishers["floors"].publish(msg.Floor(tiles=[0, 1], **floor))
    publishers["floors"].publish(msg.Floor(tiles=[0, 1, 1], **floor))
    publishers["plan"].publish(plan(msg, 1, "a", "b"))
    until(lambda: "dropped a message" in markers.output())
    return markers, publishers


def shown(array):
    return {(m.ns, m.id): m for m in array.markers if m.action == m.ADD}


def test_a_late_viewer_gets_the_whole_scene_at_a_capped_rate(arenas, peer, until):
    from rosgraph_msgs.msg import Clock
    from swarmsplit_interfaces import msg
    from visualization_msgs.msg import Marker, MarkerArray

    markers, publishers = arenas
    frames = peer.collect(MarkerArray, "/fleet/markers")
    clocks = peer.collect(Clock, "/fleet/clock", latched=False)
    until(lambda: frames)
    started, before, step = time.monotonic(), len(frames), 0
    while len(clocks) < 5:
        step += 1
        assert step < 10_000
        publishers["arenas"].publish(state(msg, step))
        time.sleep(0.005)
    assert len(frames) - before <= 5 * (time.monotonic() - started) + 3

    floors = peer.collect(MarkerArray, "/fleet/floor_markers")
    until(lambda: floors)
    tiles = [m for m in floors[-1].markers if m.ns == "floors"]
    # Of all that RViz can fill an area with, only these are not shaded.
    assert [(m.type, m.colors) for m in tiles] == [(m.TRIANGLE_LIST, [m.color] * 6) for m in tiles]
    assert len(tiles) == 2
    both = shown(frames[-1])
    assert {"robots", "rays", "labels"} <= {group for group, _ in both}

    publishers["plan"].publish(plan(msg, 2, "a"))
    until(lambda: any(m.text == "Round 2" for m in frames[-1].markers))
    assert "b" in {m.text for m in both.values()} - {m.text for m in frames[-1].markers}
    # A viewer that still shows another mission may get any one of these first.
    for first, *others in (array.markers for array in (*frames, *floors)):
        assert (first.action, first.ns) == (Marker.DELETEALL, "")
        assert {marker.action for marker in others} == {Marker.ADD}
    markers.terminate()
    assert markers.wait(60) == 0


@pytest.mark.skipif(not find_spec("tf2_msgs"), reason="tf2_msgs comes with a ROS installation")
def test_tf_has_each_robot_where_it_is_drawn(arenas, peer, until):
    from swarmsplit_interfaces import msg
    from tf2_msgs.msg import TFMessage

    heard, steps = peer.collect(TFMessage, "/fleet/tf", latched=False), iter(range(1, 10**6))
    until(lambda: arenas[1]["arenas"].publish(state(msg, next(steps))) or len(heard) > 1)
    corner, robot = heard[-1].transforms
    assert (robot.header.frame_id, robot.child_frame_id) == ("map", "ra/base_link")
    assert robot.transform.translation.x - corner.transform.translation.x == pytest.approx(1.0)
    assert robot.transform.rotation.z == pytest.approx(math.sqrt(0.5))
    assert heard[-2].transforms[0].header.stamp != robot.header.stamp


def test_the_rviz_configuration_matches_the_publishers():
    manager = yaml.safe_load((shipped("config") / "mission.rviz").read_text())[
        "Visualization Manager"
    ]
    wanted = {d["Topic"]["Value"]: d["Topic"] for d in manager["Displays"] if "Topic" in d}
    assert wanted.keys() == {MARKERS.name, FLOOR_MARKERS.name, SITE_MAP.name}
    for topic in (MARKERS, FLOOR_MARKERS, SITE_MAP):
        assert (wanted[topic.name]["Durability Policy"] == "Transient Local") == topic.latched
        assert (wanted[topic.name]["Reliability Policy"] == "Reliable") == topic.reliable
    assert manager["Global Options"]["Fixed Frame"] == "map"
