"""The allocator against the paper's Algorithm 1, against itself at scale, and against a MILP.

Times are CPU seconds, the least of several interleaved runs. Exit status 1 if a target is missed.
"""

import heapq
import math
import sys
import time
import tracemalloc
from collections.abc import Callable

import numpy as np
from scipy import optimize, sparse

from swarmsplit import USL, Curve, Jury, Linear, Table, allocate

TASKS, MILLION, BILLION = 1000, 10**6, 10**9


def algorithm_1(accuracies: list[float], robots: int) -> tuple[int, ...]:
    """Hand out pairs from a heap, with the paper's recurrence for their gains."""
    variances = [p * (1 - p) for p in accuracies]
    pairs = [1] * len(accuracies)
    heap = [(-(2 * p - 1) * (1 - p), task) for task, p in enumerate(accuracies)]
    heapq.heapify(heap)
    for _ in range((robots - len(accuracies)) // 2):
        loss, task = heap[0]
        if loss >= 0:
            break
        k = pairs[task] = pairs[task] + 1
        heapq.heapreplace(heap, (2 * (2 - 1 / k) * variances[task] * loss / (1 - loss), task))
    return tuple(2 * k - 1 for k in pairs)


def milp_optimum(curves: list[Curve], robots: int) -> float:
    """Return the best log performance, from a binary variable for each task and team size."""
    largest = robots - len(curves) + 1
    sizes = [np.arange(1, min(curve.max_robots or largest, largest) + 1) for curve in curves]
    values = np.concatenate([c.log_performance(n) for c, n in zip(curves, sizes, strict=True)])
    one_each = sparse.block_diag([np.ones((1, len(n))) for n in sizes])
    result = optimize.milp(
        -1e6 * values,  # Scaled, because the solver stops at an absolute gap of 1e-6.
        constraints=[
            optimize.LinearConstraint(one_each, 1, 1),
            optimize.LinearConstraint(np.concatenate(sizes), 0, robots),
        ],
        integrality=np.ones(len(values)),
        bounds=optimize.Bounds(0, 1),
        options={"mip_rel_gap": 0, "time_limit": 300},
    )
    return float(values @ np.rint(result.x)) if result.success else math.nan


def seconds(*jobs: Callable[[], object], repeats: int) -> list[float]:
    least = [math.inf] * len(jobs)
    for _ in range(repeats):
        for place, job in enumerate(jobs):
            start = time.process_time()
            job()
            least[place] = min(least[place], time.process_time() - start)
    return least


def peak_bytes(curves: list[Curve], robots: int) -> int:
    tracemalloc.start()
    allocate(curves, robots)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def mixed(rng: np.random.Generator, tasks: int) -> list[Curve]:
    makers: list[Callable[[], Curve]] = [
        lambda: Jury(rng.uniform(0.52, 0.9)),
        lambda: Jury(rng.uniform(0.52, 0.9), rho=rng.uniform(0.01, 0.2)),
        lambda: USL(rng.uniform(0.3, 0.8), rng.uniform(0.0003, 0.002)),
        lambda: Linear(rng.uniform(0.9, 1)),
        lambda: Table(np.linspace(0.5, 0.9, 30) + rng.uniform(0, 0.05, 30)),
    ]
    return [makers[task % len(makers)]() for task in range(tasks)]


def check(label: str, found: str, target: str, met: bool) -> bool:
    print(f"{label:<46}{found:>12}   target {target:<12}{'met' if met else 'MISSED'}")
    return met


def scaling(rng: np.random.Generator) -> list[bool]:
    accuracies = rng.uniform(0.51, 0.9, 10 * TASKS).tolist()
    many: list[Curve] = [Jury(p) for p in accuracies]
    curves, accuracies = many[:TASKS], accuracies[:TASKS]
    heap, million, billion, tenfold = seconds(
        lambda: algorithm_1(accuracies, MILLION),
        lambda: allocate(curves, MILLION),
        lambda: allocate(curves, BILLION),
        lambda: allocate(many, 10 * MILLION),
        repeats=9,
    )
    memory, tenfold_memory = peak_bytes(curves, MILLION), peak_bytes(many, 10 * MILLION)
    same = algorithm_1(accuracies, MILLION) == allocate(curves, MILLION).teams
    print(f"1,000 juries, a million robots: Algorithm 1 {heap * 1e3:.0f} ms, ", end="")
    print(f"allocate {million * 1e3:.1f} ms and {memory / 1e6:.1f} MB")
    speed, growth = heap / million, billion / million
    longer, larger = tenfold / million, tenfold_memory / memory
    return [
        check("  the same teams as Algorithm 1", str(same), "True", same),
        check("  speed-up over Algorithm 1", f"{speed:.1f}x", ">= 20x", speed >= 20),
        check("  time for a billion robots", f"{growth:.2f}x", "<= 3x", growth <= 3),
        check(
            "  time for ten times the tasks and robots", f"{longer:.1f}x", "<= 12x", longer <= 12
        ),
        check("  memory for the same", f"{larger:.1f}x", "<= 12x", larger <= 12),
    ]


def against_milp(label: str, curves: list[Curve], robots: int) -> bool:
    start = time.process_time()
    optimum = milp_optimum(curves, robots)
    general = time.process_time() - start
    (own,) = seconds(lambda: allocate(curves, robots), repeats=5)
    gap = abs(allocate(curves, robots).log_performance - optimum)
    print(f"{len(curves)} {label}, {robots} robots: milp {general * 1e3:.0f} ms, ", end="")
    print(f"allocate {own * 1e3:.1f} ms")
    return check("  difference in log performance", f"{gap:.0e}", "<= 1e-9", gap <= 1e-9)


def main() -> int:
    rng = np.random.default_rng(0)
    results = scaling(rng)
    results.append(against_milp("juries", [Jury(p) for p in rng.uniform(0.51, 0.9, 20)], 400))
    results.append(against_milp("mixed tasks", mixed(rng, 20), 400))
    results.append(against_milp("mixed tasks", mixed(rng, 8), 150))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
