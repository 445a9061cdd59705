"""One team's footage, packed for the player in ``arena.js``."""

from base64 import b64encode
from typing import Any

import numpy as np
from numpy.typing import NDArray

from swarmsplit.curves.curve import Floats
from swarmsplit.report.page.chart import spread
from swarmsplit.report.page.footage import Footage

_ABSENT = 0xFFFF  # In place of x, for a robot that is not in the frame.
_FARTHEST = 1e9  # metres
_MOST_TILES = 256  # A side; a picture of an arena has no room for more.


def reel(footage: Footage, most_frames: int) -> dict[str, Any]:
    """Return the reel as JSON. Lengths are in metres, from the view's lower left corner.

    ``poses`` has x, y and heading for each frame and seat, as 16-bit shares of the view's width,
    its height and a turn. Frames are as recorded, or an even choice of ``most_frames`` of them.
    """
    filmed = bool(footage.snapshots)
    steps, poses = (_from_snapshots if filmed else _from_votes)(footage, most_frames)
    present = (np.abs(poses) < _FARTHEST).all(axis=2)
    poses[~present] = 0
    corner, size = _view(footage.floor if filmed else None, poses[present][:, :2])
    shares = np.dstack([(poses[..., :2] - corner) / size, poses[..., 2] / (2 * np.pi) % 1])
    packed = np.rint(shares.clip(0, 1) * (_ABSENT - 1)).astype("<u2")
    packed[~present, 0] = _ABSENT
    last = footage.snapshots[-1] if filmed else None
    return {
        "robots": footage.team.robots,
        "end": footage.steps,
        "size": size.tolist(),
        "floor": _floor(footage.floor) if filmed and footage.floor else None,
        "headings": filmed,
        "radius": _length(last.body_radius) if last else 0,
        "radio": _length(last.radio_range) if last else 0,
        "steps": steps,
        "poses": _text(packed),
        "changes": [spread(changes, most_frames) for changes in footage.changes()],
    }


def _from_snapshots(footage: Footage, most: int) -> tuple[list[int], Floats]:
    seats = {robot: seat for seat, robot in enumerate(footage.team.robots)}
    states = spread(list({state.step: state for state in footage.snapshots}.values()), most)
    # Strangers go to a spare seat, which is cut off.
    poses = np.full((len(states), len(seats) + 1, 3), np.nan)
    for frame, state in zip(poses, states, strict=True):
        taken = [seats.get(robot, -1) for robot in state.robots]
        frame[taken] = np.column_stack([state.x, state.y, state.heading])
    return [int(state.step) for state in states], poses[:, :-1]


def _from_votes(footage: Footage, most: int) -> tuple[list[int], Floats]:
    """Place each robot on the straight line between its votes, from the first one on."""
    tracks = {
        robot: np.array([(vote.step, vote.x, vote.y) for vote in votes if vote.has_pose])
        for robot, votes in footage.votes.items()
        if any(vote.has_pose for vote in votes)
    }
    steps = spread(sorted({int(step) for track in tracks.values() for step in track[:, 0]}), most)
    poses = np.full((len(steps), len(footage.team.robots), 3), np.nan)
    lost = footage.lost()
    for seat, robot in enumerate(footage.team.robots):
        if robot in tracks:
            at, *place = tracks[robot].T
            after = np.nan if robot in lost else None
            moved = [np.interp(steps, at, values, left=np.nan, right=after) for values in place]
            poses[:, seat] = np.column_stack([*moved, np.zeros(len(steps))])
    return steps, poses


def _view(floor: Any, places: Floats) -> tuple[Floats, Floats]:
    """Return the corner and size of the floor, or else of a square around all places."""
    if floor:
        return np.zeros(2), np.array([floor.width, floor.height]) * floor.tile_size
    if not len(places):
        return np.zeros(2), np.ones(2)
    low, high = places.min(axis=0), places.max(axis=0)
    side = max(1.15 * (high - low).max(), 1.0)
    return (low + high - side) / 2, np.full(2, side)


def _floor(floor: Any) -> dict[str, Any]:
    """Return a bit for each tile, top row first. A huge floor is sampled."""
    stride = -(-max(floor.width, floor.height) // _MOST_TILES)
    tiles = np.reshape(floor.tiles, (floor.height, floor.width))[::-stride, ::stride] > 0
    return {"rows": len(tiles), "columns": tiles.shape[1], "tiles": _text(np.packbits(tiles))}


def _length(metres: float) -> float:
    return round(float(metres), 4) if 0 < metres < _FARTHEST else 0


def _text(array: NDArray[Any]) -> str:
    return b64encode(array.tobytes()).decode()
