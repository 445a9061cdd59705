import numpy as np

from swarmsplit import Rule


def combine(a, b):
    conflict = a[0] * b[1] + a[1] * b[0]
    out = np.array(
        [
            a[0] * b[0] + a[0] * b[2] + a[2] * b[0],
            a[1] * b[1] + a[1] * b[2] + a[2] * b[1],
            a[2] * b[2],
        ]
    )
    return out / (1 - conflict)


class DempsterShafer(Rule):
    """Masses on black, white and 'either', fused by Dempster's rule."""

    trust = 0.05
    discount = 0.02
    commit = 0.95

    def __init__(self):
        self.mass = np.array([0.0, 0.0, 1.0])

    def sample(self, colour):
        e = np.array([0.0, 0.0, 1 - self.trust])
        e[1 if colour > 0 else 0] = self.trust
        self.mass = combine(self.mass, e)

    def hear(self, sender, black, white):
        b, w = self.discount * black, self.discount * white
        self.mass = combine(self.mass, np.array([b, w, 1 - b - w]))

    def tick(self):
        self.send(self.mass[0], self.mass[1])
        if max(self.mass[0], self.mass[1]) > self.commit:
            self.opinion = 1 if self.mass[1] > self.mass[0] else -1
