"""The results of ``plan`` and ``size``: teams by task and type, and advice on them."""

import math
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from swarmsplit.api.result import Result
from swarmsplit.errors import InputError
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import Earlier
from swarmsplit.mission.site.plans import SitePlan, plan_site
from swarmsplit.mission.site.shared_floor import is_measured
from swarmsplit.mission.surprises import plan_warnings
from swarmsplit.mission.waits import QueuePlan, plan_queues
from swarmsplit.printing import advice
from swarmsplit.printing.queues import growth_text, past_peaks, periods, plan_text, queues_document
from swarmsplit.printing.site import site_document, site_text
from swarmsplit.printing.teams import teams_document
from swarmsplit.printing.text import Text
from swarmsplit.queues.schedule import USUAL_UNIT

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Teams(Result):
    """What the results of ``plan`` and ``size`` share."""

    def __init__(self, found: QueuePlan | SitePlan) -> None:
        self._site, queues = None, found.queues if isinstance(found, SitePlan) else found
        if isinstance(found, SitePlan):
            from swarmsplit.mission.site.findings import Findings

            self._site = Findings(found)
        self.together = self._site.together if self._site else {}
        """By transport task, its throughput with all teams on the floor."""
        mission, plan, self._queues = queues.mission, queues.solution, queues
        self._tasks, self._plan, totals = mission.tasks, plan, plan.totals
        self.teams = dict(zip(plan.problem.base.curves.names, totals.teams, strict=True))
        """By task, the size of its team."""
        self.teams_by_type = {str(task): team for task, team in totals.teams_by_type.items()}
        """By task, its robots of each type. Empty if the fleet has no types."""
        self.robots, self.idle = int(plan.fleet.sum()), totals.idle
        self.idle_by_type = dict(zip(mission.type_names, plan.idle.tolist(), strict=False))
        self.performance = totals.performance
        """The objective that these teams are expected to reach."""
        self.gap = plan.gap
        """The proven share by which a better plan could exist; 0 if this one is optimal."""
        waits = queues_document(queues)["waits"] if queues.tasks else {}
        self.waits = {name: wait if wait < math.inf else None for name, wait in waits.items()}
        """By task with a queue, the mean seconds until a job is begun; ``None`` if it grows."""
        self.periods = list(periods(queues))
        """With a schedule, each period's teams. ``teams`` are then those of the busiest."""
        self.warnings = tuple(plan_warnings(mission.tasks, plan))
        if mission.objective == "wait":
            self.warnings += tuple(past_peaks(queues))[:10]
        if self._site and not self._site.plan.is_settled:
            self.warnings += (
                "in some period the teams slow each other more than these figures allow for, and "
                "more robots did not help; expect longer waits",
            )
        if queues.tasks and not mission.unit:
            self.warnings += (f"the mission has no unit, so its rates are taken as {USUAL_UNIT}",)

    def plot(self) -> "Figure":
        """Draw the teams: on their curves and beside other fleets' shares, or else by type.

        On a site it draws the map, with the routes and the waits, and each task's curves.
        With a schedule it draws the day, and for the objective ``wait`` the demands and waits.
        """
        from swarmsplit.report.day_plot import day_figure, waits_figure
        from swarmsplit.report.mixed_plot import mixed_figure
        from swarmsplit.report.plan_plot import plan_figure

        if self._site:
            from swarmsplit.report import site_plot

            return site_plot.plan_figure(self._site)
        if self._queues.day:
            return day_figure(self._queues, self._queues.day)
        if self._queues.mission.objective == "wait":
            return waits_figure(self._queues)
        if self.teams_by_type or not (plain := self._plan.problem.one_type):
            return mixed_figure(self._plan, self._document())
        return plan_figure(plain, self._plan.totals, self._tasks)

    def _document(self) -> dict[str, Any]:
        site = site_document(self._site) if self._site else {}
        return teams_document(self._tasks, self._plan) | queues_document(self._queues) | site

    def _teams_text(self, ranges: tuple[tuple[int, int], ...] = ()) -> Text:
        yield from plan_text(self._queues, ranges)
        yield from site_text(self._site) if self._site else ()

    def _inputs(self) -> tuple[Path, ...]:
        return self._site.plan.floor.routes[0].site.map.files if self._site else ()

    def _rows(self) -> list[dict[str, object]]:
        if self.periods:
            return [
                {"from": each["from"], "task": task, "robots": team}
                | {"demand": each["demands"].get(task), "waiting": each["waiting"].get(task)}
                for each in self.periods
                for task, team in each["teams"].items()
            ]
        teams = zip(self.teams.items(), self._plan.expected.tolist(), strict=True)
        return [
            {"task": task, "robots": team, "expected": expected}
            | {f"robots: {name}": n for name, n in self.teams_by_type.get(task, {}).items()}
            | ({"wait": self.waits.get(task)} if self.waits else {})
            | ({"together": self.together.get(task)} if self.together else {})
            for (task, team), expected in teams
        ]


