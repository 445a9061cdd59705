"""The direct comparison of Valentini and others (2016)."""

from swarmsplit.tasks.vote.rules.cycle import _Cycle


class DirectComparison(_Cycle):
    """Copy one neighbour if it saw more of its colour. All broadcast equally long on average."""

    def mean_broadcast(self) -> float:
        return self.broadcast

    def choose(self, neighbour: int) -> None:
        if self.qualities[neighbour] > self.quality:
            self.opinion = self.opinions[neighbour]
