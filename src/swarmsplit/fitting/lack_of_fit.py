"""Does a curve miss the measured means by more than their noise explains?"""

from collections.abc import Callable

import numpy as np
from scipy.special import chdtrc, ndtri, stdtr

from swarmsplit.curves.curve import Floats
from swarmsplit.measurements.checked import Measurements

_NEGLIGIBLE = 0.01  # Of the peak. A smaller miss changes no plan, however precise the data are.
_LEVEL = 0.01


def tolerated_errors(data: Measurements) -> Floats | None:
    """Return the standard error of each binned size's mean, or more if that is negligible."""
    noise, means = data.binned.noise, data.binned.pooled[1]
    return None if noise is None else np.maximum(noise.errors, _NEGLIGIBLE * means.max() / 3)


def misfit(data: Measurements, curve: Callable[[Floats], Floats], unknowns: int) -> str | None:
    """Return how ``curve``, which has so many fitted ``unknowns``, misses the data, if it does."""
    (sizes, means, _), noise = data.binned.pooled, data.binned.noise
    predicted, errors = curve(sizes), tolerated_errors(data)
    misses = means - predicted
    if len(sizes) <= unknowns:
        return None
    if noise is None or errors is None:
        return "the data bend away from it" if _bend(misses, means) else None
    # Student's t for each size, as the normal deviate that is equally rare.
    scores = -ndtri(np.maximum(stdtr(noise.freedom, -np.abs(misses) / errors), 1e-300))
    limit = max(3.0, -ndtri(_LEVEL / len(sizes)))
    if scores.max() <= limit and chdtrc(len(sizes) - unknowns, scores @ scores) >= _LEVEL:
        return None
    worst = (np.abs(misses) / errors).argmax()
    return (
        f"it gives {predicted[worst]:.3g} for a team of {sizes[worst]:.4g}, where the data have "
        f"{means[worst]:.3g} ± {noise.errors[worst]:.2g}"
    )


def _bend(misses: Floats, means: Floats) -> bool:
    """Whether neighbouring sizes miss the curve on the same side (a Durbin–Watson statistic)."""
    if np.sqrt(np.mean(misses**2)) < _NEGLIGIBLE * means.max():
        return False
    # Independent noise gives 2, with a standard deviation of about 2/√(sizes).
    return bool(np.sum(np.diff(misses) ** 2) < (2 - 5 / np.sqrt(len(misses))) * (misses @ misses))
