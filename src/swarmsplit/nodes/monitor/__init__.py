"""The monitor: stores each team's outcome, and refits the curves after each round."""
