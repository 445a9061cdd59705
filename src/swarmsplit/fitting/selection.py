"""Fit one curve family, or all that suit the data and take the best that fits."""

from dataclasses import replace

from numpy.typing import ArrayLike

from swarmsplit.errors import InputError
from swarmsplit.files.wording import fold, listed, quoted, suggestion
from swarmsplit.fitting.diagnosis import diagnose, doubt_of_direction, doubt_of_quantile
from swarmsplit.fitting.estimation import MANY_SIZES, ParameterEstimate, estimate, refined
from swarmsplit.fitting.lack_of_fit import largest_miss, misfit, tolerated_errors
from swarmsplit.fitting.models import MODELS, Model
from swarmsplit.fitting.result import Candidate, Fit, summarize, summarize_smooth
from swarmsplit.fitting.smooth import SmoothEstimate
from swarmsplit.measurements.checked import Measurements, measure

CHOICES = ("auto", *MODELS, "smooth")
_FEW_SIZES = 3  # The USL passes through so few, whatever their values.
_EVIDENCE = 2.0  # A smaller lead in the information criterion tells nothing.


def fit(
    sizes: ArrayLike,
    performance: ArrayLike | None = None,
    *,
    trials: ArrayLike | None = None,
    successes: ArrayLike | None = None,
    curve: str = "auto",
) -> Fit:
    """Fit a curve to how teams of these ``sizes`` did. Sizes may repeat and need not be whole.

    ``performance`` is fitted by bounded least squares; ``successes`` out of ``trials`` by the
    binomial likelihood. ``curve`` is ``linear``, ``jury``, ``correlated_jury``, ``usl``,
    ``smooth``, or ``auto``: the best formula that fits, or else ``smooth``.
    """
    return fit_measurements(measure(sizes, performance, trials, successes), curve)


def fit_measurements(data: Measurements, curve: str = "auto", quantile: float | None = None) -> Fit:
    """Fit ``curve`` to measurements that have been checked, or to a ``quantile`` of their runs."""
    curve, notes = choose_curve(curve), []
    if quantile is not None:
        runs, data = data, data.quantiles(quantile)
        notes += doubt_of_quantile(runs, quantile)
    if not data.performance.any():
        raise InputError("the performance is 0 for every team, so there is no curve to fit")
    notes += doubt_of_direction(data)
    if curve == "smooth":
        return _smooth(data, (), notes)
    models, passed_over = _models(data, curve)
    estimates = _estimates(models, data)
    least = min(each.criterion for each in estimates.values())
    tested = []
    for name, plain in estimates.items():
        best, missed = _tested(plain)
        made = best.model.curve(*best.values)
        tested.append((Candidate(name, made, best.rmse, plain.criterion - least, missed), best))
    # Families that reach the same curve are tied, whatever the last digits say.
    tested.sort(key=lambda pair: (pair[0].misfit is not None, round(pair[0].delta_bic, 4)))
    ranking, (first, best) = tuple(candidate for candidate, _ in tested), tested[0]
    if first.misfit and curve == "auto" and data.sizes.max() >= 1:
        why = f"no formula fits, so this is a smooth curve; {first.family} comes closest, but"
        return _smooth(data, ranking, [f"{why} {first.misfit}", *notes])
    if unscaled := _unscaled(estimates[first.family], first.misfit):
        best, missed = unscaled
        first = replace(first, curve=best.model.curve(*best.values), rmse=best.rmse, misfit=missed)
    result = summarize(first.family, best, (first, *ranking[1:]))
    return replace(result, warnings=(*diagnose(result, best), *passed_over, *notes))


def _estimates(models: dict[str, Model], data: Measurements) -> dict[str, ParameterEstimate]:
    if len(data.pooled[0]) <= MANY_SIZES or len(models) == 1:
        return {name: estimate(model, data) for name, model in models.items()}
    # All sizes are used only for the families that have a chance of being the best.
    rough = {name: estimate(model, data, rough=True) for name, model in models.items()}
    first, *others = sorted(rough, key=lambda name: rough[name].criterion)
    close = [name for name in others if rough[name].criterion < rough[first].criterion + 1]
    return rough | {name: refined(rough[name], data) for name in (first, *close)}


