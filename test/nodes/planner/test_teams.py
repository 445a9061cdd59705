"""Seating against brute force: fewest robots moved first, least way second."""

import itertools
import math
import random

import pytest

from swarmsplit.nodes.planner.seating import seat
from swarmsplit.records.roster import Presence


def cost(places, fleet, now, positions):
    moved = [(robot, place) for robot, place in places.items() if place != now.get(robot)]
    way = sum(
        math.dist(fleet[robot].position, positions[place])
        for robot, place in moved
        if place and fleet[robot].position
    )
    return len(moved), way


@pytest.mark.parametrize("with_poses", [True, False])
def test_no_other_seating_moves_fewer_robots_or_less_far(with_poses):
    chance = random.Random(1)
    for _ in range(300):

        def somewhere():
            return chance.uniform(-9, 9), chance.uniform(-9, 9)

        count = chance.randint(1, 6)
        fleet = {f"r{n}": Presence(0, somewhere() if with_poses else None) for n in range(count)}
        now = {robot: task for robot in fleet if (task := chance.choice(["a", "b", "gone", None]))}
        seats = [chance.choice(["a", "b", "c", None]) for _ in fleet]
        sizes = {task: seats.count(task) for task in "abc" if task in seats}
        positions = {task: somewhere() for task in "abc"}

        teams = seat(fleet, now, sizes, positions)

        assert {task: len(teams[task]) for task in sizes} == sizes
        places = {robot: place for place, team in teams.items() for robot in team}
        best = min(
            cost(dict(zip(fleet, order, strict=True)), fleet, now, positions)
            for order in set(itertools.permutations(seats))
        )
        assert places.keys() == fleet.keys()
        assert cost(places, fleet, now, positions) == pytest.approx(best)


def test_a_robot_of_known_position_goes_before_one_that_could_be_anywhere():
    fleet = {"unknown": Presence(), "far": Presence(0, (99.0, 0.0))}
    assert seat(fleet, {}, {"a": 1}, {"a": (0.0, 0.0)}) == {"a": ["far"], None: ["unknown"]}
