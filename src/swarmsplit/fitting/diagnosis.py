"""Say, in words, what the data leave open and where the curve does not suit them."""

from collections.abc import Iterator

import numpy as np

from swarmsplit.files.wording import listed
from swarmsplit.fitting.estimation import ParameterEstimate
from swarmsplit.fitting.result import Fit
from swarmsplit.measurements.checked import Measurements


def diagnose(fit: Fit, estimate: ParameterEstimate) -> tuple[str, ...]:
    """Return the warnings that go with ``fit``."""
    doubt = _undetermined(fit)
    return (*([doubt] if doubt else _open_questions(fit)), *_misfits(fit, estimate))


def _undetermined(fit: Fit) -> str | None:
    sizes = fit.data.pooled[0]
    lead = "the data cannot determine the curve"
    unknowns = len(fit.parameters)
    if len(sizes) < unknowns or (len(fit.data.sizes) == unknowns and fit.method != "binomial"):
        return (
            f"{lead}: {len(sizes)} team size{'s' * (len(sizes) > 1)} for {unknowns} "
            f"parameter{'s' * (unknowns > 1)}; measure at least {unknowns + 2} sizes"
        )
    lost = [
        name
        for name, (low, high) in fit.intervals.items()
        if np.isinf(fit.stderr[name])
        or (name in ("p", "rho", "lambda", "alpha") and high - low > 0.5)
    ]
    if lost:
        return f"{lead}: they leave {listed(lost, 'and')} open; measure more sizes, or more often"
    span = np.geomspace(min(max(sizes[0], 1), 3), max(sizes[-1], 1), 50)
    low, high = fit.band(span)
    middle = fit.curve.performance(span)
    # Where the curve is close to zero, a band that is wide beside it does no harm.
    loose = span[(high > 3 * low) & (high - low > 0.25 * middle.max())]
    if loose.size:
        return (
            f"{lead} near {np.median(loose):.0f} robots, where its 95% band spans a factor of 3 "
            "or more; measure teams of that size"
        )
    if len(sizes) == 1:
        return f"{lead}: one team size says nothing of its shape; measure other sizes"
    return None


def _open_questions(fit: Fit) -> Iterator[str]:
    largest = fit.data.sizes.max()
    if fit.peak and np.isinf(fit.peak.interval[1]):
        yield "the data cannot tell whether performance peaks at all; measure larger teams"
    elif fit.peak and fit.peak.size > largest:
        yield f"the peak lies beyond the largest team measured ({largest:g}), so it is a forecast"
    if fit.curve.max_robots is not None:
        yield (
            f"the curve is superlinear and ends at {fit.curve.max_robots} robots; "
            f"do not trust it beyond the largest team measured ({largest:g})"
        )
    rivals = [
        rival.family
        for rival in fit.ranking[1:]
        if rival.delta_bic < fit.ranking[0].delta_bic + 2
        and rival.curve.family != fit.curve.family
        and not rival.misfit
    ]
    if rivals:
        yield f"{listed(rivals, 'and')} would fit about as well, and may differ for larger teams"


def _misfits(fit: Fit, estimate: ParameterEstimate) -> Iterator[str]:
    if estimate.dispersion > 1:
        yield (
            f"the counts stray from the curve {np.sqrt(estimate.dispersion):.1f} times as far as "
            "chance explains, so the errors and intervals were widened by that factor"
        )
    if fit.method == "binomial" and fit.curve.performance(fit.peak.robots if fit.peak else 1e9) > 1:
        yield "the curve rises above 1, which no success rate does; set max_robots, or fit a jury"
    observed = fit.data.performance
    if fit.method != "binomial" and fit.rmse > max(1.2 * observed.std(), 0.02 * observed.mean()):
        yield f"a flat line would fit better than this {fit.family} curve; try another family"
    if missed := fit.ranking[0].misfit:
        yield (
            f"this {fit.family} curve does not fit, so its intervals are too narrow: {missed}; "
            "try --curve smooth"
        )
    elif fit.data.binned.noise is None:
        sizes, means, _ = fit.data.binned.pooled
        misses = np.abs(means - estimate.predict(sizes)) / means.max()
        if misses.max() > 0.1:
            yield (
                f"the curve misses the value for {sizes[misses.argmax()]:g} robots by "
                f"{misses.max():.0%} of the peak, and without repeats that cannot be told from "
                "noise; measure again, or try --curve smooth"
            )


def doubt_of_direction(data: Measurements) -> list[str]:
    """Return a warning if the values fall as a time does."""
    means = data.binned.pooled[1]
    if data.is_rate or len(means) < 3 or means.argmax() > 0 or means.min() > means[0] / 2:
        return []
    return [
        "the smallest team does best by far; if these are times or costs, say --lower-is-better, "
        "and if they are for each robot, multiply them by the team size"
    ]


def doubt_of_quantile(data: Measurements, share: float) -> list[str]:
    """Return what a quantile of these measurements rests on, if that is weak."""
    if data.spreads is not None and np.isfinite(data.spreads[:, 1]).all():
        return ["the quantile comes from each mean and its spread, as if the runs were normal"]
    fewest, needed = data.binned.rows_at_each_size.min(), round(1 / min(share, 1 - share))
    doubt = f"a size has only {fewest:.0f} runs, and the {share:g} quantile needs {needed} or more"
    return [doubt] if fewest < needed else []
