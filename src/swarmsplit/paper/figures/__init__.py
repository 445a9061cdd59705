"""The figures, by the name of their file. Numbers are the paper's; its others are schematic."""

from collections.abc import Callable

from matplotlib.figure import Figure

from swarmsplit.paper.figures import accuracy, allocations, floors
from swarmsplit.paper.findings import Findings

FIGURES: dict[str, Callable[[Findings], Figure]] = {
    "fig_03_floors": floors.floors,
    "fig_05_fills": accuracy.fills,
    "fig_06_patterns": accuracy.patterns,
    "fig_07_interference": accuracy.interference,
    "fig_08_two_tasks": allocations.two_tasks,
    "fig_09_three_tasks": allocations.maps,
    "fig_10_trend": allocations.trend,
    "fig_11_many_tasks": allocations.stacks,
    "table_1": floors.individuals,
    "fixed_floors": accuracy.fixed_floors,
    "redrawn_floors": accuracy.redrawn_floors,
    "larger_arena": accuracy.larger_arena,
}
