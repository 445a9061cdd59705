"""Running a sweep: in parallel, in constant memory, and from where it last stopped."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing

from swarmsplit.files.text import Notify, ignore
from swarmsplit.machine import cores
from swarmsplit.sim.checkpoint import Checkpoint
from swarmsplit.sim.sweep import Sweep, SweepResult
from swarmsplit.sim.workers import Pending, Processes, Threads, Workers
from swarmsplit.tasks.tally import Tally

_SAVE_SECONDS = 1.0
_CHUNKS_AHEAD = 8  # for each worker, so that none idles behind a slow chunk


def run_sweep(
    sweep: Sweep,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: Checkpoint | None = None,
    progress: Callable[[int, int], None] = lambda robots, trials: None,
    notify: Notify = ignore,
) -> SweepResult:
    """Run a sweep on ``workers`` cores (by default all), or on the Dask ``scheduler``'s cluster.

    The tallies do not depend on where it runs or on how often it was interrupted.
    ``progress(robots, trials)`` is told of trials as they finish, and first of those resumed.
    The caller discards the ``checkpoint`` once it has put the result to use.
    """
    earlier = checkpoint.load() if checkpoint else None
    if earlier:
        total = sweep.trials * len(sweep.sizes)
        notify(f"resuming: {earlier.trials:,} of {total:,} trials were done before")
    else:
        earlier = SweepResult(tuple(sweep.kind.tally_type(robots) for robots in sweep.sizes))
    tallies = {tally.robots: tally for tally in earlier.tallies}
    chunks = ((done.robots, trials) for done in earlier.tallies for trials in sweep.chunks(done))

    with closing(_start_workers(sweep, workers or cores(), scheduler, notify)) as pool:
        pool.warm_up()
        for tally in earlier.tallies:
            progress(tally.robots, tally.trials)
        start = saved = time.perf_counter()

        def so_far() -> SweepResult:
            seconds = earlier.seconds + time.perf_counter() - start
            return SweepResult(tuple(tallies.values()), seconds)

        try:
            for tally in _in_order(pool, chunks):
                tallies[tally.robots] += tally
                progress(tally.robots, tally.trials)
                if checkpoint and time.perf_counter() > saved + _SAVE_SECONDS:
                    checkpoint.save(so_far())
                    saved = time.perf_counter()
        except BaseException:
            if checkpoint:
                checkpoint.save(so_far())
            raise
        result = so_far()
    if checkpoint and saved > start:
        checkpoint.save(result)
    return result


def _start_workers(sweep: Sweep, count: int, scheduler: str | None, notify: Notify) -> Workers:
    if scheduler is not None:
        from swarmsplit.sim.cluster import Cluster

        return Cluster(sweep, scheduler, notify)
    count = min(count, sweep.trials * len(sweep.sizes))
    # The PyBullet loop is Python, which holds the GIL.
    return (Processes if sweep.engine == "bullet" and count > 1 else Threads)(sweep, count)


def _in_order(pool: Workers, chunks: Iterable[tuple[int, range]]) -> Iterator[Tally]:
    running: deque[Pending] = deque()
    for robots, trials in chunks:
        running.append(pool.submit(robots, trials))
        while len(running) > _CHUNKS_AHEAD * pool.count:
            yield running.popleft()()
    while running:
        yield running.popleft()()
