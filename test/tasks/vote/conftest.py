"""An arena in plain NumPy, from textbook geometry: the oracle for both engines."""

import numpy as np
import pytest

from swarmsplit.tasks.vote.belief import is_faulty
from swarmsplit.tasks.vote.model import RAY_ANGLES
from swarmsplit.tasks.vote.placement import place


class TextbookArena:
    """Every ray against every wall and disc, at every step."""

    def __init__(self, floor, robots, model, *, interference, seed):
        self.floor, self.model, self.radius = floor, model, model.radius(interference)
        self.poses = np.empty((robots, 3))
        place(self.poses, *floor.size, self.radius, seed)
        self.faulty = np.array([is_faulty(seed, seat, model.faulty) for seat in range(robots)])

    def sense(self):
        centres, angles = self.poses[:, :2], self.poses[:, 2:] + RAY_ANGLES
        directions = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
        starts = centres[:, None] + self.radius * directions
        ranges = ((np.where(directions > 0, self.floor.size, 0) - starts) / directions).min(axis=-1)
        if self.radius:
            offsets = centres - starts[:, :, None]
            along = np.einsum("srok,srk->sro", offsets, directions)
            half_chord_squared = self.radius**2 - (offsets**2).sum(axis=-1) + along**2
            half_chord = np.sqrt(np.abs(half_chord_squared))
            others = ~np.eye(len(centres), dtype=bool)[:, None]
            hit = (half_chord_squared > 0) & (along + half_chord > 0) & others
            ranges = np.minimum(ranges, np.where(hit, along - half_chord, np.inf).min(axis=-1))
        x, y = centres.astype(int).T
        on_white = self.floor.tiles[y, x]
        on_white[np.flatnonzero(self.faulty)] = self.floor.tiles.mean() < 0.5
        return np.where(ranges < self.model.sensor_range, ranges, np.inf), on_white

    def step(self, forward, turn):
        headings = self.poses[:, 2]
        self.poses += np.transpose([forward * np.cos(headings), forward * np.sin(headings), turn])

    def neighbours(self):
        distances = np.linalg.norm(self.poses[:, None, :2] - self.poses[:, :2], axis=-1)
        return (distances <= self.model.radio_range) & ~np.eye(len(distances), dtype=bool)


@pytest.fixture
def textbook_arena():
    return TextbookArena


@pytest.fixture(autouse=True)
def private_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
