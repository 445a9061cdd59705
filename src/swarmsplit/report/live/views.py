"""The moving pictures of the live page, as tracks for ``arena.js``: arenas, a site or a fleet."""

from collections import deque
from collections.abc import Iterator
from typing import cast

import numpy as np

from swarmsplit.curves.curve import Floats
from swarmsplit.nodes.viewer.fleet_state import FloorTiles, Snapshot
from swarmsplit.nodes.viewer.layout import lay_out
from swarmsplit.nodes.viewer.overview import Overview
from swarmsplit.nodes.viewer.shapes import TEAMS
from swarmsplit.records.rounds import Plan, Team
from swarmsplit.report.page.arenas import arena_card
from swarmsplit.report.page.markup import tag
from swarmsplit.report.page.robot_types import shape_numbers
from swarmsplit.report.page.site import site_view
from swarmsplit.report.page.tracks import View, pack_floor, pack_length, pack_poses

_STANDING = "#b4bac1"
_TRAIL, _STRIDE = 15, 5  # Frames, and the player's steps between two.
_MOST_ARENAS = 48

Poses = dict[str, tuple[float, float, float]]


class Views:
    def __init__(self, fleet: Overview) -> None:
        self._fleet = fleet
        self._trail: deque[Poses] = deque(maxlen=_TRAIL)
        self._box = np.array([[np.inf] * 2, [-np.inf] * 2])

    def current(self, now: float) -> list[View]:
        fleet, plan = self._fleet, self._fleet.plan or Plan(0, ())
        views, known = list(self._arenas(plan))[:_MOST_ARENAS], plan.type_of
        if not views and (not fleet.site or any(team.task.kind.votes for team in plan.teams)):
            views = self._map(plan, now)
        if fleet.site_layout and fleet.site_map and fleet.site:
            views.insert(
                0, site_view(fleet.site_layout, fleet.site_map, [fleet.site], fleet.waiting)
            )
        for _, tracks in views:
            types = [known.get(robot, "") for robot in cast(tuple[str, ...], tracks["robots"])]
            tracks["shapes"] = shape_numbers(types, plan.types)
        return views

    def _arenas(self, plan: Plan) -> Iterator[View]:
        for team in plan.teams:
            name = team.task.name
            if (shot := self._fleet.snapshot(name)) and shot.round == plan.round and shot.robots:
                yield self._arena(team, shot, self._fleet.floors[name])

    def _arena(self, team: Team, shot: Snapshot, floor: FloorTiles) -> View:
        outcome = self._fleet.outcome(team.task.name)
        tracks = _tracks(shot.robots, shot.poses[None], np.zeros(2), np.array(floor.size))
        tracks |= {
            "floor": pack_floor(floor.tiles),
            "radius": pack_length(shot.body_radius),
            "radio": pack_length(shot.radio_range),
            "changes": [[(0, opinion)] for opinion in shot.opinions.tolist()],
            "open": outcome is None,
        }
        return View(arena_card(team, outcome, team.task.name), tracks)

    def _map(self, plan: Plan, now: float) -> list[View]:
        """Return one picture of all robots whose pose is known, unless there is none."""
        fleet, heard = self._fleet, self._fleet.robots(now)
        poses = {n: pose for n in heard if n in fleet.statuses and (pose := fleet.statuses[n].pose)}
        if not poses:
            return []
        self._trail.append(poses)
        sites = [site for site in lay_out(plan, {}).sites if site.task.position]
        corners = [(s.x + k * s.width, s.y + k * s.height) for s in sites for k in (-0.5, 0.5)]
        # The view only grows, so that it does not shake.
        points = np.array([*corners, *(pose[:2] for pose in poses.values())])
        self._box[0] = np.minimum(self._box[0], points.min(axis=0))
        self._box[1] = np.maximum(self._box[1], points.max(axis=0))
        span = self._box[1] - self._box[0]
        side = max(span.max(), 2.0)
        size = np.maximum(span, side / 3) + side / 7
        corner = (self._box.sum(axis=0) - size) / 2
        colours = {team.task.name: TEAMS[i % len(TEAMS)] for i, team in enumerate(plan.teams)}
        seats = {robot: team.task for team in plan.teams for robot in team.present}

        def colour(robot: str) -> str | None:
            """A robot that votes has the colour of its opinion."""
            if not heard[robot] or fleet.statuses[robot].stopped or robot not in seats:
                return _STANDING
            return None if seats[robot].kind.votes else colours[seats[robot].name]

        frames = np.array([[each.get(n, (np.nan,) * 3) for n in poses] for each in self._trail])
        tracks = _tracks(tuple(poses), frames, corner, size) | {
            "colours": list(map(colour, poses)),
            "changes": [[(0, int(fleet.opinion(robot)))] for robot in poses],
            "sites": [
                {
                    "name": site.task.name,
                    "box": [*(site.corner - corner).tolist(), site.width, site.height],
                    "colour": colours.get(site.task.name, _STANDING),
                }
                for site in sites
            ],
        }
        canvas = tag("canvas", role="img", aria_label="The fleet, from above")
        return [View(tag("figure.map", canvas), tracks)]


def _tracks(
    robots: tuple[str, ...], frames: Floats, corner: Floats, size: Floats
) -> dict[str, object]:
    steps = [_STRIDE * frame for frame in range(len(frames))]
    return {
        **{"robots": robots, "steps": steps, "end": steps[-1], "size": size.tolist()},
        **{"poses": pack_poses(frames, corner, size), "headings": True},
        **{"floor": None, "radius": 0, "radio": 0},
    }
