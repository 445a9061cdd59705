"""A mission's transport teams on their one floor: what they reach there, by simulation."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from swarmsplit.curves import Table
from swarmsplit.curves.curve import Floats, Ints
from swarmsplit.errors import InputError
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.tasks.random_numbers import branch
from swarmsplit.tasks.transport.site import Route

if TYPE_CHECKING:
    from swarmsplit.tasks.transport.kind import HaulTally
    from swarmsplit.tasks.transport.trials import Haul

_SLOWER = 0.03  # A smaller loss is within the error of the curves.
_PRECISE, _FEWEST, _MOST, _STEPS = 0.01, 8, 64, 12_000_000  # An error, trials, and robot-steps.


def is_measured(task: Task) -> bool:
    """Whether a task's curve was measured on the site, with no other team there."""
    return task.kind.on_site and task.source is not None and task.source.fit is None


class SharedFloor:
    """``teams`` are arrays by task and type, for all the mission's tasks."""

    def __init__(self, mission: Mission) -> None:
        self.mission = mission
        self.tasks = [n for n, task in enumerate(mission.tasks) if task.kind.on_site]
        self.routes: list[Route] = [mission.tasks[n].world for n in self.tasks]
        self.robot_steps = 0
        self._trials: dict[tuple[int, ...], list[Haul]] = {}

    def sizes(self, teams: Ints) -> list[int]:
        return teams[self.tasks].sum(axis=1).tolist()

    def sample(self, teams: Ints, trials: int) -> "list[HaulTally] | None":
        """Return the totals of at least so many trials; ``None`` if any stalls or has no room."""
        return self._tallies(teams, trials, 0)

    def measure(self, teams: Ints) -> "list[HaulTally] | None":
        """The same, to about 1%, and from other seeds: a sample that was picked is too good."""
        trials = _FEWEST
        while (found := self._tallies(teams, trials, 1)) and trials < _MOST:
            is_precise = all(each.error <= _PRECISE * each.performance for each in found)
            if is_precise or 2 * found[0].steps * sum(self.sizes(teams)) > _STEPS:
                break
            trials *= 2
        return found

    def are_slowed(self, tallies: "list[HaulTally]") -> bool:
        if sum(bool(each.robots) for each in tallies) < 2:
            return False
        return bool((self.shares(tallies, errors=2) < 1 - _SLOWER).any())

    def shares(self, tallies: "list[HaulTally]", errors: float = 0) -> Floats:
        """Return the share of its measured curve that each team reached, or else 1."""
        pairs = zip((self.mission.tasks[n] for n in self.tasks), tallies, strict=True)
        return np.array(
            [
                (each.performance + errors * each.error) / alone
                if is_measured(task) and (alone := task.capacity(each.robots))
                else 1.0
                for task, each in pairs
            ]
        )

    def losses(self, teams: Ints) -> Floats:
        """Return those shares if the teams slow each other. A stall counts as a loss of half."""
        if not (tallies := self.sample(teams, _FEWEST)):
            return np.where(self.sizes(teams), 0.5, 1.0)
        return self.shares(tallies) if self.are_slowed(tallies) else np.ones(len(self.tasks))

    def adjusted(self, shares: Floats) -> Mission:
        """Return the mission with each measured curve scaled by its share."""
        tasks = list(self.mission.tasks)
        for number, share in zip(self.tasks, shares, strict=True):
            if is_measured(task := tasks[number]) and isinstance(task.curve, Table):
                values = np.multiply(task.curve.values, share).tolist()
                tasks[number] = replace(task, curve=Table(values, task.curve.sizes))
        return replace(self.mission, tasks=tuple(tasks))

    def skills(self, teams: Ints) -> Floats:
        """Return what each team carries on a trip, on average."""
        types = self.mission.type_names or ("",)
        each = [[self.mission.tasks[n].skill.get(name, 1) for name in types] for n in self.tasks]
        return (teams[self.tasks] * each).sum(axis=1) / np.maximum(self.sizes(teams), 1)

    def _tallies(self, teams: Ints, trials: int, series: int) -> "list[HaulTally] | None":
        from swarmsplit.tasks.transport.kind import HaulTally
        from swarmsplit.tasks.transport.together import hauls, tallies_of
        from swarmsplit.tasks.transport.trials import check_room

        if not any(sizes := self.sizes(teams)):
            return [HaulTally(0, trials)] * len(sizes)
        try:
            check_room(self.routes, sizes)
        except InputError:
            return None
        found = self._trials.setdefault((series, *sizes), [])
        if not any(each.stalled_at for each in found):
            seed = branch(self.mission.seed, series)
            found += (new := hauls(self.routes, sizes, seed, range(len(found), trials)))
            self.robot_steps += sum(sizes) * sum(each.ticks for each in new)
        return None if any(each.stalled_at for each in found) else tallies_of(found, sizes)
