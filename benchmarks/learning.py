"""How close learning comes to the best plan for the true curves, starting from p = 0.6 everywhere.

Every round goes through the Learner and allocate. The teams are Condorcet juries, drawn with each
task's true p. A plan's share is its true performance over that of the best plan.
"""

import argparse
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The seeds are what runs in parallel.

import numpy as np

from swarmsplit.allocation import allocate, score
from swarmsplit.curves import Jury
from swarmsplit.learning.learner import Learner
from swarmsplit.mission.mission import Learning, Mission, Task
from swarmsplit.records.rounds import Outcome
from swarmsplit.tasks.vote.opinion import Opinion

GUESS = Jury(0.6)
GROWTH_TARGET = 1.5


@dataclass(frozen=True)
class Case:
    name: str
    accuracies: tuple[float, ...]
    robots: int
    rounds: int
    target: float

    def share(self, curves):
        """Return the share of the plan that is made with ``curves``."""
        truth = [Jury(p) for p in self.accuracies]
        teams = allocate(curves, self.robots).teams
        return score(truth, teams)[0] / allocate(truth, self.robots).performance


FLOORS = (0.8069, 0.7454, 0.6603, 0.6017, 0.5361, 0.5698, 0.5402, 0.5177)
CASES = (
    Case("The paper's eight floors", FLOORS, robots=150, rounds=100, target=0.975),
    Case("Four easy tasks, two hard", (0.95, 0.95, 0.9, 0.9, 0.62, 0.6), 66, 30, target=0.97),
)


def jury_outcome(rng, round, name, size, p):
    right = int(rng.binomial(size, p))
    wins = right + rng.uniform(-0.5, 0.5) > size / 2
    opinions = (Opinion.WHITE,) * right + (Opinion.BLACK,) * (size - right)
    decision = Opinion.WHITE if wins else Opinion.BLACK
    return Outcome(round, name, size, decision, Opinion.WHITE, first_opinions=opinions)


def rounds(case, ground_truth, seed):
    """Yield each round's teams, the estimates after it, and the CPU seconds spent on learning."""
    rng = np.random.default_rng(seed)
    tasks = tuple(Task(f"task {number}", GUESS) for number in range(len(case.accuracies)))
    learning = Learning(ground_truth=ground_truth)
    learner = Learner(Mission(case.robots, tasks, seed=seed, learning=learning))
    curves = [task.curve for task in tasks]
    for round in range(1, case.rounds + 1):
        teams = allocate(curves, case.robots).teams
        outcomes = [
            jury_outcome(rng, round, task.name, size, p)
            for task, size, p in zip(tasks, teams, case.accuracies, strict=True)
        ]
        start = time.process_time()
        for task, outcome in zip(tasks, outcomes, strict=True):
            learner.observe(task, outcome)
        estimates = learner.refit(round, tasks).estimates
        yield teams, estimates, time.process_time() - start
        curves = [estimate.next_curve for estimate in estimates]


def shares(case, ground_truth, seed):
    """Return the shares of the best estimates' plan, the next plan, and all deployed plans."""
    deployed, estimates, _ = zip(*rounds(case, ground_truth, seed), strict=True)
    truth = [Jury(p) for p in case.accuracies]
    along = np.mean([score(truth, teams)[0] for teams in deployed])
    return (
        case.share([estimate.curve for estimate in estimates[-1]]),
        case.share([estimate.next_curve for estimate in estimates[-1]]),
        along / allocate(truth, case.robots).performance,
    )


def report(case, seeds, pool):
    """Print the case's rows, and return whether it met its target."""
    print(f"\n{case.name}: {case.robots} robots, {case.rounds} rounds, {seeds} seeds")
    columns = ("best estimates", "next plan", "all plans deployed", "worst seed")
    print(f"{'':24}" + "".join(f"{column:>20}" for column in columns))
    print(f"{'never refitted':24}" + f"{case.share([GUESS] * len(case.accuracies)):>20.2%}" * 4)
    learned = {}
    for label, ground_truth in (("learned", True), ("without ground truth", False)):
        found = np.array(list(pool.map(partial(shares, case, ground_truth), range(seeds))))
        means, errors = found.mean(axis=0), found.std(axis=0, ddof=1) / np.sqrt(seeds)
        cells = [f"{mean:.2%} ± {error:.2%}" for mean, error in zip(means, errors, strict=True)]
        cells.append(f"{found[:, 0].min():.2%}")
        print(f"{label:24}" + "".join(f"{cell:>20}" for cell in cells), flush=True)
        learned[ground_truth] = means[0]
    met = learned[True] >= case.target
    print(f"target for learned, best estimates: {case.target:.1%}: {'met' if met else 'MISSED'}")
    return met


def report_cost():
    """Print what a round of a large fleet costs, and return whether that stays the same."""
    case = Case("", tuple(np.linspace(0.55, 0.85, 50)), robots=1000, rounds=60, target=0)
    seconds = [spent for _, _, spent in rounds(case, True, 0)]
    early, late = np.median(seconds[:15]), np.median(seconds[-15:])
    print(f"\n50 tasks, 1,000 robots: {1000 * late:.0f} ms of CPU to observe and refit a round")
    print(
        f"last 15 of 60 rounds over first 15: {late / early:.2f} (target: {GROWTH_TARGET} or less)"
    )
    return late / early <= GROWTH_TARGET


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100, help="seeds 0, 1, ... (default: 100)")
    parser.add_argument("--workers", type=int, help="processes (default: one a core)")
    arguments = parser.parse_args()
    if arguments.seeds < 2 or (arguments.workers is not None and arguments.workers < 1):
        parser.error("it takes at least 2 seeds and 1 worker")
    print("Shares of the best plan's true performance: mean ± standard error over the seeds")
    with ProcessPoolExecutor(arguments.workers) as pool:
        met = [report(case, arguments.seeds, pool) for case in CASES]
    return 0 if all([*met, report_cost()]) else 1


if __name__ == "__main__":
    sys.exit(main())
