"""swarmsplit: I have N robots and T tasks; how many go where?

Give each task a curve, which says how its performance scales with the size of its team.
``allocate`` returns the split of the fleet that performs best:

>>> from swarmsplit import USL, Jury, Linear, allocate
>>> plan = allocate([Jury(0.88), USL(0.6, 0.0016), Linear(0.97)], robots=7)
>>> plan.teams, plan.idle
((3, 3, 1), 0)
>>> round(plan.performance, 3)
1.304

Use ``Table`` for measured values, or subclass ``Curve``. Bad arguments raise ``InputError``.
``plan``, ``size``, ``fit``, ``simulate`` and ``load_run`` do what the commands do. Subclass
``Rule`` for a decision rule of your own.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from swarmsplit.errors import InputError

if TYPE_CHECKING:
    from swarmsplit.allocation import Allocation, allocate
    from swarmsplit.api.fitting import FitResult, fit
    from swarmsplit.api.planning import load_mission, plan
    from swarmsplit.api.runs import Run, load_run
    from swarmsplit.api.simulation.experiment import simulate
    from swarmsplit.api.simulation.result import SimulationResult
    from swarmsplit.api.sizing import SizeResult, size
    from swarmsplit.api.teams import PlanResult
    from swarmsplit.curves import USL, Curve, Jury, Linear, MixedJury, Table
    from swarmsplit.nodes.robot.fleet_robot import FleetRobot
    from swarmsplit.nodes.robot.job import Job
    from swarmsplit.tasks.vote.rules.rule import Rule

__all__ = [
    "USL",
    "Allocation",
    "Curve",
    "FitResult",
    "FleetRobot",
    "InputError",
    "Job",
    "Jury",
    "Linear",
    "MixedJury",
    "PlanResult",
    "Rule",
    "Run",
    "SimulationResult",
    "SizeResult",
    "Table",
    "allocate",
    "fit",
    "load_mission",
    "load_run",
    "plan",
    "simulate",
    "size",
]
_HOMES = {
    **dict.fromkeys(("Allocation", "allocate"), "allocation"),
    **dict.fromkeys(("FitResult", "fit"), "api.fitting"),
    **dict.fromkeys(("load_mission", "plan"), "api.planning"),
    "PlanResult": "api.teams",
    **dict.fromkeys(("Run", "load_run"), "api.runs"),
    "simulate": "api.simulation.experiment",
    "SimulationResult": "api.simulation.result",
    **dict.fromkeys(("SizeResult", "size"), "api.sizing"),
    **dict.fromkeys(("USL", "Curve", "Jury", "Linear", "MixedJury", "Table"), "curves"),
    "FleetRobot": "nodes.robot.fleet_robot",
    "Job": "nodes.robot.job",
    "Rule": "tasks.vote.rules.rule",
}


def __getattr__(name: str) -> object:
    # On first use, so that the command and the nodes can catch a Ctrl-C while NumPy loads.
    if name not in __all__:
        raise AttributeError(f"module 'swarmsplit' has no attribute {name!r}")
    return getattr(import_module(f"swarmsplit.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
