"""``swarmsplit fleet status``."""

import time

from swarmsplit.cli.fleet.connection import (
    ALL_HEARD,
    Namespace,
    Network,
    Timeout,
    connect,
    no_planner,
)
from swarmsplit.cli.output import JsonFlag, print_json, print_table, say
from swarmsplit.errors import RunError
from swarmsplit.files.wording import printable
from swarmsplit.records.journal import JsonObject


def command(
    namespace: Namespace = "/",
    network: Network = False,
    timeout: Timeout = 10,
    as_json: JsonFlag = False,
) -> None:
    """Show the teams, each robot's state, and what the round is waiting for."""
    space = connect(namespace, network)
    from swarmsplit.nodes.viewer.console import open_console

    console = open_console(space)
    view, end = console.overview, time.monotonic() + timeout

    def hears_base() -> bool:
        return all(view.is_heard(node, time.monotonic()) for node in ("planner", "monitor"))

    if not console.wait(lambda: view.plan or view.is_heard("planner", time.monotonic()), timeout):
        raise RunError(no_planner(space))
    console.wait(lambda: False, ALL_HEARD)
    # Each process is discovered in its own time, and a monitor is slower to start than a planner.
    console.wait(lambda: view.finished or hears_base(), end - time.monotonic())
    console.wait(lambda: all(view.robots(time.monotonic()).values()), ALL_HEARD)
    (print_json if as_json else _print)(view.document(time.monotonic()))


def _print(status: JsonObject) -> None:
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
