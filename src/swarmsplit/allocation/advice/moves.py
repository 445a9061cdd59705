"""The moves that lead from an earlier plan to this one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from swarmsplit.allocation.mixed.solver import Solution, is_possible


@dataclass(frozen=True)
class Move:
    """So many robots of one type change their task. ``None`` stands for no task."""

    type: str
    source: str | None
    target: str | None
    robots: int


def unchanged(plan: Solution) -> Solution | None:
    """Return the earlier teams as a plan of today's problem, if they are still possible."""
    teams = plan.problem.previous
    is_plan = teams is not None and is_possible(plan.problem, teams, plan.fleet)
    return replace(plan, teams=teams) if teams is not None and is_plan else None


def moves(before: Mapping[str, Mapping[str, int]], plan: Solution) -> Iterator[Move]:
    """Yield the fewest moves that turn the teams ``before``, by task and type, into the plan's."""
    for name, counts in zip(plan.problem.types, plan.teams.T.tolist(), strict=True):
        now = dict(zip(plan.problem.base.curves.names, counts, strict=True))
        spare: dict[str | None, int] = {
            task: before.get(task, {}).get(name, 0) - now.get(task, 0)
            for task in (*now, *sorted(before))
        }
        spare[None] = -sum(spare.values())
        sources = [task for task in reversed(spare) if spare[task] > 0]
        for target in [task for task in spare if spare[task] < 0]:
            while spare[target]:
                source, robots = sources[-1], min(spare[sources[-1]], -spare[target])
                yield Move(name, source, target, robots)
                spare[source], spare[target] = spare[source] - robots, spare[target] + robots
                sources = sources if spare[source] else sources[:-1]
