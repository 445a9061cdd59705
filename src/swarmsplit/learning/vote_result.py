"""One team's vote in one round. Colours are signs: +1 and −1, with 0 for none or unknown."""

from dataclasses import dataclass


@dataclass(frozen=True)
class VoteResult:
    """What a posterior needs to know of a vote."""

    size: int
    """The robots in the team."""
    opinions: int
    """How many of them formed a first opinion."""
    margin: int
    """The sum of those opinions' signs."""
    decision: int = 0
    truth: int = 0
    timed_out: bool = False
    samples: float = 0.0
    """The mean number of floor samples behind a first opinion; 0 if that is not known."""
