"""From a fleet's votes to an outcome."""

from dataclasses import replace

import pytest

from swarmsplit import Jury
from swarmsplit.mission.mission import Task
from swarmsplit.nodes.monitor.vote_count import VoteCount
from swarmsplit.nodes.robot.assignment import Assignment
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.rounds import Team
from swarmsplit.records.votes import Vote
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import Opinion
from swarmsplit.tasks.vote.robot import Ballot

NONE, BLACK, WHITE = Opinion
TEAM = Team(Task("t", Jury(0.6), controller="decentralized"), ("a", "b", "c"), 0.6)


def vote(robot, colour, sequence=1, step=10, position=None):
    return Vote(robot, sequence, step, Ballot(colour, colour, True), 5, position)


@pytest.fixture
def count():
    count = VoteCount(1, TEAM, now=0, timeout=100, patience=500, grace=60)
    for cast in (vote("a", WHITE), vote("b", WHITE), vote("c", BLACK)):
        count.box.put(cast)
    return count


def test_a_team_decides_when_all_agree(count):
    assert count.result(NONE, now=1) is None
    count.box.put(vote("c", WHITE, sequence=2, step=20))
    outcome = count.result(NONE, now=2)
    assert (outcome.decision, outcome.steps, outcome.correct) == (WHITE, 20, None)


def test_those_left_decide_once_the_losses_have_stopped(count):
    count.follow(replace(TEAM, lost=("c",)), now=10)
    assert count.result(BLACK, now=10.5) is None
    outcome = count.result(BLACK, now=13)
    assert (outcome.robots, outcome.correct) == (("a", "b"), False)


def test_waiting_is_bounded(count):
    assert count.result(NONE, now=501).timed_out
    count.follow(replace(TEAM, lost=TEAM.robots), now=10)
    assert count.result(NONE, now=69) is None
    assert count.result(NONE, now=71).team_size == 0
    count.follow(replace(TEAM, lost=()), now=72)
    count.box.put(vote("c", BLACK, sequence=2, step=100))
    assert count.result(NONE, now=73).timed_out


@pytest.mark.parametrize(
    ("cast", "reason"),
    [
        (vote("stranger", WHITE), Reason.UNKNOWN),
        (vote("c", WHITE), Reason.REPEATED),
        (vote("c", WHITE, sequence=11), Reason.IMPOSSIBLE),
        (vote("c", WHITE, sequence=2, step=101), Reason.IMPOSSIBLE),
    ],
)
def test_a_bad_vote_changes_nothing(count, cast, reason):
    with pytest.raises(Dropped) as dropped:
        count.box.put(cast)
    assert dropped.value.reason is reason and count.result(NONE, now=1) is None


def test_a_real_robot_hears_only_teammates_who_are_near_and_not_lost():
    assignment = Assignment(name="a", planner=1, round=1, team=TEAM, model=RobotModel(), send=print)
    assignment.box.put(vote("b", WHITE, position=(0.7, 0.0)))
    assignment.box.put(vote("c", BLACK, position=(0.8, 0.0)))
    assert {s: b.opinion for s, b in assignment.heard_from((0.0, 0.0), 0.75).items()} == {1: WHITE}
    assignment.lost = ("b",)
    assert {s: b.opinion for s, b in assignment.heard_from((0.4, 0.0), 0.75).items()} == {2: BLACK}


def test_a_real_robot_hears_a_rules_message_only_once():
    assignment = Assignment(name="a", planner=1, round=1, team=TEAM, model=RobotModel(), send=print)
    assignment.box.put(replace(vote("b", WHITE), ballot=Ballot(message=(1, 2, 3, 4))))
    assert [assignment.heard_from((0, 0), 1)[1].message for _ in range(2)] == [(1, 2, 3, 4), ()]
