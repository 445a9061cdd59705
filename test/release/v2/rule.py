"""Rules of a user's own, which use all that a Rule offers."""

from swarmsplit import Rule


class Gossip(Rule):
    patience = 60
    margin = 0.02

    def __init__(self):
        self.estimate = 0.0
        self.samples = 0

    def sample(self, colour):
        self.samples += 1
        self.estimate += (colour - self.estimate) / self.samples

    def hear(self, sender, estimate, samples):
        trust = samples / (samples + self.samples)
        self.estimate += trust * (estimate - self.estimate) / (2 if sender < self.seat else 3)

    def tick(self):
        if self.samples > 0 and self.random() < 0.5:
            self.send(self.estimate, self.samples)
        if self.step >= self.patience and abs(self.estimate) > self.margin:
            self.opinion = 1 if self.estimate > 0 else -1


class PlainGossip(Gossip):
    compiled = False
