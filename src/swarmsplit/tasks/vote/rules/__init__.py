"""Controllers that are written as a ``Rule``: the field's baselines, and users' own.

A new baseline is a file here and a name in the import below.
"""

from swarmsplit.tasks.vote.rules import bayes, cross_inhibition, direct_comparison, majority, voter

__all__ = ["voter", "majority", "direct_comparison", "cross_inhibition", "bayes"]  # noqa: RUF022
