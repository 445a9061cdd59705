import math
from itertools import groupby

import numpy as np
import pytest

from swarmsplit.errors import InputError
from swarmsplit.tasks.vote.controllers import CONTROLLERS
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import Opinion
from swarmsplit.tasks.vote.robot import Ballot, Robot, verdict

NONE, BLACK, WHITE = Opinion
STRAIGHT = RobotModel(
    explore_min=100, explore_max=100, max_turn=0, vote_interval=20, polls_per_vote=3
)


def says(opinion):
    return Ballot(opinion, opinion, True)


def run(robot, steps, *, heard=(), on_white=True, blocked=False, **more):
    return [
        robot.step(blocked=blocked, on_white=on_white, heard=lambda: dict(enumerate(heard)), **more)
        for _ in range(steps)
    ]


def explored(controller, seed=1, seat=0, **sensors):
    robot = Robot(controller, STRAIGHT, seed=seed, seat=seat)
    run(robot, 101, **sensors)
    return robot


@pytest.mark.parametrize("controller", CONTROLLERS)
@pytest.mark.parametrize("colour", [BLACK, WHITE])
def test_a_lone_robot_explores_in_silence_and_then_decides(controller, colour):
    robot = Robot(controller, STRAIGHT, seed=1, seat=0)
    for _ in range(100):
        robot.step(blocked=False, on_white=colour == WHITE, heard=pytest.fail)
    assert robot.ballot == Ballot()
    run(robot, 1, on_white=colour == WHITE)
    assert (robot.ballot, robot.samples) == (says(colour), 10)


def test_samples_follow_the_odometry():
    assert explored("centralized", travelled=0.05).samples == 5
    assert explored("centralized", blocked=True).samples == 0


def test_a_robot_without_samples_tosses_a_fair_coin():
    opinions = [explored("iterative", seed, blocked=True).ballot.opinion for seed in range(400)]
    assert opinions.count(WHITE) == pytest.approx(200, abs=35)


def test_the_walk_has_the_runs_and_turns_of_its_model():
    commands = run(Robot("decentralized", RobotModel(), seed=1, seat=0), 200_000)
    assert set(commands) == {(0.1, 0), (0, math.radians(3)), (0, -math.radians(3))}
    legs = [(turn, len(list(steps))) for (_, turn), steps in groupby(commands)]
    runs = [steps for turn, steps in legs if turn == 0]
    turns = np.array([math.degrees(turn) * steps for turn, steps in legs if turn != 0])
    assert (np.mean(runs), np.std(runs)) == pytest.approx((100, 100), rel=0.1)
    assert np.percentile(turns, [0, 25, 50, 75, 100]) == pytest.approx(
        [-180, -90, 0, 90, 180], abs=12
    )


@pytest.mark.parametrize(("avoid_left", "sides"), [(1, {1}), (0, {-1}), (0.5, {-1, 1})])
def test_a_blocked_robot_turns_one_way_until_clear(avoid_left, sides):
    robot = Robot("centralized", RobotModel(avoid_left=avoid_left, max_turn=0), seed=1, seat=0)
    chosen = set()
    for _ in range(20):
        ((forward, turn),) = set(run(robot, 5, blocked=True))
        assert (forward, run(robot, 1)) == (0, [(0.1, 0)])
        chosen.add(np.sign(turn))
    assert chosen == sides


def test_a_central_vote_waits_for_all_and_is_recounted_when_one_leaves():
    robot = explored("centralized", heard=[says(BLACK), Ballot()])
    assert robot.ballot == Ballot(WHITE, WHITE, settled=False)
    run(robot, 1, heard=[says(BLACK), Ballot(WHITE, BLACK, True)])
    assert robot.ballot == Ballot(BLACK, WHITE, settled=True)
    run(robot, 1, heard=[])
    assert robot.ballot == says(WHITE)


def test_a_tied_team_shares_one_fair_coin():
    decisions = [
        verdict(
            [
                explored("centralized", seed, 0, heard=[says(BLACK)]).ballot,
                explored("centralized", seed, 1, heard=[says(WHITE)], on_white=False).ballot,
            ]
        )
        for seed in range(200)
    ]
    assert NONE not in decisions
    assert decisions.count(WHITE) == pytest.approx(100, abs=25)


@pytest.mark.parametrize(("dissenting_polls", "opinion"), [(0, WHITE), (1, WHITE), (2, BLACK)])
def test_a_decentralized_robot_pools_an_interval_and_keeps_its_opinion_in_a_tie(
    dissenting_polls, opinion
):
    robot = explored("decentralized")
    polls = iter([[says(BLACK)]] * dissenting_polls + [[Ballot()]] * (3 - dissenting_polls))
    for _ in range(20):
        assert robot.ballot.opinion == WHITE
        robot.step(blocked=False, on_white=False, heard=lambda: dict(enumerate(next(polls))))
    assert (robot.ballot.opinion, list(polls)) == (opinion, [])


@pytest.mark.parametrize(
    ("heard", "opinion"), [([], BLACK), ([says(WHITE)], WHITE), ([says(WHITE), says(BLACK)], BLACK)]
)
def test_an_iterative_robot_votes_with_its_latest_observation(heard, opinion):
    robot = explored("iterative")
    run(robot, 100, on_white=False, heard=heard)
    assert robot.ballot == Ballot(opinion, WHITE, True)


def test_a_verdict_needs_everyone_settled_and_agreed():
    assert verdict([says(BLACK), Ballot(BLACK, WHITE, True)]) == BLACK
    for ballots in ([], [says(BLACK), says(WHITE)], [says(BLACK), Ballot(BLACK, BLACK)]):
        assert verdict(ballots) == NONE


def test_an_unknown_controller_is_refused_with_the_choices():
    with pytest.raises(InputError, match="choose from centralized, decentralized"):
        Robot("central", STRAIGHT, seed=1, seat=0)
