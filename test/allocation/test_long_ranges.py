"""A formula with a demand or no minimum is planned without looking at every team size."""

from itertools import product

import numpy as np
import pytest

from swarmsplit import allocate
from swarmsplit.allocation import shapes
from swarmsplit.curves import USL, Jury, Linear


def test_a_huge_fleet_fills_the_better_task_up_to_its_demand():
    curves, options = [Linear(0, k=2), Linear(0)], {"min_robots": 0, "objective": "sum"}
    plan = allocate(curves, robots=10**9, demand=[6e8, None], **options)
    assert plan.teams == (3 * 10**8, 7 * 10**8)


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["sum", "product"])
def test_steps_agree_with_trying_every_plan(monkeypatch, objective):
    class Limit(int):
        def __floordiv__(self, tasks):
            return 0  # Every range counts as too long for a table.

    monkeypatch.setattr(shapes, "MAX_TABULATED", Limit(shapes.MAX_TABULATED))
    random = np.random.default_rng(0)
    for _ in range(150):
        u = random.uniform
        kinds = Linear(u(), u(0.1, 2)), Jury(u(0.4, 0.9), u(0, 0.2), u(1, 9)), USL(u(-0.1, 1), 0.02)
        curves = [kinds[k] for k in random.integers(3, size=3)]
        low = random.integers(objective == "product", 3, 3)
        demand = np.array(
            [c.performance(int(random.integers(1, 12))) * u(0.9, 1.2) for c in curves]
        )
        robots, weights = int(random.integers(6, 15)), u(0.5, 2, 3)
        teams = np.array([t for t in product(*(range(n, 15) for n in low)) if sum(t) <= robots])
        values = np.column_stack([c.performance(n) for c, n in zip(curves, teams.T, strict=True)])
        values = np.minimum(values, demand)
        best = (values @ weights if objective == "sum" else (values**weights).prod(1)).max()
        options = {"min_robots": low, "demand": demand, "weights": weights, "objective": objective}
        assert allocate(curves, robots=robots, **options).performance == pytest.approx(best, 1e-12)
