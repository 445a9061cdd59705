"""What ``run`` prints when it is done."""

from typing import Any

from rich import box
from rich.table import Table
from rich.text import Text

from swarmsplit.cli.output import results
from swarmsplit.curves import Curve
from swarmsplit.mission.records import History


def summary(history: History) -> dict[str, Any]:
    """Return the run in figures, as ``--json`` prints it."""
    learned = {e.task: e.curve for refit in history.refits for e in refit.estimates}
    tasks: dict[str, dict[str, Any]] = {}
    for outcome in history.outcomes:
        task = tasks.setdefault(outcome.task, {"teams": [], "correct": 0, "timeouts": 0})
        task["teams"].append(outcome.team_size)
        task["correct"] += bool(outcome.correct)
        task["timeouts"] += outcome.timed_out
    for name, curve in learned.items():
        tasks[name]["curve"] = curve.to_spec()
    return {
        "rounds": len(history.refits),
        "robot_steps": sum(outcome.team_size * outcome.steps for outcome in history.outcomes),
        "seconds": history.seconds,
        "tasks": tasks,
    }


def print_results(history: History) -> None:
    """Print each task's teams, score and refitted curve, and the run's size."""
    figures = summary(history)
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for heading in ("Task", "Teams", "Correct", "Time-outs", "Refitted curve"):
        is_count = heading in ("Correct", "Time-outs")
        table.add_column(heading, justify="right" if is_count else "left", overflow="fold")
    for estimate in history.refits[-1].estimates:
        task = figures["tasks"][estimate.task]
        table.add_row(
            Text(estimate.task),
            _teams(task["teams"]),
            f"{task['correct']} of {len(task['teams'])}",
            str(task["timeouts"]),
            _curve(estimate.curve),
        )
    results.print(table)
    rounds, steps, seconds = figures["rounds"], figures["robot_steps"], figures["seconds"]
    results.print(f"{rounds} round{'s' * (rounds != 1)}, {steps:,} robot-steps in {seconds:.1f} s")


def _teams(sizes: list[int]) -> str:
    if len(sizes) <= 4:
        return ", ".join(map(str, sizes))
    return f"{min(sizes)} to {max(sizes)}, last {sizes[-1]}"


def _curve(curve: Curve) -> str:
    spec = curve.to_spec()
    numbers = (f"{key} {value:.3g}" for key, value in spec.items() if isinstance(value, float))
    return ", ".join([spec["type"], *numbers])
