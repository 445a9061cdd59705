"""The Bayesian rule of Ebert, Gauci, Mallmann-Trenn and Nagpal, *Bayes Bots* (2020).

The share of white has the posterior Beta(w, b), where w and b count samples and the prior. It lies
above ½ with the probability that fewer than w of w + b − 1 coins show heads. So a colour is
credible once its count is above a quantile of that binomial, which is updated coin by coin.
"""

from swarmsplit.tasks.vote.rules.rule import Rule


class Bayes(Rule):
    """Pool own and heard samples, and hold the colour that was last credible."""

    credibility = 0.9
    prior = 10
    """Imagined samples of each colour."""
    feedback = True
    """Whether a robot that has decided broadcasts its decision in place of its samples."""

    def __init__(self) -> None:
        if not (0.5 <= self.credibility < 1 and 1 <= self.prior <= 10_000):
            raise ValueError("credibility lies from 0.5 to below 1, and prior from 1 to 10,000")
        self.white = self.black = self.prior
        self.new = self.new_white = 0
        self.coins = self.quantile = 0
        self.chance = self.chance_up_to = 1.0  # Of so many heads as the quantile, and of no more.
        for _ in range(2 * self.prior - 1):
            self.add_coin()

    def sample(self, colour: int) -> None:
        self.new += 1
        self.new_white += colour > 0
        self.count(colour > 0)

    def hear(self, sender: int, samples: float, white: float) -> None:  # type: ignore[override]
        for number in range(int(min(samples, 100.0))):
            self.count(number < white)

    def tick(self) -> None:
        if self.feedback and self.opinion:
            self.new_white = self.new * (self.opinion > 0)
        if self.new:
            self.send(self.new, self.new_white)
        self.new = self.new_white = 0

    def count(self, is_white: bool) -> None:
        self.white += is_white
        self.black += not is_white
        self.add_coin()
        if max(self.white, self.black) > self.quantile:
            self.opinion = 1 if self.white > self.black else -1

    def add_coin(self) -> None:
        self.coins += 1
        self.chance_up_to -= self.chance / 2
        self.chance *= self.coins / (2 * (self.coins - self.quantile))
        if self.chance_up_to <= self.credibility + 1e-9:
            self.chance *= (self.coins - self.quantile) / (self.quantile + 1)
            self.chance_up_to += self.chance
            self.quantile += 1
