"""What a mission file says, once it has been read and checked."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from swarmsplit.curves import Curve, MixedJury
from swarmsplit.curves.curve import Floats
from swarmsplit.curves.mixed_jury import team_chance
from swarmsplit.files.wording import fold
from swarmsplit.queues.schedule import DAY, Schedule, changes
from swarmsplit.tasks.kind import Kind
from swarmsplit.tasks.kinds import kind_of
from swarmsplit.tasks.vote.model import RobotModel

if TYPE_CHECKING:  # Only a mission that has a table to fit loads these.
    from swarmsplit.fitting.result import Fit
    from swarmsplit.measurements.data_file import TableData

FOREVER = 10**9
"""So many rounds stand for a mission without an end."""
OBJECTIVES = ("product", "sum", "wait")
_USUAL_ROUND = 300.0  # seconds


@dataclass(frozen=True)
class CurveSource:
    """The measurements behind a task's curve: a table, or a simulation of its world."""

    measured: tuple[float, float]
    """The least and the largest team size."""
    fit: "Fit | None" = None
    table: "TableData | None" = None


@dataclass(frozen=True)
class Task:
    """One job, and how its performance scales with the size of its team."""

    name: str
    curve: Curve
    weight: float = 1.0
    min_robots: int = 1
    max_robots: int | None = None
    world: Any = None
    """Where it is simulated, in the form that its kind has."""
    controller: str = "centralized"
    interference: bool = False
    position: tuple[float, float] | None = None
    """The centre of the task's arena on a real fleet's map, in metres."""
    area: tuple[float, float] | None = None
    """The arena's width and height in metres. By default it is a square of 3.6 m."""
    prior_strength: float | None = None
    """How many observations the curve is worth, if not what ``Learning`` says."""
    source: CurveSource | None = field(default=None, compare=False)
    """``None`` for a curve that the mission states."""
    skill: Mapping[str, float] = field(default_factory=dict, hash=False)
    """By type of robot, if it is not 1. A skill of 0 bars the type."""
    demand: float | None = None
    """The steady rate at which work arrives, and so the most performance that counts."""
    schedule: Schedule | None = None
    """In place of ``demand``, one that changes with the time of day or is 0."""

    @property
    def demands(self) -> Schedule | None:
        """Either of those. Without one, the work never runs out."""
        return Schedule.steady(self.demand) if self.demand else self.schedule

    @property
    def kind(self) -> type[Kind]:
        return kind_of(self.controller)

    def simulation(self, model: RobotModel, world: Any = None) -> Kind:
        """Return what runs its trials. A plan's tasks have no ``world``, so one may be given."""
        return self.kind(world or self.world, self.controller, self.interference, model)

    def allows(self, type: str) -> bool:
        """Whether robots of this type may work on the task."""
        return self.skill.get(type, 1) > 0

    def mean_skill(self, types: Sequence[str]) -> float:
        """Return the skill of a team whose members have these types; 1 for a team without."""
        return sum(self.skill.get(type, 1) for type in types) / len(types) if types else 1.0

    def expected(self, size: int, types: Sequence[str] = ()) -> float:
        """Return the performance of a team of ``size`` robots, whose ``types`` may be known."""
        return min(
            self.capacity(size, types), max(self.demands.rates) if self.demands else math.inf
        )

    def capacity(self, size: int, types: Sequence[str] = ()) -> float:
        """Return what that team does if there is always work."""
        if isinstance(self.curve, MixedJury) and types:
            team = Counter(self.curve.p.get(type, 0.5) for type in types)
            return team_chance(np.array(list(team)), np.array(list(team.values())))
        return self.mean_skill(types) * float(self.curve.performance(size)) if size else 0.0

    def is_beyond_data(self, team: int) -> bool:
        """Whether the curve was measured, but at no sizes on both sides of this one."""
        least, largest = self.source.measured if self.source and team else (team, team)
        return not least <= team <= largest


@dataclass(frozen=True)
class RobotType:
    """Robots that are all alike."""

    name: str
    count: int
    names: tuple[str, ...] = ()
    """The robots' names, if the file lists them."""
    cost: float = 1.0
    """What one robot costs, in any unit."""
    sensor_error: float | None = None
    """In a simulation, what it has in place of the model's."""

    def robot_names(self) -> tuple[str, ...]:
        """Return the listed names, or ``cart_1``, ``cart_2``, ... for a count."""
        return self.names or tuple(f"{self.name}_{n}" for n in range(1, self.count + 1))

    def has(self, robot: str) -> bool:
        """Whether a robot of this name is of this type: it is listed, or named like ``cart_7``."""
        stem, _, number = robot.rpartition("_")
        return robot in self._listed if self.names else stem == self.name and number.isdecimal()

    @cached_property
    def _listed(self) -> frozenset[str]:
        return frozenset(self.names)


