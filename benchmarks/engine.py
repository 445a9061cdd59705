"""The batch engine: against a bare PyBullet loop, on two cores, in larger teams, and its memory.

Each figure is the median of ratios between runs that follow each other. One-core runs are timed
in CPU seconds; the two-core figure needs an idle machine. Exit status 1 on a miss.
"""

import statistics
import subprocess
import sys
import time
from dataclasses import replace

from bare_bullet import robot_steps_per_second

from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.controllers import CONTROLLERS
from swarmsplit.tasks.vote.world import World

RUNS = 9
TEAM = Sweep(World(), "centralized", [29], 2000)
CROWD = replace(TEAM, trials=500, interference=True)
PEAK_MEMORY = """
import resource, sys
from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.world import World
run_sweep(Sweep(World(), "centralized", [3], int(sys.argv[1])))
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def on_one_core(sweep: Sweep) -> tuple[float, float]:
    """Return the robot-steps a second, and the seconds a trial."""
    start = time.process_time()
    result = run_sweep(sweep, workers=1)
    seconds = time.process_time() - start
    return result.robot_steps / seconds, seconds / result.trials


def against_bullet(sweep: Sweep) -> tuple[float, str]:
    pairs = [(on_one_core(sweep)[0], robot_steps_per_second(29, 0.2)) for _ in range(RUNS)]
    batch, bullet = map(statistics.median, zip(*pairs, strict=True))
    rates = f"{batch / 1e6:.0f} million against {bullet:,.0f} robot-steps a second"
    return statistics.median(ours / theirs for ours, theirs in pairs), rates


def on_two_cores(sweep: Sweep) -> float:
    sweep = replace(sweep, trials=3 * sweep.trials)
    return statistics.median(
        run_sweep(sweep, workers=1).seconds / run_sweep(sweep, workers=2).seconds
        for _ in range(RUNS)
    )


def at_ten_times_the_robots(sweep: Sweep) -> float:
    large = replace(sweep, world=World(size=(114, 114)), sizes=[290], trials=sweep.trials // 10)
    return statistics.median(on_one_core(large)[1] / on_one_core(sweep)[1] for _ in range(RUNS))


def peak_memory(trials: int) -> int:
    command = [sys.executable, "-c", PEAK_MEMORY, str(trials)]
    return int(subprocess.run(command, check=True, capture_output=True, timeout=600).stdout)


def show(name: str, ratio: float, sign: str, target: float, remark: str = "") -> bool:
    met = ratio >= target if sign == ">=" else ratio <= target
    verdict = f"target {sign} {target:,g}x"
    print(f"{name:<46}{ratio:>10,.2f}x   {verdict:<18}{'met' if met else 'MISSED':<8}{remark}")
    return met


def main() -> int:
    run_sweep(replace(TEAM, trials=1))  # compile
    met = []
    for sweep, kind, target in ((CROWD, "with", 800), (TEAM, "without", 2500)):
        print(f"29 robots, {kind} interference")
        ratio, rates = against_bullet(sweep)
        met.append(show("  centralized, against PyBullet", ratio, ">=", target, rates))
        for controller in [name for name in CONTROLLERS if name != sweep.controller]:
            other = replace(sweep, controller=controller, trials=sweep.trials // 10)
            ratio, rates = against_bullet(other)
            print(f"{f'  {controller}, against PyBullet':<46}{ratio:>10,.2f}x{'':<29}{rates}")
        met.append(show("  two cores against one", on_two_cores(sweep), ">=", 1.7))
        ratio = at_ten_times_the_robots(sweep)
        met.append(show("  cost of 290 robots at the same density", ratio, "<=", 15))
    growth = peak_memory(1_000_000) / peak_memory(10_000)
    met.append(show("peak memory, 1,000,000 trials against 10,000", growth, "<=", 1.05))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
