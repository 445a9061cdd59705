"""Cross-inhibition, after Zakir, Carletti, Dorigo and Reina (2025)."""

from swarmsplit.tasks.vote.rules.cycle import _Cycle


class CrossInhibition(_Cycle):
    """One neighbour of the other colour makes it uncommitted. Then it is silent until recruited."""

    def choose(self, neighbour: int) -> None:
        other = self.opinions[neighbour]
        self.opinion = 0.0 if other == -self.opinion else other
