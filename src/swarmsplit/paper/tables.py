"""The findings as rows, for CSV files and for the JSON summary."""

from collections.abc import Callable, Iterable
from dataclasses import asdict
from typing import Any

from swarmsplit.files.csv_output import csv_text
from swarmsplit.paper.allocations import GrowingFleet, Landscape, statements
from swarmsplit.paper.findings import Findings
from swarmsplit.tasks.vote.model import RobotModel

VERSION = 1

Rows = list[dict[str, object]]


def summary(findings: Findings) -> dict[str, object]:
    """Return the criteria and the small tables, with all that is needed to get them again."""
    results = findings.campaign.results.values()
    allocations = findings.allocations
    return {
        "version": VERSION,
        "quick": findings.quick,
        "seed": findings.seed,
        "model": asdict(RobotModel()),
        "trials": sum(result.trials for result in results),
        "robot_steps": sum(result.robot_steps for result in results),
        "seconds": sum(result.seconds for result in results),
        "criteria": [asdict(each) | {"met": each.met} for each in findings.criteria],
        **{name: rows(findings) for name, rows in _COMPARISONS.items()},
        "statements": _rows(statements(allocations)),
        "plans": [_plan(each) for each in allocations.pairs + allocations.triples],
    }


def csv_table(rows: Rows) -> str:
    """Return rows as CSV, rounded to six places and with the format's version in each."""
    cells = [[round(v, 6) if isinstance(v, float) else v for v in row.values()] for row in rows]
    return csv_text([*rows[0], "version"], [[*row, VERSION] for row in cells])


def _rows(records: Iterable[Any]) -> Rows:
    return [asdict(record) for record in records]


def _plan(landscape: Landscape) -> dict[str, object]:
    return {
        "worlds": list(landscape.worlds),
        "robots": landscape.robots,
        "teams": list(landscape.chosen),
        "best_teams": landscape.splits[landscape.best].tolist(),
        "best_performance": float(landscape.performance.max()),
    }


def _sweeps(findings: Findings) -> Rows:
    return [
        {
            **series._asdict(),
            "seed": sweep.seed,
            "floor_seed": "" if sweep.world.seed is None else sweep.world.seed,
            "robots": tally.robots,
            "trials": tally.trials,
            "correct": tally.correct,
            "timeouts": tally.timeouts,
            "accuracy": tally.accuracy,
            "individual_accuracy": tally.individual_accuracy,
            "samples_per_robot": tally.samples_per_robot,
        }
        for series, sweep in findings.campaign.sweeps.items()
        for tally in findings.campaign.results[series].tallies
    ]


def _splits(landscapes: Iterable[Landscape]) -> Rows:
    return [
        {
            **{f"world_{task}": world for task, world in enumerate(each.worlds, 1)},
            "robots": each.robots,
            **{f"team_{task}": team for task, team in enumerate(split, 1)},
            "performance": performance,
        }
        for each in landscapes
        for split, performance in zip(each.splits.tolist(), each.performance.tolist(), strict=True)
    ]


def _growth(growth: GrowingFleet) -> Rows:
    columns = [f"team_{task}" for task in range(1, len(growth.tasks) + 1)]
    return [
        {"robots": robots, **dict(zip(columns, teams, strict=True)), "idle": robots - sum(teams)}
        for robots, teams in zip(growth.fleets.tolist(), growth.teams.tolist(), strict=True)
    ]


_COMPARISONS: dict[str, Callable[[Findings], Rows]] = {
    "table_1": lambda found: _rows(found.table_1),
    "table_2": lambda found: _rows(found.table_2),
    "fixed_floors": lambda found: _rows(found.fixed_floors),
    "redrawn_floors": lambda found: _rows(found.redrawn_floors),
    "larger_arena": lambda found: _rows(found.larger_arena),
}
TABLES: dict[str, Callable[[Findings], Rows]] = {
    **_COMPARISONS,
    "sweeps": _sweeps,
    "fig_08_two_tasks": lambda found: _splits(found.allocations.pairs),
    "fig_09_three_tasks": lambda found: _splits(found.allocations.triples),
    "fig_10_trend": lambda found: _growth(found.allocations.trend),
    "fig_11_linear": lambda found: _growth(found.allocations.stacks["linear"]),
    "fig_11_saturating": lambda found: _growth(found.allocations.stacks["saturating"]),
    "fig_11_retrograde": lambda found: _growth(found.allocations.stacks["retrograde"]),
}
"""By the name of its file, without the ending."""
