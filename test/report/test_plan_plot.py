import pytest

from swarmsplit import USL, InputError, Jury, Linear, Table
from swarmsplit.allocation.problem import problem_of
from swarmsplit.allocation.solver import solve
from swarmsplit.report.plan_plot import plan_figure
from swarmsplit.report.style import check_figure_path, render


def draw(curves, names, robots):
    problem = problem_of(curves, names=names)
    plan = solve(problem, robots)
    return plan, plan_figure(problem, plan)


@pytest.mark.filterwarnings("error:Glyph")
def test_dots_mark_the_teams_and_names_stay_text():
    curves = [Jury(0.7), USL(-0.1, 0), Table([0, 1, 5])]
    plan, figure = draw(curves, [r"$\nonsense$", "_haul", "倉庫"], 20)
    left, right = figure.axes
    dots = [tuple(line.get_xydata()[0]) for line in left.lines if line.get_marker() == "o"]
    assert dots == [(n, curve.performance(n)) for curve, n in zip(curves, plan.teams, strict=True)]
    assert any("_haul: 10" in text.get_text() for text in right.get_legend().texts)
    assert rb"$\nonsense$: 7" in render(figure, "svg")


def test_tasks_beyond_the_palette_share_a_band():
    _, figure = draw([Linear(n / 20) for n in range(20)], [f"t{n}" for n in range(20)], 10**9)
    labels = [text.get_text() for text in figure.axes[1].get_legend().texts]
    assert (len(labels), labels[0]) == (9, "12 other tasks")


def test_paths_that_cannot_take_a_figure_are_refused(tmp_path):
    (tmp_path / "folder.png").mkdir()
    for name, words in (
        ("p.txt", "ends in"),
        ("folder.png", "is a folder"),
        ("a/p.png", "no folder"),
    ):
        with pytest.raises(InputError, match=words):
            check_figure_path(tmp_path / name)
