"""A site's records as messages, and back. As in ``decode``, nothing that comes in is trusted."""

from __future__ import annotations

from array import array
from typing import TYPE_CHECKING

import numpy as np

from swarmsplit.errors import InputError
from swarmsplit.records.site import Goal, SiteLayout, SiteMap, SiteState
from swarmsplit.tasks.transport.map import Map
from swarmsplit.tasks.transport.site import Activity, Station

if TYPE_CHECKING:
    from nav_msgs.msg import OccupancyGrid
    from swarmsplit_interfaces import msg

_OCCUPANCY = np.array([0, 100, -1, 50], np.int8)  # Free, wall, unknown and keepout.
_FARTHEST = 1e9  # metres or seconds


def fill_grid(grid: OccupancyGrid, map: Map, frame: str) -> OccupancyGrid:
    grid.header.frame_id, info = frame, grid.info
    (info.width, info.height), info.resolution = map.size, float(map.resolution)
    info.origin.position.x, info.origin.position.y = (float(each) for each in map.origin)
    grid.data = array("b", _OCCUPANCY[map.pixels()].tobytes())
    return grid


def read_grid(grid: OccupancyGrid) -> SiteMap:
    info, corner = grid.info, grid.info.origin.position
    right, top = corner.x + info.width * info.resolution, corner.y + info.height * info.resolution
    extent = corner.x, corner.y, right, top
    fits = 0 < len(grid.data) == info.width * info.height and info.resolution > 1e-6
    _require(fits and (np.abs(extent) < _FARTHEST).all(), "the site's map")
    return SiteMap(np.asarray(grid.data).reshape(info.height, info.width) != 0, extent)


def layout_message(types: msg.Classes, layout: SiteLayout) -> msg.Site:
    stations = [
        types.Station(
            name=each.name,
            x=[float(x) for x, _ in each.places],
            y=[float(y) for _, y in each.places],
            area=list(map(float, each.area)),
        )
        for each in layout.stations
    ]
    return types.Site(**{**vars(layout), "stations": stations})


def read_layout(message: msg.Site) -> SiteLayout:
    stations = []
    for each in message.stations:
        x, y, area = (tuple(map(float, values)) for values in (each.x, each.y, each.area))
        fits = len(x) == len(y) and len(area) == (0 if x else 4)
        _require(fits and (np.abs(x + y + area) < _FARTHEST).all(), f"the station {each.name!r}")
        stations.append(Station(each.name, tuple(zip(x, y, strict=True)), area))
    sources, targets = tuple(map(int, message.sources)), tuple(map(int, message.targets))
    fits = 0 < len(message.tasks) == len(sources) == len(targets)
    fits = fits and max(sources + targets) < len(stations) and 0 < message.radius < _FARTHEST
    _require(fits, "the site")
    ends = tuple(message.tasks), sources, targets
    return SiteLayout(tuple(stations), *ends, float(message.radius), bool(message.simulated))


def state_message(types: msg.Classes, state: SiteState) -> msg.SiteState:
    x, y, heading = state.poses.T.tolist()
    return types.SiteState(
        **{key: getattr(state, key) for key in ("round", "time", "robots", "contacts")},
        x=x,
        y=y,
        heading=heading,
        tasks=state.tasks.tolist(),
        states=state.states.tolist(),
        loaded=state.loaded.astype(int).tolist(),
        orders=[float(n) if n < np.inf else -1.0 for n in state.orders],
        delivered=list(map(float, state.delivered)),
    )


def read_state(message: msg.SiteState, layout: SiteLayout) -> SiteState:
    m, tasks = message, np.array(message.tasks, np.int32)
    lengths = {len(x) for x in (m.robots, m.x, m.y, m.heading, m.tasks, m.states, m.loaded)}
    _require(len(lengths) == 1 and len(m.orders) == len(m.delivered) == len(layout.tasks))
    poses, states = np.array([m.x, m.y, m.heading], float).T, np.array(m.states, np.uint8)
    orders, delivered = tuple(map(float, m.orders)), tuple(map(float, m.delivered))
    _require((np.abs([m.time, *orders, *delivered, *poses.ravel()]) < _FARTHEST).all())
    _require((tasks >= -1).all() and (tasks < len(orders)).all() and (states < len(Activity)).all())
    about = int(m.round), float(m.time), tuple(m.robots), poses, tasks, states
    return SiteState(*about, np.array(m.loaded, bool), orders, delivered, int(m.contacts))


def read_goal(m: msg.Places, robot: str, number: int) -> tuple[Goal | None, tuple[float, float]]:
    """Return the answer to one request, if there is one, and the seconds to load and to unload."""
    lengths = {len(each) for each in (m.robots, m.numbers, m.x, m.y, m.at_station)}
    figures = np.abs([m.load_time, m.unload_time, *m.x, *m.y])
    _require(len(lengths) == 1 and (figures < _FARTHEST).all(), "the list of places")
    rows = zip(m.robots, m.numbers, m.x, m.y, m.at_station, strict=True)
    goals = (Goal(n, (x, y), bool(at)) for r, n, x, y, at in rows if (r, n) == (robot, number))
    return next(goals, None), (m.load_time, m.unload_time)


def _require(condition: object, what: str = "the site's state") -> None:
    if not condition:
        raise InputError(f"{what} has impossible values")
