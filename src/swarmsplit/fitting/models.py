"""What a fit needs to know of each curve family: its parameters, bounds and first guesses."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from swarmsplit.curves import USL, Curve, Jury, Linear
from swarmsplit.curves.curve import Floats
from swarmsplit.measurements.checked import Measurements

_EXACT_SIZES = 200
_PAIRS = np.unique(np.concatenate([np.arange(1, 65), np.rint(np.geomspace(64, 2e9, 500))]))


@dataclass(frozen=True)
class Parameter:
    """One unknown, under its key in a mission file."""

    name: str
    low: float
    high: float
    scale: float
    """A change that visibly moves the curve, over the team sizes in the data."""


@dataclass(frozen=True)
class Model:
    """A curve family, set up for one table of measurements."""

    parameters: tuple[Parameter, ...]
    curve: Callable[..., Curve]
    """Takes the parameters in their order."""
    predict: Callable[[Floats, Floats], Floats]
    """Takes the parameters and team sizes. Each parameter may be a column, for many curves."""
    guesses: tuple[tuple[float, ...], ...]
    objection: str | None = None
    """Why the family cannot describe data of this kind, if it cannot."""
    wider: "Model | None" = None
    """The same family beyond its usual bounds, for data that clearly call for it."""
    scaled: "Model | None" = None
    """The same family with a scale, which is taken if it is worth the further unknown."""


def linear(data: Measurements) -> Model:
    """Gustafson's law. It has a scale k unless the data are a speed-up over one robot."""
    sizes, means, _ = data.pooled
    share = Parameter("lambda", 0, 1, 0.1)
    first = max(means[0], means.max() / 1000) / max(sizes[0], 1)
    scaled = Model(
        (share, _scale(data, first)),
        Linear,
        Linear.values,
        ((0.5, first),),
        "it rises for ever, so it cannot describe a success rate" if data.is_rate else None,
    )
    if means.max() < 0.9 or np.median(means / sizes) > 1.5:
        return scaled
    unscaled = replace(scaled, parameters=(share,), predict=_speed_up, guesses=((0.5,),))
    return replace(unscaled, scaled=scaled)


def jury(data: Measurements) -> Model:
    """Condorcet's jury of independent voters."""
    sizes, means, _ = data.pooled
    # The accuracy of n voters depends on about (p − 1/2)·√n.
    step = 0.25 / np.sqrt(max(np.median(sizes), 1))
    return Model(
        (Parameter("p", 0, 1, step),),
        Jury,
        _jury_accuracy,
        ((0.5 + step * (np.clip(means, 0, 1).mean() - 0.5) * 2,),),
        # Some room above 1 for noise.
        "it is a probability, and these data exceed 1; write percentages with a % sign"
        if means.max() > 1.2
        else None,
    )


def correlated_jury(data: Measurements) -> Model:
    """A jury whose votes have the correlation ρ."""
    plain = jury(data)
    scale = 1 / max(data.sizes.max(), 1)
    return replace(
        plain,
        parameters=(*plain.parameters, Parameter("rho", 0, 1, scale)),
        guesses=(
            (*plain.guesses[0], scale / 2),
            (np.clip(data.pooled[1][0], 0.01, 0.99), 0.2),
        ),
    )


def scaled_juries(data: Measurements) -> dict[str, Model]:
    """Both juries times a scale k, for values such as percentages."""

    def scaled(plain: Model, *guesses: tuple[float, ...]) -> Model:
        return Model(
            (*plain.parameters, _scale(data, data.pooled[1].max())),
            lambda *values: replace(Jury(*values[:-1]), k=values[-1]),
            lambda values, n: values[-1] * _jury_accuracy(values[:-1], n),
            guesses,
        )

    rhos = (0.5 / max(data.sizes.max(), 1), 0.2)
    return {
        "jury": scaled(jury(data), _jury_guess(data)),
        "correlated_jury": scaled(correlated_jury(data), *(_jury_guess(data, r) for r in rhos)),
    }


def _jury_guess(data: Measurements, *rho: float) -> tuple[float, ...]:
    """Return the best of some p, ``rho`` and its k. A jury is flat both near p = 1/2 and near 1."""
    sizes, means, weights = data.binned.pooled
    leads = np.geomspace(0.05 / np.sqrt(max(sizes[-1], 1)), 0.45, 12)
    chances = 0.5 + np.append(leads, -leads[:-2:2])
    curves = np.array([Jury(p, *rho).performance(sizes) for p in chances])
    overlaps, lengths = curves @ (weights * means / means.max()), curves**2 @ weights + 1e-300
    best = np.argmax(overlaps**2 / lengths)
    return (chances[best], *rho, means.max() * overlaps[best] / lengths[best])


def _scale(data: Measurements, usual: float) -> Parameter:
    return Parameter("k", data.pooled[1].max() * 1e-15, np.inf, usual)


def usl(data: Measurements) -> Model:
    """The universal scalability law, with one robot's performance k as an unknown."""
    sizes, means, _ = data.pooled
    top = max(sizes[-1], 2)
    # k runs from the first team's performance for each robot (α = 0) to all of it (α = 1).
    first = max(means[0], means.max() / 1000)
    guesses = tuple(
        (alpha, beta, first / _usl_performance(np.array([alpha, beta, 1]), sizes[:1])[0])
        for alpha, beta in ((0.5 / top, 0.1 / top**2), (0.1, 1 / top**2), (0.8, 0.1 / top))
    )
    alpha = Parameter("alpha", 0, 1, 1 / top)
    others = (
        Parameter("beta", 0, np.inf, 1 / top**2),
        _scale(data, first / max(sizes[0], 1)),
    )
    usual = Model((alpha, *others), USL, _usl_performance, guesses)
    return replace(
        usual, wider=replace(usual, parameters=(replace(alpha, low=-1, high=100), *others))
    )


MODELS: dict[str, Callable[[Measurements], Model]] = {
    "linear": linear,
    "jury": jury,
    "correlated_jury": correlated_jury,
    "usl": usl,
}


def _speed_up(values: Floats, n: Floats) -> Floats:
    return 1 + (1 - values[0]) * (n - 1)


def _jury_accuracy(values: Floats, n: Floats) -> Floats:
    if values.ndim > 1:
        return np.array([Jury(*each).performance(n) for each in values[..., 0].T])
    if len(n) <= _EXACT_SIZES:
        return Jury(*values).performance(n)
    from scipy.interpolate import CubicSpline

    # The curve is straight between whole sizes, and an even team does as the odd one below it.
    # Large teams lie so close together that a spline through a few of them is exact to 1e-9.
    pairs = np.arange(1, 65) if n.max() <= 127 else _PAIRS[: np.searchsorted(_PAIRS, n.max()) + 2]
    spline = CubicSpline(np.log(pairs), Jury(*values).performance(2 * pairs - 1))
    whole = np.maximum(np.floor(n), 1)
    accuracy = spline(np.log(np.ceil(whole / 2)))
    if (n > whole).any():
        accuracy += np.maximum(n - whole, 0) * (spline(np.log(whole // 2 + 1)) - accuracy)
    return accuracy


def _usl_performance(values: Floats, n: Floats) -> Floats:
    # Near and beyond a pole the value is merely huge, which sends the optimizer back.
    alpha, beta, k = values
    return k * n / np.maximum(1 + (n - 1) * (alpha + beta * n), 1e-9)
