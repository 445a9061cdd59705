"""One trial in PyBullet, as the batch engine has it: a warm-up, and work that never runs out."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from swarmsplit.tasks.tracks import Tracks, check_length
from swarmsplit.tasks.transport.arena.site_arena import SiteArena
from swarmsplit.tasks.transport.site import Point, Route
from swarmsplit.tasks.transport.trials import check_room, duration_of, warm_up_of


class BulletHaul(NamedTuple):
    throughput: NDArray[np.float64]
    ticks: int
    stalled_at: Point | None
    contacts: int
    rows: list[tuple[float, int, float, float, int]]
    """A robot has one whenever its velocity or its load changes."""

    def tracks(self) -> Tracks:
        return Tracks(*map(list, zip(*self.rows, strict=True)))  # type: ignore[arg-type]


def haul_in_bullet(
    routes: Sequence[Route], teams: Sequence[int], seed: int, *, tracked: bool = False
) -> BulletHaul:
    check_room(routes, teams)
    tasks, duration = np.repeat(np.arange(len(teams)), teams).tolist(), duration_of(routes)
    warm_up, arena = warm_up_of(routes, len(tasks)), SiteArena(routes, seed)
    with arena.bodies:
        arena.follow({str(seat): (task, 1.0) for seat, task in enumerate(tasks)})
        for seconds in (warm_up, duration):
            arena.begin(seconds, [None] * len(routes))
            before, rows = np.full((len(tasks), 3), np.nan), list[Any]()
            while not (arena.is_over or arena.stalled_at):
                places, loaded = arena.bodies.poses[:, :2], arena.loaded.copy()
                time = arena.step * arena.step_seconds
                arena.play()
                if tracked:
                    now = np.column_stack([arena.bodies.poses[:, :2] - places, loaded])
                    changed = np.flatnonzero(~(np.abs(now - before) < 1e-9).all(axis=1)).tolist()
                    rows += [(time, k + 1, *places[k].tolist(), int(loaded[k])) for k in changed]
                    check_length(len(rows))
                    before = now
        ends = zip(arena.bodies.poses.tolist(), arena.loaded.tolist(), strict=True)
        rows += [(duration, k, x, y, int(on)) for k, ((x, y, _), on) in enumerate(ends, 1)]
    throughput = arena.totals.delivered * routes[0].unit / duration
    return BulletHaul(throughput, arena.step, arena.stalled_at, arena.contacts, rows)
