"""Small missions against a search of every allocation, in 60-digit arithmetic."""

import itertools
import random
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache
from math import comb, prod

import pytest

from swarmsplit import USL, Jury, Linear, Table, allocate
from swarmsplit.allocation import dynamic, threshold


def typed(number):
    """The number as it was typed, so that 0.1 + 0.2 ties with 0.3."""
    return Fraction(repr(number))


def chance_of_votes(p, rho, right, n):
    """Pólya's urn, which is binomial for rho = 0."""
    pull = rho / (1 - rho)
    draws = [p + i * pull for i in range(right)] + [1 - p + i * pull for i in range(n - right)]
    return comb(n, right) * prod(draws) / prod(1 + i * pull for i in range(n))


def exact(curve, n):
    """C(n) from the definitions, or None if the team is not allowed."""
    if isinstance(curve, Linear):
        return n - typed(curve.lam) * (n - 1)
    if isinstance(curve, Table):
        return typed(curve.values[n - 1]) if n <= len(curve.values) else None
    if isinstance(curve, USL):
        alpha, beta = typed(curve.alpha), typed(curve.beta)
        below = [1 + alpha * (m - 1) + beta * m * (m - 1) for m in range(1, n + 1)]
        return typed(curve.k) * n / below[-1] if min(below) > 0 else None
    chances = [chance_of_votes(typed(curve.p), typed(curve.rho), k, n) for k in range(n + 1)]
    return sum(chances[n // 2 + 1 :]) + (0 if n % 2 else chances[n // 2] / 2)


@cache
def precise(fraction, log):
    with localcontext() as context:
        context.prec = 60
        value = Decimal(fraction.numerator) / fraction.denominator
        return Fraction(value.ln() if log else value)


@cache
def worth(curve, n, log):
    """C(n) or ln C(n) in units of 1e-50, or None if the team is not allowed or voids a product."""
    value = exact(curve, n)
    return None if value is None or (log and not value) else precise(value, log) * 10**50


def brute_force(curves, robots, weights, min_robots, max_robots, epsilon, objective):
    """The best teams: of equals, those with the fewest robots, then the most for earlier tasks."""
    log = objective == "product"
    cost = precise(typed(epsilon) + log, log) * 10**50
    spare = robots - sum(min_robots)
    gain_tables = [
        [
            (n, round(typed(weight) * value - cost * n))
            for n in range(low, min(high or robots, low + spare) + 1)
            if (value := worth(curve, n, log)) is not None
        ]
        for curve, weight, low, high in zip(curves, weights, min_robots, max_robots, strict=True)
    ]
    plans = [tuple(zip(*plan, strict=True)) for plan in itertools.product(*gain_tables)]
    scores = {teams: sum(values) for teams, values in plans if sum(teams) <= robots}
    if not scores:
        return None
    top = max(scores.values())
    best = [teams for teams, value in scores.items() if value > top - 1000]
    return max(best, key=lambda teams: (-sum(teams), teams))


def falling_curve(rng):
    return rng.choice(
        [
            Jury(rng.choice([0, 0.3, 0.5, 0.55, 0.6, 0.75, 0.88, 0.99, 1])),
            Jury(rng.randint(51, 99) / 100),
            Jury(rng.randint(8, 19) / 20, rng.choice([0.001, 0.05, 0.3, 0.9])),
            Linear(rng.choice([0, 0.1, 0.5, 0.75, 0.8, 0.9, 0.95, 0.97, 0.99, 1])),
            USL(rng.choice([0, 0.1, 0.4, 0.6, 0.8, 1, 1.5]), rng.choice([0, 0.0016, 0.02, 0.3])),
            USL(rng.randint(50, 95) / 100, 0.001, k=rng.choice([0.5, 2])),
        ]
    )


def any_curve(rng):
    length = rng.randint(3, 9)
    return rng.choice(
        [
            falling_curve(rng),
            falling_curve(rng),
            USL(rng.choice([-0.02, -0.1, -0.2, -0.25]), rng.choice([0, 0.001, 0.04, 0.1])),
            Table([rng.randint(0, 10) / 10 for _ in range(length)]),
            Table(sorted(rng.randint(80, 100) / 100 for _ in range(length))),
            Table([round(n**0.2, 2) for n in range(1, length + 1)]),
        ]
    )


def mission(rng, draw):
    tasks = rng.randint(1, 4)
    low = [rng.choice([1, 1, 1, 2, 3]) for _ in range(tasks)]
    curves = [draw(rng) for _ in range(tasks)]
    if rng.random() < 0.2:
        curves[-1] = curves[0]
    return {
        "curves": curves,
        "robots": sum(low) + rng.randint(0, 36 // (tasks + 1)),
        "weights": [rng.choice([1, 1, 1, 0.1, 0.5, 2, 7]) for _ in range(tasks)],
        "min_robots": low,
        "max_robots": [rng.choice([None, None, n + rng.randint(0, 6)]) for n in low],
        "epsilon": rng.choice([0, 0, 0, 0.001, 0.02, 0.1, 0.25]),
        "objective": rng.choice(["product", "sum"]),
    }


def check(seed, draw, missions):
    rng = random.Random(seed)
    for _ in range(missions):
        arguments = mission(rng, draw)
        plan, best = allocate(**arguments), brute_force(**arguments)
        assert sum(plan.teams) + plan.idle == arguments["robots"]
        if best is None:
            assert plan.performance == 0, arguments
        else:
            assert plan.teams == best, arguments


@pytest.mark.parametrize("draw", [falling_curve, any_curve])
@pytest.mark.parametrize("seed", range(2))
def test_plans_are_the_best_and_break_ties_as_stated(seed, draw):
    check(seed, draw, missions=400)


@pytest.mark.parametrize("trust_estimate", [True, False])
def test_the_paths_for_large_missions_give_the_same_plans(monkeypatch, trust_estimate):
    monkeypatch.setattr(threshold, "_SAMPLES", 1)
    monkeypatch.setattr(threshold, "_SAMPLES_EACH", 5)
    monkeypatch.setattr(dynamic, "_PRUNE_FROM", 0)
    if not trust_estimate:
        monkeypatch.setattr(threshold, "_first_guess", lambda sequences, robots: sequences.steps)
    check(3, any_curve, missions=400)
