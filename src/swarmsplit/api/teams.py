"""The results of ``plan`` and ``size``: teams by task and type, and advice on them."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from swarmsplit.allocation.mixed.solver import Solution
from swarmsplit.api.result import Result
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.planning import Earlier, plan_mission
from swarmsplit.mission.surprises import plan_warnings
from swarmsplit.printing import advice
from swarmsplit.printing.teams import teams_document, teams_text
from swarmsplit.printing.text import Text

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Teams(Result):
    """What the results of ``plan`` and ``size`` share."""

    def __init__(self, mission: Mission, plan: Solution) -> None:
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
        self.warnings = tuple(plan_warnings(mission.tasks, plan))

    def plot(self) -> "Figure":
        """Draw the teams: on their curves and beside other fleets' shares, or else by type."""
        from swarmsplit.report.mixed_plot import mixed_figure
        from swarmsplit.report.plan_plot import plan_figure

        if self.teams_by_type or not (plain := self._plan.problem.one_type):
            return mixed_figure(self._plan, self._document())
        return plan_figure(plain, self._plan.totals, self._tasks)

    def _document(self) -> dict[str, Any]:
        return teams_document(self._tasks, self._plan)

    def _rows(self) -> list[dict[str, object]]:
        teams = zip(self.teams.items(), self._plan.expected.tolist(), strict=True)
        return [
            {"task": task, "robots": team, "expected": expected}
            | {f"robots: {name}": n for name, n in self.teams_by_type.get(task, {}).items()}
            for (task, team), expected in teams
        ]


def controllers_of(result: Teams) -> list[str]:
    return [task.controller for task in result._tasks]


class PlanResult(Teams):
    """The best split of a fleet."""

    def __init__(self, mission: Mission, uncertainty: bool, earlier: Earlier | None = None) -> None:
        super().__init__(mission, plan := plan_mission(mission, earlier))
        self._asked_for = [advice.on_moves(plan, earlier)]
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
        usual = advice.on_next_gains, advice.on_baselines, advice.on_growth
        doubt = [] if self._chose_objective else [advice.on_objective(self._plan)]
        return [*(piece(self._plan) for piece in usual), *self._asked_for, *doubt]

    def _text(self) -> Text:
        yield from teams_text(self._tasks, self._plan, self._ranges)
        yield from (part for piece in self._advice for part in piece.text)

    def _document(self) -> dict[str, Any]:
        pieces = {key: value for piece in self._advice for key, value in piece.document.items()}
        return super()._document() | pieces

    def _rows(self) -> list[dict[str, object]]:
        rows = super()._rows()
        for row, (low, high) in zip(rows, self._ranges, strict=False):
            row |= {"robots low": low, "robots high": high}
        return rows
