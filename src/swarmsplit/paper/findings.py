"""All that a campaign shows, and whether it meets our criteria for matching the paper."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from swarmsplit.curves.curve import Floats
from swarmsplit.paper.allocations import Allocations
from swarmsplit.paper.campaign import Campaign, Series
from swarmsplit.paper.comparisons import (
    FixedFloor,
    IndividualAccuracy,
    InterferenceFit,
    RedrawnFloors,
    rms,
)
from swarmsplit.paper.published import CHECKERBOARDS, CONTROLLERS, WORLDS


@dataclass(frozen=True)
class Criterion:
    """A figure of ours, and its bounds."""

    name: str
    description: str
    value: float
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        """Whether the figure lies within its bounds."""
        above = self.at_least is None or self.value >= self.at_least
        return above and (self.at_most is None or self.value <= self.at_most)


def judge(campaign: Campaign) -> tuple[Criterion, ...]:
    """Return every criterion. One that holds for each floor is judged on the worst."""
    return (*_individuals(campaign), *_juries(campaign), *_interference(campaign))


def mean_with_interference(campaign: Campaign) -> tuple[Floats, Floats]:
    """Return the team sizes, and the centralized accuracy averaged over the five fills."""
    crowded = [Series(world, variant="interference") for world in CHECKERBOARDS]
    return campaign.sizes(crowded[0]), np.mean([campaign.accuracy(s) for s in crowded], axis=0)


def _individuals(campaign: Campaign) -> list[Criterion]:
    errors = [abs(IndividualAccuracy.of(campaign, world).difference) for world in WORLDS]
    return [
        Criterion("table_1_rmse", "Table I: RMSE", rms(errors), at_most=0.025),
        Criterion("table_1_worst", "Table I: largest error", max(errors), at_most=0.045),
    ]


def _juries(campaign: Campaign) -> list[Criterion]:
    fixed = [
        Criterion(
            f"fixed_floor_{controller}",
            f"Fixed floor, {controller}: worst RMSE",
            max(FixedFloor.of(campaign, world, controller).rmse for world in WORLDS),
            at_most=bound,
        )
        for controller, bound in (("centralized", 0.02), ("decentralized", 0.05))
    ]
    worst = max(RedrawnFloors.of(campaign, Series(world)).fitted_rmse for world in CHECKERBOARDS)
    description = "Redrawn floors, correlated jury: worst RMSE"
    return [*fixed, Criterion("redrawn_floors", description, worst, at_most=0.02)]


def _interference(campaign: Campaign) -> list[Criterion]:
    error = rms([InterferenceFit.of(campaign, world).rmse_to_paper for world in CHECKERBOARDS])
    sizes, mean = mean_with_interference(campaign)
    peak, drop = int(sizes[mean.argmax()]), float(mean.max() - mean[-1])
    return [
        Criterion("table_2_rmse", "Interference: RMSE against Table II", error, at_most=0.045),
        Criterion("peak", "Interference: robots at the peak", peak, at_least=9, at_most=25),
        Criterion("drop", f"Interference: drop at {sizes[-1]:.0f} robots", drop, at_least=0.015),
    ]


@dataclass(frozen=True)
class Findings:
    """A campaign, and what follows from it."""

    campaign: Campaign
    seed: int
    quick: bool
    criteria: tuple[Criterion, ...]
    table_1: list[IndividualAccuracy]
    table_2: list[InterferenceFit]
    fixed_floors: list[FixedFloor]
    redrawn_floors: list[RedrawnFloors]
    larger_arena: list[RedrawnFloors]
    allocations: Allocations

    @classmethod
    def of(cls, campaign: Campaign, *, seed: int, quick: bool) -> "Findings":
        table_1 = [IndividualAccuracy.of(campaign, world) for world in WORLDS]
        larger = [Series(world, variant="larger_arena") for world in CHECKERBOARDS]
        return cls(
            campaign=campaign,
            seed=seed,
            quick=quick,
            criteria=judge(campaign),
            table_1=table_1,
            table_2=[InterferenceFit.of(campaign, world) for world in CHECKERBOARDS],
            fixed_floors=[FixedFloor.of(campaign, *case) for case in product(WORLDS, CONTROLLERS)],
            redrawn_floors=[RedrawnFloors.of(campaign, Series(world)) for world in CHECKERBOARDS],
            larger_arena=[RedrawnFloors.of(campaign, series) for series in larger],
            allocations=Allocations.of({row.world: row.p for row in table_1}, quick=quick),
        )
