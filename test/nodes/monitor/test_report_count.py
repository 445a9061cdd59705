from dataclasses import replace

from swarmsplit import Linear
from swarmsplit.mission.mission import Task
from swarmsplit.nodes.monitor.report_count import ReportCount
from swarmsplit.records.rounds import Team
from swarmsplit.tasks.vote.opinion import Opinion


def test_the_share_of_a_robot_that_left_does_not_count():
    team = Team(Task("t", Linear(0.1), controller="external"), ("a", "b"), 2.0, tokens=(1, 2))
    for later, size in ((replace(team, robots=("a", "c")), 2), (replace(team, away=("b",)), 1)):
        count = ReportCount(1, team, 0, patience=10, grace=60, by_clock=True)
        for members in (team, later):
            count.follow(members, 0)
            for robot in members.present:
                count.put(robot, 0, 10.0)
        assert count.result(Opinion.NONE, 9) is None
        outcome = count.result(Opinion.NONE, 10)
        assert (outcome.team_size, outcome.performance) == (size, 10 * size)
