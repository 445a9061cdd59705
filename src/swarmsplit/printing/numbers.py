"""Figures that stay readable at any scale."""

import math


def figure(log: float, digits: int = 4) -> str:
    """Return the number with this logarithm, even if no float holds it. 0.99999 is not 1."""
    if math.isinf(log):
        return "0" if log < 0 else "inf"
    if -1e-8 < log < 0:
        return f"1 - {-log:.0e}"
    if -(10.0**-digits) < log < 0:
        digits = 1 - math.floor(math.log10(-log))
    if abs(log) < 700:
        value = math.exp(log)
        return f"{value:,.0f}" if 10**digits <= value < 1e13 else f"{value:.{digits}g}"
    exponent, rest = divmod(log / math.log(10), 1)
    mantissa, _, carry = f"{10**rest:.{digits - 1}e}".partition("e")
    return f"{float(mantissa):g}e{int(exponent) + int(carry):+d}"


def percent(log_share: float) -> str:
    """Return the share with this logarithm in percent."""
    # The nudge keeps a share that is 1% but for rounding from being shown as "1 - 1e-16".
    return f"{figure(log_share + math.log(100) + 1e-12, digits=3)}%"


def log_of(value: float) -> float:
    return math.log(value) if value > 0 else -math.inf
