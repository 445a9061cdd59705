"""From a mission file to a run folder. Whatever is refused, is refused before the folder exists."""

from dataclasses import replace
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.mission.planning import allocate_tasks
from swarmsplit.mission.roster import MAX_FLEET
from swarmsplit.mission.run_folder import RunFolder
from swarmsplit.mission.schema import MAX_ROUNDS
from swarmsplit.swarm.chance import SEEDS
from swarmsplit.swarm.placement import check_room


def prepare(
    source: str,
    out: Path,
    *,
    simulated: bool,
    notify: Notify,
    rounds: int | None = None,
    seed: int | None = None,
    resume: bool = False,
    most_robots: int = MAX_FLEET,
) -> tuple[Mission, RunFolder]:
    """Return the mission as it will run, and its folder. A resumed run keeps rounds and seed."""
    if rounds is not None and not 1 <= rounds <= MAX_ROUNDS:
        raise InputError(f"rounds is {rounds}; a mission has 1 to {MAX_ROUNDS:,} rounds")
    if seed is not None and not 0 <= seed < SEEDS:
        raise InputError(f"seed is {seed}; it must lie between 0 and {SEEDS - 1}")
    mission = load_mission(source, needs_worlds=simulated, notify=notify)
    try:
        _check(mission, simulated, most_robots)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    base = RunFolder.open(out).mission() if resume else mission
    mission = replace(
        mission,
        rounds=base.rounds if rounds is None else rounds,
        seed=base.seed if seed is None else seed,
    )
    return mission, (RunFolder.resume if resume else RunFolder.create)(out, mission)


def _check(mission: Mission, simulated: bool, most_robots: int) -> None:
    if mission.robots > most_robots:
        other = "; --engine batch takes more" if most_robots < MAX_FLEET else ""
        raise InputError(f"robots is {mission.robots:,}; a run has at most {most_robots:,}{other}")
    if simulated:
        plan = allocate_tasks(
            mission.tasks, mission.robots, epsilon=mission.epsilon, objective=mission.objective
        )
        for task, size in zip(mission.tasks, plan.teams, strict=True):
            try:
                if task.world:
                    check_room(task.world, size, mission.model, task.interference)
            except InputError as error:
                raise InputError(f"task {task.name!r}: {error}, or set max_robots") from None
