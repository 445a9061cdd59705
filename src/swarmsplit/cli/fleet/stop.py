"""``swarmsplit fleet stop``. Nothing slow is imported until the stop has gone out."""

import time
from typing import Annotated

import typer

from swarmsplit.cli.fleet.connection import (
    ALL_HEARD,
    Namespace,
    Network,
    Timeout,
    connect,
    no_planner,
)
from swarmsplit.errors import RunError


def command(
    namespace: Namespace = "/",
    network: Network = False,
    timeout: Timeout = 10,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Stop all robots as in an emergency, and list those that confirm it.

    The planner holds this on disk until `fleet resume`. The exit status is 1 if a robot or the
    planner does not confirm.
    """
    space = connect(namespace, network)
    from swarmsplit.ros.emergency_stop import send_stop

    send_stop(space)

    from swarmsplit.cli.output import print_json, say
    from swarmsplit.files.wording import count, printable

    stored, robots = _confirmations(space, timeout)
    confirmed, silent = ([name for name in robots if robots[name] is x] for x in (True, False))
    if as_json:
        print_json({"held": bool(stored), "confirmed": confirmed, "unconfirmed": silent})
    else:
        names = printable(", ".join(confirmed))
        say(f"{count(len(confirmed), 'robot')} confirmed the stop: {names or '-'}")
    failures = []
    if silent:
        names = printable(", ".join(silent))
        failures.append(f"these robots did not confirm, and may be moving: {names}")
    if not stored:
        cause = no_planner(space) if stored is None else "the planner could not store it"
        failures.append(f"the stop is not on disk, as {cause}")
    if failures:
        raise RunError("; also, ".join(failures))


def _confirmations(namespace: str, timeout: float) -> tuple[bool | None, dict[str, bool]]:
    """Return whether the planner, if one answers, has stored the stop, and who has obeyed it."""
    from swarmsplit.nodes.viewer.console import open_console
    from swarmsplit.records.roster import Hold

    console, began = open_console(namespace), time.monotonic()
    view, answer = console.overview, console.call("stop", timeout)
    stored = answer.success if answer else None

    def robots() -> dict[str, bool]:
        heard = view.robots(time.monotonic()).items()
        return {name: bool(robot and robot.hold is Hold.STOPPED) for name, robot in heard}

    def is_settled() -> bool:
        now = time.monotonic()
        has_plan = not stored or (view.hold is Hold.STOPPED and view.is_heard("planner", now))
        return has_plan and now > began + ALL_HEARD and all(robots().values())

    console.wait(is_settled, max(began + timeout - time.monotonic(), ALL_HEARD))
    return stored, robots()
