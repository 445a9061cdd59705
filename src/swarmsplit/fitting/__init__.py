"""From observations to curves, with their uncertainty."""

from swarmsplit.fitting.result import Fit
from swarmsplit.fitting.selection import fit

__all__ = ["Fit", "fit"]