@dataclass(frozen=True)
class Learning:
    """How the curves are refitted between rounds."""

    enabled: bool = True
    prior_strength: float = 10.0
    """How many observations the mission's own curve is worth."""
    half_life: float | None = None
    """The age, in rounds, at which an outcome counts half. ``None`` forgets nothing."""
    explore: bool = True
    """Whether plans try team sizes that uncertain curves might reward."""
    ground_truth: bool = True
    """Whether the true colour is used where it is known; if not, only agreement is."""
    max_loss: float = 0.02
    """On a real fleet, the share of the best expected performance that a plan may give up."""
    min_gain: float = 0.1
    """On a real fleet, what moving a robot must gain, in shares of an average robot's work."""


@dataclass(frozen=True)
class Mission:
    """A fleet, its tasks, and how to run them."""

    robots: int
    tasks: tuple[Task, ...]
    names: tuple[str, ...] = ()
    """The robots' names, if the file lists them."""
    epsilon: float = 0.0
    objective: str = "product"
    rounds: int = 1
    seed: int = 0
    model: RobotModel = field(default_factory=RobotModel)
    learning: Learning = field(default_factory=Learning)
    round_time: float | None = None
    """On a real fleet, the seconds that each round lasts."""
    chose_objective: bool = field(default=False, compare=False)
    """Whether the user named the objective."""
    types: tuple[RobotType, ...] = ()
    """Empty unless the file gives the robots by type. Their counts add up to ``robots``."""
    move_cost: float = 0.0
    """What each robot that enters a task costs, in the units of ε."""
    unit: str = ""
    """Of curves and demands, such as ``orders/hour``, if it is stated."""
    move_time: float | None = None
    """The seconds of work that a robot loses when it changes its task."""

    @property
    def round_seconds(self) -> float:
        """What a round is taken to last, where the queues are concerned."""
        return self.round_time or _USUAL_ROUND

    @property
    def move_seconds(self) -> float:
        return self.round_seconds / 3 if self.move_time is None else self.move_time

    @property
    def start_time(self) -> float:
        """A simulation's clock begins at the first time of the schedules, on a day with no date."""
        return DAY + min(changes(task.schedule for task in self.tasks), default=0.0)

    @property
    def site_tasks(self) -> tuple[Task, ...]:
        return tuple(task for task in self.tasks if task.kind.on_site and task.world)

    @property
    def has_day(self) -> bool:
        """Whether a demand changes with the time of day."""
        return any(task.schedule and task.schedule.varies for task in self.tasks)

    @property
    def is_endless(self) -> bool:
        return self.rounds == FOREVER

    @property
    def type_names(self) -> tuple[str, ...]:
        return tuple(kind.name for kind in self.types)

    @property
    def costs(self) -> Floats:
        """What a robot of each type costs. One without a type costs 1."""
        return np.array([kind.cost for kind in self.types] or [1.0])

    def with_types(self, types: Iterable[RobotType]) -> "Mission":
        """Return the mission with this fleet."""
        types = tuple(types)
        is_listed = all(len(kind.names) == kind.count for kind in types)
        names = tuple(name for kind in types for name in kind.names) if is_listed else ()
        return replace(self, robots=sum(kind.count for kind in types), names=names, types=types)

    def type_of(self, robot: str, announced: str = "") -> str:
        """Return the type that a robot's name or its own word gives, or "" if that is in doubt."""
        spelt = next((k for k in self.type_names if fold(k) == fold(announced)), announced)
        said = {kind.name for kind in self.types if kind.has(robot)} | ({spelt} - {""})
        found = said or set(self.type_names)
        return found.pop() if len(found) == 1 and found <= set(self.type_names) else ""

    def robot_names(self) -> tuple[str, ...]:
        """Return the listed names, or ``robot_1``, ``robot_2``, ... for a count."""
        if self.types:
            return tuple(name for kind in self.types for name in kind.robot_names())
        return self.names or tuple(f"robot_{number}" for number in range(1, self.robots + 1))
