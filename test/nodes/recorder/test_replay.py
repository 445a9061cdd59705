"""A live run's bag: decoded by another library, and replayed to a real monitor."""

import signal
import subprocess
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from swarmsplit.curves import Jury
from swarmsplit.messages.names import votes_topic
from swarmsplit.mission.mission import Task
from swarmsplit.records.rounds import History, Outcome, Plan, Refit, Team
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.tasks.vote.model import RobotModel

bags = pytest.importorskip("swarmsplit.bags", reason="needs rosbags")

COMMAND = sys.executable, "-m", "swarmsplit"
TASKS = [{"name": "Halle Süd 2", "interference": True}, {"name": "no", "controller": "iterative"}]


def decoded_by_mcap(bag):
    decoder = pytest.importorskip("mcap_ros2.decoder")
    from mcap.reader import make_reader

    topics = defaultdict(list)
    with (bag / "bag_0.mcap").open("rb") as file:
        reader = make_reader(file, validate_crcs=True, decoder_factories=[decoder.DecoderFactory()])
        for _, channel, _, message in reader.iter_decoded_messages():
            topics[channel.topic].append(message)
        assert sum(map(len, topics.values())) == reader.get_summary().statistics.message_count
    return topics


def check_markers(arrays):
    """Apply the checks of RViz's own marker display."""
    for array in arrays:
        assert len({(m.ns, m.id) for m in array.markers}) == len(array.markers)
        for m in (m for m in array.markers if m.action == 0):
            assert (m.header.frame_id, m.pose.orientation.w) == ("map", 1)
            assert m.color.a > 0 and m.scale.x > 0 and (m.points or m.text) and m.text.isascii()
            assert m.type != 5 or len(m.points) % 2 == 0
            assert np.isfinite([(p.x, p.y, p.z) for p in (m.pose.position, *m.points)]).all()


@pytest.mark.slow
def test_a_live_run_its_bag_and_its_replay_agree(start, node, until, write_mission, tmp_path):
    mission, live = write_mission(TASKS, robots=7, rounds=3, seed=2), RunFolder(tmp_path / "live")
    # A pace at which the markers node has time to start, and draws several frames.
    run = start(*COMMAND, "run", mission, "--out", live.path, "--real-time-factor", 10)
    assert run.wait(300) == 0
    history, recording = live.history(), bags.read_bag(live.path, pytest.fail)
    assert replace(recording.history, seconds=history.seconds) == history
    assert len(recording.floors) == 6
    assert {vote.robot for vote in recording.votes if vote.round == 3} == {
        robot for team in history.plans[-1].teams for robot in team.robots
    }

    topics = decoded_by_mcap(live.bag)
    ours = "plan next_plan curves outcomes results floors arenas markers floor_markers clock"
    expected = {*ours.split(), *(votes_topic(task["name"]) for task in TASKS)}
    assert {name[1:] for name in topics} - {"tf", "heartbeats"} == expected
    check_markers(topics["/markers"] + topics["/floor_markers"])
    clock = [(message.clock.sec, message.clock.nanosec) for message in topics["/clock"]]
    assert clock == sorted(set(clock))

    again = RunFolder(tmp_path / "again")
    options = {"mission": live.mission_file, "out": again.path, "exit_when_finished": True}
    monitor = node("monitor", "/replay", source="replay", **options)
    replay = start(*COMMAND, "replay", live.path, "--rate", 1000, "--start", 1, "--wait", 120)
    assert (replay.wait(180), monitor.wait(60)) == (0, 0)
    assert again.history().refits == history.refits
    assert (again.path / "refitted.yaml").read_text() == (live.path / "refitted.yaml").read_text()


@pytest.fixture
def long_bag(tmp_path):
    """Has more outcomes than Fast DDS keeps by default, and lasts an hour."""
    teams = tuple(Team(Task(f"t{i}", Jury(0.6)), (f"r{i}",), 0.6, tokens=(5,)) for i in range(12))
    rounds = range(1, 501)
    history = History(
        tuple(Plan(round, teams) for round in rounds),
        tuple(Outcome(round, team.task.name, 1) for round in rounds for team in teams),
        tuple(Refit(round, ()) for round in rounds),
        seconds=3600,
    )
    bags.write_history(tmp_path / "long", history, RobotModel())
    return tmp_path / "long"


@pytest.mark.slow
def test_a_replay_at_full_speed_loses_nothing(long_bag, start, peer, until):

    from swarmsplit_interfaces import msg

    heard, everything = defaultdict(list), peer.qos(True, True)
    everything.depth = 10_000
    for name, kind in {"plan": msg.Plan, "outcomes": msg.Outcome, "curves": msg.Curves}.items():
        peer.node.create_subscription(
            kind, f"/a/b/{name}", heard[name].append, everything, raw=True
        )
    replay = start(*COMMAND, "replay", long_bag, "--rate", "inf", "--namespace", "a/b")
    assert replay.wait(180) == 0
    until(lambda: [len(set(messages)) for messages in heard.values()] == [501, 6000, 500], 60)


@pytest.mark.slow
def test_it_refuses_a_live_fleet_and_stops_quietly(long_bag, start, peer, until):
    from swarmsplit_interfaces import msg

    peer.publisher(msg.Plan, "/fleet/plan")
    curves = peer.collect(msg.Curves, "/fleet/curves")
    refused = start(*COMMAND, "replay", long_bag, "--namespace", "/fleet", "--start", 100)
    assert refused.wait(120) == 2
    assert "a planner or another replay is running under /fleet" in refused.output()
    assert curves == []

    plans = peer.collect(msg.Plan, "/replay/plan")
    replay = start(*COMMAND, "replay", long_bag)
    until(lambda: plans)
    replay.send_signal(signal.SIGTERM)
    assert replay.wait(60) == 0
    assert replay.output().endswith("Stopped.\n")


@pytest.mark.parametrize(
    "flag", ["--rate=0", "--rate=nan", "--start=-1", "--start=nan", "--namespace=2nd", "--wait=inf"]
)
def test_bad_flags_are_refused(flag, tmp_path):
    bags.write_history(tmp_path / "bag", History((Plan(1, ()),)), RobotModel())
    command = [*COMMAND, "replay", tmp_path / "bag", flag]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert done.returncode == 2
    assert done.stderr.startswith(f"error: {flag.partition('=')[0]}")


def test_each_picture_of_a_released_bag_wipes_the_one_before(start, peer):
    from visualization_msgs.msg import Marker, MarkerArray

    heard = [peer.collect(MarkerArray, f"/replay/{name}") for name in ("markers", "floor_markers")]
    bag = Path(__file__).parents[2] / "release/v2/run"
    assert start(*COMMAND, "replay", bag, "--rate", 20, "--wait", 60).wait(120) == 0
    for pictures in heard:
        assert {(p.markers[0].action, p.markers[0].ns) for p in pictures} == {
            (Marker.DELETEALL, "")
        }
        assert any(marker.points for marker in pictures[-1].markers)
        check_markers(pictures)
