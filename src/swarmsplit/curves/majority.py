"""Majority votes of 2k − 1 robots, accurate from one robot to a million million.

Each robot errs with chance q ≤ 1/2. If votes have correlation ρ, the team shares one chance of
error, drawn from Beta(a, b) with mean q and a + b = 1/ρ − 1. All arguments are equally long arrays.
"""

import numpy as np
import scipy  # Its submodules load on first use, which most nodes never come to.

from swarmsplit.curves.curve import Floats

_INDEPENDENT = 1e-30  # A smaller ρ changes no digit of any result.
_SUMMED = 128  # Up to this k a correlated vote is a sum of pair gains, and beyond it an integral.
_NODES = np.linspace(-12, 12, 41)  # In standard deviations.


def upset(q: Floats, rho: Floats, k: Floats) -> Floats:
    """Return the chance that the majority errs."""
    chance = q.copy()
    helps = (k > 1) & (q > 0) & (q < 0.5) & (rho < 1)
    independent = helps & (rho < _INDEPENDENT)
    correlated = helps & ~independent
    for part, method in (
        (independent, _binomial),
        (correlated & (k <= _SUMMED), _summed),
        (correlated & (k > _SUMMED), _integrated),
    ):
        if part.any():
            chance[part] = method(q[part], rho[part], k[part])
    return chance


def log_pair_gain(q: Floats, rho: Floats, k: Floats) -> Floats:
    """Return the logarithm of what two more robots add, for 0 < q < 1/2 and ρ < 1.

    The gain is binom(2k − 1, k)·E[(1 − 2q)·(q(1 − q))^k] (the paper's Eq. 10, averaged over q).
    It is computed with 4^k moved from the first factor to the second, so that neither is huge.
    """
    lead = 1 - 2 * q
    ways = _stirling_rest(2 * k) - 2 * _stirling_rest(k) - 0.5 * np.log(4 * np.pi * k)
    odds = np.log(lead) + k * _log_balance(q, lead)
    if (correlated := rho >= _INDEPENDENT).any():
        odds[correlated] = _log_mean_odds(q[correlated], rho[correlated], k[correlated])
    return ways + odds


def _log_balance(q: Floats, lead: Floats) -> Floats:
    """Return ln 4q(1 − q), which is ln(1 − lead²), by the form that keeps its digits."""
    return np.where(lead < 0.5, np.log1p(-(np.minimum(lead, 0.5) ** 2)), np.log(4 * q * (1 - q)))


def _log_mean_odds(q: Floats, rho: Floats, k: Floats) -> Floats:
    """Return ln[4^k·B(a + k, b + k)/B(a, b)·(b − a)/(a + b + 2k)], by Stirling's formula."""
    total = (1 - rho) / rho
    a, b, grown = q * total, (1 - q) * total, total + 2 * k
    lead, shift = (1 - 2 * q) * total / grown, (1 - 2 * q) * k / grown
    rests = _stirling_rest(np.array([a + k, b + k, total, a, b, grown]))
    return (
        np.log(lead)
        + k * _log_balance((a + k) / grown, lead)
        + (a - 0.5) * np.log1p(shift / q)
        + (b - 0.5) * np.log1p(-shift / (1 - q))
        - 0.5 * np.log1p(2 * k / total)
        + (rests[:3] - rests[3:]).sum(axis=0)
    )


def _stirling_rest(x: Floats) -> Floats:
    """Return ln Γ(x) − (x − ½)·ln x + x − ½·ln 2π."""
    y = np.maximum(x, 12) ** -2.0
    rest = (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y * (1 / 1680 - y / 1188)))) / np.maximum(x, 12)
    if (small := x < 12).any():
        x = x[small]
        rest[small] = scipy.special.gammaln(x) - (x - 0.5) * np.log(x) + x - 0.5 * np.log(2 * np.pi)
    return rest


def _binomial(q: Floats, _: Floats, k: Floats) -> Floats:
    """Return I_q(k, k), the chance that k or more of 2k − 1 independent votes err."""
    # Where a large vote is close, SciPy is slow and its older versions lose digits. Student's
    # form of the same function has neither fault.
    squared_lead = (1 - 2 * q) ** 2
    close = (k > 16) & (k * squared_lead < 4)
    chance = scipy.special.betainc(np.where(close, 0.5, k), k, np.where(close, squared_lead, q))
    return np.where(close, (1 - chance) / 2, chance)


def _summed(q: Floats, rho: Floats, k: Floats) -> Floats:
    """Subtract the pair gains from q. Each is a rational multiple of the one before."""
    curves, row = np.unique(q + 1j * rho, return_inverse=True)
    mean, total = curves.real[:, None], ((1 - curves.imag) / curves.imag)[:, None]
    j = np.arange(k.max() - 1)
    growth = (mean * total + j) * ((1 - mean) * total + j) / (total + 2 * j + 1)
    ratios = growth / (total + 2 * j + 2) * (4 * j + 2) / (j + 1)
    gains = (0.5 - mean) * np.cumprod(ratios, axis=1)
    return np.maximum(q - np.cumsum(gains, axis=1)[row, k.astype(int) - 2], 0)


def _integrated(q: Floats, rho: Floats, k: Floats) -> Floats:
    """Return P(M < Q) for Q ~ Beta(a, b) and M ~ Beta(k, k), the median of 2k − 1 uniform draws.

    The narrower of the two is a bell on the logit scale, where the trapezoid rule converges
    geometrically. The other one enters through its distribution function.
    """
    total = (1 - rho) / rho
    team, median = np.array([q * total, (1 - q) * total]), np.array([k, k])
    # P(M < Q) = P(1 − Q < 1 − M), and 1 − M is distributed as M is.
    narrow_team = total * q * (1 - q) > k / 2
    a, b = np.where(narrow_team, team, median)[:, :, None]
    c, d = np.where(narrow_team, median, team[::-1])[:, :, None]
    offset = _NODES * np.sqrt(1 / a + 1 / b)
    mean = a / (a + b)
    weights = np.exp(_log_bell(offset, mean) * (a + b))
    below = scipy.special.betainc(c, d, scipy.special.expit(np.log(a / b) + offset))
    return (weights * below).sum(axis=1) / weights.sum(axis=1)


def _log_bell(offset: Floats, mean: Floats) -> Floats:
    """Return the log density of a beta's logit at ``offset`` from its mode, over a + b."""
    exact = mean * offset - np.log1p(mean * np.expm1(offset))
    # Near the mode the two terms above cancel, and their series is better.
    series = -mean * (1 - mean) * offset**2 * (1 / 2 + (1 - 2 * mean) * offset / 6)
    return np.where(np.abs(offset) < 1e-5, series, exact)
