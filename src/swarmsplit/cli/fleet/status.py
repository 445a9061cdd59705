"""``swarmsplit fleet status``."""

from typing import Any

from swarmsplit.api import fleet
from swarmsplit.cli.fleet.connection import Namespace, Network, Timeout
from swarmsplit.cli.output import JsonFlag
from swarmsplit.files.wording import printable
from swarmsplit.printing.terminal import print_json, print_table, say


def command(
    namespace: Namespace = "/",
    network: Network = False,
    timeout: Timeout = 10,
    as_json: JsonFlag = False,
) -> None:
    """Show the teams, each robot's state, and what the round is waiting for."""
    (print_json if as_json else _print)(fleet.status(fleet.connect(namespace, network), timeout))


def _print(status: dict[str, Any]) -> None:
    round = f" in round {status['round']:,}" * bool(status["round"])
    say(f"The fleet is {status['state']}{round}.\n")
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
    robots = [
        (
            printable(name),
            *[printable(robot.get("type") or "?")] * typed,
            robot["state"],
            printable(robot["task"] or ""),
        )
        for name, robot in status["robots"].items()
    ]
    if robots:
        print_table(("Robot", *["Type"] * typed, "State", "Task"), robots, "Type", "State", "Task")
    for awaited in status["waiting_for"]:
        say(f"Waiting for {printable(awaited)}.")
    for trouble in status["trouble"]:
        say(printable(trouble))
