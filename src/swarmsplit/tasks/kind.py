"""What a kind of task provides. The rest of swarmsplit asks this, and never which kind it is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from swarmsplit.curves import Curve
from swarmsplit.errors import InputError
from swarmsplit.files.document import Entry, read_document
from swarmsplit.files.text import Notify
from swarmsplit.tasks.tally import RateTally, Tally
from swarmsplit.tasks.tracks import Tracks
from swarmsplit.tasks.vote.model import RobotModel


@dataclass(frozen=True, kw_only=True)
class Trial:
    """How one team did once. Each field, a subclass's too, is also a field of an outcome."""

    performance: float | None = None
    steps: int = 0
    timed_out: bool = False


@dataclass(frozen=True)
class Kind:
    """The class is a kind of task; an instance is all that decides one task's trials.

    A kind whose teams reach a rate needs only :meth:`read_world` and :meth:`trial`.
    """

    world: Any
    """Hashable. Its ``spec()`` is what :meth:`read_world` reads, and its ``repr`` says all."""
    controller: str
    interference: bool
    model: RobotModel

    is_simulated: ClassVar[bool] = True
    has_nodes: ClassVar[bool] = False
    """Whether it runs in PyBullet and in the robot node. If not, robots run their own code."""
    on_site: ClassVar[bool] = False
    """Whether its world is a route on the mission's site, where all such teams share the floor.

    If not, its nodes need an :meth:`arena` and a :meth:`robot`.
    """
    votes: ClassVar[bool] = False
    """Whether a team ends with a decision that is right or wrong. If not, it reports a rate."""
    states: ClassVar[tuple[str, ...]] = ("at work",)
    """What viewers call a robot's states, by their number."""
    tally_type: ClassVar[type[Tally]] = RateTally

    # Its world and its settings

    @classmethod
    def read_world(cls, entry: Entry, notify: Notify) -> Any:
        """Return the world in a task's ``world``."""
        raise NotImplementedError

    @classmethod
    def load_world(cls, name: str, notify: Notify) -> Any:
        """Return the world that a command names."""
        return cls.read_world(read_document(Path(name), notify), notify)

    @classmethod
    def all_settings(cls) -> dict[str, float]:
        """Return the settings that a study can vary, each with a usual value."""
        return {}

    def with_settings(self, given: Mapping[str, float]) -> "Kind":
        return self

    def used_settings(self) -> set[str]:
        return set(self.all_settings())

    @property
    def task_name(self) -> str:
        """The name of its task, if its world was read from a mission."""
        return ""

    def prepare(self) -> str:
        """Check that this process can run it. Return a digest of the user's code in it, if any."""
        return ""

    def room(self) -> int | None:
        """Return the largest team that the world holds, if robots take room."""
        return None

    def check_team(self, robots: int) -> None:
        """Refuse a team that cannot be placed."""

    # Its trials

    def trial(
        self, robots: int, seed: int, engine: str = "batch", sensor_errors: Sequence[float] = ()
    ) -> Trial:
        """Simulate one team. The seed decides all that is random."""
        raise NotImplementedError

    def run(self, robots: int, seeds: Sequence[int], engine: str) -> Any:
        """Run a trial for each seed."""
        return [self.trial(robots, int(seed), engine) for seed in seeds]

    def tally(self, robots: int, trials: Any) -> Tally:
        """Add up what :meth:`run` returned."""
        total = RateTally(robots)
        for trial in trials:
            rate = trial.performance or 0.0
            total += RateTally(robots, 1, int(trial.timed_out), trial.steps, rate, rate**2)
        return total

    def trial_rows(self, trials: Any) -> Iterator[dict[str, float]]:
        """Yield the figures of each trial that :meth:`run` returned."""
        for trial in trials:
            rate = trial.performance or 0.0
            yield {"throughput": rate, "timed_out": int(trial.timed_out), "steps": trial.steps}

    def tracks(self, robots: int, seed: int, engine: str) -> Tracks:
        """Return the tracks of the very trial that :meth:`run` makes of this seed."""
        raise InputError(f"a task with the controller {self.controller} has no tracks")

    def trials_at_once(self, robots: int) -> int:
        """Return how many trials take the batch engine some tens of milliseconds."""
        return 1

    def describe(self, tallies: Sequence[Any]) -> dict[str, object]:
        """Return what a sweep's JSON says besides its sizes."""
        return {"controller": self.controller}

    def failures(self, tallies: Sequence[Any]) -> str:
        """Return the warning for tallies that have timeouts."""
        timeouts = sum(tally.timeouts for tally in tallies)
        return (
            f"{timeouts:,} trials timed out after {self.model.timeout:,} steps, and count as wrong"
        )

    def calibration(self, fleet: int | None = None) -> tuple[list[int], int]:
        """Return the team sizes at which to measure the curve, and the trials at each."""
        return [n for n in (1, 2, 3, 5, 8, 12, 18, 27, 40) if n <= (self.room() or n)], 10

    def curve(self, tallies: Sequence[Any], may_end: bool, notify: Notify) -> Curve:
        """Fit the curve. Unless it ``may_end``, it reaches beyond the sizes measured."""
        from swarmsplit.fitting import fit

        return fit(*zip(*((t.robots, t.performance) for t in tallies), strict=True)).curve

    # Its nodes

    def arena(self, robots: int, seed: int, gui: bool = False) -> Any:
        """Return one trial's PyBullet world."""
        raise NotImplementedError

    def robot(self, seed: int, seat: int, sensor_errors: Sequence[float], real: bool) -> Any:
        """Return the rules that one robot follows in one trial."""
        raise NotImplementedError
