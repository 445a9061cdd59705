"""Read the tasks of a mission file, and the names that they and the robots go by."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from swarmsplit.allocation.mixed.problem import MAX_SKILL
from swarmsplit.allocation.problem import NEEDS_SUM
from swarmsplit.curves import Curve, MixedJury
from swarmsplit.errors import InputError
from swarmsplit.files.document import Entry
from swarmsplit.files.names import name_fault
from swarmsplit.files.schema import read_section
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import quoted
from swarmsplit.mission.controller_entry import read_controller
from swarmsplit.mission.curve_entry import by_type, read_curve
from swarmsplit.mission.demand_entry import Demands
from swarmsplit.mission.mission import CurveSource, Mission, Task
from swarmsplit.mission.planning import NO_WORK
from swarmsplit.mission.schema import MAX_TASKS, TaskSchema
from swarmsplit.mission.site.entry import ENDS, is_transport, read_routes
from swarmsplit.tasks.kinds import kind_of
from swarmsplit.tasks.transport.kind import CONTROLLER
from swarmsplit.tasks.vote.model import RobotModel


@dataclass(frozen=True)
class _Draft:
    """A checked task, whose curve may still have to be measured."""

    entry: Entry
    curve: Curve | None
    settings: dict[str, Any]


def read_tasks(
    entry: Entry,
    site: Entry | None,
    mission: Mission,
    *,
    fleet: int,
    needs_worlds: bool,
    notify: Notify,
) -> tuple[Task, ...]:
    """Return the mission's tasks. All are checked before any is simulated to find its curve.

    On a ``site``, a curve is measured for teams as large as the ``fleet``.
    """
    entries, sections, names = read_sections(entry)
    worlds: dict[object, object] = {}
    unmeasured = (
        task for task, section in zip(entries, sections, strict=True) if not section.curve
    )
    check = needs_worlds or any(map(is_transport, unmeasured))
    routes = read_routes(site, entries, mission.unit, notify, check=check)
    drafts, demands = [], Demands(mission.unit, notify)
    for number, (task, section, name) in enumerate(zip(entries, sections, names, strict=True)):
        settings = {"name": name, **_read_settings(task, section), **demands.read(section.demand)}
        has_queue = mission.objective == "wait" or "schedule" in settings
        if number in routes:
            settings |= {"controller": CONTROLLER, "world": routes[number]}
        elif settings["controller"] == CONTROLLER:
            raise task.error("has no from and to, which a transport task needs")
        elif has_queue and section.controller is section.world is None:
            settings["controller"] = "external"
        if section.world is not None:
            # Tasks often share a world, by its name or by an alias: read it once.
            kind = kind_of(settings["controller"])
            key = kind, section.world.node.text or id(section.world.node)
            worlds[key] = settings["world"] = worlds.get(key) or kind.read_world(
                section.world, notify
            )
        skill = _read_skill(section.skill, mission) if section.skill else {}
        curve, settings["source"], settings["skill"] = (
            read_curve(section.curve, mission.type_names, skill, section.min_robots, notify)
            if section.curve
            else (None, None, skill)
        )
        drafts.append(_Draft(task, curve, settings))
        _check(drafts[-1], needs_worlds)
        _check_in_mission(drafts[-1], mission)
    return tuple(
        Task(curve=draft.curve, **draft.settings)
        if draft.curve
        else _calibrated(draft, mission.model, fleet, notify)
        for draft in drafts
    )


def read_sections(entry: Entry) -> tuple[list[Entry], list[TaskSchema], tuple[str, ...]]:
    """Return each task's entry, its keys and its name."""
    if not entry.is_list:
        raise entry.wrong("expected a list in which each task begins with '- name: ...'")
    entries = entry.items()
    if not 1 <= len(entries) <= MAX_TASKS:
        raise entry.error(f"has {len(entries):,} tasks; a mission has 1 to {MAX_TASKS:,}")
    sections = [read_section(task, TaskSchema, ENDS) for task in entries]
    names = read_names(section.name for section in sections)
    return entries, sections, names


def read_names(entries: Iterable[Entry]) -> tuple[str, ...]:
    """Return names that may be any text, as long as no two look the same."""
    seen: dict[str, Entry] = {}
    for entry in entries:
        name = entry.text()
        if not name:
            raise entry.wrong("give a name, in quotes if it begins with #")
        if fault := name_fault(name):
            raise entry.wrong(fault)
        first = seen.setdefault(unicodedata.normalize("NFC", name), entry)
        if first is not entry:
            raise entry.wrong(f"so is {first.way} on line {first.line}, and names must differ")
    return tuple(entry.text() for entry in seen.values())


