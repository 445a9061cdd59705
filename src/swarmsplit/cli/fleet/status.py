"""``swarmsplit fleet status``."""

from typing import Any

from swarmsplit.api import fleet
from swarmsplit.cli.fleet.connection import Namespace, Network, Timeout
from swarmsplit.cli.output import JsonFlag
from swarmsplit.files.wording import duration, printable
from swarmsplit.printing.terminal import print_json, print_table, say


def command(
    namespace: Namespace = "/",
    network: Network = False,
    timeout: Timeout = 10,
    as_json: JsonFlag = False,
) -> None:
    """Show the work, the teams, each robot's state, and what the round is waiting for."""
    (print_json if as_json else _print)(fleet.status(fleet.connect(namespace, network), timeout))


def _print(status: dict[str, Any]) -> None:
    round = f" in round {status['round']:,}" * bool(status["round"])
    say(f"The fleet is {status['state']}{round}.\n")
    if status["work"]:
        _print_work(status["work"], status["unit"] or "jobs/hour")
    teams = [
        (
            printable(name),
            f"{team['at_work']} of {len(team['robots'])}",
            f"{team['expected']:.4g}",
            team["outcome"] or "",
        )
        for name, team in status["teams"].items()
    ]
    teams += [(printable(name), "none", "", "") for name in status["unserved"]]
    if teams:
        print_table(("Task", "Robots", "Expected", "Outcome"), teams, "Outcome")
    typed = any("type" in robot for robot in status["robots"].values())
    has_battery = any(robot["battery"] is not None for robot in status["robots"].values())
    robots = [
        (
            printable(name),
            *[printable(robot.get("type") or "?")] * typed,
            robot["state"],
            printable(robot["task"] or ""),
            *["" if robot["battery"] is None else f"{robot['battery']:.0%}"] * has_battery,
        )
        for name, robot in status["robots"].items()
    ]
    if robots:
        headings = "Robot", *["Type"] * typed, "State", "Task", *["Battery"] * has_battery
        print_table(headings, robots, "Type", "State", "Task")
    for awaited in status["waiting_for"]:
        say(f"Waiting for {printable(awaited)}.")
    for trouble in status["trouble"]:
        say(printable(trouble))


def _print_work(work: dict[str, Any], unit: str) -> None:
    jobs, tasks = printable(unit.rpartition("/")[0]), work.values()
    done, arrived = (sum(task[key] or 0 for task in tasks) for key in ("done", "arrived"))
    of = f", and {arrived:,.0f} have arrived" * all(task["arrived"] is not None for task in tasks)
    say(f"Since {next(iter(tasks))['since'][:5]}, it has done {done:,.0f} {jobs}{of}.\n")
    rows = [
        (
            printable(name),
            *("" if task[k] is None else f"{task[k]:,.0f}" for k in ("arrived", "done", "waiting")),
            *("" if task[k] is None else duration(task[k]) for k in ("wait", "mean_wait")),
        )
        for name, task in work.items()
    ]
    print_table(("Task", "Arrived", "Done", "Waiting", "Wait now", "Mean wait"), rows)
    for alert in (alerts := [alert for task in tasks for alert in task["alerts"]]):
        say(printable(alert) + "\n" * (alert == alerts[-1]))
