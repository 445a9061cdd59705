"""A sweep's result as a table to read, as rows and as JSON."""

from swarmsplit.printing.text import Text, TextTable
from swarmsplit.sim.sweep import Sweep, SweepResult
from swarmsplit.tasks.tally import shown

VERSION = 1


def sweep_document(world: str, sweep: Sweep, result: SweepResult) -> dict[str, object]:
    """Return the result, with all that is needed to get it again."""
    return {
        "version": VERSION,
        "world": world,
        **sweep.kind.describe(result.tallies),
        "seed": sweep.seed,
        "engine": sweep.engine,
        "robot_steps": result.robot_steps,
        "seconds": result.seconds,
        "sizes": [{"robots": tally.robots, **tally.row()} for tally in result.tallies],
    }


def sweep_rows(result: SweepResult) -> list[dict[str, float]]:
    """Return a row for each team size."""
    return [{"robots": t.robots, **t.row(), "version": VERSION} for t in result.tallies]


def sweep_text(title: str, sweep: Sweep, result: SweepResult) -> Text:
    """Yield the table and a summary."""
    yield f"{title}: {result.tallies[0].trials:,} trials at each size"
    rows = [{"robots": f"{tally.robots:,}", **tally.cells()} for tally in result.tallies]
    yield TextTable(list(rows[0]), (list(row.values()) for row in rows))
    alone = sweep.kind.describe(result.tallies).get("individual_accuracy")
    opening = f"Individual accuracy {shown(alone, '.4f')}. " if isinstance(alone, float) else ""
    yield f"{opening}{result.robot_steps:,} robot-steps in {result.seconds:.2f} s."
