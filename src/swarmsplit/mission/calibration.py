"""A curve for a task that has only a world: simulate, fit, and cache."""

import json
from contextlib import suppress

from swarmsplit.curves import Curve, from_spec
from swarmsplit.files.text import Notify, ignore
from swarmsplit.sim.cache import cache_path, store
from swarmsplit.sim.checkpoint import Checkpoint
from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.kind import Kind
from swarmsplit.tasks.vote.rules.loading import load_rules

VERSION = 2


def calibrate(
    task: Kind, *, least: int = 1, fleet: int | None = None, notify: Notify = ignore
) -> Curve:
    """Return the task's curve. It is the same on every machine.

    The curve reaches a team of ``least`` robots, if need be as a formula that fits less well.
    """
    load_rules()
    task.check_team(1)
    sizes, trials = task.calibration(fleet)
    sweep = Sweep(task.world, task.controller, sizes, trials, task.interference, task.model)
    may_end = least <= sizes[-1]
    path = cache_path("curves", (VERSION, sweep, may_end))
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        stored = json.loads(path.read_bytes())
        curve = from_spec(stored["curve"])
        for text in stored.get("warnings", ()):
            notify(str(text))
        return curve

    teams = task.task_name or f"{task.controller} teams{' with interference' * task.interference}"
    notify(
        f"measuring the curve of {teams}: "
        f"{trials:,} trials at each of {len(sizes)} sizes up to {sizes[-1]}"
    )
    checkpoint = Checkpoint(sweep, notify)
    result = run_sweep(sweep, checkpoint=checkpoint, notify=notify)
    warnings = [task.failures(result.tallies)] if any(t.timeouts for t in result.tallies) else []
    for text in warnings:
        notify(text)
    curve = task.curve(result.tallies, may_end, notify)
    if not store(path, {"version": VERSION, "curve": curve.to_spec(), "warnings": warnings}):
        notify(f"cannot write to {path.parent}, so this curve will be measured again next time")
    checkpoint.discard()
    return curve
