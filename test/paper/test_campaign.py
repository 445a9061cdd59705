import pytest

from swarmsplit.paper.campaign import (
    FULL,
    Effort,
    Series,
    every_series,
    forget,
    run_campaign,
    sweep_of,
)


def test_the_main_campaign_is_the_papers_174_000_runs_or_more():
    main = [sweep_of(series, FULL, 0) for series in every_series() if series.variant == "plain"]
    assert sum(len(sweep.sizes) * 250 for sweep in main) == 174_000
    assert min(sweep.trials for sweep in main) == 250


def test_no_two_sweeps_share_a_seed_but_controllers_share_a_fixed_floor():
    sweeps = [sweep_of(series, FULL, seed) for series in every_series() for seed in (0, 1)]
    assert len({sweep.seed for sweep in sweeps}) == len(sweeps)
    assert len({sweep.world for sweep in sweeps if sweep.world.seed is not None}) == 5 * 2


def test_an_interrupted_campaign_carries_on_to_the_same_result(tmp_path, monkeypatch):
    pytest.importorskip("numba")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    first, second = Series("halved_52"), Series("checkerboard_53", "iterative")
    effort = Effort((1, 3, 5), 20, 20, 20, 20)
    sweeps = {series: sweep_of(series, effort, 4) for series in (first, second)}

    def interrupt(series, robots, trials):
        if series == second and robots == 3 and trials:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_campaign(sweeps, progress=interrupt)
    notes, counted = [], []
    resumed = run_campaign(
        sweeps, progress=lambda *news: counted.append(news[2]), notify=notes.append
    )
    assert notes == ["resuming: 40 of 60 trials were done before"]
    assert sum(counted) == 120
    assert run_campaign(sweeps).results == resumed.results  # to the second: nothing ran again

    forget(resumed)
    assert not list(tmp_path.rglob("*.json"))
    afresh = run_campaign(sweeps, workers=1)
    assert all(afresh.results[each].tallies == resumed.results[each].tallies for each in sweeps)
