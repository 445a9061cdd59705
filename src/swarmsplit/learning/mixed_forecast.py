"""From a posterior for each type of robot to a jury with a p for each."""

from collections.abc import Mapping

import numpy as np
from scipy.special import ndtr

from swarmsplit.curves import Jury, MixedJury
from swarmsplit.learning.forecast import DESIGN, Forecast
from swarmsplit.learning.grid import Floats
from swarmsplit.learning.posterior import spread_sizes
from swarmsplit.learning.vote_posterior import VotePosterior


def mixed_forecast(
    posteriors: Mapping[str, VotePosterior], largest: int, uniforms: Mapping[str, Floats]
) -> Forecast:
    """Sum up the types' accuracies. Those that have ``uniforms`` are drawn for the next plan.

    The band reaches from a team of the worst type to one of the best.
    """
    best, drawn, edges = {}, {}, []
    for name, posterior in posteriors.items():
        rows = np.vstack([DESIGN, uniforms.get(name, DESIGN[0])])
        accuracies = ndtr(posterior.accuracy.draw(rows[:, :4])[0]).ravel()
        low, median, high = np.quantile(accuracies[:-1], [0.025, 0.5, 0.975])
        is_tried = posterior.observations.usual_size is not None
        best[name] = round(float(median), 4) if is_tried else posterior.curve.to_spec()["p"]
        drawn[name] = round(float(accuracies[-1]), 4) if name in uniforms else best[name]
        edges += [low, high, best[name]]
    sizes = spread_sizes(largest)
    low, high = (Jury(p).performance(sizes) for p in (min(edges), max(edges)))
    return Forecast(MixedJury(best), MixedJury(drawn), sizes, low, high, retrograde=False)
