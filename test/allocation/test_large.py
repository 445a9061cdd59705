"""Missions too large for brute force: exchange checks in 50 digits, and a textbook recursion."""

import random

import mpmath
import numpy as np
import pytest
from mpmath import mpf

from swarmsplit import USL, Jury, Linear, Table, allocate
from swarmsplit.allocation import dynamic, threshold


def jury_step(curve, n):
    """C(n) and C(n + 2) − C(n) for an odd n."""
    p, k = mpf(curve.p), (n + 1) // 2
    if curve.rho:
        a, b = (share * (1 / mpf(curve.rho) - 1) for share in (p, 1 - p))
        chance, right = mpmath.beta(a + k, b + k - 1) / mpmath.beta(a, b), 0
        chance *= mpmath.binomial(n, k)
        for votes in range(k, n + 1):
            right += chance
            chance *= (n - votes) * (a + votes) / ((votes + 1) * (b + n - votes - 1))
        odds = (mpmath.beta(a + k + 1, b + k) - mpmath.beta(a + k, b + k + 1)) / mpmath.beta(a, b)
        return right, mpmath.binomial(n, k) * odds
    lead = 2 * p - 1
    # Student's form of the binomial tail. By Hoeffding, the other case is 1 to 40 digits.
    right = 1 if k * lead**2 > 100 else (1 + mpmath.betainc(0.5, k, 0, lead**2, True)) / 2
    return right, mpmath.binomial(n, k) * lead * (p * (1 - p)) ** k


def gain(curve, n, objective):
    def performance(n):
        if isinstance(curve, Linear):
            return n - mpf(curve.lam) * (n - 1)
        return curve.k * mpf(n) / (1 + mpf(curve.alpha) * (n - 1) + mpf(curve.beta) * n * (n - 1))

    if isinstance(curve, Jury):
        now, rise = jury_step(curve, n)
    else:
        now, rise = performance(n), performance(n + 1) - performance(n)
    return mpmath.log1p(rise / now) if objective == "product" else rise


def check_exchanges(curves, robots, weights, bounds, epsilon, objective):
    """No move of one or two robots pays. With falling gains, then no other change does."""
    plan = allocate(
        curves, robots, weights=weights, max_robots=bounds, epsilon=epsilon, objective=objective
    )
    assert sum(plan.teams) + plan.idle == robots
    cost = mpmath.log1p(epsilon) if objective == "product" else mpf(epsilon)
    won, lost = {1: [cost] * 2, 2: []}, {1: [cost] * min(plan.idle, 2) + [mpmath.inf] * 2, 2: []}
    for curve, team, weight, bound in zip(curves, plan.teams, weights, bounds, strict=True):
        stride = 2 if isinstance(curve, Jury) else 1
        assert 1 <= team <= bound
        assert (team - 1) % stride == 0
        for n in range(team - 2, team + 2, stride):
            if n >= 1 and n + stride <= bound:
                (lost if n < team else won)[stride].append(weight * gain(curve, n, objective))
    margin = 1 + mpf(1e-12)
    assert max(won[1]) <= min(lost[1]) * margin
    assert (
        max([*won[2], sum(sorted(won[1])[-2:])])
        <= min([*lost[2], sum(sorted(lost[1])[:2])]) * margin
    )


def draw(rng, family):
    return {
        "jury": Jury(rng.uniform(0.501, 0.99)),
        "close jury": Jury(0.5 + 10 ** rng.uniform(-5, -2)),
        "correlated": Jury(rng.uniform(0.52, 0.9), 10 ** rng.uniform(-4, -0.3)),
        "linear": Linear(rng.random()),
        "usl": USL(rng.uniform(0, 0.5), 10 ** rng.uniform(-12, -3), rng.uniform(0.5, 2)),
    }[family]


