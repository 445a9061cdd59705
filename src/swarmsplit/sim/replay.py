"""A sweep keeps only totals. Its seeds give any of its trials again, in more detail."""

from collections.abc import Iterator

from swarmsplit.errors import InputError
from swarmsplit.sim.study import Study
from swarmsplit.sim.sweep import Sweep, SweepResult
from swarmsplit.tasks.tracks import Tracks

MOST_TRIALS = 1_000_000


def check_listable(study: Study) -> None:
    trials = sum(sweep.trials * len(sweep.sizes) for sweep in study.sweeps)
    if trials > MOST_TRIALS:
        raise InputError(
            f"a row for each trial would make {trials:,} rows, and the limit is {MOST_TRIALS:,}; "
            "take fewer trials or sizes"
        )


def trial_rows(sweep: Sweep, result: SweepResult) -> Iterator[dict[str, float]]:
    """Yield a row for each trial, and check that they add up to the ``result``."""
    for counted in result.tallies:
        robots = counted.robots
        total = sweep.kind.tally_type(robots)
        for numbers in sweep.chunks(total):
            trials = sweep.run(robots, numbers)
            total += sweep.kind.tally(robots, trials)
            for number, row in zip(numbers, sweep.kind.trial_rows(trials), strict=True):
                yield {"robots": robots, "trial": number + 1, **row}
        if total != counted:
            raise _not_repeatable(sweep)


def trial_tracks(sweep: Sweep, robots: int, trial: int) -> Tracks:
    """Return the tracks of one trial, whose number counts from 1."""
    if sweep.kind.prepare() != sweep.code:
        raise _not_repeatable(sweep)
    (seed,) = sweep.seeds(robots, range(trial - 1, trial))
    tracks = sweep.kind.tracks(robots, int(seed), sweep.engine)
    if sweep.code and tracks != sweep.kind.tracks(robots, int(seed), sweep.engine):
        raise _not_repeatable(sweep)
    return tracks


def _not_repeatable(sweep: Sweep) -> InputError:
    return InputError(
        f"the trials of {sweep.controller} cannot be repeated: its code has changed since, or it "
        "draws other random numbers than self.random(); simulate again"
    )
