"""Robots coloured by opinion and shaped by type, their rays and vote links, and the idle pool."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from swarmsplit.nodes.viewer import shapes
from swarmsplit.nodes.viewer.fleet_state import FleetState, RobotStatus, Snapshot
from swarmsplit.nodes.viewer.layout import SceneLayout, Site
from swarmsplit.nodes.viewer.shapes import Box, Colour, Point, Shape, balls, lines
from swarmsplit.records.rounds import Plan, Team
from swarmsplit.tasks.vote.controllers import is_local
from swarmsplit.tasks.vote.model import RAY_ANGLES

Array = NDArray[np.float64]
Forms = NDArray[np.int64]
"""By robot, the number of its type."""

_DOT = 0.062  # The least diameter of a robot, in sides: without interference, it is a point.
_PITCH = 1.5  # From one seat to the next, in robots.
_MOST_LINKS = 500  # For one team; more would be a smear.


def draw_robots(
    fleet: FleetState, plan: Plan, layout: SceneLayout, metres_per_unit: float
) -> Iterator[Shape]:
    dot, known = min(_DOT * layout.side, layout.line), plan.type_of
    numbers = {name: number for number, name in enumerate(plan.types)}

    def forms(robots: Sequence[str]) -> Forms:
        return np.array([numbers.get(known.get(robot, ""), 0) for robot in robots], dtype=np.int64)

    for site in layout.sites:
        if site.floor and (snapshot := fleet.snapshot(site.task.name)):
            yield from _simulated(site, snapshot, forms(snapshot.robots), dot)
        elif site.team and not site.floor:
            yield from _real(fleet, site, site.team, forms(site.team.robots), dot, metres_per_unit)
    left, bottom, right, _ = layout.whole
    pool = left, bottom, right, layout.bottom - layout.line
    on_site = set(fleet.site.robots if fleet.site else ())
    idle = [robot for robot in plan.idle if robot not in on_site]
    seats, size = _seats(len(idle), pool, dot, downwards=True)
    poses = _poses(fleet, idle, seats)
    size = dot if np.isfinite(poses[:, 2]).all() else size
    yield from _by_type("idle", shapes.IDLE, size, poses, forms(idle))


def _simulated(site: Site, snapshot: Snapshot, forms: Forms, dot: float) -> Iterator[Shape]:
    places, diameter = snapshot.poses[:, :2] + site.corner, max(2 * snapshot.body_radius, dot)
    yield from _bodies(places, snapshot.opinions, forms, diameter)
    yield _links(places[snapshot.opinions > 0], snapshot.radio_range, dot)

    angles = snapshot.poses[:, 2:] + RAY_ANGLES
    directions = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    starts = places[:, None] + directions * snapshot.body_radius
    ends = starts + directions * np.minimum(snapshot.ranges, snapshot.sensor_range)[..., None]
    rays, blocked = np.stack([starts, ends], axis=2), np.isfinite(snapshot.ranges)
    yield lines("rays", shapes.RAY, dot / 12, _raised(rays[~blocked], dot / 8))
    yield lines("rays", shapes.TROUBLE, dot / 7, _raised(rays[blocked], dot / 8))


def _real(
    fleet: FleetState, site: Site, team: Team, forms: Forms, dot: float, metres_per_unit: float
) -> Iterator[Shape]:
    """Draw members where their heartbeats say. Those that name no place sit in rows."""
    dot = min(dot, min(site.width, site.height) / 6)
    seats, _ = _seats(len(team.robots), site.box, dot, downwards=False)  # The label is at the top.
    poses = _poses(fleet, team.robots, seats)
    stopped = [fleet.statuses.get(robot, RobotStatus()).stopped for robot in team.robots]
    working = np.isin(team.robots, team.absent, invert=True) & np.logical_not(stopped)
    opinions = np.array([fleet.opinion(robot) for robot in team.robots], dtype=np.uint8)
    yield from _bodies(poses[working, :2], opinions[working], forms[working], dot)
    yield balls("lost or stopped", shapes.TROUBLE, dot * 0.6, _raised(poses[~working], dot / 2))

    placed = working & np.isfinite(poses[:, 2])
    places, headings = poses[placed, :2], poses[placed, 2]
    noses = places + dot * np.stack([np.cos(headings), np.sin(headings)], axis=-1)
    yield lines("headings", shapes.TEXT, dot / 7, _raised(np.stack([places, noses], 1), dot / 8))
    if team.task.kind.votes:
        local = is_local(team.task.controller)
        reach = fleet.model.radio_range * metres_per_unit if local else math.inf
        yield _links(places[opinions[placed] > 0], reach, dot)


def _bodies(
    places: Array, opinions: NDArray[np.uint8], forms: Forms, diameter: float
) -> Iterator[Shape]:
    for opinion, colour in shapes.OPINIONS.items():
        own = opinions == opinion
        yield from _by_type("robots", colour, diameter, places[own], forms[own])


def _by_type(
    group: str, colour: Colour, size: float, places: Array, forms: Forms
) -> Iterator[Shape]:
    for form in np.unique(forms).tolist():
        yield shapes.bodies(group, colour, size, _raised(places[forms == form], size / 2), form)


def _links(voters: Array, reach: float, dot: float) -> Shape:
    """Join the voters that hear each other; where all hear all, by a star through their middle."""
    voters = _at_most(_MOST_LINKS, voters)
    if math.isinf(reach) and len(voters) > 1:
        pairs = np.stack([voters, np.broadcast_to(voters.mean(axis=0), voters.shape)], axis=1)
    else:
        near = np.linalg.norm(voters[:, None] - voters, axis=-1) <= reach
        pairs = voters[np.argwhere(np.triu(near, 1))]
    return lines("vote links", shapes.LINK, dot / 6, _raised(_at_most(_MOST_LINKS, pairs), dot / 4))


def _at_most(count: int, rows: Array) -> Array:
    return rows[:: math.ceil(len(rows) / count) or 1]


def _seats(count: int, box: Box, dot: float, *, downwards: bool) -> tuple[Array, float]:
    """Return seats in rows from left to right, and a size at which all robots fit in ``box``."""
    left, bottom, right, top = box
    for pitch in np.maximum(_PITCH * dot * 0.9 ** np.arange(50), 1e-6).tolist():
        columns = max(int((right - left) / pitch), 1)
        if columns * int((top - bottom) / pitch) >= count:
            break
    row, column = np.divmod(np.arange(count), columns)
    x, y = (column + 0.5) * pitch, (row + 0.5) * pitch
    return np.column_stack([left + x, top - y if downwards else bottom + y]), pitch / _PITCH


def _poses(fleet: FleetState, robots: Sequence[str], seats: Array) -> Array:
    """Return x, y and heading by robot: a robot of unknown pose has its seat and no heading."""
    poses = np.column_stack([seats, np.full(len(seats), np.nan)])
    if not fleet.floors:  # Arenas side by side are not a map.
        for index, robot in enumerate(robots):
            if pose := fleet.statuses.get(robot, RobotStatus()).pose:
                poses[index] = pose
    return poses


def _raised(places: Array, z: float) -> list[Point]:
    return [(x, y, z) for x, y in places[..., :2].reshape(-1, 2).tolist()]