def _tested(plain: ParameterEstimate) -> tuple[ParameterEstimate, str | None]:
    """Return the family's estimate and its misfit. Precise sizes weigh more, if that mends one."""
    data, unknowns = plain.data, len(plain.values)
    missed, errors = misfit(data, plain.predict, unknowns), tolerated_errors(data)
    if missed and errors is not None and data.trials is None:
        weighted = refined(plain, data.weighted_by_noise(errors))
        if not misfit(data, weighted.predict, unknowns):
            return weighted, None
    return plain, missed


def _unscaled(
    free: ParameterEstimate, missed: str | None
) -> tuple[ParameterEstimate, str | None] | None:
    """Return the estimate with k = 1 and its misfit, if the data cannot tell their scale from 1."""
    model, data = free.model.unscaled, free.data
    # Values of another order of magnitude are not worth the search, whose squares might overflow.
    if model is None or model.objection or not 1e-3 < free.values[-1] < 1e3:
        return None
    fixed = estimate(model, data)
    if len(data.sizes) <= _FEW_SIZES:  # The residuals say nothing of the noise.
        is_close = largest_miss(data, fixed.predict) <= 1
    else:
        is_close = fixed.criterion <= free.criterion + _EVIDENCE
    if not is_close:
        return None
    tested = _tested(fixed)
    return None if tested[1] and not missed else tested


def _smooth(data: Measurements, ranking: tuple[Candidate, ...], notes: list[str]) -> Fit:
    if data.sizes.max() < 1:
        raise InputError("a smooth curve needs a team of at least 1 robot")
    result = summarize_smooth(SmoothEstimate(data), ranking)
    if data.binned.noise and (missed := misfit(data, result.curve.performance, 0)):
        notes = [*notes, f"the data have more than one peak, which the curve has not: {missed}"]
    return replace(result, warnings=tuple(notes))


def choose_curve(typed: str) -> str:
    """Return the one of ``CHOICES`` that ``typed`` spells."""
    if fold(str(typed)) not in CHOICES:
        raise InputError(
            f"curve is {quoted(str(typed))}; "
            f"expected {listed(CHOICES)}{suggestion(str(typed), CHOICES)}"
        )
    return fold(typed)


def _plainest(models: dict[str, Model], data: Measurements) -> str:
    """Return the line or a jury if it passes through the few sizes, or else the USL."""

    def miss(name: str) -> float:
        return round(largest_miss(data, estimate(models[name], data).predict), 3)

    # Of equals the first is taken: a curve that levels off promises less.
    misses = {name: miss(name) for name in ("jury", "linear")}
    if misses["linear"] >= min(misses["jury"], 1) and misses["jury"] > 0:
        misses["correlated_jury"] = miss("correlated_jury")
    nearest = min(misses, key=misses.__getitem__)
    return nearest if misses[nearest] <= 1 else "usl"


def _models(data: Measurements, curve: str) -> tuple[dict[str, Model], list[str]]:
    """Return the models to try, and a warning if some had to be passed over."""
    if curve != "auto":
        model = MODELS[curve](data)
        if curve != "linear":  # To ask for a jury is to say that the values are chances.
            model = model.unscaled or model
        if model.objection:
            raise InputError(f"a {curve} curve does not suit: {model.objection}, or fit usl")
        return {curve: model}, []
    suitable = {name: model for name, make in MODELS.items() if not (model := make(data)).objection}
    sizes = len(data.pooled[0])
    if sizes <= _FEW_SIZES and not data.is_rate:
        name = _plainest(suitable, data)
        note = f"the data cannot determine the family: {sizes} team sizes are too few to try usl"
        return {name: suitable[name]}, [note] * (name != "usl" and sizes > 1)
    # A model with an unknown for each team size passes through any data, and so proves nothing.
    testable = {name: model for name, model in suitable.items() if len(model.parameters) < sizes}
    if not testable:
        simplest = min(suitable, key=lambda name: len(suitable[name].parameters))
        return {simplest: suitable[simplest]}, []
    passed = [name for name in suitable if name not in testable]
    note = f"the data cannot determine the family: {sizes} team sizes are too few to try "
    return testable, [note + listed(passed)] * bool(passed)
