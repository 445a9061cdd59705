"""What pandas itself makes of a known table reads back as that table."""

import numpy as np
import pytest

from swarmsplit.errors import InputError
from swarmsplit.measurements.data_file import TableOptions, read_measurements

pd = pytest.importorskip("pandas")


def measured(seed):
    random = np.random.default_rng(seed)
    sizes = sorted(random.choice(np.arange(1, 40), 6, replace=False).tolist())
    rows = [
        (zone, n, run, round(k * n**0.7 * random.normal(1, 0.02), 2))
        for zone, k in (("aisles", 10), ("dock", 17), ("pack", 30))
        for n in sizes
        for run in (1, 2, 3)
    ]
    return pd.DataFrame(rows, columns=["zone", "robots", "run", "picks"])


def pivot(index, columns, values="picks", **options):
    return lambda frame: frame.pivot_table(values, index, columns, **options)


SUMMARIES = {
    "describe": lambda frame: frame.groupby(["zone", "robots"]).picks.describe(),
    "runs across": pivot(["zone", "robots"], "run"),
    "runs across, with margins": pivot(["zone", "robots"], "run", margins=True),
    "sizes across, with margins": pivot("zone", "robots", margins=True),
    "Excel's margins": pivot("zone", "robots", margins=True, margins_name="Grand Total"),
    "zones across, and their sum": lambda frame: pivot("robots", "zone")(frame).assign(
        **{"Grand Total": lambda table: table.sum(axis=1)}
    ),
    "zones under the result's name, with margins": pivot("robots", "zone", ["picks"], margins=True),
    "sizes across, after two labels": pivot(["zone", "run"], "robots"),
    "zones across, with margins": pivot("robots", "zone", margins=True),
    "zones under the result's name": pivot("robots", "zone", ["picks"]),
    "zones under statistics": pivot("robots", "zone", aggfunc=["mean", "std"]),
    "zones under statistics, two labels": pivot(["robots", "run"], "zone", aggfunc=["mean"]),
    "runs under zones": pivot("robots", ["zone", "run"]),
    "sizes under zones": pivot("run", ["zone", "robots"]),
    "sizes under zones, with margins": pivot("run", ["zone", "robots"], margins=True),
    "zones under sizes": pivot("run", ["robots", "zone"]),
}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("summary", SUMMARIES)
def test_a_summary_gives_each_zones_means(summary, suffix, tmp_path):
    path, by = tmp_path / f"t.{suffix}", ["heading"] * summary.startswith("zones across")
    for seed in range(3):
        frame = measured(seed)
        table = SUMMARIES[summary](frame)
        table.to_csv(path) if suffix == "csv" else table.to_excel(path)

        groups = read_measurements(path, TableOptions(by=by), find_groups=True).groups

        assert list(groups) == ["aisles", "dock", "pack"]
        for zone, data in groups.items():
            means = frame[frame.zone == zone].groupby("robots").picks.mean()
            assert data.pooled[0].tolist() == means.index.tolist()
            assert data.pooled[1] == pytest.approx(means.to_numpy())


@pytest.mark.parametrize("summary", [pivot("zone", "robots"), pivot("robots", "zone")])
def test_a_task_that_is_only_called_overall_is_kept(summary, tmp_path):
    table = summary(measured(0).replace("pack", "overall"))
    table.to_csv(path := tmp_path / "t.csv")
    options = TableOptions(by=["heading"] * (table.index.name == "robots"))
    groups = read_measurements(path, options, find_groups=True).groups
    assert list(groups) == ["aisles", "dock", "overall"]


TRIALS = pd.DataFrame({"robots": [1] * 4 + [3] * 5, "success": [1, 1, 0, 0, 1, 1, 1, 1, 0]})


@pytest.mark.parametrize(
    ("summary", "advice"),
    [
        (TRIALS.value_counts(), {"performance": "success", "trials": "count"}),
        (
            TRIALS.groupby("robots").success.agg(["sum", "count"]),
            {"successes": "sum", "trials": "count"},
        ),
    ],
)
def test_a_count_is_not_passed_over_and_the_advice_works(summary, advice, tmp_path):
    summary.to_csv(path := tmp_path / "t.csv")
    with pytest.raises(InputError, match=" ".join(f"--{k} '{v}'" for k, v in advice.items())):
        read_measurements(path, TableOptions())
    pooled = read_measurements(path, TableOptions(**advice)).groups[""].pooled
    assert np.array(pooled).tolist() == [[1, 3], [0.5, 0.8], [4, 5]]


@pytest.mark.parametrize(
    ("heading", "factor", "is_rate"),
    [
        ("success", 1, True),
        ("success rate", 100, True),
        ("mean accuracy", 100, True),
        ("accuracy_mm", 100, False),
        ("mean successes", 100, False),
        ("success rate (1/h)", 100, False),
        ("success rate", 1000, False),
    ],
)
def test_a_share_of_successes_is_a_rate(heading, factor, is_rate, tmp_path):
    (TRIALS.groupby("robots").success.mean() * factor).rename(heading).to_csv(tmp_path / "t.csv")
    data = read_measurements(tmp_path / "t.csv", TableOptions()).groups[""]
    assert data.is_rate == is_rate
    assert data.performance == pytest.approx(np.array([0.5, 0.8]) * (1 if is_rate else factor))
