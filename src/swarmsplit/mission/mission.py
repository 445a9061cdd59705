"""What a mission file says, once it has been read and checked."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from swarmsplit.curves import Curve
from swarmsplit.swarm.model import RobotModel
from swarmsplit.swarm.world import World

if TYPE_CHECKING:  # Only a mission that has a table to fit loads these.
    from swarmsplit.fitting.data_file import TableData
    from swarmsplit.fitting.result import Fit

EXTERNAL = "external"
"""The controller of an external task: its robots run their own software and report."""
FOREVER = 10**9
"""So many rounds stand for a mission without an end."""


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
    world: World | None = None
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

    def is_beyond_data(self, team: int) -> bool:
        """Whether the curve was measured, but at no sizes on both sides of this one."""
        return bool(self.source and not self.source.measured[0] <= team <= self.source.measured[1])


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

    def robot_names(self) -> tuple[str, ...]:
        """Return the listed names, or ``robot_1``, ``robot_2``, ... for a count."""
        return self.names or tuple(f"robot_{number}" for number in range(1, self.robots + 1))
