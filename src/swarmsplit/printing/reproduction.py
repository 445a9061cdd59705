"""A reproduction's progress, and its findings."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from swarmsplit.paper import campaign, tables
from swarmsplit.paper.allocations import statements
from swarmsplit.paper.findings import Criterion, Findings
from swarmsplit.paper.folder import NAMES
from swarmsplit.printing.terminal import notices, print_table, say, tell
from swarmsplit.sim.sweep import Sweep


def findings_document(findings: Findings) -> dict[str, object]:
    return tables.summary(findings) | {"files": list(NAMES)}


def print_findings(findings: Findings, out: Path) -> None:
    """Print the paper's tables beside ours, then the criteria."""
    print_table(
        ("Table I", "our p", "paper", "difference"),
        (
            (row.world, f"{row.p:.4f}", f"{row.paper_p:.4f}", f"{row.difference:+.4f}")
            for row in findings.table_1
        ),
    )
    print_table(
        ("Table II", "our α, β, k", "paper"),
        (
            (
                row.world,
                f"{row.alpha:.4f} {row.beta:.4f} {row.k:.4f}",
                f"{row.paper_alpha:.4f} {row.paper_beta:.4f} {row.paper_k:.4f}",
            )
            for row in findings.table_2
        ),
    )
    print_table(
        ("Allocations", "ours", "paper"),
        ((row.subject, str(row.ours), str(row.paper)) for row in statements(findings.allocations)),
    )
    print_table(("Criterion", "ours", "bound", ""), map(_criterion_row, findings.criteria))
    effort = campaign.QUICK if findings.quick else campaign.FULL
    tallies = [tally for result in findings.campaign.results.values() for tally in result.tallies]
    say(
        f"{sum(each.met for each in findings.criteria)} of {len(findings.criteria)} criteria met, "
        f"in {sum(tally.trials for tally in tallies):,} trials with seed {findings.seed}; "
        f"{sum(tally.timeouts for tally in tallies):,} timed out and count as wrong.\n"
        f"Trials at each of {len(effort.sizes)} team sizes: {effort.centralized:,} centralized "
        f"({effort.centralized_with_interference:,} with interference), "
        f"{effort.decentralized_on_one_floor:,} decentralized on a fixed floor, "
        f"{effort.others:,} otherwise.\n"
        f"Figures, tables and summary.json are in {out}"
    )


def _criterion_row(criterion: Criterion) -> tuple[str, ...]:
    low, high, value = criterion.at_least, criterion.at_most, criterion.value
    bound = f"≤ {high}" if low is None else f"≥ {low}" if high is None else f"{low} to {high}"
    shown = str(value) if isinstance(value, int) else f"{value:.4f}"
    return criterion.description, shown, bound, "met" if criterion.met else "missed"


@contextmanager
def progress_bar(
    sweeps: Mapping[campaign.Series, Sweep],
) -> Iterator[Callable[[campaign.Series, int, int], None]]:
    """Count the sweeps: in a bar on a terminal, and in a log with a line for each."""
    columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), "{task.description}"
    bar = Progress(*columns, console=notices, transient=True, disable=not notices.is_terminal)
    task = bar.add_task("loading the engine (compiled once, at first use)", total=len(sweeps))
    numbers = {series: number for number, series in enumerate(sweeps)}
    done: Counter[campaign.Series] = Counter()

    def advance(series: campaign.Series, robots: int, trials: int) -> None:
        done[series] += trials
        share = done[series] / (sweeps[series].trials * len(sweeps[series].sizes))
        bar.update(task, completed=numbers[series] + share, description=", ".join(series))
        if bar.disable and trials and share == 1:
            tell(f"sweep {numbers[series] + 1} of {len(sweeps)} is done: {', '.join(series)}")

    with bar:
        yield advance
