"""The recorder as a process: killed, restarted, stopped, and out of space."""

import random
import resource
import signal
from contextlib import suppress

import pytest

from swarmsplit.curves import Jury
from swarmsplit.errors import InputError
from swarmsplit.messages import encode
from swarmsplit.messages.names import votes_topic
from swarmsplit.mission.mission import Task
from swarmsplit.records.rounds import Outcome, Plan, PublishedPlan, Team
from swarmsplit.tasks.vote.model import RobotModel

pytestmark = pytest.mark.slow

bags = pytest.importorskip("swarmsplit.bags", reason="needs rosbags")

TASK = "Halle Süd 2"
TEAM = Team(Task(TASK, Jury(0.6)), ("a",), 0.6, tokens=(1,))


def plan(types, round, finished=False):
    made = Plan(round, () if finished else (TEAM,))
    return encode.published_plan(
        types, PublishedPlan(made, 1, round + finished, RobotModel(), finished)
    )


def rounds_voted(bag):
    with suppress(InputError):
        return [vote.round for vote in bags.read_bag(bag).votes]


def test_a_killed_recorder_is_carried_on_by_the_next(node, peer, until, tmp_path):
    from geometry_msgs.msg import Twist
    from rosbags.rosbag2 import Reader
    from swarmsplit_interfaces import msg

    bag, plans = tmp_path / "bag", peer.publisher(msg.Plan, "/fleet/plan")
    wheels = peer.publisher(Twist, "/fleet/cmd_vel")
    for round, (stop, status) in enumerate([(signal.SIGKILL, -9), (signal.SIGINT, 0)], 1):
        recorder = node("recorder", "/fleet", bag=bag)
        votes = peer.publisher(msg.Vote, f"/fleet/{votes_topic(TASK)}")
        votes.publish(msg.Vote(round=round, task=TASK))
        plans.publish(plan(msg, round))
        until(lambda round=round: round in (rounds_voted(bag) or ()))
        assert wheels.get_subscription_count() == 0
        recorder.send_signal(stop)
        assert recorder.wait(60) == status
        peer.node.destroy_publisher(votes)

    warnings = []
    assert [vote.round for vote in bags.read_bag(bag, warnings.append).votes] == [1, 2]
    assert warnings == []
    with Reader(bag) as reader:
        assert set(reader.topics) == {"/fleet/plan", f"/fleet/{votes_topic(TASK)}"}
        assert len(list(reader.messages())) == reader.message_count == 5


def test_it_waits_for_what_the_finished_plan_overtook(node, peer, until, tmp_path):
    from swarmsplit_interfaces import msg

    bag, plans = tmp_path / "bag", peer.publisher(msg.Plan, "/plan")
    recorder = node("recorder", bag=bag, exit_when_finished=True)
    wrong = plan(msg, 1)
    wrong.teams[0].topic = "/cmd_vel"
    for message in (wrong, plan(msg, 1), plan(msg, 1, finished=True)):
        plans.publish(message)
    until(lambda: rounds_voted(bag) == [] and bags.read_bag(bag).published.finished)
    outcome = Outcome(1, TASK, 0, timed_out=True)
    peer.publisher(msg.Outcome, "/outcomes").publish(encode.outcome(msg, outcome))
    peer.publisher(msg.Curves, "/curves").publish(msg.Curves(round=1))
    assert recorder.wait(60) == 0
    history = bags.read_bag(bag).history
    assert (history.outcomes, len(history.refits)) == ((outcome,), 1)
    assert "a team's topic is '/cmd_vel'" in recorder.output()
    assert "lacks" not in recorder.output()


def test_a_full_disk_ends_it_with_a_message(node, peer, until, tmp_path):
    from swarmsplit_interfaces import msg

    bag, floors = tmp_path / "bag", peer.publisher(msg.Floor, "/floors")
    recorder = node("recorder", bag=bag)
    peer.publisher(msg.Plan, "/plan").publish(plan(msg, 1))
    until(lambda: rounds_voted(bag) == [])
    resource.prlimit(recorder.pid, resource.RLIMIT_FSIZE, (20_000, 20_000))
    floors.publish(msg.Floor(tiles=random.Random(1).randbytes(40_000)))
    assert recorder.wait(60) == 1
    assert f"error: {bag}/bag_0.mcap: cannot write" in recorder.output()
    assert "Traceback" not in recorder.output()
    assert len(bags.read_bag(bag).history.plans) == 1
