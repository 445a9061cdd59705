"""Read a mission file, in YAML or JSON, and write one."""

from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import get_type_hints

import yaml

from swarmsplit.curves.curve import MAX_ROBOTS
from swarmsplit.errors import InputError, SettingError
from swarmsplit.files.document import Entry, read_document
from swarmsplit.files.paths import DOCUMENT_SUFFIXES, files_in, find_file, shipped
from swarmsplit.files.schema import check_version, read_section, read_values
from swarmsplit.files.text import Notify, ignore
from swarmsplit.files.wording import suggestion
from swarmsplit.mission.controller_entry import controller_spec
from swarmsplit.mission.demand_entry import read_unit
from swarmsplit.mission.fleet_entry import Robots, fleet_spec, read_fleet, resized
from swarmsplit.mission.mission import FOREVER, OBJECTIVES, Learning, Mission, Task
from swarmsplit.mission.schema import VERSION, LearningSchema, MissionSchema
from swarmsplit.mission.site.entry import UNIT, read_routes
from swarmsplit.mission.task_entry import read_sections, read_tasks
from swarmsplit.tasks.transport.kind import USUAL_FLEET
from swarmsplit.tasks.transport.site import Route
from swarmsplit.tasks.vote.model import RobotModel

_MEASURED_ON_SITE = 100.0  # Reports. It makes a curve sure to about 5%, as PyBullet bears out.


def load_mission(
    path: str | Path,
    *,
    robots: Robots | None = None,
    sizing: bool = False,
    needs_worlds: bool = False,
    notify: Notify | None = None,
) -> Mission:
    """Return the mission in a file, or the shipped one of that name, such as ``demo``.

    ``robots`` overrides the file's fleet, and for ``sizing`` it needs none. ``needs_worlds``
    refuses a task that cannot be simulated. ``notify`` is told of warnings and progress.
    """
    notify = notify or ignore
    top = read_document(locate(Path(path)), notify)
    return read_mission(top, robots=robots, sizing=sizing, needs_worlds=needs_worlds, notify=notify)


def read_mission(
    top: Entry, *, robots: Robots | None, sizing: bool, needs_worlds: bool = False, notify: Notify
) -> Mission:
    """Return the mission in a document. The options are those of :func:`load_mission`."""
    if not top.is_mapping:
        raise top.error("is not a mission; expected the keys robots and tasks, as in 'robots: 24'")
    if {"image", "resolution"} <= top.fields().keys():
        raise top.error("is a map; name it in a mission's site, or draw it with `swarmsplit map`")
    check_version(top, VERSION)
    section = read_section(top, MissionSchema)
    fleet = _read_fleet(top, section.robots, robots, sizing)
    model = _read_model(section.model)
    learning = _read_learning(section.learning)
    objective = section.objective.choice(OBJECTIVES) if section.objective else _usual(section.tasks)
    mission = replace(
        fleet,
        move_cost=section.move_cost,
        epsilon=section.epsilon,
        objective=objective,
        chose_objective=section.objective is not None,
        rounds=_read_rounds(section.rounds, FOREVER if objective == "wait" else Mission.rounds),
        move_time=section.move_time,
        unit=read_unit(section.unit) or (UNIT if section.site else ""),
        round_time=section.round_time,
        seed=section.seed,
        model=model,
        learning=learning,
    )
    # Last, because a task without a curve is simulated, which is worth it only if all is well.
    largest = max(mission.robots, USUAL_FLEET * sizing)
    tasks = read_tasks(
        section.tasks,
        section.site,
        mission,
        fleet=largest,
        needs_worlds=needs_worlds,
        notify=notify,
    )
    mission = replace(mission, tasks=tasks)
    if learning.prior_strength != Learning.prior_strength:  # The user has said how sure all are.
        return mission
    return replace(mission, tasks=tuple(map(_as_sure_as_its_data, mission.tasks)))


def read_transport(top: Entry, notify: Notify) -> tuple[int | None, str, list[Route]]:
    """Return a mission's number of robots, its unit and its routes, and measure no curve."""
    check_version(top, VERSION)
    section = read_section(top, MissionSchema)
    robots = read_fleet(section.robots, may_be_empty=True).robots if section.robots else None
    unit, tasks = read_unit(section.unit) or UNIT, read_sections(section.tasks)[0]
    if not (routes := read_routes(section.site, tasks, unit, notify, check=True)):
        raise top.error("has no site")
    return robots, unit, list(routes.values())


def dump_mission(mission: Mission) -> str:
    """Return YAML that refers to no other file, and that loads as ``mission``."""
    # Tasks with the same picture get the same object, which YAML writes once.
    worlds = {task.world for task in mission.tasks if not task.kind.on_site} - {None}
    sites = {task.world.site for task in mission.site_tasks}
    specs = {world: world.spec() for world in worlds}
    pictures = {world: spec for world, spec in specs.items() if "rows" in spec}
    document = {
        "version": VERSION,
        "robots": fleet_spec(mission),
        **_changed(mission, "epsilon", "move_cost", "objective", "rounds", "round_time", "seed"),
        **({"rounds": mission.rounds} if mission.objective == "wait" else {}),
        **({"rounds": "forever"} if mission.rounds == FOREVER else {}),
        **({"objective": mission.objective} if mission.chose_objective else {}),
        **_changed(mission, "unit", "move_time"),
        "model": _changed(mission.model, *asdict(mission.model)),
        "learning": _changed(mission.learning, *asdict(mission.learning)),
        "tasks": [_task_spec(task, pictures) for task in mission.tasks],
        "site": sites.pop().spec() if sites else {},
    }
    return yaml.safe_dump(
        {key: value for key, value in document.items() if value != {}},
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=None,
        width=100,
    )


