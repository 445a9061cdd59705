"""The figures, by the name of their file. Numbers are the paper's; its others are schematic."""

from collections.abc import Callable

from matplotlib.figure import Figure

from swarmsplit.report.paper.figures import accuracy, floors, interference, stacks, ternary
from swarmsplit.report.paper.figures.two_tasks import two_tasks
from swarmsplit.report.paper.findings import Findings

FIGURES: dict[str, Callable[[Findings], Figure]] = {
    "fig_03_floors": floors.floors,
    "fig_05_fills": accuracy.fills,
    "fig_06_patterns": accuracy.patterns,
    "fig_07_interference": interference.interference,
    "fig_08_two_tasks": two_tasks,
    "fig_09_three_tasks": ternary.maps,
    "fig_10_trend": ternary.trend,
    "fig_11_many_tasks": stacks.stacks,
    "table_1": floors.individuals,
    "fixed_floors": accuracy.fixed_floors,
    "redrawn_floors": accuracy.redrawn_floors,
    "larger_arena": accuracy.larger_arena,
}
