"""All that a campaign shows, worked out once for the tables, the figures and the terminal."""

from dataclasses import dataclass
from itertools import product

from swarmsplit.report.paper.allocations import Allocations
from swarmsplit.report.paper.campaign import Campaign, Series
from swarmsplit.report.paper.comparisons import (
    FixedFloor,
    IndividualAccuracy,
    InterferenceFit,
    RedrawnFloors,
)
from swarmsplit.report.paper.criteria import Criterion, judge
from swarmsplit.report.paper.published import CHECKERBOARDS, CONTROLLERS, WORLDS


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
