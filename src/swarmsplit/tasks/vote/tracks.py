"""A vote's tracks, from the steps at which a robot changed its motion or its opinion."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from swarmsplit.tasks.tracks import Tracks, check_length
from swarmsplit.tasks.vote.opinion import NONE, Opinion
from swarmsplit.tasks.vote.placement import Poses

Marks = NDArray[np.float64]
"""Rows of step, seat, x, y and opinion, in any order. The place or the opinion may be NaN."""

_SAME_VELOCITY = 1e-9


def tracks_of(marks: Marks) -> Tracks:
    """Return a row for each marked step of each robot. Its first and last marks have a place."""
    marks, rows = marks[np.lexsort((marks[:, 0], marks[:, 1]))], []
    for own in np.split(marks, np.flatnonzero(np.diff(marks[:, 1])) + 1):
        steps = np.unique(own[:, 0])
        placed, said = own[~np.isnan(own[:, 2])], own[~np.isnan(own[:, 4])]
        x, y = (np.interp(steps, placed[:, 0], placed[:, axis]) for axis in (2, 3))
        opinions = np.append(NONE, said[:, 4])[np.searchsorted(said[:, 0], steps, "right")]
        rows.append(np.column_stack([steps, np.full_like(steps, own[0, 1] + 1), x, y, opinions]))
    table = np.concatenate(rows)
    table = table[np.argsort(table[:, 0], kind="stable")]
    time, robot, held = table[:, [0, 1, 4]].astype(int).T.tolist()
    names = [opinion.name.lower() for opinion in Opinion]
    states = {"opinion": [names[opinion] for opinion in held]}
    return Tracks(time, robot, table[:, 2].tolist(), table[:, 3].tolist(), [0] * len(time), states)


class Follower:
    """Marks a trial that it is shown at every step."""

    def __init__(self, poses: Poses) -> None:
        self._step, self._rows = 0, 0
        self._places, self._opinions = poses[:, :2].copy(), np.full(len(poses), NONE)
        self._velocities = np.full_like(self._places, np.inf)
        self._changed = np.zeros(len(poses), np.bool_)
        self._marks: list[Marks] = []

    def see(self, poses: Poses, opinions: Sequence[int]) -> None:
        """Take the team as the next step leaves it. That tells who must be marked before it."""
        velocities = poses[:, :2] - self._places
        due = self._changed | (np.abs(velocities - self._velocities).max(axis=1) > _SAME_VELOCITY)
        self._mark(np.flatnonzero(due))
        self._velocities[due], self._changed = velocities[due], self._opinions != opinions
        self._places, self._opinions = poses[:, :2].copy(), np.array(opinions)
        self._step += 1

    def finish(self) -> Marks:
        self._mark(np.arange(len(self._places)))
        return np.concatenate(self._marks)

    def _mark(self, seats: NDArray[np.intp]) -> None:
        self._rows += len(seats)
        check_length(self._rows)
        if len(seats):
            about = np.full(len(seats), self._step), seats, self._places[seats]
            self._marks.append(np.column_stack([*about, self._opinions[seats]]))