def controllers_of(result: Teams) -> list[str]:
    return [task.controller for task in result._tasks]


class PlanResult(Teams):
    """The best split of a fleet."""

    def __init__(self, mission: Mission, uncertainty: bool, earlier: Earlier | None = None) -> None:
        self._by_queues = mission.objective == "wait" or mission.has_day
        if uncertainty and self._by_queues:
            raise InputError(
                "the uncertainty is told only for the objectives product and sum, with steady "
                "demands; for a cautious plan, fit the curves with 'quantile: 0.1'"
            )
        if earlier and mission.has_day:
            raise InputError("a day has many teams, so moves from an earlier plan cannot be listed")
        on_site = any(map(is_measured, mission.tasks))
        if uncertainty and on_site:
            raise InputError(
                "the uncertainty is not told for a site; `swarmsplit simulate --teams` gives "
                "intervals for any teams"
            )
        super().__init__((plan_site if on_site else plan_queues)(mission, earlier))
        self._is_searched = bool(self._site and self._site.plan.apart)
        plan = self._plan
        self._asked_for = [
            advice.on_moves(plan, earlier, with_gain=not (self._by_queues or self._is_searched))
        ]
        self.moves: list[dict[str, object]] = self._asked_for[0].document["moves"]
        """From an earlier plan: how many ``robots`` of which ``type`` go ``from`` and ``to``."""
        self._chose_objective = mission.chose_objective
        self._ranges: tuple[tuple[int, int], ...] = ()
        if uncertainty:
            from swarmsplit.mission.uncertainty import uncertainty as resample

            self._ranges = (found := resample(mission.tasks, plan)).teams
            self._asked_for.append(advice.on_uncertainty(plan, found))

    @cached_property
    def _advice(self) -> list[advice.Advice]:
        """Most pieces cost further plans, so they are made on first use."""
        if self._by_queues or self._is_searched:  # The curves alone would mislead.
            return self._asked_for
        usual = advice.on_next_gains, advice.on_baselines, advice.on_growth
        doubt = [] if self._chose_objective else [advice.on_objective(self._plan)]
        return [*(piece(self._plan) for piece in usual), *self._asked_for, *doubt]

    def _text(self) -> Text:
        yield from self._teams_text(self._ranges)
        if self._by_queues and (self._queues.behind or not (self.periods or self._is_searched)):
            yield from growth_text(self._queues)
        yield from (part for piece in self._advice for part in piece.text)

    def _document(self) -> dict[str, Any]:
        pieces = {key: value for piece in self._advice for key, value in piece.document.items()}
        return super()._document() | pieces

    def _rows(self) -> list[dict[str, object]]:
        rows = super()._rows()
        for row, (low, high) in zip(rows, self._ranges, strict=False):
            row |= {"robots low": low, "robots high": high}
        return rows
