"""A site's figure and its key, with the tracks for ``site.js``."""

from collections.abc import Collection, Sequence
from functools import lru_cache

import numpy as np

from swarmsplit.nodes.viewer.shapes import TEAMS
from swarmsplit.records.site import CELL, RecordedSite, SiteLayout, SiteMap, SiteState, Waiting
from swarmsplit.report.page.chart import spread
from swarmsplit.report.page.markup import Html, name, tag
from swarmsplit.report.page.tracks import View, as_text, pack_floor, pack_length, pack_poses
from swarmsplit.tasks.transport.site import Activity

_NO_TASK, _STOPPED = 254, 255
_PIXELS, _MOST_CELLS = 800, 1500  # A side of the map, and the squares in which robots waited.


def site_view(
    layout: SiteLayout, map: SiteMap, states: Sequence[SiteState], waiting: Waiting
) -> View:
    """Return the figure of these snapshots, whose steps are seconds from the first."""
    corner = np.array(map.extent[:2])
    size, robots = (
        map.extent[2:] - corner,
        tuple(dict.fromkeys(r for s in states for r in s.robots)),
    )
    seats, words = {robot: seat for seat, robot in enumerate(robots)}, dict[str, int]()
    poses = np.full((len(states), len(robots), 3), np.nan)
    marks = np.zeros((len(states), len(robots), 2), np.uint8)
    for frame, state in enumerate(states):
        taken = [seats[robot] for robot in state.robots]
        tasks = np.where(state.tasks < 0, _NO_TASK, state.tasks % len(TEAMS))
        tasks[state.states == Activity.STOPPED] = _STOPPED
        poses[frame, taken], marks[frame, taken] = state.poses, np.c_[tasks, state.loaded]
    steps = [round(state.time - states[0].time, 2) for state in states]
    cells = sorted(waiting.seconds.items(), key=lambda item: -item[1])[:_MOST_CELLS]
    tracks: dict[str, object] = {
        **{"robots": robots, "steps": steps, "end": steps[-1], "size": size.tolist()},
        **{"poses": pack_poses(poses, corner, size), "marks": as_text(marks), "colours": TEAMS},
        **{"headings": True, "radius": pack_length(layout.radius), "radio": 0, "sites": []},
        **{"floor": _floor(map), "changes": [[]] * len(robots), "shapes": []},
        "stations": [
            {
                "name": each.name,
                "boxes": (each.boxes(3 * layout.radius) - np.tile(corner, 2)).tolist(),
            }
            for each in layout.stations
        ],
        "queues": [[words.setdefault(q, len(words)) for q in s.queues(layout)] for s in states],
        "words": list(words),
        "cell": CELL,
        "waited": [
            [
                *(np.multiply(cell, CELL) - corner).round(2),
                round(0.8 * (own / cells[0][1]) ** 0.5, 2),
            ]
            for cell, own in cells
        ],
    }
    canvas = tag("canvas", role="img", aria_label="The site, from above")
    return View(tag("figure.map", canvas, _key(layout)), tracks)


def site_views(site: RecordedSite, shown: Collection[int], most: int) -> dict[int, View]:
    """Return the ``shown`` rounds of a recording, each with at ``most`` so many snapshots."""
    views, waiting = {}, Waiting()
    for round, states in sorted(site.rounds.items()):
        for state in states:
            waiting.add(state)
        if round in shown:
            views[round] = site_view(site.layout, site.map, spread(states, most), waiting)
    return views


@lru_cache(maxsize=1)  # Every round has the same, and so has every picture of the live page.
def _floor(map: SiteMap) -> dict[str, object]:
    """Pack which pixels are free, with few enough of them, and with thin walls kept."""
    blocked, stride = map.blocked, -(-max(map.blocked.shape) // _PIXELS)
    for axis in (0, 1):
        blocked = np.logical_or.reduceat(blocked, np.arange(0, blocked.shape[axis], stride), axis)
    return pack_floor(~blocked, _PIXELS)


def _key(layout: SiteLayout) -> Html:
    tasks = (
        (tag("i.key", style=f"background: {TEAMS[k % len(TEAMS)]}"), name(task))
        for k, task in enumerate(layout.tasks)
    )
    others = {"spare": "no task", "stopped": "lost or stopped", "load": "a load"}
    others |= {"waited": "where robots have waited so far"}
    keys = ((tag(f"i.key.{style}"), text) for style, text in others.items())
    return tag("ul.legend", (tag("li", entry) for entry in (*tasks, *keys)))
