"""One team's recording, packed for the player in ``arena.js``."""

from __future__ import annotations

from base64 import b64encode
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from swarmsplit.curves.curve import Floats
from swarmsplit.report.page.chart import spread
from swarmsplit.report.page.markup import Html
from swarmsplit.report.page.robot_types import shape_numbers
from swarmsplit.report.page.team_recording import TeamRecording

if TYPE_CHECKING:
    from swarmsplit_interfaces import msg

_ABSENT = 0xFFFF  # In place of x, for a robot that is not in the frame.
_FARTHEST = 1e9  # metres
_MOST_TILES = 256  # A side; a picture of an arena has no room for more.


class View(NamedTuple):
    figure: Html
    tracks: dict[str, object]


def pack_tracks(recording: TeamRecording, most_frames: int) -> dict[str, object]:
    """Return the tracks as JSON. Lengths are in metres, from the view's lower left corner.

    ``poses`` has x, y and heading for each frame and seat, as 16-bit shares of the view's width,
    its height and a turn. Frames are as recorded, or an even choice of ``most_frames`` of them.
    """
    recorded = bool(recording.snapshots)
    steps, poses = (_from_snapshots if recorded else _from_votes)(recording, most_frames)
    places = poses[(np.abs(poses) < _FARTHEST).all(axis=2)][:, :2]
    corner, size = _view(recording.floor if recorded else None, places)
    last, floor = (recording.snapshots[-1], recording.floor) if recorded else (None, None)
    return {
        "robots": recording.team.robots,
        "shapes": shape_numbers(recording.team.types, recording.types),
        "end": recording.steps,
        "size": size.tolist(),
        "floor": pack_floor(np.reshape(floor.tiles, (floor.height, -1))) if floor else None,
        "headings": recorded,
        "radius": pack_length(last.body_radius) if last else 0,
        "radio": pack_length(last.radio_range) if last else 0,
        "steps": steps,
        "poses": pack_poses(poses, corner, size),
        "changes": [spread(changes, most_frames) for changes in recording.changes()],
    }


def pack_poses(poses: Floats, corner: Floats, size: Floats) -> str:
    """Pack x, y and heading by frame and seat. NaN stands for a robot that is not there."""
    present = (np.abs(poses) < _FARTHEST).all(axis=2)
    poses = np.where(np.expand_dims(present, 2), poses, 0)
    shares = np.dstack([(poses[..., :2] - corner) / size, poses[..., 2] / (2 * np.pi) % 1])
    packed = np.rint(shares.clip(0, 1) * (_ABSENT - 1)).astype("<u2")
    packed[~present, 0] = _ABSENT
    return as_text(packed)


def _from_snapshots(recording: TeamRecording, most: int) -> tuple[list[int], Floats]:
    seats = {robot: seat for seat, robot in enumerate(recording.team.robots)}
    states = spread(list({state.step: state for state in recording.snapshots}.values()), most)
    # Strangers go to a spare seat, which is cut off.
    poses = np.full((len(states), len(seats) + 1, 3), np.nan)
    for frame, state in zip(poses, states, strict=True):
        taken = [seats.get(robot, -1) for robot in state.robots]
        frame[taken] = np.column_stack([state.x, state.y, state.heading])
    return [int(state.step) for state in states], poses[:, :-1]


def _from_votes(recording: TeamRecording, most: int) -> tuple[list[int], Floats]:
    """Place each robot on the straight line between its votes, from the first one on."""
    tracks = {
        robot: np.array([(vote.step, vote.x, vote.y) for vote in votes if vote.has_pose])
        for robot, votes in recording.votes.items()
        if any(vote.has_pose for vote in votes)
    }
    steps = spread(sorted({int(step) for track in tracks.values() for step in track[:, 0]}), most)
    poses = np.full((len(steps), len(recording.team.robots), 3), np.nan)
    lost = recording.lost()
    for seat, robot in enumerate(recording.team.robots):
        if robot in tracks:
            at, *place = tracks[robot].T
            after = np.nan if robot in lost else None
            moved = [np.interp(steps, at, values, left=np.nan, right=after) for values in place]
            poses[:, seat] = np.column_stack([*moved, np.zeros(len(steps))])
    return steps, poses


def _view(floor: msg.Floor | None, places: Floats) -> tuple[Floats, Floats]:
    """Return the corner and size of the floor, or else of a square around all places."""
    if floor:
        return np.zeros(2), np.array([floor.width, floor.height]) * floor.tile_size
    if not len(places):
        return np.zeros(2), np.ones(2)
    low, high = places.min(axis=0), places.max(axis=0)
    side = max(1.15 * (high - low).max(), 1.0)
    return (low + high - side) / 2, np.full(2, side)


def pack_floor(rows: NDArray, most: int = _MOST_TILES) -> dict[str, object]:
    """Return a bit for each tile, top row first. A huge floor is sampled."""
    stride = -(-max(rows.shape) // most)
    tiles = rows[::-stride, ::stride] > 0
    return {"rows": len(tiles), "columns": tiles.shape[1], "tiles": as_text(np.packbits(tiles))}


def pack_length(metres: float) -> float:
    return round(float(metres), 4) if 0 < metres < _FARTHEST else 0


def as_text(array: NDArray[np.generic]) -> str:
    return b64encode(array.tobytes()).decode()
