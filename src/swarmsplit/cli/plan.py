"""``swarmsplit plan``: the best split of a mission's fleet, and what to make of it."""

import math
from pathlib import Path
from typing import Annotated, Optional

import typer

from swarmsplit.allocation import Allocation
from swarmsplit.allocation.baselines import Baseline, baselines
from swarmsplit.allocation.next_gains import Gain, Growth, Stop, growth, next_gains
from swarmsplit.allocation.problem import Problem
from swarmsplit.allocation.solver import solve
from swarmsplit.cli import plan_doubts, plan_table
from swarmsplit.cli import table_options as options
from swarmsplit.cli.output import JsonFlag, note, print_json, say, warn
from swarmsplit.cli.plan_table import figure, percent
from swarmsplit.errors import InputError
from swarmsplit.files.wording import listed
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.mission.planning import pose_tasks
from swarmsplit.mission.table_mission import is_table, table_mission

_RULES = {"equal": "An equal split", "difficulty": "A split by difficulty"}


def command(
    mission: Annotated[
        str,
        typer.Argument(
            help="A mission file, a shipped name such as demo, or a table of measurements."
        ),
    ],
    robots: Annotated[
        Optional[int],
        typer.Option(metavar="N", help="The size of the fleet, if not the mission's."),
    ] = None,
    objective: Annotated[
        Optional[str],
        typer.Option(metavar="product|sum", help="What to maximize over the tasks' performances."),
    ] = None,
    uncertainty: Annotated[
        bool,
        typer.Option("--uncertainty", help="Say how sure the plan is, and what to measure next."),
    ] = False,
    plot: Annotated[
        Optional[Path],
        typer.Option(metavar="FILE", help="Draw the curves and the shares (.png, .svg or .pdf)."),
    ] = None,
    as_json: JsonFlag = False,
    curve: options.Family = "auto",
    size: options.Size = None,
    performance: options.Performance = None,
    trials: options.Trials = None,
    successes: options.Successes = None,
    by: options.By = None,
    where: options.Where = None,
    lower_is_better: options.LowerIsBetter = None,
    quantile: options.Quantile = None,
    sheet: options.Sheet = None,
    decimal: options.Decimal = None,
) -> None:
    """Split the fleet among the tasks so that they perform best together.

    A table gives one task for each of its groups. The options from --curve on say how to read it.
    """
    if plot is not None:
        # Matplotlib takes longer to load than all the rest, so only a plot loads it.
        from swarmsplit.report import plan_plot, style

        style.check_figure_path(plot)
    columns = size, performance, trials, successes, sheet, decimal
    if is_table(Path(mission)):
        from swarmsplit.fitting.data_file import TableOptions

        rest = by or (), options.read_where(where), lower_is_better, curve, quantile
        loaded = table_mission(Path(mission), robots, TableOptions(*columns, *rest), note)
    elif curve != "auto" or any(
        x is not None for x in (*columns, by, where, lower_is_better, quantile)
    ):
        raise InputError(
            f"{mission}: a mission takes a table's options in each task's curve, as in "
            "curve: {fit: data.csv, quantile: 0.1}"
        )
    else:
        loaded = load_mission(mission, robots=robots, notify=note)
    tasks = loaded.tasks
    try:
        problem = pose_tasks(tasks, epsilon=loaded.epsilon, objective=objective or loaded.objective)
        plan = solve(problem, loaded.robots)
        grown = growth(problem, plan)
        doubts = plan_doubts.resample(tasks, problem, plan) if uncertainty else None
    except InputError as error:
        raise InputError(f"{mission}: {error}") from None
    outlook, rivals = next_gains(problem, plan.teams), baselines(problem, plan)
    with_sum = None if objective or loaded.chose_objective else plan_doubts.with_sum(problem, plan)

    plan_table.warn_of_oddities(tasks, plan)
    if as_json:
        document = plan_table.plan_document(tasks, problem, plan)
        document |= _document(problem, plan, outlook, grown, rivals)
        print_json(document | plan_doubts.document(tasks, doubts, with_sum))
    else:
        plan_table.print_plan(tasks, problem, plan, outlook, doubts.teams if doubts else ())
        for rule, rival in rivals.items():
            say(_comparison(problem, plan, rule, rival))
        say(_advice(problem, plan, grown))
        plan_doubts.explain(tasks, doubts, with_sum)
    if plot is not None:
        style.save_figure(plan_plot.plan_figure(problem, plan, tasks), plot, warn)


def _comparison(problem: Problem, plan: Allocation, rule: str, rival: Baseline) -> str:
    if rival.teams == plan.teams:
        return f"{_RULES[rule]} gives the same teams."
    outcome = f"{_RULES[rule]} gives {figure(rival.log_performance)}"
    if rival.advantage == math.inf:
        return f"{outcome}."
    costs = ", counting epsilon" if problem.epsilon else ""
    if rival.advantage <= 0:
        return f"{outcome}: no measurable difference{costs}."
    return f"{outcome}: the plan is {percent(math.log(rival.advantage))} better{costs}."


def _advice(problem: Problem, plan: Allocation, grown: Growth | None) -> str:
    if grown is None:
        amount = "too little to pay for epsilon" if problem.epsilon else "nothing"
        return f"One or two more robots would add {amount}."
    moves = [
        f"{problem.curves.names[task]} goes from {plan.teams[task]:,} to {team:,}"
        for task, team in grown.teams.items()
    ]
    who = "One more robot" if grown.gain.robots == 1 else "One more robot would stay idle; two more"
    if plan.log_performance == -math.inf:
        return f"{who} would change the plan: {listed(moves, 'and')}."
    gain = percent(plan_table.log_improvement(problem, plan, grown.gain))
    return f"{who} would add {gain}: {listed(moves, 'and')}."


def _document(
    problem: Problem,
    plan: Allocation,
    outlook: list[Gain | Stop],
    grown: Growth | None,
    rivals: dict[str, Baseline],
) -> dict[str, object]:
    names = problem.curves.names

    def step(gain: Gain | Stop) -> dict[str, object]:
        if isinstance(gain, Stop):
            return {"stop": gain.value}
        log_share = plan_table.log_improvement(problem, plan, gain)
        share = math.exp(log_share) if log_share < 700 else math.inf
        return {"robots": gain.robots, "gain": share, "log_gain": log_share}

    return {
        "next": dict(zip(names, map(step, outlook), strict=True)),
        "growth": grown
        and step(grown.gain) | {"teams": {names[task]: n for task, n in grown.teams.items()}},
        "baselines": {
            rule: vars(rival) | {"teams": dict(zip(names, rival.teams, strict=True))}
            for rule, rival in rivals.items()
        },
    }
