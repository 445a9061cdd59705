"""The default robot model against the paper, on seeds that neither calibration nor docs used."""

import math

import numpy as np
import pytest

from swarmsplit.paper.campaign import Campaign, Effort, Series, on_one_floor, run_campaign, sweep_of
from swarmsplit.paper.comparisons import RedrawnFloors
from swarmsplit.paper.findings import judge
from swarmsplit.paper.published import CHECKERBOARDS, WORLDS

pytestmark = pytest.mark.slow

pytest.importorskip("numba")

SEED = 1
# Few sizes and many trials: the sampling error of a point is at most half of its bound.
EFFORT = Effort((1, 5, 15, 29), 3000, 1200, 1200, others=0)
JUDGED = {
    *(Series(world) for world in WORLDS),
    *(on_one_floor(world, each) for world in WORLDS for each in ("centralized", "decentralized")),
    *(Series(world, variant="interference") for world in CHECKERBOARDS),
}


@pytest.fixture(scope="module")
def campaign(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        return run_campaign({series: sweep_of(series, EFFORT, SEED) for series in JUDGED})


def test_every_criterion_is_met(campaign):
    criteria = judge(campaign)
    assert len(criteria) == 8
    assert [criterion for criterion in criteria if not criterion.met] == []


def test_robots_that_pass_through_each_other_are_not_taken_for_retrograde(campaign):
    free = {Series(w, variant="interference"): campaign.results[Series(w)] for w in CHECKERBOARDS}
    criteria = judge(Campaign(campaign.sweeps, {**campaign.results, **free}))
    assert {"peak", "drop"} <= {criterion.name for criterion in criteria if not criterion.met}


def test_the_fitted_correlation_is_that_of_the_votes_themselves(campaign):
    series = Series("checkerboard_53")
    sweep = campaign.sweeps[series]
    right = sweep.run(29, range(2000)).first_opinions == sweep.world.truth
    rho = np.corrcoef(right.T)[np.triu_indices(29, 1)].mean()
    row = RedrawnFloors.of(campaign, series)
    assert row.fitted_rho == pytest.approx(rho, abs=0.03)
    assert row.p_spread == pytest.approx(math.sqrt(rho * right.var()), abs=0.03)
    assert row.largest_team_shortfall > 0.05
