"""What a run produces, round by round: a plan, the teams' outcomes, and the refitted curves."""

from dataclasses import dataclass, replace
from itertools import compress

from swarmsplit.curves import Curve
from swarmsplit.files.wording import count
from swarmsplit.mission.mission import Task
from swarmsplit.records.roster import Hold
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import Opinion


@dataclass(frozen=True)
class Team:
    """The robots of one task, in the order of their seats."""

    task: Task
    """The task, with the best estimate of its curve when the plan was made, and no world."""
    robots: tuple[str, ...]
    expected: float
    """That curve's performance for this many robots."""
    seed: int = 0
    """Seeds the floor, the start poses and the robots' choices."""
    edition: int = 0
    """Changes whenever an operator gives the task a new curve."""
    tokens: tuple[int, ...] = ()
    """By seat, the token of the robot's heartbeat, where robots announce themselves."""
    lost: tuple[str, ...] = ()
    """Members that the team goes on without: they have fallen silent, or are excused."""
    excused: tuple[str, ...] = ()
    """Members that made no progress. They do not come back in this round."""
    away: tuple[str, ...] = ()
    """Members that have left to charge."""
    types: tuple[str, ...] = ()
    """By seat, the robot's type, if the mission has types."""
    sensor_errors: tuple[float, ...] = ()
    """By seat, the robot's ``sensor_error``, if a type has its own."""

    @property
    def type_of(self) -> dict[str, str]:
        """By member, its type. Empty if the mission has no types."""
        return dict(zip(self.robots, self.types, strict=False))

    @property
    def absent(self) -> tuple[str, ...]:
        """All the members that the team goes on without."""
        return self.lost + self.away

    @property
    def present(self) -> tuple[str, ...]:
        absent = set(self.absent)
        return tuple(robot for robot in self.robots if robot not in absent)


@dataclass(frozen=True)
class Plan:
    """Who works on what in one round."""

    round: int
    """Counted from 1."""
    teams: tuple[Team, ...]
    idle: tuple[str, ...] = ()
    unserved: tuple[Task, ...] = ()
    """Tasks with no team: the fleet is too small for their minimums, or those are 0."""
    performance: float = 0.0
    """What the objective expects of these teams."""
    objective: str = "product"
    types: tuple[str, ...] = ()
    """The mission's types of robot, if it has any."""
    idle_types: tuple[str, ...] = ()
    """With those, the type of each idle robot; empty where it is not known."""
    unit: str = ""
    """Of curves and demands, if the mission states it."""

    @property
    def robots(self) -> set[str]:
        """All that the plan names. One that has left its team keeps its seat, and is idle too."""
        return {*self.idle, *(robot for team in self.teams for robot in team.robots)}

    def counted_once(self) -> "Plan":
        """Return this plan with only those robots idle that have no seat in a team."""
        seated = {robot for team in self.teams for robot in team.robots}
        kept = [robot not in seated for robot in self.idle]
        idle, types = (tuple(compress(each, kept)) for each in (self.idle, self.idle_types))
        return replace(self, idle=idle, idle_types=types)

    @property
    def short_of_robots(self) -> list[str]:
        """The names of the tasks that need a team and have none."""
        return [task.name for task in self.unserved if task.min_robots]

    @property
    def type_of(self) -> dict[str, str]:
        """By robot, its type. Empty if the mission has no types."""
        seated = {robot: kind for team in self.teams for robot, kind in team.type_of.items()}
        return seated | dict(zip(self.idle, self.idle_types, strict=False))

    def summary(self) -> str:
        """Return the sizes of the teams in a few words."""
        teams = "".join(f"{team.task.name} {len(team.robots)}, " for team in self.teams)
        return f"{teams}idle {len(self.counted_once().idle)}"

    def team_of(self, task: str) -> Team | None:
        """Return the team that serves ``task``, if there is one."""
        return next((team for team in self.teams if team.task.name == task), None)


@dataclass(frozen=True)
class PublishedPlan:
    """A plan as the planner publishes it."""

    plan: Plan
    planner: int
    """A random number that names the mission; a restart keeps it."""
    revision: int
    model: RobotModel
    finished: bool = False
    heard: tuple[int, ...] = ()
    """The tokens of the robots that have announced themselves."""
    hold: Hold = Hold.RUNNING


@dataclass(frozen=True)
class Work:
    """What is known of a task's work in one round, besides how much was done. A vote has none."""

    time: float
    """When the round ended, in seconds since 1970 on the local clock."""
    seconds: float
    busy: float | None = None
    """The share of the round in which the team's robots had work."""
    waiting: float | None = None
    """The jobs that nobody had begun at its end."""
    least_waiting: float | None = None
    arrivals: float | None = None
    """As a rate."""
    waited: float | None = None
    """The seconds for which jobs waited in it, added up."""

    @property
    def ran_out(self) -> bool | None:
        """Whether the team lacked work at some time; ``None`` if nothing tells."""
        if self.busy is None:
            return None if self.least_waiting is None else not self.least_waiting
        return self.busy < (0.8 if self.least_waiting else 0.95)


@dataclass(frozen=True)
class Outcome:
    """How one team did in one round."""

    round: int
    task: str
    team_size: int
    """The robots that took part to the end."""
    decision: Opinion = Opinion.NONE
    truth: Opinion = Opinion.NONE
    """The floor's prevailing colour; ``NONE`` where nobody knows it."""
    steps: int = 0
    timed_out: bool = False
    robots: tuple[str, ...] = ()
    first_opinions: tuple[Opinion, ...] = ()
    """What each of ``robots`` thought before it heard the others."""
    samples: tuple[int, ...] = ()
    """How many floor samples each of those first opinions rests on."""
    performance: float | None = None
    """What an external task reported."""
    work: Work | None = None

    @property
    def correct(self) -> bool | None:
        """Whether the team chose the prevailing colour; ``None`` if that is not known."""
        return None if self.truth is Opinion.NONE else self.decision is self.truth

    def summary(self) -> str:
        """Return the outcome in a few words."""
        team = count(self.team_size, "robot")
        if self.performance is not None:
            waiting = self.work and self.work.waiting
            queue = "" if waiting is None else f", with {waiting:,.0f} waiting"
            return f"{team} reached {self.performance:g}{queue}"
        if not self.team_size:
            return "no result, as no robot was left"
        if self.timed_out:
            return f"{team} timed out{f' after {self.steps:,} steps' * bool(self.steps)}"
        judged = {True: " (correct)", False: " (wrong)", None: ""}[self.correct]
        return f"{team} decided {self.decision.name.lower()}{judged} in {self.steps:,} steps"


@dataclass(frozen=True)
class Estimate:
    """What has been learned about one task's curve."""

    task: str
    curve: Curve
    """The best estimate."""
    next_curve: Curve
    """The curve to plan the next round with: optimistic or drawn at random while unsure."""
    sizes: tuple[int, ...] = ()
    low: tuple[float, ...] = ()
    high: tuple[float, ...] = ()
    """With ``low``, the 95% band of the performance at each of ``sizes``."""
    observations: int = 0
    retrograde: bool = False


@dataclass(frozen=True)
class Refit:
    """The estimates once all outcomes of ``round`` are in."""

    round: int
    estimates: tuple[Estimate, ...]


@dataclass(frozen=True)
class History:
    """A run so far, in order of rounds: each round's last plan, its outcomes and its refit."""

    plans: tuple[Plan, ...] = ()
    outcomes: tuple[Outcome, ...] = ()
    refits: tuple[Refit, ...] = ()
    seconds: float = 0.0
    """The wall-clock time of the closed rounds."""
