"""A reproduction's findings as tables to read."""

from pathlib import Path

from swarmsplit.cli.output import print_table, say
from swarmsplit.paper.allocations import statements
from swarmsplit.paper.campaign import Effort
from swarmsplit.paper.findings import Criterion, Findings


def print_findings(findings: Findings, effort: Effort, out: Path) -> None:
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
