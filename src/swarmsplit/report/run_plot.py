"""The picture of a run: each task's team, round by round."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from swarmsplit.records.rounds import History
from swarmsplit.report.style import COLOURS, new_figure, plain


def plot_teams(history: History) -> Figure:
    """Draw the tasks with the largest teams, as many as there are colours."""
    teams: dict[str, dict[int, int]] = {}
    for plan in history.plans:
        for team in plan.teams:
            teams.setdefault(team.task.name, {})[plan.round] = len(team.robots)
    figure, rounds = new_figure(), [plan.round for plan in history.plans]
    axes = figure.subplots()
    largest = sorted(teams, key=lambda task: -sum(teams[task].values()))
    for task, colour in zip(largest, COLOURS, strict=False):
        sizes = [teams[task].get(round, 0) for round in rounds]
        axes.step(rounds, sizes, ".-", where="mid", color=colour, label=plain(task))
    axes.set(xlabel="round", ylabel="robots", ylim=(0, None))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    if teams:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure
