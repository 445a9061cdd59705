"""The voter model of Valentini and others (2016)."""

from swarmsplit.tasks.vote.rules.cycle import _Cycle


class Voter(_Cycle):
    """Copy one neighbour. The better colour wins because it is broadcast for longer."""

    def choose(self, neighbour: int) -> None:
        self.opinion = self.opinions[neighbour]
