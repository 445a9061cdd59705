"""Run a mission: on the batch engine, in PyBullet arenas, or on a real fleet."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from swarmsplit.bringup import preparation, processes
from swarmsplit.bringup.domain import loopback_environment, private_domain
from swarmsplit.bringup.supervisor import supervise
from swarmsplit.errors import InputError, RunError
from swarmsplit.files.text import Notify
from swarmsplit.mission.mission import Mission
from swarmsplit.records.rounds import History
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.ros.startup import check_middleware
from swarmsplit.ros.vacancy import check_vacant


@dataclass(frozen=True)
class Prepared:
    """A mission whose run folder is ready. ``asked`` are arguments of ``preparation.prepare``."""

    mission: Mission
    folder: RunFolder
    record: bool

    @classmethod
    def simulation(
        cls, on_ros: bool, record: bool, pace: float, gui: bool, **asked: Any
    ) -> "Prepared":
        preparation.check_view(pace, gui)
        ros = "rclpy", "swarmsplit_interfaces", "pybullet", *["rosbags"] * record
        preparation.require(*ros if on_ros else ["numba"])
        return cls(*preparation.prepare(simulated=True, in_arenas=on_ros, **asked), record)

    @classmethod
    def fleet(cls, namespace: str, record: bool, cap: float | None, **asked: Any) -> "Prepared":
        preparation.check_bag_size(cap)
        preparation.require("rclpy", "swarmsplit_interfaces", *["rosbags"] * record)
        check_vacant(namespace)
        return cls(*preparation.prepare(simulated=False, **asked), record)

    @classmethod
    def open(cls, path: Path) -> "Prepared":
        folder = RunFolder.open(path)
        return cls(folder.mission(), folder, folder.bag.exists())

    def run_in_batch(self, closed: Callable[[int], None]) -> None:
        from swarmsplit.bringup.batch_run import run_batch

        run_batch(self.mission, self.folder, lambda refit: closed(refit.round))

    def run_in_arenas(self, pace: float, gui: bool, rules: Sequence[Path], **how: Any) -> None:
        """``how`` holds the environment, and what ``supervise`` calls meanwhile."""
        nodes = processes.simulation(self.mission, self.folder, self.record, pace, gui, rules)
        supervise([*nodes, *[processes.MARKERS] * self.record], **how)

    def run_base(self, cap: float | None, sim_time: bool, files: Sequence[str], **how: Any) -> None:
        nodes = processes.fleet(self.mission, self.folder, self.record, cap or 0.0)
        nodes += [processes.MARKERS] * self.record
        shared = {"use_sim_time": True} if sim_time else {}
        nodes = [replace(n, parameters={**n.parameters, **shared}, files=files) for n in nodes]
        supervise(nodes, restarts=processes.RESTARTS, **how)

    def finish(self, warn: Notify) -> tuple[History, Path]:
        """Complete the bag and write the report."""
        from swarmsplit.report.page.source import read_run, report_source
        from swarmsplit.report.page.writer import write_report

        folder = self.folder
        if self.record and find_spec("rosbags"):
            from swarmsplit.bags import write_history

            # The folder has what a recorder missed at its start, or when it was killed.
            history = folder.history()
            bag = write_history(folder.bag, history, self.mission.model)
            run = report_source(folder.path, history, bag)
        else:
            if self.record:
                warn("no bag was written, as rosbags is missing; install swarmsplit's bags extra")
            run = read_run(folder.path, warn)
        return run.history, write_report(run, folder.path)

    def report_so_far(self, warn: Notify) -> Path | None:
        """Write the report of a run that was interrupted, which is how one without an end ends."""
        from swarmsplit.report.page.source import read_run
        from swarmsplit.report.page.writer import write_report

        with suppress(InputError, RunError):
            if (run := read_run(self.folder.path, warn)).history.outcomes:
                return write_report(run, self.folder.path)
        return None


@contextmanager
def own_domain(domain: int | None, notify: Notify) -> Iterator[dict[str, str]]:
    """Give the environment of nodes on loopback, in this domain or else a free one."""
    try:
        check_middleware()
    except InputError:
        wanted = os.environ.pop("RMW_IMPLEMENTATION")
        notify(f"RMW_IMPLEMENTATION={wanted} is not installed; ignored")
    with private_domain() if domain is None else nullcontext(domain) as chosen:
        yield loopback_environment(chosen)
