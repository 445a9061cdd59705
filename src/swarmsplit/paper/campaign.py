"""The simulations behind the paper's results: which sweeps, how many trials, and running them."""

import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from swarmsplit.curves.curve import Floats
from swarmsplit.files.text import Notify, ignore
from swarmsplit.paper.published import CHECKERBOARDS, CONTROLLERS, WORLDS
from swarmsplit.sim.checkpoint import Checkpoint
from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.sweep import Sweep, SweepResult
from swarmsplit.tasks.random_numbers import branch
from swarmsplit.tasks.vote.tally import individual_accuracy

LARGER_ARENA = (72, 72)


class Series(NamedTuple):
    """One measured curve."""

    world: str
    controller: str = "centralized"
    variant: Literal["plain", "fixed_floor", "interference", "larger_arena"] = "plain"


def on_one_floor(world: str, controller: str = "centralized") -> Series:
    """Return the series whose trials all share one floor, as a patterned world's always do."""
    return Series(world, controller, "fixed_floor" if WORLDS[world].redrawn else "plain")


def every_series() -> Iterator[Series]:
    """Yield the paper's main campaign, then what is varied on its checkerboards."""
    for world, controller in product(WORLDS, CONTROLLERS):
        yield Series(world, controller)
    for world in CHECKERBOARDS:
        yield Series(world, variant="larger_arena")
    for world, controller in product(CHECKERBOARDS, CONTROLLERS):
        yield Series(world, controller, "fixed_floor")
        yield Series(world, controller, "interference")


@dataclass(frozen=True)
class Effort:
    """The team sizes, and the trials at each. Series that a criterion rests on get the most."""

    sizes: Sequence[int]
    centralized: int
    centralized_with_interference: int
    decentralized_on_one_floor: int
    others: int

    def trials(self, series: Series) -> int:
        """Return the trials at each size of this series."""
        if series.controller == "centralized":
            crowded = series.variant == "interference"
            return self.centralized_with_interference if crowded else self.centralized
        if series == on_one_floor(series.world, "decentralized"):
            return self.decentralized_on_one_floor
        return self.others


FULL = Effort(range(1, 30), 4000, 2000, 1000, 250)
QUICK = Effort(range(1, 30, 4), 200, 100, 50, 20)


def sweep_of(series: Series, effort: Effort, seed: int) -> Sweep:
    """Return the sweep of a series. No two share random numbers; a world has one fixed floor."""
    world = WORLDS[series.world]
    if series.variant == "fixed_floor":
        world = replace(world, seed=_named_seed(seed, series.world))
    elif series.variant == "larger_arena":
        world = replace(world, size=LARGER_ARENA)
    return Sweep(
        world,
        series.controller,
        effort.sizes,
        effort.trials(series),
        interference=series.variant == "interference",
        seed=_named_seed(seed, " ".join(series)),
    )


def _named_seed(seed: int, name: str) -> int:
    # Below 2⁴⁸, so that a spreadsheet or a JSON reader keeps every digit.
    return branch(seed, zlib.crc32(name.encode())) >> 15


@dataclass(frozen=True)
class Campaign:
    """Sweeps, and what came of them."""

    sweeps: Mapping[Series, Sweep]
    results: Mapping[Series, SweepResult]

    def sizes(self, series: Series) -> Floats:
        """Return the team sizes of a series."""
        return np.array(self.sweeps[series].sizes, dtype=float)

    def accuracy(self, series: Series) -> Floats:
        """Return the team's accuracy at each of those sizes."""
        return np.array([tally.accuracy for tally in self.results[series].tallies])

    def p(self, series: Series) -> float:
        """Return the accuracy of one robot, from the same floors' centralized trials."""
        return individual_accuracy(self.results[series._replace(controller="centralized")].tallies)


def run_campaign(
    sweeps: Mapping[Series, Sweep],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Series, int, int], None] = lambda series, robots, trials: None,
    notify: Notify = ignore,
) -> Campaign:
    """Run what the sweeps still lack. Their progress is kept until :func:`forget` is called."""
    results = {}
    for series, sweep in sweeps.items():
        checkpoint = Checkpoint(sweep, notify)
        result = checkpoint.load()
        if result and all(tally.trials == sweep.trials for tally in result.tallies):
            for tally in result.tallies:
                progress(series, tally.robots, tally.trials)
        else:
            result = run_sweep(
                sweep,
                workers=workers,
                scheduler=scheduler,
                checkpoint=checkpoint,
                progress=partial(progress, series),
                notify=notify,
            )
            checkpoint.save(result)
        results[series] = result
    return Campaign(sweeps, results)


def forget(campaign: Campaign) -> None:
    """Discard the saved progress, once the results are safe."""
    for sweep in campaign.sweeps.values():
        Checkpoint(sweep, ignore).discard()
