"""A run under ``ros2 launch``: its folder, its processes, and its end."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

from launch.actions import LogInfo
from launch.logging import get_logger

from swarmsplit.errors import RunError
from swarmsplit.mission.preparation import prepare
from swarmsplit.mission.roster import MAX_FLEET
from swarmsplit.ros import bringup
from swarmsplit.ros.launching import actions
from swarmsplit.ros.launching.arguments import Arguments

_RESTARTS = 5


class Run:
    """Checks the arguments and makes the run folder; :meth:`start` gives the actions.

    A simulation ends when a node dies. A real fleet's nodes are started again, a few times.
    """

    def __init__(self, arguments: Arguments, *, simulated: bool) -> None:
        self._arguments = arguments
        self._namespace = arguments.namespace()
        self._rviz = actions.rviz(arguments, self._namespace)
        self.record = arguments.flag("record")
        bringup.require(*["pybullet"] * simulated, *["rosbags"] * self.record)
        # Whatever these refuse, they refuse before the folder exists.
        arguments.parameter_files()
        arguments.environment()
        self.mission, self.folder = prepare(
            str(arguments.path("mission")),
            arguments.out(),
            simulated=simulated,
            notify=get_logger("swarmsplit").warning,
            rounds=arguments.number("rounds", int),
            seed=arguments.number("seed", int),
            resume=arguments.flag("resume"),
            most_robots=bringup.MAX_SIMULATED_ROBOTS if simulated else MAX_FLEET,
        )
        self._most_restarts = 0 if simulated else _RESTARTS
        self._restarts: Counter[str] = Counter()
        self._unfinished: set[str] = set()

    def start(self, processes: Sequence[bringup.Process]) -> list[Any]:
        if self.record or self._rviz:
            processes = [*processes, bringup.MARKERS]
        self._unfinished = {process.name for process in processes if process.ends_by_itself}
        where = LogInfo(msg=f"the run folder is {self.folder.path}")
        return [where, *map(self._node, processes), *self._rviz]

    def _node(self, process: bringup.Process) -> Any:
        on_exit = partial(self._exited, process)
        return actions.node(process, self._arguments, self._namespace, on_exit)

    def _exited(self, process: bringup.Process, status: int) -> list[Any]:
        # A recorder that starts after the end would wait for a plan for ever.
        is_spent = status == 0 or process.executable == "recorder"
        if is_spent and process.ends_by_itself and self._is_complete():
            self._unfinished.discard(process.name)
            report = actions.last_command(
                self._arguments, "report", str(self.folder.path.absolute())
            )
            return [] if self._unfinished else [report]
        self._restarts[process.name] += 1
        if self._restarts[process.name] > self._most_restarts:
            raise RunError(
                f"node {process.name} ended early, with status {status}; "
                f"to carry on, add out:={self.folder.path} resume:=true"
            )
        return [LogInfo(msg=f"starting {process.name} again"), self._node(process)]

    def _is_complete(self) -> bool:
        return any(refit.round >= self.mission.rounds for refit in self.folder.history().refits)
