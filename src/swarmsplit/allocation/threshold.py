"""The best steps of all ladders, found by searching for the rate at which the robots run out."""

from dataclasses import dataclass

import numpy as np

from swarmsplit.allocation.estimate import estimate
from swarmsplit.allocation.ladders import Ladders, slack, spread
from swarmsplit.allocation.problem import Ints

_SAMPLES_EACH = 8  # A round of the search shrinks the brackets by half of this factor, or more.
_SAMPLES = 2048  # Fewer rates than this cost about the same, so small problems take one round.


@dataclass(frozen=True)
class Step:
    """One step at the edge of an allocation."""

    ladder: int
    rate: float


def climb(ladders: Ladders, robots: int) -> Ints:
    """Return the number of steps on each ladder that gains most with at most this many robots."""
    taken = greedy(ladders, robots)
    if robots - taken @ ladders.strides == 1:
        return _place_odd_robot(ladders, taken)
    return taken


def greedy(ladders: Ladders, robots: int) -> Ints:
    """Take the steps in order of rate, up to the first that does not fit or is not worth it."""
    low, high = np.zeros_like(ladders.steps), ladders.steps
    samples = max(_SAMPLES, _SAMPLES_EACH * len(low))
    if high.sum() > samples and (taken := _near_estimate(ladders, robots)) is not None:
        return taken
    while (low < high).any():
        spacing = -(-int((high - low).sum()) // samples)
        low, high = _narrow(ladders, robots, low, high, spacing)
    return low


def next_step(ladders: Ladders, taken: Ints, stride: int) -> Step | None:
    """Return the best step of this stride that is not taken, if it is worth its robots."""
    ladder = np.flatnonzero((ladders.strides == stride) & (taken < ladders.steps))
    step = _ranked(ladders, ladder, taken[ladder], place=0)
    return step if step and step.rate > ladders.floor else None


def last_single(ladders: Ladders, taken: Ints) -> Step | None:
    """Return the worst step of one robot that is taken."""
    ladder = np.flatnonzero((ladders.strides == 1) & (taken > 0))
    return _ranked(ladders, ladder, taken[ladder] - 1, place=-1)


def _ranked(ladders: Ladders, ladder: Ints, step: Ints, place: int) -> Step | None:
    if not len(ladder):
        return None
    rates = ladders.rates(ladder, step)
    chosen = ladders.ranking(ladder, rates)[place]
    return Step(ladder[chosen], rates[chosen])


def _narrow(
    ladders: Ladders, robots: int, low: Ints, high: Ints, spacing: int
) -> tuple[Ints, Ints]:
    """Tighten brackets on the greedy steps, from the rate at the end of every ``spacing`` steps.

    With a spacing of 1 the brackets close.
    """
    width = high - low
    ladder, block = spread(-(-width // spacing))
    lengths = np.minimum(spacing, width[ladder] - block * spacing)
    rates = ladders.rates(ladder, low[ladder] + block * spacing + lengths - 1)
    order = ladders.ranking(ladder, rates)[: np.count_nonzero(rates > ladders.floor)]
    ladder = ladder[order]
    spent = low @ ladders.strides + np.cumsum(lengths[order] * ladders.strides[ladder])

    def reach(budget: int) -> Ints:
        fitting = ladder[: np.searchsorted(spent, budget, side="right")]
        return low + spacing * np.bincount(fitting, minlength=len(low))

    # On each ladder, all but the last step of one more block may rank above a sampled step.
    unseen = np.minimum(width, spacing - 1)
    surely = reach(robots - unseen @ ladders.strides)
    # The first step that does not fit stays in its bracket, so that no later one takes its place.
    at_most = reach(robots) + (spacing if spacing > 1 else 0)
    return np.minimum(surely, high), np.minimum(at_most, high)


def _near_estimate(ladders: Ladders, robots: int) -> Ints | None:
    """Return the greedy steps if they can be proven to lie next to a quick estimate."""
    guess = estimate(ladders, robots)
    for margin in (2, 8):
        low, high = np.maximum(guess - margin, 0), np.minimum(guess + margin, ladders.steps)
        taken, _ = _narrow(ladders, robots, low, high, spacing=1)
        # Where every ladder was seen on both sides of the cut, no step outside can cross it.
        inside = ((low < taken) | (low == 0)) & ((taken < high) | (high == ladders.steps))
        if inside.all():
            return taken
    return None


def _place_odd_robot(ladders: Ladders, taken: Ints) -> Ints:
    """Use the robot that was too few for a pair: alone, or in that pair with a single's robot."""
    pair = next_step(ladders, taken, stride=2)
    if pair is None:
        return taken
    single, last = next_step(ladders, taken, stride=1), last_single(ladders, taken)
    alone = taken.copy()
    if single:
        alone[single.ladder] += 1
    pair_gain = pair.rate + np.log(2)
    if last is None or pair_gain <= last.rate + slack(last.rate):
        return alone
    paired = taken.copy()
    paired[pair.ladder] += 1
    paired[last.ladder] -= 1
    # An idle robot is worth its cost.
    lead = pair_gain - np.logaddexp(last.rate, single.rate if single else ladders.floor)
    if abs(lead) > slack(pair_gain):
        return paired if lead > 0 else alone
    tasks = ladders.tasks
    earlier = single and tasks[pair.ladder] < min(tasks[single.ladder], tasks[last.ladder])
    return paired if earlier else alone
