"""How many observations a curve that was fitted to data is worth as a prior."""

import numpy as np

from swarmsplit.fitting.result import Fit

SCATTER = 0.5
"""The relative noise of each imagined report that a prior's curve is worth."""
_MOST = 1e4  # No floor stays the same to within half a per cent.


def strength_of(fit: Fit, *, of_reports: bool) -> float:
    """Return the number of reports, or of first opinions, that would give as narrow a band."""
    sizes = fit.data.binned.pooled[0]
    (low, high), values = fit.band(sizes), fit.curve.performance(sizes)
    errors = np.maximum((high - low) / 2 / 1.96, 1e-9 * values.max())
    scatter = SCATTER * values if of_reports else np.sqrt(np.clip(values * (1 - values), 0, 1))
    return float(np.nan_to_num(min(np.median((scatter / errors) ** 2), _MOST)))
