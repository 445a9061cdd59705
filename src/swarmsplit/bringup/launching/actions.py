"""Our executables, our command and RViz as launch actions."""

import json
import subprocess
from collections.abc import Callable
from pathlib import Path

from ament_index_python.packages import PackageNotFoundError, get_package_prefix
from launch import Action, LaunchContext
from launch.actions import EmitEvent, ExecuteProcess, LogInfo, Shutdown
from launch.events.process import ProcessExited, ShutdownProcess
from launch.logging import launch_config
from launch_ros.actions import Node

from swarmsplit.bringup.launching.arguments import Arguments
from swarmsplit.bringup.processes import Process
from swarmsplit.errors import InputError, RunError
from swarmsplit.files.paths import shipped
from swarmsplit.messages.names import token

_FRAMING = 600  # Seconds. A bag is read from end to end.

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
    """Return ``swarmsplit WORDS``, after which the launch ends, or waits for RViz to be closed."""
    name = words[0].lstrip("_")
    on_exit = ending(name, leave_rviz=arguments.flag("rviz"))
    return ExecuteProcess(cmd=[command(), *words], name=name, **_options(arguments, on_exit))


def ending(name: str, *, leave_rviz: bool = False) -> OnExit:
    """Return the ``on_exit`` of a process with which the launch ends, well or badly."""

    def end(status: int) -> list[Action]:
        if status != 0:
            raise RunError(f"{name} ended with status {status}")
        if leave_rviz:  # A launch ends by itself when its last process does.
            note = LogInfo(msg=f"{name} is done; RViz stays open until you close it")
            return [EmitEvent(event=ShutdownProcess(process_matcher=_is_ours)), note]
        return [Shutdown(reason=f"{name} is done")]

    return end


def require_rviz() -> None:
    try:
        get_package_prefix("rviz2")
    except PackageNotFoundError:
        raise InputError("rviz2 is not installed or not sourced") from None


def rviz(arguments: Arguments, **scene: object) -> Action:
    """Return RViz with the whole ``scene`` in view. Closing its window ends nothing else.

    ``scene`` holds the arguments of :func:`swarmsplit.bringup.framing.configuration`.
    """
    require_rviz()
    namespace, env = arguments.namespace(), arguments.environment()
    asked = [command(), "_frame", json.dumps(scene)]
    done = subprocess.run(asked, env=env, stdout=subprocess.PIPE, timeout=_FRAMING)
    config = shipped("config") / "mission.rviz"
    if done.returncode == 0:  # If not, it has said why, and the usual view is better than none.
        config = Path(launch_config.log_dir, f"{token(namespace)}.rviz")
        config.write_bytes(done.stdout)
    return Node(
        package="rviz2",
        executable="rviz2",
        namespace=namespace,
        arguments=["-d", str(config)],
        remappings=[("/tf", "tf"), ("/tf_static", "tf_static")],
        env=env,
    )


def _is_ours(process: Action) -> bool:
    return isinstance(process, Node) and process.node_package == "swarmsplit"


def _options(arguments: Arguments, on_exit: OnExit) -> dict[str, object]:
    def exited(event: ProcessExited, context: LaunchContext) -> list[Action]:
        return [] if context.is_shutdown else on_exit(event.returncode)

    return {"env": arguments.environment(), "output": "screen", "on_exit": exited}
