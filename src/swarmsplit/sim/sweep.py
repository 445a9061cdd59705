"""A sweep: many trials at each of several team sizes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from swarmsplit.errors import SettingError
from swarmsplit.tasks.kind import Kind
from swarmsplit.tasks.kinds import kind_of
from swarmsplit.tasks.random_numbers import SEEDS, branch
from swarmsplit.tasks.tally import Tally
from swarmsplit.tasks.vote.model import RobotModel

ENGINES = ("batch", "bullet")


@dataclass(frozen=True)
class Sweep:
    """All that decides a sweep's result. It is checked when it is made."""

    world: Any
    controller: str
    sizes: Sequence[int]
    trials: int
    """At each size."""
    interference: bool = False
    model: RobotModel = field(default_factory=RobotModel)
    seed: int = 0
    engine: str = "batch"
    code: str = field(init=False)
    """A digest of the user's own code, if any is run."""
    kind: Kind = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "sizes", tuple(sorted({int(size) for size in self.sizes})))
        kind = kind_of(self.controller)(self.world, self.controller, self.interference, self.model)
        object.__setattr__(self, "kind", kind)
        object.__setattr__(self, "code", kind.prepare())
        if self.engine not in (engines := ENGINES[: 1 + kind.has_nodes]):
            raise SettingError("engine", f"is {self.engine!r}; choose from {', '.join(engines)}")
        if not self.sizes:
            raise SettingError("sizes", "is empty; give at least one team size")
        if self.trials < 1:
            raise SettingError("trials", f"is {self.trials}; it must be at least 1")
        if not 0 <= self.seed < SEEDS:
            raise SettingError("seed", f"is {self.seed}; use a whole number, 0 to 2^63 - 1")
        for robots in (self.sizes[0], self.sizes[-1]):
            kind.check_team(robots)

    def chunks(self, done: Tally) -> Iterator[range]:
        """Split the trials that one team size still lacks into pieces of work."""
        length = self.kind.trials_at_once(done.robots) if self.engine == "batch" else 1
        for first in range(done.trials, self.trials, length):
            yield range(first, min(first + length, self.trials))

    def seeds(self, robots: int, trials: range) -> Any:
        """Return an array with each trial's seed, which comes from its team's size and number."""
        numbers: Any = np.arange(trials.start, trials.stop, dtype=np.int64)
        return branch(branch(int(self.seed), robots), numbers)

    def run(self, robots: int, trials: range) -> Any:
        """Run some trials here and now."""
        return self.kind.run(robots, self.seeds(robots, trials), self.engine)

    def tally(self, robots: int, trials: range) -> Tally:
        return self.kind.tally(robots, self.run(robots, trials))


@dataclass(frozen=True)
class SweepResult:
    """A sweep's totals."""

    tallies: tuple[Any, ...]
    """One of the kind's ``tally_type`` for each team size, smallest first."""
    seconds: float = 0.0
    """Spent simulating, without start-up and compilation, over all sittings."""

    @property
    def trials(self) -> int:
        """The trials at all sizes."""
        return sum(tally.trials for tally in self.tallies)

    @property
    def robot_steps(self) -> int:
        """The steps that robots lived through, skipped ones included."""
        return sum(tally.robots * tally.steps for tally in self.tallies)