@pytest.mark.parametrize("objective", ["product", "sum"])
@pytest.mark.parametrize("epsilon", [0, 1e-7])
@pytest.mark.parametrize(
    ("families", "tasks", "robots"),
    [
        (["jury"], 300, 10**6),
        (["jury"], 300, 10**9),
        (["close jury"], 40, 10**9),
        (["correlated", "jury", "usl"], 30, 8000),
        (["jury", "close jury", "linear", "usl"], 100, 10**5 + 1),
        (["jury", "close jury", "linear", "usl"], 100, 10**9),
        (["linear", "usl"], 100, 10**12),
    ],
)
def test_no_exchange_improves_a_large_plan(families, tasks, robots, epsilon, objective):
    rng = random.Random(robots)
    curves = [draw(rng, rng.choice(families)) for _ in range(tasks)]
    weights = [rng.choice([1, 0.3, 5]) for _ in curves]
    bounds = [rng.choice([robots, robots, rng.randint(1, 2 * robots // tasks)]) for _ in curves]
    with mpmath.workdps(50):
        check_exchanges(curves, robots, weights, bounds, epsilon, objective)


def test_every_way_of_searching_gives_the_same_plan(monkeypatch):
    rng = random.Random(0)
    for _ in range(200):
        curves = [draw(rng, rng.choice(["jury", "correlated", "usl"])) for _ in range(3)]
        mission = {"curves": curves, "robots": rng.randint(20, 250), "min_robots": [1, 2, 1]}
        with monkeypatch.context() as patch:
            expected = allocate(**mission)
            patch.setattr(threshold, "_SAMPLES", 1)
            assert allocate(**mission) == expected
            patch.setattr(threshold, "_near_estimate", lambda sequences, robots: None)
            assert allocate(**mission) == expected


def textbook_optimum(curves, robots, epsilon):
    best = np.zeros(robots + 1)
    for curve in curves:
        sizes = np.arange(1, min(robots, curve.max_robots or robots) + 1)
        values = curve.log_performance(sizes) - np.log1p(epsilon) * sizes
        before, best = best, np.full(robots + 1, -np.inf)
        for n, value in zip(sizes, values, strict=True):
            best[n:] = np.maximum(best[n:], before[: robots + 1 - n] + value)
    return best[-1]


@pytest.mark.parametrize("prune_from", [0, 10**18])
def test_irregular_tasks_beside_others_agree_with_the_textbook(monkeypatch, prune_from):
    monkeypatch.setattr(dynamic, "_PRUNE_FROM", prune_from)
    rng = random.Random(1)
    for _ in range(30):
        curves = [draw(rng, rng.choice(["jury", "correlated", "linear", "usl"])) for _ in range(5)]
        curves += [Table(1 + np.cumsum([rng.random() ** 6 / 9 for _ in range(40)])) for _ in "ab"]
        curves += [USL(-rng.uniform(0.02, 0.05), 0.001)]
        rng.shuffle(curves)
        robots, epsilon = rng.randint(20, 700), rng.choice([0, 0.002])
        plan = allocate(curves, robots, epsilon=epsilon)
        net = plan.log_performance - np.log1p(epsilon) * sum(plan.teams)
        assert plan.idle >= 0
        assert net == pytest.approx(textbook_optimum(curves, robots, epsilon), abs=1e-12)


def test_a_table_competes_with_a_billion_robots_elsewhere():
    # The table's last five robots are worth 6e-9 or 4e-9; on the line they are worth 5e-9.
    for last, team in ((2 + 12e-9, 8), (2 + 8e-9, 3)):
        plan = allocate([Linear(0), Table([1, 1, 2, 2, 2, 2, 2, last])], 10**9)
        assert plan.teams == (10**9 - team, team)


def test_a_wide_irregular_task_beside_a_constant_gain_is_within_the_limits():
    curve = USL(-2e-5, 1e-9)
    sizes = np.arange(1, 40_000)
    team = sizes[(curve.performance(sizes) - sizes).argmax()]
    plan = allocate([curve, Linear(0)], 10**9, objective="sum")
    assert (plan.teams, plan.method) == ((team, 10**9 - team), "dynamic programming")
