"""From a mission file to a run folder. Whatever is refused, is refused before the folder exists."""

import json
import math
import sys
from contextlib import suppress
from dataclasses import asdict, replace
from importlib.util import find_spec
from pathlib import Path

from swarmsplit.allocation.mixed.staffing import smallest_teams
from swarmsplit.bringup import processes
from swarmsplit.bringup.rehearsal import check_rehearsal, is_rehearsed
from swarmsplit.errors import InputError, RunError, missing
from swarmsplit.files.text import Notify, ignore
from swarmsplit.files.wording import count
from swarmsplit.machine import check_display
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.mission.mission_file import load_mission, read_transport
from swarmsplit.mission.planning import fleet_of, plan_mission, problem_of
from swarmsplit.mission.schema import MAX_ROUNDS
from swarmsplit.mission.site.entry import site_mission
from swarmsplit.queues.schedule import DAY
from swarmsplit.records import journal
from swarmsplit.records.roster import MAX_FLEET
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.tasks.random_numbers import SEEDS
from swarmsplit.tasks.vote.rules.choice import split_controller
from swarmsplit.tasks.vote.rules.loading import load_rules

MAX_SIMULATED_ROBOTS = 1_000
"""Each robot node takes memory, and discovery grows with the square of their number."""


def main() -> None:
    """Prepare a run for a launch file, which asks in JSON and gets the processes to start."""
    asked = json.loads(sys.argv[1])
    record, view = asked.pop("record"), asked.pop("view")
    max_bag_size = check_bag_size(asked.pop("max_bag_size", None))
    require(*["pybullet"] * bool(view), *["rosbags"] * record)
    load_rules(rules := asked.pop("rules"))
    if view:
        check_view(**view)
    mission, folder = prepare(
        out=Path(asked.pop("out")),
        simulated=bool(view),
        notify=lambda text: print(f"note: {text}", file=sys.stderr),
        in_arenas=bool(view),
        **asked,
    )
    if view:
        wanted = processes.simulation(mission, folder, record=record, rules=rules, **view)
    else:
        wanted = processes.fleet(mission, folder, record, max_bag_size)
    end = {"rounds": mission.rounds, "curves": str(folder.curves_file)}
    print(json.dumps({"processes": list(map(asdict, wanted)), **end}))


def require(*modules: str) -> None:
    """Fail now, and not later in a child process, if one of ``modules`` is missing."""
    for module in modules:
        spec = find_spec(module)
        # In a checkout, the messages' sources pass for a namespace package.
        if spec is None or (module == "swarmsplit_interfaces" and spec.origin is None):
            raise RunError(missing(module))


def check_bag_size(megabytes: float | None) -> float:
    if megabytes and not 0.01 <= megabytes <= 1e9:
        raise InputError(f"the bag's largest size is {megabytes:g}; give 0.01 MB or more")
    return megabytes or 0.0


def check_view(real_time_factor: float, gui: bool) -> None:
    """Refuse a window with no display, and a pace that could not be told from a stall."""
    if gui:
        check_display()
    if not (real_time_factor == 0 or 0.01 <= real_time_factor <= 1e6):
        raise InputError(
            f"the real-time factor is {real_time_factor:g}; "
            "use 0.01 to 1,000,000, or 0 for as fast as possible"
        )


