"""Talk to a running fleet. Nothing slow is imported until a stop has gone out."""

import os
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from swarmsplit.bringup.domain import environment
from swarmsplit.errors import InputError, RunError
from swarmsplit.messages.names import absolute, join, token
from swarmsplit.ros.startup import check_middleware

if TYPE_CHECKING:
    from swarmsplit.nodes.robot.hardware.check import Finding

ALL_HEARD = 2.5
"""Seconds in which every node that is there has sent a sign of life."""


def no_planner(namespace: str) -> str:
    return (
        f"no planner answers in the namespace {namespace} of ROS_DOMAIN_ID "
        f"{os.environ.get('ROS_DOMAIN_ID', '0')}; check both, and add --network for another machine"
    )


def connect(namespace: str, network: bool) -> str:
    """Prepare this process's environment for ROS, and return the checked namespace."""
    check_middleware()
    chosen = environment(network)
    os.environ.clear()
    os.environ.update(chosen)
    return checked_namespace(namespace)


def checked_namespace(namespace: str) -> str:
    try:
        return absolute(namespace)
    except InputError as error:
        raise InputError(f"--namespace: {error}") from None


def hold(service: str, namespace: str, timeout: float) -> str:
    """Call ``pause`` or ``resume``, and return the state that the fleet is then in."""
    from swarmsplit.nodes.viewer.console import open_console

    answer = open_console(namespace).call(service, timeout)
    if answer is None:
        raise RunError(no_planner(namespace))
    if not answer.success:
        raise RunError("the planner could not store this; see its log")
    return answer.message


def stop(namespace: str, timeout: float) -> tuple[bool | None, dict[str, bool]]:
    """Return whether the planner, if one answers, has stored the stop, and who has obeyed it."""
    from swarmsplit.ros.emergency_stop import send_stop

    send_stop(namespace)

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


def status(space: str, timeout: float) -> dict[str, Any]:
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
    return view.document(time.monotonic())


def demand(space: str, task: str, rate: float, waiting: int | None, timeout: float) -> str:
    """Report a task's work, and wait until the planner has it. Return the mission's unit."""
    from swarmsplit.files.wording import listed, quoted, suggestion
    from swarmsplit.nodes.viewer.console import open_console
    from swarmsplit.queues.schedule import USUAL_UNIT
    from swarmsplit.records.workloads import Workload

    console = open_console(space)
    view = console.overview
    if not console.wait(lambda: view.is_heard("planner", time.monotonic()), timeout):
        raise RunError(no_planner(space))
    if task not in (names := list(view.queues())):
        known = listed(map(quoted, names), "and")
        raise InputError(
            f"there is no task {quoted(task)}{suggestion(task, names)}; there are {known}"
        )

    def send(key: str, value: float) -> None:
        def refusal() -> str:
            fault = view.queues()[task]["set_aside"] or ""
            return fault if f"{value:g}" in fault or "vote" in fault else ""

        report = Workload(task, value) if key == "waiting" else Workload(task, arrivals=value)
        if not console.report(
            report, lambda: view.queues()[task][key] == value or refusal(), timeout
        ):
            raise RunError(
                f"the planner does not keep this; does another node report on {quoted(task)}?"
            )
        if view.queues()[task][key] != value:
            raise InputError(f"the planner has set this aside: {refusal()}")

    send("arrivals", rate)  # Given alone, it does not go stale with the count.
    if waiting is not None:
        send("waiting", waiting)
    return (view.plan and view.plan.unit) or USUAL_UNIT


def robot_namespace(fleet: str, name: str | None) -> str:
    return join(fleet, token(name.strip("/"))) if name else fleet


def check_robot(
    space: str,
    pose: str | None,
    parameters: Sequence[str],
    files: Sequence[str],
    seconds: float,
    hauls: bool,
) -> "list[Finding]":
    """Listen to the topics of the robot in ``space``. ``parameters`` are like ``stamped:=true``."""
    from swarmsplit.bringup.processes import read_pose
    from swarmsplit.nodes.robot.hardware.check import check

    arguments = ["--ros-args", "-r", f"__ns:={space}"]
    arguments += [word for file in files for word in ("--params-file", file)]
    for parameter in (*([f"odom_origin:={read_pose(pose)}"] if pose else []), *parameters):
        if ":=" not in parameter:
            raise InputError(f"--param is {parameter!r}; write it like stamped:=true")
        arguments += ["-p", parameter]
    return check(arguments, seconds, hauls)
