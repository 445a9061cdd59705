"""Fit one curve family, or all that suit the data and take the best."""

from dataclasses import replace

from numpy.typing import ArrayLike

from swarmsplit.errors import InputError
from swarmsplit.files.wording import fold, listed, quoted, suggestion
from swarmsplit.fitting.diagnosis import diagnose
from swarmsplit.fitting.estimation import estimate
from swarmsplit.fitting.measurements import Measurements, measure
from swarmsplit.fitting.models import MODELS, Model
from swarmsplit.fitting.result import Candidate, Fit, summarize

CHOICES = ("auto", *MODELS)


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
    binomial likelihood. ``curve`` is ``linear``, ``jury``, ``correlated_jury``, ``usl``, or
    ``auto`` for the one with the best Bayesian information criterion.
    """
    return fit_measurements(measure(sizes, performance, trials, successes), curve)


def fit_measurements(data: Measurements, curve: str = "auto") -> Fit:
    """Fit ``curve`` to measurements that have been checked."""
    if not data.performance.any():
        raise InputError("the performance is 0 for every team, so there is no curve to fit")
    models, notes = _models(data, choose_curve(curve))
    estimates = sorted(
        ((family, estimate(model, data)) for family, model in models.items()),
        key=lambda pair: pair[1].criterion,
    )
    family, best = estimates[0]
    ranking = tuple(
        Candidate(name, each.model.curve(*each.values), each.rmse, each.criterion - best.criterion)
        for name, each in estimates
    )
    result = summarize(family, best, ranking)
    return replace(result, warnings=(*diagnose(result, best), *notes))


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
    # A model with an unknown for each team size passes through any data, and so proves nothing.
    sizes = len(data.pooled[0])
    testable = {name: model for name, model in suitable.items() if len(model.parameters) < sizes}
    if not testable:
        simplest = min(suitable, key=lambda name: len(suitable[name].parameters))
        return {simplest: suitable[simplest]}, []
    passed = [name for name in suitable if name not in testable]
    note = f"the data cannot determine the family: {sizes} team sizes are too few to try "
    return testable, [note + listed(passed)] * bool(passed)
