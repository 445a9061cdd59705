"""How well a fleet with good and noisy sensors learns, over 100 rounds on the batch engine.

A figure is a plan's true performance, as a share of the best for the true accuracies. Those are
measured on lone robots. Exit status 1 if the learned plans miss 97% on average.
"""

import json
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from swarmsplit import MixedJury
from swarmsplit.bringup.batch_run import run_batch
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.mission.planning import plan_mission
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.tasks.vote.engine.trials import run_trials

SEEDS, TRIALS = 40, 40_000
FILLS = {"hard": 0.53, "fair": 0.56, "easy": 0.62, "plain": 0.75}
MISSION = {
    "robots": {"noisy": {"count": 20, "sensor_error": 0.3}, "good": 10},
    "rounds": 100,
    "tasks": [
        {
            "name": name,
            "curve": {"type": "jury", "p": 0.6},
            "world": {"pattern": "checkerboard", "fill": fill},
            "skill": {"noisy": int(name != "fair")},
        }
        for name, fill in FILLS.items()
    ],
}


def with_true_accuracies(mission: Mission) -> Mission:
    tasks, seeds = [], np.arange(TRIALS)
    for task in mission.tasks:
        accuracies = {}
        for kind in mission.types:
            model = replace(mission.model, sensor_error=kind.sensor_error or 0.0)
            alone = run_trials(task.world, "centralized", 1, False, model, seeds)
            accuracies[kind.name] = float(np.mean(alone.decisions == task.world.truth))
        tasks.append(replace(task, curve=MixedJury(accuracies)))
    return replace(mission, tasks=tuple(tasks))


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, "mission.json")).write_text(json.dumps(MISSION))
        mission = load_mission(path)
        best = plan_mission(truth := with_true_accuracies(mission))
        for task in truth.tasks:
            print(task.name, {kind: round(p, 3) for kind, p in task.curve.p.items()})

        def share(believed: Mission) -> float:
            return best.problem.score(plan_mission(believed).teams)[0] / best.totals.performance

        shares = []
        for seed in range(SEEDS):
            seeded = replace(mission, seed=seed)
            folder = RunFolder.create(Path(scratch, str(seed)), seeded)
            run_batch(seeded, folder, lambda _: None)
            shares.append(share(load_mission(folder.path / "refitted.yaml")))
    error = np.std(shares, ddof=1) / np.sqrt(SEEDS)
    print(f"never refitted {share(mission):.1%}; learned {np.mean(shares):.1%} ± {error:.1%}")
    print(f"worst seed {min(shares):.1%}; {np.sum(np.array(shares) >= 0.97)} of {SEEDS} reach 97%")
    return 0 if np.mean(shares) >= 0.97 else 1


if __name__ == "__main__":
    sys.exit(main())
