"""One robot's work in one round, whatever its body."""

import math
from collections.abc import Callable, Sequence

from swarmsplit.records.roster import Position
from swarmsplit.records.rounds import Team
from swarmsplit.records.votes import BallotBox, Vote
from swarmsplit.swarm.controllers import controller_named
from swarmsplit.swarm.model import RobotModel
from swarmsplit.swarm.robot import Ballot, Robot


class Assignment:
    """Steps the robot's rules, and hands its votes to ``send``."""

    def __init__(
        self,
        name: str,
        planner: int,
        round: int,
        team: Team,
        model: RobotModel,
        send: Callable[[Vote], None],
        real: bool = False,
    ) -> None:
        self.planner, self.round, self.team = planner, round, team
        self.key = planner, round, team.task.name
        """Tells this team's votes and outcome from all others."""
        self.lost = team.absent
        """The members that the planner misses now."""
        self.model = model
        self.box = BallotBox(round, team, model.timeout)
        self.local = controller_named(team.task.controller).local
        self.seat = team.robots.index(name)
        self.robot = Robot(
            team.task.controller, model, seed=team.seed, seat=self.seat, needs_evidence=real
        )
        self.steps = 0
        self.last_vote = Vote()
        self._name = name
        self._send = send

    def step(
        self,
        *,
        blocked: bool,
        on_white: bool,
        heard: Callable[[], Sequence[Ballot]],
        travelled: float | None = None,
        position: Position | None = None,
        repeat: bool = False,
    ) -> tuple[float, float]:
        """Step as :meth:`Robot.step` does, and vote if the ballot changed or ``repeat`` is set."""
        robot, before = self.robot, self.robot.ballot
        move = robot.step(blocked=blocked, on_white=on_white, heard=heard, travelled=travelled)
        if self.steps > self.model.explore_max and not robot.ballot.opinion:
            return move  # A robot with no sample yet must not run its team into the time-out.
        self.steps += 1
        if repeat or robot.ballot is not before:
            cast = self.last_vote.sequence + 1
            self.last_vote = Vote(
                self._name, cast, self.steps, robot.ballot, robot.samples, position
            )
            self._send(self.last_vote)
        return move

    def awaited(self) -> list[str]:
        """Return the teammates that should have an opinion by now, if this robot has one."""
        if self.steps <= self.model.explore_max or not self.robot.ballot.opinion:
            return []
        votes = zip(self.team.robots, self.box.latest, strict=True)
        silent = {robot for robot, vote in votes if not vote.ballot.opinion}
        return sorted(silent - {self._name, *self.lost})

    def heard_from(self, position: Position, reach: float) -> list[Ballot]:
        """Return the others' latest ballots; of a local team, those sent from within ``reach``."""
        return [
            vote.ballot
            for robot, vote in zip(self.team.robots, self.box.latest, strict=True)
            if robot != self._name
            and robot not in self.lost
            and (not self.local or math.dist(position, vote.position or position) <= reach)
        ]
