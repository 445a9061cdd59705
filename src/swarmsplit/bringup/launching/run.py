"""A run under ``ros2 launch``: its folder, its processes, and its end."""

import json
import subprocess
from collections import Counter
from functools import partial
from pathlib import Path

from launch import Action
from launch.actions import LogInfo

from swarmsplit.bringup.launching import actions
from swarmsplit.bringup.launching.arguments import Arguments
from swarmsplit.bringup.processes import MARKERS, RESTARTS, Process
from swarmsplit.errors import InputError, RunError
from swarmsplit.records import journal

_PREPARATION = 7200  # Seconds. Tasks without a curve are simulated first.


class LaunchedRun:
    """Checks the arguments and makes the run folder; :meth:`start` gives the actions.

    A simulation, which has a ``view``, ends when a node dies. A real fleet's nodes are restarted.
    """

    def __init__(self, arguments: Arguments, view: dict[str, object] | None = None) -> None:
        self._arguments, self._out = arguments, arguments.out()
        self._namespace = arguments.namespace()
        if has_rviz := arguments.flag("rviz"):
            actions.require_rviz()
        # If it is missing, that is said before the folder exists.
        params_file = "".join(arguments.parameter_files())
        asked: dict[str, object] = {
            **{"source": str(arguments.path("mission")), "out": str(self._out), "view": view},
            **{name: arguments.number(name, int) for name in ("rounds", "seed")},
            **{name: arguments.flag(name) for name in ("resume", "record")},
            "rules": arguments.rule_files(),
        }
        if not view:
            asked["max_bag_size"] = arguments.number("max_bag_size", float)
            self._ask("_vacant", self._namespace)
        self._run = json.loads(self._ask("_prepare", json.dumps(asked)))
        self._processes = [Process(**process) for process in self._run["processes"]]
        self._processes += [MARKERS] * bool(asked["record"] or has_rviz)
        mission = str(self._out / "mission.yaml")
        scene = {"mission": mission, "simulated": bool(view), "params_file": params_file}
        self._rviz = [actions.rviz(arguments, **scene)] if has_rviz else []
        self._unfinished = {process.name for process in self._processes if process.ends_by_itself}
        self._most_restarts = 0 if view else RESTARTS
        self._restarts: Counter[str] = Counter()

    def start(self) -> list[Action]:
        where = LogInfo(msg=f"the run folder is {self._out}")
        return [where, *map(self._node, self._processes), *self._rviz]

    def _ask(self, *words: str) -> bytes:
        """Return what ``swarmsplit WORDS`` prints."""
        command, env = [actions.command(), *words], self._arguments.environment()
        done = subprocess.run(command, env=env, stdout=subprocess.PIPE, timeout=_PREPARATION)
        if done.returncode:
            raise InputError("the run cannot start; the error above says why")
        return done.stdout

    def _node(self, process: Process) -> Action:
        on_exit = partial(self._exited, process)
        return actions.node(process, self._arguments, self._namespace, on_exit)

    def _exited(self, process: Process, status: int) -> list[Action]:
        if not self._unfinished:  # The mission is over, and the other nodes are being ended.
            return []
        # A recorder that starts after the end would wait for a plan for ever.
        has_ended = status == 0 or process.executable == "recorder"
        if has_ended and process.ends_by_itself and self._is_complete():
            self._unfinished.discard(process.name)
            report = actions.last_command(self._arguments, "_finish", str(self._out.absolute()))
            return [] if self._unfinished else [report]
        self._restarts[process.name] += 1
        if self._restarts[process.name] > self._most_restarts:
            raise RunError(
                f"node {process.name} ended early, with status {status}; "
                f"to carry on, add out:={self._out} resume:=true"
            )
        return [LogInfo(msg=f"starting {process.name} again"), self._node(process)]

    def _is_complete(self) -> bool:
        return journal.last_round(Path(self._run["curves"])) >= self._run["rounds"]
