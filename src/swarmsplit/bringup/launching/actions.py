"""Our executables, our command and RViz as launch actions."""

from collections.abc import Callable

from ament_index_python.packages import PackageNotFoundError, get_package_prefix
from launch import Action, LaunchContext
from launch.actions import ExecuteProcess, Shutdown
from launch.events.process import ProcessExited
from launch_ros.actions import Node

from swarmsplit.bringup.launching.arguments import Arguments
from swarmsplit.bringup.processes import Process
from swarmsplit.errors import InputError, RunError
from swarmsplit.files.paths import shipped

OnExit = Callable[[int], list[Action]]
"""Takes a process's exit status, and returns the actions that follow."""


def command() -> str:
    """Return the installed ``swarmsplit`` command, which runs in the Python that installed it."""
    return f"{get_package_prefix('swarmsplit')}/bin/swarmsplit"


def node(process: Process, arguments: Arguments, namespace: str, on_exit: OnExit) -> Action:
    return Node(
        package="swarmsplit",
        executable=process.executable,
        name=process.name,
        exec_name=process.name,
        namespace=namespace,
        ros_arguments=process.parameter_arguments(),
        parameters=[*arguments.parameter_files(), arguments.clock()],
        **_options(arguments, on_exit),
    )


def last_command(arguments: Arguments, *words: str) -> Action:
    """Return ``swarmsplit WORDS``, after which the launch ends."""
    name = words[0].lstrip("_")
    return ExecuteProcess(cmd=[command(), *words], name=name, **_options(arguments, ending(name)))


def ending(name: str) -> OnExit:
    """Return the ``on_exit`` of a process with which the launch ends, well or badly."""

    def end(status: int) -> list[Action]:
        if status != 0:
            raise RunError(f"{name} ended with status {status}")
        return [Shutdown(reason=f"{name} is done")]

    return end


def rviz(arguments: Arguments, namespace: str) -> list[Action]:
    """Return RViz, if it was asked for. Closing its window ends nothing else."""
    if not arguments.flag("rviz"):
        return []
    try:
        get_package_prefix("rviz2")
    except PackageNotFoundError:
        raise InputError("rviz is true, but rviz2 is not installed or not sourced") from None
    viewer = Node(
        package="rviz2",
        executable="rviz2",
        namespace=namespace,
        arguments=["-d", str(shipped("config") / "mission.rviz")],
        remappings=[("/tf", "tf"), ("/tf_static", "tf_static")],
        env=arguments.environment(),
    )
    return [viewer]


def _options(arguments: Arguments, on_exit: OnExit) -> dict[str, object]:
    def exited(event: ProcessExited, context: LaunchContext) -> list[Action]:
        return [] if context.is_shutdown else on_exit(event.returncode)

    return {"env": arguments.environment(), "output": "screen", "on_exit": exited}
