"""What else a site says about a plan: other traffic, where robots wait, and one pool of robots."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from swarmsplit.curves import Curve
from swarmsplit.mission.calibration import calibrate
from swarmsplit.mission.mission import Task
from swarmsplit.mission.site.plans import SitePlan
from swarmsplit.mission.site.shared_floor import is_measured
from swarmsplit.tasks.transport.site import TRAFFIC, Point
from swarmsplit.tasks.transport.together import bottlenecks, hauls
from swarmsplit.tasks.transport.trials import Haul, Orders, duration_of

_TRIALS, _LONGER = 4, 3  # Queues take longer to settle than traffic.
_MOST_ORDERS = 1e6


class Served(NamedTuple):
    """Means over all random orders. The times are in seconds."""

    throughput: float
    wait: float
    """Until a robot takes the order."""
    delivery: float
    error: float
    """The standard error of ``delivery``."""
    keeps_up: bool


@dataclass(frozen=True, eq=False)
class Findings:
    plan: SitePlan

    @property
    def tasks(self) -> list[Task]:
        """The transport tasks, with the curves that they have alone."""
        return [self.plan.floor.mission.tasks[n] for n in self.plan.floor.tasks]

    @property
    def sizes(self) -> list[int]:
        return [each.robots for each in self.plan.tallies]

    @cached_property
    def skills(self) -> list[float]:
        return self.plan.floor.skills(self.plan.queues.solution.teams).tolist()

    @cached_property
    def together(self) -> dict[str, float]:
        each = zip(self.tasks, self.plan.tallies, self.skills, strict=True)
        return {task.name: skill * tally.performance for task, tally, skill in each}

    @cached_property
    def curves(self) -> dict[str, dict[str, Curve]]:
        """By measured task, its curve under each kind of traffic."""
        model = self.plan.floor.mission.model

        def under(task: Task, traffic: str) -> Curve:
            if traffic == task.world.site.traffic or not task.source:
                return task.curve
            route = replace(task.world, site=replace(task.world.site, traffic=traffic))
            return calibrate(task.simulation(model, route), fleet=int(task.source.measured[1]) - 1)

        return {
            t.name: {way: under(t, way) for way in TRAFFIC} for t in self.tasks if is_measured(t)
        }

    @cached_property
    def logged(self) -> list[Haul]:
        """A few trials that note where robots drive and wait."""
        floor = self.plan.floor
        trials = range(_TRIALS * any(self.sizes))
        return hauls(floor.routes, self.sizes, floor.mission.seed, trials, logged=True)

    @cached_property
    def bottlenecks(self) -> list[Point]:
        if self.plan.crowded is None:
            return []
        routes, sizes = self.plan.floor.routes, self.plan.floor.sizes(self.plan.crowded)
        return bottlenecks(routes, sizes, hauls(routes, sizes, 0, range(_TRIALS), logged=True))

    @cached_property
    def orders(self) -> dict[str, Served | None]:
        """How ``teams`` and a ``pool`` of the same robots serve the demands; ``None`` if stalled.

        An order is one trip, so this is empty if a type carries more or less than one.
        """
        floor, solution = self.plan.floor, self.plan.queues.solution
        rates, skills = solution.problem.demands[floor.tasks], solution.problem.skills[floor.tasks]
        seconds = _LONGER * duration_of(floor.routes)
        is_sensible = 0 < rates.sum() * seconds / floor.routes[0].unit < _MOST_ORDERS
        if not (is_sensible and any(self.sizes) and np.isin(skills, (0, 1)).all()):
            return {}
        teams = solution.teams[floor.tasks]
        types = np.repeat(np.tile(np.arange(teams.shape[1]), len(teams)), teams.ravel())
        ways = {
            "teams": Orders(rates.tolist()),
            "pool": Orders(rates.tolist(), skills.T[types] > 0),
        }
        routes = [replace(route, duration=seconds) for route in floor.routes]
        return {
            name: _served(
                hauls(routes, self.sizes, floor.mission.seed, range(2 * _TRIALS), orders=way)
            )
            for name, way in list(ways.items())[: len(routes)]
        }


def _served(found: list[Haul]) -> Served | None:
    if any(each.stalled_at for each in found):
        return None
    sums = {
        key: np.array([each.tasks[key].sum() for each in found])
        for key in ("waited", "begun", "took", "deliveries")
    }
    deliveries = sums["took"] / np.maximum(sums["deliveries"], 1)
    done = sum(each.tasks["deliveries"] for each in found)
    came = sum(each.ordered for each in found)
    return Served(
        float(np.mean([each.throughput.sum() for each in found])),
        float(sums["waited"].sum() / max(sums["begun"].sum(), 1)),
        float(sums["took"].sum() / max(sums["deliveries"].sum(), 1)),
        float(deliveries.std(ddof=1) / np.sqrt(len(found))),
        bool(np.all(done >= 0.97 * came - 3 * len(found))),
    )
