"""Our measurements beside the paper's tables and Condorcet's theorem. A class is a table's row."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from swarmsplit.curves import USL, Jury
from swarmsplit.curves.curve import Floats
from swarmsplit.fitting import fit
from swarmsplit.paper.campaign import Campaign, Series, on_one_floor
from swarmsplit.paper.published import TABLE_I, TABLE_II


def rms(values: ArrayLike) -> float:
    """Return the root mean square."""
    return float(np.sqrt(np.mean(np.square(values))))


def over_condorcet(campaign: Campaign, series: Series) -> Floats:
    """Return by how much each team beats a majority of independent votes."""
    return campaign.accuracy(series) - Jury(campaign.p(series)).performance(campaign.sizes(series))


@dataclass(frozen=True)
class IndividualAccuracy:
    """Table I."""

    world: str
    p: float
    paper_p: float
    difference: float

    @classmethod
    def of(cls, campaign: Campaign, world: str) -> "IndividualAccuracy":
        p = campaign.p(Series(world))
        return cls(world, p, TABLE_I[world], p - TABLE_I[world])


@dataclass(frozen=True)
class InterferenceFit:
    """Table II, for the centralized controller, by least squares as in the paper."""

    world: str
    alpha: float
    beta: float
    k: float
    rmse: float
    paper_alpha: float
    paper_beta: float
    paper_k: float
    paper_rmse: float
    rmse_to_paper: float
    """Of our measurements against the paper's curve."""

    @classmethod
    def of(cls, campaign: Campaign, world: str) -> "InterferenceFit":
        series = Series(world, variant="interference")
        sizes, accuracy = campaign.sizes(series), campaign.accuracy(series)
        ours = fit(sizes, accuracy, curve="usl")
        alpha, beta, k = (ours.parameters[name] for name in ("alpha", "beta", "k"))
        paper, paper_rmse = TABLE_II[world]
        theirs = paper.alpha, paper.beta, paper.k, paper_rmse
        gap = rms(accuracy - paper.performance(sizes))
        return cls(world, alpha, beta, k, ours.rmse, *theirs, gap)

    @property
    def curve(self) -> USL:
        return USL(self.alpha, self.beta, self.k)


@dataclass(frozen=True)
class FixedFloor:
    """One controller on one floor, against Condorcet's curve with that floor's own p."""

    world: str
    controller: str
    p: float
    rmse: float
    mean_difference: float

    @classmethod
    def of(cls, campaign: Campaign, world: str, controller: str) -> "FixedFloor":
        series = on_one_floor(world, controller)
        gaps = over_condorcet(campaign, series)
        return cls(world, controller, campaign.p(series), rms(gaps), float(gaps.mean()))


@dataclass(frozen=True)
class RedrawnFloors:
    """Centralized teams on a new floor in each trial, and the correlated jury that fits them."""

    world: str
    arena_width: int
    p: float
    largest_team_accuracy: float
    largest_team_shortfall: float
    """Below Condorcet's curve."""
    condorcet_rmse: float
    fitted_p: float
    fitted_rho: float
    fitted_rmse: float
    fitted_largest_error: float
    p_spread: float
    """The standard deviation of p between floors that the fit implies: √(ρ·p·(1 − p))."""

    @classmethod
    def of(cls, campaign: Campaign, series: Series) -> "RedrawnFloors":
        sizes, accuracy = campaign.sizes(series), campaign.accuracy(series)
        tallies = campaign.results[series].tallies
        jury = fit(
            sizes,
            trials=[tally.trials for tally in tallies],
            successes=[tally.correct for tally in tallies],
            curve="correlated_jury",
        )
        p, rho = jury.parameters["p"], jury.parameters["rho"]
        gaps = over_condorcet(campaign, series)
        return cls(
            world=series.world,
            arena_width=campaign.sweeps[series].world.size[0],
            p=campaign.p(series),
            largest_team_accuracy=float(accuracy[-1]),
            largest_team_shortfall=float(-gaps[-1]),
            condorcet_rmse=rms(gaps),
            fitted_p=p,
            fitted_rho=rho,
            fitted_rmse=jury.rmse,
            fitted_largest_error=float(np.abs(accuracy - jury.curve.performance(sizes)).max()),
            p_spread=math.sqrt(rho * p * (1 - p)),
        )

    @property
    def curve(self) -> Jury:
        return Jury(self.fitted_p, self.fitted_rho)
