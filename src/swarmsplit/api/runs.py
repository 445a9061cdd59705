"""``load_run``: what a run folder or a bag holds."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from swarmsplit.api.result import Result, or_warn
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import count
from swarmsplit.printing.run import results_table
from swarmsplit.printing.text import Text
from swarmsplit.records.as_json import outcome_entry
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.report.page.exports import EXPORTS
from swarmsplit.report.page.source import ReportSource, read_run
from swarmsplit.report.page.writer import write_report

if TYPE_CHECKING:
    from matplotlib.figure import Figure

is_run_folder = RunFolder.holds_run


class Outcome(NamedTuple):
    """How one team did in one round. The fields are as in a run folder's ``outcomes.jsonl``."""

    round: int
    task: str
    team_size: int
    decision: str | None
    truth: str | None
    correct: bool | None
    steps: int
    timed_out: bool
    performance: float | None


class Run(Result):
    """The rounds of a mission that has run, or is running."""

    def __init__(self, source: ReportSource) -> None:
        self._source, self._history = source, source.history
        self._page: Path | None = None
        self.rounds = len(self._history.refits)
        """Those that were closed."""
        entries = map(outcome_entry, self._history.outcomes)
        outcomes = (Outcome._make(entry[key] for key in Outcome._fields) for entry in entries)
        self.outcomes = tuple(sorted(outcomes, key=lambda o: (o.round, o.task)))
        self.curves = {e.task: e.curve for refit in self._history.refits for e in refit.estimates}
        """By task, the curve that was learned last."""

    def write_report(self, out: str | os.PathLike[str]) -> Path:
        """Write ``report.html`` and its tables into the folder ``out``; return the page's path."""
        self._page = write_report(self._source, Path(out))
        return self._page

    def plot(self) -> "Figure":
        """Draw the size of each task's team, round by round."""
        from swarmsplit.report.run_plot import plot_teams

        return plot_teams(self._history)

    def _text(self) -> Text:
        yield f"{self._source.name}: {count(self.rounds, 'round')}"
        yield results_table(self._history)
        yield from self._source.notes

    def _document(self) -> dict[str, object]:
        page = self._page
        return {
            "report": page and str(page),
            "tables": [str(page.with_name(name)) for name in EXPORTS] if page else [],
            "rounds": self.rounds,
            "outcomes": len(self.outcomes),
            "notes": self._source.notes,
        }

    def _rows(self) -> list[dict[str, object]]:
        return [outcome._asdict() for outcome in self.outcomes]


def load_run(
    source: str | os.PathLike[str],
    *,
    namespace: str | None = None,
    whole: bool = True,
    notify: Notify | None = None,
) -> Run:
    """Read a run folder, a bag folder, or one file of a bag.

    Args:
        source: Its path.
        namespace: The recorded one, if the bag has several fleets.
        whole: Of a run without an end, read all rounds, not only the last 1,000.
        notify: Is told of any damage. By default that gives Python warnings.
    """
    return Run(read_run(Path(source), or_warn(notify), namespace, whole=whole))
