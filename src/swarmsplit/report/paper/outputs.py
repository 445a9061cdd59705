"""The files that a reproduction consists of."""

import json

from swarmsplit.report.paper.figures import FIGURES
from swarmsplit.report.paper.findings import Findings
from swarmsplit.report.paper.tables import TABLES, csv_table, summary
from swarmsplit.report.style import render

SUMMARY = "summary.json"
NAMES = (*(f"{name}.png" for name in FIGURES), *(f"{name}.csv" for name in TABLES), SUMMARY)


def contents(findings: Findings) -> dict[str, bytes]:
    """Return what each of the files in ``NAMES`` holds."""
    files = {}
    for name, draw in FIGURES.items():
        figure = draw(findings)
        if findings.quick:
            figure.suptitle("Quick mode: few trials, so noisy", x=0.01, ha="left", size="small")
        files[f"{name}.png"] = render(figure)
    for name, rows in TABLES.items():
        files[f"{name}.csv"] = csv_table(rows(findings)).encode()
    files[SUMMARY] = f"{json.dumps(summary(findings), indent=2)}\n".encode()
    return files