def locate(path: Path) -> Path:
    """Return ``path``, unless it is not a file and names a shipped mission."""
    if len(path.parts) != 1 or path.suffix:
        return path
    found = find_file(path.name, [Path()], DOCUMENT_SUFFIXES) or find_file(
        path.name, [shipped("config")], DOCUMENT_SUFFIXES
    )
    if found is None and not path.is_dir():
        names = [file.stem for file in files_in(shipped("config")) if file.suffix == ".yaml"]
        raise InputError(f"{path}: no such file or shipped mission{suggestion(path.name, names)}")
    return found or path


def _read_fleet(top: Entry, entry: Entry | None, wanted: Robots | None, sizing: bool) -> Mission:
    if entry is None and wanted is None and not sizing:
        raise top.error("has no robots; add a count, as in 'robots: 24', or a list of names")
    fleet = read_fleet(entry, may_be_empty=sizing or bool(wanted)) if entry else Mission(1, ())
    if wanted is None:
        return fleet
    if isinstance(wanted, int) and not 1 <= wanted <= MAX_ROBOTS:
        raise InputError(f"robots is {wanted}; a fleet has 1 to {MAX_ROBOTS:,} robots")
    return resized(fleet, wanted)


def _usual(tasks: Entry) -> str:
    """Return the objective of a mission that names none: ``wait`` if a demand goes by the clock."""
    entries = [task for task in tasks.items() if task.is_mapping] if tasks.is_list else []
    demands = (task.fields().get("demand") for task in entries)
    return "wait" if any(demand and demand.is_mapping for demand in demands) else "product"


def _read_rounds(entry: Entry | None, usual: int) -> int:
    if entry is None:
        return usual
    if str(entry.node.text).strip().lower() == "forever":
        return FOREVER
    try:
        rounds = entry.integer()
    except InputError as error:
        raise InputError(f"{error}, or forever") from None
    if not 1 <= rounds <= FOREVER:
        raise entry.wrong(f"a mission has 1 to {FOREVER:,} rounds, or goes on forever")
    return rounds


def _as_sure_as_its_data(task: Task) -> Task:
    if task.kind.on_site and task.source and not (task.source.fit or task.prior_strength):
        return replace(task, prior_strength=_MEASURED_ON_SITE)
    if task.prior_strength or not (task.source and task.source.fit):
        return task
    from swarmsplit.fitting.strength import strength_of

    strength = strength_of(task.source.fit, of_reports=not task.kind.votes)
    is_more = strength > Learning.prior_strength
    return replace(task, prior_strength=float(f"{strength:.3g}")) if is_more else task


def _read_model(entry: Entry | None) -> RobotModel:
    if entry is None:
        return RobotModel()
    try:
        return RobotModel(**read_values(entry, get_type_hints(RobotModel)))
    except SettingError as error:
        raise entry.blame(error.parameter, error.reason) from None


def _read_learning(entry: Entry | None) -> Learning:
    if entry is None:
        return Learning()
    if not entry.is_mapping:
        return Learning(enabled=entry.flag())
    return Learning(**dict(read_section(entry, LearningSchema)))


def _task_spec(task: Task, pictures: dict[object, dict[str, object]]) -> dict[str, object]:
    spec: dict[str, object] = {"name": task.name, "curve": task.curve.to_spec()}
    spec |= _changed(task, "weight", "min_robots", "max_robots", "demand")
    spec |= {"demand": task.schedule.spec()} if task.schedule else {}
    spec |= {"skill": dict(task.skill)} if task.skill else {}
    if task.kind.on_site and task.world:
        spec |= {"from": task.world.source, "to": task.world.target}
        task = replace(task, controller=Task.controller)
    elif task.world is not None:
        spec["world"] = pictures.get(task.world) or task.world.spec()
    spec |= _changed(task, "controller", "interference", "prior_strength")
    if "controller" in spec:
        spec["controller"] = controller_spec(task.controller)
    pairs = {"position": task.position, "area": task.area}
    return spec | {key: list(map(float, pair)) for key, pair in pairs.items() if pair}


def _changed(settings: Mission | Task | Learning | RobotModel, *keys: str) -> dict[str, object]:
    """Return those of a dataclass's ``keys`` that are not at their default, as plain values."""
    defaults = {field.name: field.default for field in fields(settings)}
    values = {key: getattr(settings, key) for key in keys}
    return {
        key: value.item() if hasattr(value, "item") else value
        for key, value in values.items()
        if value != defaults[key]
    }
