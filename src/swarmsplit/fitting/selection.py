"""Fit one curve family, or all that suit the data and take the best that fits."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from swarmsplit.errors import InputError
from swarmsplit.files.wording import fold, listed, quoted, suggestion
from swarmsplit.fitting.diagnosis import diagnose, doubt_of_direction, doubt_of_quantile
from swarmsplit.fitting.estimation import MANY_SIZES, ParameterEstimate, estimate, refined
from swarmsplit.fitting.lack_of_fit import misfit, tolerated_errors
from swarmsplit.fitting.models import MODELS, Model, scaled_juries
from swarmsplit.fitting.result import Candidate, Fit, summarize, summarize_smooth
from swarmsplit.fitting.smooth import SmoothEstimate
from swarmsplit.measurements.checked import Measurements, measure

CHOICES = ("auto", *MODELS, "smooth")
_FEW_SIZES = 3  # The USL passes through so few, whatever their values.
_DECISIVE = 10.0  # A lead in the information criterion.
_NEAR = 0.1  # Of the peak: the root mean square miss that unknown noise may explain.

_Ranked = list[tuple[Candidate, ParameterEstimate]]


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
    if data.performance.max() < 1e-300:  # Smaller numbers lose their digits.
        raise InputError("the performance is 0 for every team, so there is no curve to fit")
    notes += doubt_of_direction(data)
    if curve == "smooth":
        return _smooth(data, (), notes)
    models, passed_over = _models(data, curve)
    has_unit = curve == "auto" and not data.is_rate
    # The search for a jury among tiny values is slow, and in vain.
    estimates = {} if has_unit and data.performance.max() < 0.01 else _estimates(models, data)
    tested = _ranked(estimates) if estimates else []
    if has_unit and not (tested and _needs_no_scale(*tested[0], models)):
        tested = _ranked_in_any_unit(data, estimates)
        passed_over = _untried(data, ["usl"] if all(c.family != "usl" for c, _ in tested) else [])
    ranking, (first, best) = tuple(candidate for candidate, _ in tested), tested[0]
    if first.misfit and curve == "auto" and data.sizes.max() >= 1:
        why = f"no formula fits, so this is a smooth curve; {first.family} comes closest, but"
        return _smooth(data, ranking, [f"{why} {first.misfit}", *notes])
    result = summarize(first.family, best, ranking)
    return replace(result, warnings=(*diagnose(result, best), *passed_over, *notes))


def _ranked(estimates: dict[str, ParameterEstimate]) -> _Ranked:
    """Return the families that fit and then the others, each by their information criterion."""
    least = min(each.criterion for each in estimates.values())
    tested = []
    for name, plain in estimates.items():
        best, missed = _tested(plain)
        made = best.model.curve(*best.values)
        tested.append((Candidate(name, made, best.rmse, plain.criterion - least, missed), best))
    return sorted(tested, key=lambda pair: (pair[0].misfit is not None, pair[0].delta_bic))


def _needs_no_scale(first: Candidate, best: ParameterEstimate, models: dict[str, Model]) -> bool:
    """Whether the values, as they stand, follow the winner as a jury's chances or as speed-ups."""
    model, data = models[first.family], best.data
    sizes, means, _ = data.binned.pooled
    if first.misfit and len(sizes) == 2 and "jury" in models and means.min() >= 0.5:
        # A correlated jury was not tried, as two sizes cannot test it, but these may be its values.
        return not misfit(data, estimate(MODELS["correlated_jury"](data), data).predict, 0)
    if first.misfit or any(each.name == "k" for each in model.parameters):
        return False
    # A line may have taken a scale, which in few rows is worth its unknown however near to 1.
    if len(best.values) > len(model.parameters):
        best, missed = _tested(estimate(replace(model, scaled=None), data))
        if missed:
            return False
    miss = _miss(best)
    # Some jury is level at any small value. Only the way in which they fall shows a real one.
    if means.max() < 0.5 and miss >= means.std() / 2:
        return False
    return bool(data.binned.noise or miss <= _NEAR * means.max())


