"""One robot's work in one round, whatever its body."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from swarmsplit.errors import InputError, RunError
from swarmsplit.records.roster import Position
from swarmsplit.records.rounds import Team
from swarmsplit.records.votes import BallotBox, Vote
from swarmsplit.tasks.vote.controllers import is_local
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.robot import Ballot, Robot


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
        self.local = is_local(team.task.controller)
        self.seat = team.robots.index(name)
        simulation = team.task.simulation(model)
        self.robot: Robot = simulation.robot(team.seed, self.seat, team.sensor_errors, real)
        self.steps = 0
        self.last_vote = Vote()
        self._name = name
        self._send, self._real = send, real
        self._heard = [0] * len(team.robots)  # By seat, the number of the last vote that was heard.

    def step(
        self,
        *,
        blocked: bool,
        on_white: bool,
        heard: Callable[[], Mapping[int, Ballot]],
        travelled: float | None = None,
        position: Position | None = None,
        repeat: bool = False,
    ) -> tuple[float, float]:
        """Step as :meth:`Robot.step` does, and vote if the ballot changed or ``repeat`` is set."""
        robot, before = self.robot, self.robot.ballot
        try:
            move = robot.step(blocked=blocked, on_white=on_white, heard=heard, travelled=travelled)
        except InputError as error:  # No fault of a message, so not one to drop.
            raise RunError(str(error)) from None
        if self._real and self.steps > self.model.explore_max and not robot.samples:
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
        """Return the teammates that should have evidence by now, if this robot has some."""
        if self.steps <= self.model.explore_max or not self.robot.samples:
            return []
        votes = zip(self.team.robots, self.box.latest, strict=True)
        silent = {robot for robot, vote in votes if not (vote.samples or vote.ballot.first_opinion)}
        return sorted(silent - {self._name, *self.lost})

    def heard_from(self, position: Position, reach: float) -> dict[int, Ballot]:
        """Return the others' latest ballots; of a local team, those sent from within ``reach``.

        A rule's message is heard only once, even if its sender has stopped.
        """
        before, self._heard = self._heard, [vote.sequence for vote in self.box.latest]
        return {
            seat: vote.ballot if vote.sequence > before[seat] else replace(vote.ballot, message=())
            for seat, (robot, vote) in enumerate(
                zip(self.team.robots, self.box.latest, strict=True)
            )
            if robot != self._name
            and robot not in self.lost
            and (not self.local or math.dist(position, vote.position or position) <= reach)
        }
