"""How many measurements a good plan takes: chosen by `measure_next`, or spread evenly.

Each seed draws six zones with USL curves, measures each at five team sizes with 10% noise, and then
adds three measurements at a time. The loss is the share of the best true throughput that the plan
misses. The first five measurements of each zone count for both ways. The script also times `auto`.
"""

import argparse
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The seeds are what runs in parallel.

import numpy as np

from swarmsplit import USL, Jury, allocate
from swarmsplit.allocation import score
from swarmsplit.fitting import fit
from swarmsplit.mission.mission import CurveSource, Mission, Task
from swarmsplit.mission.planning import plan_mission
from swarmsplit.mission.uncertainty import uncertainty

ZONES, ROBOTS, LARGEST, NOISE, BATCH, MOST = 6, 40, 24, 0.1, 3, 246
FIRST = [1, 6, 12, 18, 24]
EVENLY = [3, 15, 9, 21, *FIRST]
SAVING_TARGET, COST_TARGET = 1 / 3, 5


def losses(is_guided, seed):
    """Return the plan's loss after each batch of measurements, from the first 30 to `MOST`."""
    random = np.random.default_rng(seed)
    drawn = random.uniform((0.02, 0.001, 8), (0.15, 0.01, 30), (ZONES, 3))
    truth = [USL(alpha, beta, k=k) for alpha, beta, k in drawn]
    best = allocate(truth, ROBOTS, max_robots=LARGEST, objective="sum").performance
    rows, tasks, found = [[] for _ in truth], [None] * ZONES, []

    def measure(zone, sizes):
        rows[zone] += [(n, truth[zone].performance(n) * random.normal(1, NOISE)) for n in sizes]
        fitted = fit(*zip(*rows[zone], strict=True), curve="usl")
        source = CurveSource(fitted.measured, fitted)
        tasks[zone] = Task(str(zone), fitted.curve, max_robots=LARGEST, source=source)

    for zone in range(ZONES):
        measure(zone, FIRST)
    for step in range((MOST - ZONES * len(FIRST)) // BATCH + 1):
        plan = plan_mission(Mission(ROBOTS, tuple(tasks), objective="sum"))
        found.append(1 - score(truth, plan.totals.teams, objective="sum")[0] / best)
        zone, size = step % ZONES, EVENLY[step // ZONES % len(EVENLY)]
        if is_guided:
            zone, size = uncertainty(tasks, plan, resamples=60).measure_next
        measure(zone, [size] * BATCH)
    return found


def report_saving(seeds):
    with ProcessPoolExecutor() as pool:
        even, guided = (
            np.mean(list(pool.map(partial(losses, is_guided), range(seeds))), axis=0)
            for is_guided in (False, True)
        )
    first = ZONES * len(FIRST)
    print(f"{'measurements':>12}{'evenly':>10}{'measure_next':>14}   (mean loss, {seeds} seeds)")
    for step in range(0, len(even), 9):
        print(f"{first + BATCH * step:>12}{even[step]:>10.3%}{guided[step]:>14.3%}")
    # The loss moves in jumps, so each figure is averaged over six batches either side.
    even, guided = (np.convolve(each, np.ones(13) / 13, "valid") for each in (even, guided))
    counts = first + BATCH * (6 + np.arange(len(even)))
    needed = counts[min(max(np.flatnonzero(guided > even[-1]), default=-1) + 1, len(even) - 1)]
    saving = 1 - needed / counts[-1]
    print(
        f"A loss of {even[-1]:.3%} takes {counts[-1]} measurements evenly, "
        f"and {needed} by measure_next: {saving:.0%} fewer"
    )
    return saving >= SAVING_TARGET


def report_cost():
    sizes = np.arange(1, 20_001)
    wins = np.random.default_rng(0).binomial(50, Jury(0.505).performance(sizes))

    def seconds(curve):
        start = time.process_time()
        fit(sizes, trials=50, successes=wins, curve=curve)
        return time.process_time() - start

    jury, auto = (min(seconds(curve) for _ in range(3)) for curve in ("jury", "auto"))
    print(f"Counts at 20,000 sizes: auto takes {auto:.2f} s, {auto / jury:.1f} times jury alone")
    return auto / jury <= COST_TARGET


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=48)
    sys.exit(not all([report_cost(), report_saving(parser.parse_args().seeds)]))