def _read_settings(task: Entry, section: TaskSchema) -> dict[str, Any]:
    if section.max_robots is not None and section.max_robots < section.min_robots:
        raise task.blame(
            "max_robots", f"is {section.max_robots}, below min_robots ({section.min_robots})"
        )
    controller = section.controller and read_controller(section.controller)
    return {
        "weight": section.weight,
        "prior_strength": section.prior_strength,
        "min_robots": section.min_robots,
        "max_robots": section.max_robots,
        "world": None,
        "controller": controller or Task.controller,
        "interference": section.interference,
        "position": section.position and _read_pair(section.position, "x, y"),
        "area": section.area and _read_area(section.area, section),
    }


def _read_skill(entry: Entry, mission: Mission) -> dict[str, float]:
    skill = {}
    for name, value in by_type(entry, mission.type_names).items():
        skill[name] = value.number()
        if skill[name] and not 1 / MAX_SKILL <= skill[name] <= MAX_SKILL:
            raise value.wrong("a skill is 0, which bars the type, or from 1e-6 to 1e6; 1 is usual")
    return skill


def _read_area(entry: Entry, section: TaskSchema) -> tuple[float, float]:
    area = _read_pair(entry, "width, height")
    if not all(0 < side < 1e9 for side in area):
        raise entry.error("needs a width and a height above 0, in metres")
    if not section.position:
        raise entry.error("needs the task's position, which is its centre")
    return area


def _read_pair(entry: Entry, names: str) -> tuple[float, float]:
    if not entry.is_list or len(entry.items()) != 2:
        raise entry.wrong(f"expected [{names}], in metres")
    x, y = entry.items()
    return x.number(), y.number()


def _check(draft: _Draft, needs_worlds: bool) -> None:
    task, settings = draft.entry, draft.settings
    external = not kind_of(settings["controller"]).is_simulated
    if needs_worlds and not external and settings["world"] is None:
        raise task.error("has no world to be simulated in; add one, as in 'world: checkerboard_52'")
    if draft.curve is None and (external or settings["world"] is None):
        otherwise = "" if external else ", or a world in which to measure one"
        raise task.error(f"has no curve; add one, as in 'curve: {{type: jury, p: 0.6}}'{otherwise}")
    largest = draft.curve and draft.curve.max_robots
    if largest and settings["min_robots"] > largest:
        raise task.blame(
            "min_robots", f"is {settings['min_robots']}, but the curve ends at {largest} robots"
        )


def _check_in_mission(draft: _Draft, mission: Mission) -> None:
    task, skill = draft.entry, draft.settings["skill"]
    if draft.settings["min_robots"] == 0 and mission.objective == "product":
        raise task.blame("min_robots", f"is 0, {NEEDS_SUM}")
    schedule = draft.settings.get("schedule")
    if schedule and mission.objective == "product" and 0 in schedule.rates:
        raise task.blame("demand", NO_WORK)
    if (schedule or mission.objective == "wait") and kind_of(draft.settings["controller"]).votes:
        raise task.error("is a vote, which has no queue; give it 'controller: external'")
    for name in mission.type_names if isinstance(draft.curve, MixedJury) else ():
        if skill.get(name, 1) not in (0, 1):
            raise task.blame(
                "skill",
                f"gives {quoted(name)} {skill[name]:g}; with a p for each type, it is 0 or 1",
            )


def _calibrated(draft: _Draft, model: RobotModel, fleet: int, notify: Notify) -> Task:
    # The simulator is loaded only for a task that has no curve.
    from swarmsplit.mission.calibration import calibrate

    world, controller, interference, least = (
        draft.settings[key] for key in ("world", "controller", "interference", "min_robots")
    )
    simulation = kind_of(controller)(world, controller, interference, model)
    try:
        curve = calibrate(simulation, least=least, fleet=fleet, notify=notify)
    except InputError as error:
        raise draft.entry.error(f"has no curve, and none can be measured: {error}") from None
    if least > (curve.max_robots or least):
        raise draft.entry.blame(
            "min_robots", f"is {least}, but its curve ends at {curve.max_robots}"
        )
    source = CurveSource((1, simulation.calibration(fleet)[0][-1]))
    return replace(Task(curve=curve, **draft.settings), source=source)
