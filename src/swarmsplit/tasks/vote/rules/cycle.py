"""What four baselines share: explore, broadcast, listen, and choose again.

From Valentini, Brambilla, Hamann and Dorigo, *Collective Perception of Environmental Features in a
Robot Swarm* (2016).
"""

import math

from swarmsplit.tasks.vote.rules.rule import Rule

_REMEMBERED = 32  # neighbours


class _Cycle(Rule):
    exploration = 100.0
    """The mean steps of an exploration."""
    broadcast = 100.0
    """The mean steps of broadcasting a colour that covered all of an exploration."""
    listening = 30.0
    """The steps for which it then listens, while it goes on broadcasting."""

    def __init__(self) -> None:
        if min(self.exploration, self.broadcast, self.listening) < 0:
            raise ValueError("exploration, broadcast and listening are steps, so 0 or more")
        self.exploring, self.has_explored, self.until = True, False, -1.0
        self.samples = self.lead = self.heard = 0
        self.quality = 0.0
        self.senders = [0] * _REMEMBERED
        self.opinions, self.qualities = [0.0] * _REMEMBERED, [0.0] * _REMEMBERED

    def sample(self, colour: int) -> None:
        if self.exploring:
            self.samples += 1
            self.lead += colour

    def hear(self, sender: int, opinion: float, quality: float) -> None:  # type: ignore[override]
        if self.exploring or self.step < self.until - self.listening or self.heard == _REMEMBERED:
            return
        for earlier in range(self.heard):
            if self.senders[earlier] == sender:
                return
        self.senders[self.heard] = sender
        self.opinions[self.heard], self.qualities[self.heard] = opinion, quality
        self.heard += 1

    def tick(self) -> None:
        if self.until < 0:
            self.until = self.end_of(self.exploration)
        if self.step >= self.until and not self.exploring:
            if self.heard:
                self.choose(int(self.random() * self.heard))
            self.exploring, self.until = True, self.end_of(self.exploration)
            self.samples = self.lead = self.heard = 0
        elif self.step >= self.until and self.samples:
            if not self.has_explored:
                self.opinion = math.copysign(1.0, self.lead + self.random() - 0.5)
            self.exploring, self.has_explored = False, True
            self.quality = (1 + self.opinion * self.lead / self.samples) / 2
            self.until = self.end_of(self.mean_broadcast()) + self.listening
        if self.opinion and not self.exploring:
            self.send(self.opinion, self.quality)

    def end_of(self, mean: float) -> float:
        """Return the step at which an exponential time with this mean is over."""
        return self.step - mean * math.log(1 - self.random())

    def mean_broadcast(self) -> float:
        return self.broadcast * self.quality

    def choose(self, neighbour: int) -> None:
        """Choose an opinion. ``neighbour`` is one of those heard, drawn at random."""
