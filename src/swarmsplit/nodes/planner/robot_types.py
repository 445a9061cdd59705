"""Which of the mission's types each robot is of."""

from dataclasses import replace

from swarmsplit.files.wording import listed
from swarmsplit.mission.mission import Mission
from swarmsplit.records.roster import Fleet


def with_types(mission: Mission, fleet: Fleet) -> Fleet:
    """Return the fleet with each robot's type in this mission in place of the one it announces."""
    if not (mission.types or any(robot.type for robot in fleet.values())):
        return fleet
    types = {name: mission.type_of(name, robot.type) for name, robot in fleet.items()}
    return {
        name: replace(robot, type=types[name], untyped=bool(mission.types and not types[name]))
        for name, robot in fleet.items()
    }


def why_untyped(mission: Mission, robot: str, announced: str) -> str:
    """Say why a robot is of none of the mission's types."""
    said = f"it says that its type is {announced!r}" if announced else "it gives no type"
    named = [f"its name is that of a {kind.name}" for kind in mission.types if kind.has(robot)]
    known = named[0] if named else f"it must be {listed(mission.type_names)}"
    return f"{robot} gets no task: {said}, but {known}"
