"""The majority rule of Valentini and others (2016)."""

import math

from swarmsplit.tasks.vote.rules.cycle import _Cycle


class Majority(_Cycle):
    """Take the majority of the neighbours and oneself. A tie changes nothing."""

    def choose(self, neighbour: int) -> None:
        lead = self.opinion
        for each in range(self.heard):
            lead += self.opinions[each]
        if lead:
            self.opinion = math.copysign(1.0, lead)
