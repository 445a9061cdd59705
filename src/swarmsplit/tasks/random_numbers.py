"""Random numbers that are the same in plain Python and in compiled code, on any machine.

Each number is a hash of a seed and an index (SplitMix64's mixer, cut to 63 bits), so a stream
needs no set-up, and no trial or robot can disturb another's.
"""

import hashlib
from typing import Protocol

SEEDS = 2**63
"""Seeds run from 0 to one less than this."""

# The branches of a trial's seed.
FLOOR, PLACEMENT, TIE, WALKS, BELIEFS, FAULTS = range(6)


class RandomStream(Protocol):
    """A state that remembers how many numbers it has drawn."""

    seed: int
    draws: int


def wrapped_product(a: int, b: int) -> int:
    """Multiply modulo 2⁶³."""
    return a * b & (SEEDS - 1)


def branch(seed: int, index: int) -> int:
    """Return the seed of the ``index``-th independent stream under ``seed``."""
    bits = seed ^ wrapped_product(index + 1, 0x1E3779B97F4A7C15)
    bits = wrapped_product(bits ^ (bits >> 30), 0x3F58476D1CE4E5B9)
    bits = wrapped_product(bits ^ (bits >> 27), 0x14D049BB133111EB)
    return bits ^ (bits >> 31)


def uniform(seed: int, index: int) -> float:
    """Return the ``index``-th number of a stream, uniform in [0, 1)."""
    return (branch(seed, index) >> 10) * 2.0**-53


def draw(stream: RandomStream) -> float:
    """Return the next number of a stream, uniform in [0, 1)."""
    stream.draws += 1
    return uniform(stream.seed, stream.draws)


def trial_seed(seed: int, round: int, task: str) -> int:
    """Return a 63-bit seed for one task's round, which does not depend on the other tasks."""
    digest = hashlib.blake2b(f"{seed} {round} {task}".encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> 1