def prepare(
    source: str,
    out: Path,
    *,
    simulated: bool,
    notify: Notify,
    rounds: int | None = None,
    seed: int | None = None,
    resume: bool = False,
    in_arenas: bool = False,
    round_time: float | None = None,
) -> tuple[Mission, RunFolder]:
    """Return the mission as it will run, and its folder. A resumed run keeps rounds and seed."""
    if rounds is not None and not 1 <= rounds <= MAX_ROUNDS:
        raise InputError(f"rounds is {rounds}; a mission has 1 to {MAX_ROUNDS:,} rounds")
    if seed is not None and not 0 <= seed < SEEDS:
        raise InputError(f"seed is {seed}; it must lie between 0 and {SEEDS - 1}")
    mission = load_mission(source, needs_worlds=simulated, notify=notify)
    if mission.site_tasks and not simulated:  # The stations node needs the floor too.
        require("numba")
        if top := site_mission(source, ignore):
            read_transport(top, ignore)
    if round_time is not None:
        if not 0.1 <= round_time <= 1e9:
            raise InputError(f"the round time is {round_time:g}; give 0.1 seconds or more")
        mission = replace(mission, round_time=round_time)
    try:
        _check(mission, simulated, in_arenas)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    is_rehearsal = simulated and any(map(is_rehearsed, mission.tasks))
    if is_rehearsal and mission.is_endless and rounds is None and not resume:
        what, seconds = ("running one hour", 3600) if in_arenas else ("rehearsing one day", DAY)
        rounds = math.ceil(seconds / mission.round_seconds)
        notify(f"{what}, which is {count(rounds, 'round')}; --rounds sets another number")
    if simulated and mission.round_time and all(task.kind.votes for task in mission.tasks):
        notify("round_time is for real fleets; a simulated round ends when its teams have decided")
    base = RunFolder.open(out).mission() if resume else mission
    if resume:
        mission = replace(mission, tasks=tuple(_as_begun(t, base, notify) for t in mission.tasks))
    mission = replace(
        mission,
        rounds=base.rounds if rounds is None else rounds,
        seed=base.seed if seed is None else seed,
    )
    folder = (RunFolder.resume if resume else RunFolder.create)(out, mission)
    if simulated:
        _note_rules(mission, folder, notify)
    return mission, folder


def _note_rules(mission: Mission, folder: RunFolder, notify: Notify) -> None:
    """Keep a digest of each user's rule, and say if one has been edited since the last start."""
    tasks = {split_controller(task.controller)[0]: task for task in mission.tasks}
    codes = {name: tasks[name].simulation(mission.model).prepare() for name in sorted(tasks)}
    now = {name: code for name, code in codes.items() if code}
    before = now
    with suppress(InputError):
        before = journal.read_one(folder.rules_file, lambda entry: dict(entry["rules"]))
    for name in (name for name in now if before.get(name) != now[name]):
        notify(
            f"the rule {name} has changed since this run's last round; the outcomes of both "
            "versions will go into one curve, unless you start a new run"
        )
    if now:
        journal.write_one(folder.rules_file, {"rules": now})


def _as_begun(task: Task, begun: Mission, notify: Notify) -> Task:
    """Return ``task`` with the curve that its run began with, if that was fitted or measured."""
    old = next((other for other in begun.tasks if other.name == task.name), task)
    if task.source is None:
        return task
    if old.curve != task.curve:
        notify(f"task {task.name!r}: its data now give another curve; the run keeps the one it had")
    return replace(task, curve=old.curve, prior_strength=old.prior_strength)


def _check(mission: Mission, simulated: bool, in_arenas: bool) -> None:
    if mission.robots > (most_robots := MAX_SIMULATED_ROBOTS if in_arenas else MAX_FLEET):
        other = "; --engine batch takes more" * in_arenas
        raise InputError(f"robots is {mission.robots:,}; a run has at most {most_robots:,}{other}")
    if simulated:
        load_rules()
        for task in mission.tasks:
            try:
                task.simulation(mission.model).prepare()
                if in_arenas and not task.kind.is_simulated:
                    raise InputError(
                        "its controller is external, which cannot be simulated in PyBullet; "
                        "rehearse it with --engine batch, or run it with `swarmsplit fleet start`"
                    )
                if is_rehearsed(task):
                    check_rehearsal(task, mission)
                if in_arenas and not task.kind.has_nodes:
                    raise InputError("its kind has no PyBullet arena; use --engine batch")
            except InputError as error:
                raise InputError(f"task {task.name!r}: {error}") from None
        if mission.objective == "wait":  # Its tasks may lack a demand, and need no room.
            smallest_teams(stated := problem_of(mission), fleet_of(mission, stated))
            return
        plan = plan_mission(mission).totals
        for task, size in zip(mission.tasks, plan.teams, strict=True):
            try:
                if size:
                    task.simulation(mission.model).check_team(size)
            except InputError as error:
                remedy = "; set max_robots" if task.kind.on_site else ", or set max_robots"
                raise InputError(f"task {task.name!r}: {error}{remedy}") from None
