"""The paper's allocation experiments, with our allocator and the accuracies that we measured."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from swarmsplit.allocation import allocate
from swarmsplit.curves import Curve, Jury
from swarmsplit.curves.curve import Floats
from swarmsplit.paper import published

Teams = NDArray[np.int64]
"""A row for each way to split a fleet, and a column for each task."""

_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Landscape:
    """Every way to split a fleet among a few juries, and the allocator's choice."""

    worlds: tuple[str, ...]
    robots: int
    splits: Teams
    performance: Floats
    chosen: tuple[int, ...]
    """A robot that no jury can use is added to the first team, where it changes nothing."""

    @classmethod
    def of(cls, worlds: tuple[str, ...], p: Mapping[str, float], robots: int) -> "Landscape":
        curves = [Jury(p[world]) for world in worlds]
        cuts = np.array(list(combinations(range(1, robots), len(curves) - 1)))
        splits = np.diff(cuts, prepend=0, append=robots)
        each = [curve.performance(teams) for curve, teams in zip(curves, splits.T, strict=True)]
        plan = allocate(curves, robots)
        chosen = (plan.teams[0] + plan.idle, *plan.teams[1:])
        return cls(worlds, robots, splits, np.prod(each, axis=0), chosen)

    @property
    def best(self) -> NDArray[np.bool_]:
        """Which splits no other beats."""
        return self.performance >= self.performance.max() * (1 - _ROUNDING)

    @property
    def allocator_is_best(self) -> bool:
        """Whether the allocator chose one of those."""
        return list(self.chosen) in self.splits[self.best].tolist()


@dataclass(frozen=True, eq=False)
class GrowingFleet:
    """The best teams for the same tasks, as the fleet grows."""

    tasks: Mapping[str, Curve]
    fleets: NDArray[np.int64]
    teams: Teams

    @classmethod
    def of(cls, tasks: Mapping[str, Curve], fleets: Sequence[int]) -> "GrowingFleet":
        teams = [allocate(tasks.values(), robots).teams for robots in fleets]
        return cls(tasks, np.array(fleets), np.array(teams))

    @property
    def idle(self) -> NDArray[np.int64]:
        """The robots of each fleet that have no task."""
        return self.fleets - self.teams.sum(axis=1)


@dataclass(frozen=True)
class Allocations:
    """Figs. 8 to 11."""

    pairs: tuple[Landscape, ...]
    triples: tuple[Landscape, ...]
    trend: GrowingFleet
    stacks: Mapping[str, GrowingFleet]

    @classmethod
    def of(cls, p: Mapping[str, float], *, quick: bool = False) -> "Allocations":
        """Plan with the accuracy ``p`` of each world; if ``quick``, for fewer fleets of Fig. 11."""
        juries = {world: Jury(p[world]) for world in published.WORLDS}
        families: dict[str, Mapping[str, Curve]] = {
            "linear": {f"λ = {c.parameters[0]:g}": c for c in published.LINEAR_TASKS},
            "saturating": juries,
            "retrograde": {
                f"α = {c.alpha:g}, β = {c.beta:g}": c for c in published.RETROGRADE_TASKS
            },
        }
        fleets = published.STACK_FLEETS[:: 25 if quick else 1]
        return cls(
            pairs=tuple(Landscape.of(pair, p, published.PAIR_FLEET) for pair in published.PAIRS),
            triples=tuple(
                Landscape.of(triple, p, robots)
                for robots in published.TRIPLE_FLEETS
                for triple in published.TRIPLES
            ),
            trend=GrowingFleet.of(
                {w: juries[w] for w in published.TREND_TASKS}, published.TREND_FLEETS
            ),
            stacks={name: GrowingFleet.of(tasks, fleets) for name, tasks in families.items()},
        )


@dataclass(frozen=True)
class Statement:
    """A number in the paper's text on allocations, beside ours."""

    subject: str
    ours: int
    paper: int


def statements(allocations: Allocations) -> list[Statement]:
    """Return the numbers that the paper gives with Figs. 8, 9 and 11."""
    landscapes = allocations.pairs + allocations.triples
    optimal = sum(landscape.allocator_is_best for landscape in landscapes)
    linear, retrograde = allocations.stacks["linear"], allocations.stacks["retrograde"]
    leads = dict(zip(linear.fleets, linear.teams[:, 0] - linear.teams[:, -1], strict=True))
    deployed = int(retrograde.teams[-1].sum())
    return [
        Statement("Plans that equal exhaustive search", optimal, len(landscapes)),
        *(
            Statement(f"Linear, {robots:,} robots: first team minus last", int(leads[robots]), lead)
            for robots, lead in published.LINEAR_LEADS.items()
        ),
        Statement("Retrograde: most robots deployed", deployed, published.RETROGRADE_FLEET),
    ]