def _ranked_in_any_unit(data: Measurements, known: dict[str, ParameterEstimate]) -> _Ranked:
    """Rank the USL and the line, each with a scale, and a jury with one only if it is decisive."""
    sizes = len(data.pooled[0])
    line = MODELS["linear"](data)
    models = {"linear": line.scaled or line, "usl": MODELS["usl"](data)}
    if sizes > MANY_SIZES:  # Those that are known may be rough.
        estimates = _estimates(models, data)
    else:
        estimates = {
            name: known[name]
            if name in known and len(known[name].values) == len(model.parameters)
            else estimate(model, data)
            for name, model in models.items()
        }
    if sizes <= _FEW_SIZES:
        name = "linear" if _is_straight(estimates["linear"], estimates["usl"]) else "usl"
        return _ranked({name: estimates[name]})
    tested = _ranked(estimates)
    first = tested[0][0]
    juries = _decisive_juries(estimates[first.family], must_lead=not first.misfit)
    return _ranked(estimates | juries) if juries else tested


def _is_straight(line: ParameterEstimate, usl: ParameterEstimate) -> bool:
    """Whether three sizes lie on a steep line, which the USL can only follow by levelling off."""
    means = line.data.pooled[1]
    # Flatter data are more often a curve that does level off.
    if len(means) < _FEW_SIZES or means[-1] < 1.5 * means[0]:
        return False
    is_closer = line.rmse < usl.rmse - 1e-6 * means.max()
    return bool(is_closer and _miss(line) <= _NEAR * means.max() and not _tested(line)[1])


def _miss(found: ParameterEstimate) -> float:
    """Return the root mean square miss of the sizes' means."""
    sizes, means, _ = found.data.binned.pooled
    return float(np.sqrt(np.mean((means - found.predict(sizes)) ** 2)))


def _decisive_juries(rival: ParameterEstimate, *, must_lead: bool) -> dict[str, ParameterEstimate]:
    """Return the juries with a scale that fit, and if ``must_lead`` are far ahead of ``rival``."""
    data, found = rival.data, {}
    means = data.binned.pooled[1]
    if means.max() > 2.5 * means[0]:  # A jury at most doubles; the rest is room for noise.
        return {}
    for name, model in scaled_juries(data).items():
        if must_lead and estimate(model, data, rough=True).rmse >= rival.rmse:
            continue
        jury = estimate(model, data)
        # In few rows the criterion favours few unknowns, so the residuals must show the lead too.
        spare = len(data.sizes) - len(jury.values)
        is_closer = jury.rmse < rival.rmse * np.exp(-_DECISIVE / 2 / spare)
        leads = is_closer and jury.criterion < rival.criterion - _DECISIVE
        if (leads or not must_lead) and not _tested(jury)[1]:
            found[name] = jury
    return found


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


def _models(data: Measurements, curve: str) -> tuple[dict[str, Model], list[str]]:
    """Return the models to try, and a warning if some had to be passed over."""
    if curve != "auto":
        model = MODELS[curve](data)
        if model.objection:
            raise InputError(f"a {curve} curve does not suit: {model.objection}, or fit usl")
        return {curve: model}, []
    suitable = {name: model for name, make in MODELS.items() if not (model := make(data)).objection}
    sizes = len(data.pooled[0])
    if sizes <= _FEW_SIZES and "linear" in suitable and len(suitable["linear"].parameters) > 1:
        del suitable["linear"]  # It would take the place of a curve that can follow a bend.
    # A model with an unknown for each team size passes through any data, and so proves nothing.
    testable = {name: model for name, model in suitable.items() if len(model.parameters) < sizes}
    if not testable:
        simplest = min(suitable, key=lambda name: len(suitable[name].parameters))
        return {simplest: suitable[simplest]}, []
    return testable, _untried(data, [name for name in suitable if name not in testable])


def _untried(data: Measurements, families: list[str]) -> list[str]:
    sizes = len(data.pooled[0])
    note = f"the data cannot determine the family: {sizes} team sizes are too few to try "
    return [note + listed(families)] if families else []
