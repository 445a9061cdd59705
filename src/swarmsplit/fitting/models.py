"""What a fit needs to know of each curve family: its parameters, bounds and first guesses."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from swarmsplit.curves import USL, Curve, Jury, Linear
from swarmsplit.curves.curve import Floats
from swarmsplit.fitting.measurements import Measurements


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
    """Takes the parameters and team sizes."""
    guesses: tuple[tuple[float, ...], ...]
    objection: str | None = None
    """Why the family cannot describe data of this kind, if it cannot."""
    wider: "Model | None" = None
    """The same family beyond its usual bounds, for data that clearly call for it."""


def linear(data: Measurements) -> Model:
    """Gustafson's law, whose performance is a speed-up over one robot."""
    sizes, means, _ = data.pooled
    objection = None
    if data.trials is not None:
        objection = "it starts at 1 and rises, so it cannot describe a success rate"
    elif means.max() < 0.9 or np.median(means / sizes) > 1.5:
        objection = (
            "it lies between 1 and n, and these data do not; divide them by one robot's performance"
        )
    return Model(
        (Parameter("lambda", 0, 1, 0.1),),
        Linear,
        lambda values, n: Linear.values(values[:, None], n),
        ((0.5,),),
        objection,
    )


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


def usl(data: Measurements) -> Model:
    """The universal scalability law, with one robot's performance k as an unknown."""
    sizes, means, _ = data.pooled
    top = max(sizes[-1], 2)
    best = max(means.max(), 1e-9)
    # k runs from the first team's performance for each robot (α = 0) to all of it (α = 1).
    first = max(means[0], best / 1000)
    guesses = tuple(
        (alpha, beta, first / _usl_performance(np.array([alpha, beta, 1]), sizes[:1])[0])
        for alpha, beta in ((0.5 / top, 0.1 / top**2), (0.1, 1 / top**2), (0.8, 0.1 / top))
    )
    alpha = Parameter("alpha", 0, 1, 1 / top)
    others = (
        Parameter("beta", 0, np.inf, 1 / top**2),
        Parameter("k", best * 1e-15, np.inf, first / max(sizes[0], 1)),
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


def _jury_accuracy(values: Floats, n: Floats) -> Floats:
    # The curve is straight between whole sizes, and many fractional sizes share the same ones.
    whole = np.union1d(np.floor(n), np.ceil(n)).clip(min=1)
    return np.interp(n, whole, Jury(*values).performance(whole))


def _usl_performance(values: Floats, n: Floats) -> Floats:
    # Near and beyond a pole the value is merely huge, which sends the optimizer back.
    alpha, beta, k = values
    return k * n / np.maximum(1 + (n - 1) * (alpha + beta * n), 1e-9)
