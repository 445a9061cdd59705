"""The jury curve in closed form, for the thousands of curves that a posterior holds at once.

Probabilities are handled as probits here: z stands for p = Φ(z).
"""

import numpy as np
from scipy.special import ndtri

from swarmsplit.learning.grid import Floats

CERTAIN = 1 - 1e-9


def probit(probability: Floats) -> Floats:
    """Return Φ⁻¹, kept finite at 0 and 1."""
    return ndtri(np.clip(probability, 1 - CERTAIN, CERTAIN))


def teammates(sizes: Floats) -> Floats:
    """Return the robots beyond the first that count: an even team is no better than one less."""
    return 2 * ((sizes - 1) // 2)


def amplification(z: Floats, rho: Floats, others: Floats) -> Floats:
    """Return the factor by which a majority with ``others`` more robots multiplies one's probit.

    Each independent teammate adds 2/π to its square (the efficiency of a median), and correlated
    ones count as fewer (Kish's design effect). The small terms in z and ρ were fitted to the
    beta-binomial sum, which Φ(z · factor) then matches to 0.004.
    """
    independent = others * (1 - rho) / (1 + others * rho)
    efficiency = (2 / np.pi) / (1 + 1.1 * rho + (0.015 + 1.5 * rho) * z * z)
    return np.sqrt(1 + efficiency * independent)
