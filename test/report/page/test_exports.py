"""The CSV tables."""

import json
import time
from contextlib import closing

import pytest

from swarmsplit.records.rounds import History
from swarmsplit.report.page.source import read_run
from swarmsplit.report.page.writer import write_report


@pytest.fixture
def table(records, rows, tmp_path):
    def table(history, name, columns):
        write_report(read_run(records.folder(history)), tmp_path / "out")
        return [tuple(row[key] for key in columns.split()) for row in rows(tmp_path / "out" / name)]

    return table


def test_outcomes_leave_empty_what_nobody_knows(records, table):
    columns = "round task team_size decision correct timed_out performance first_black version"
    assert table(records.eventful(), "outcomes.csv", columns)[:3] == [
        ("1", "forage", "2", "", "", "0", "4.25", "0", "1"),
        ("1", "hall", "3", "black", "", "0", "", "1", "1"),
        ("1", "yard", "3", "", "", "1", "", "1", "1"),
    ]


def test_outcomes_stand_beside_what_was_expected(records, table):
    found = table(records.plain(["a"], rounds=4), "outcomes.csv", "truth correct expected")
    assert [row[:2] for row in found] == [("white", "1")] * 3 + [("white", "0")]
    assert float(found[0][2]) == pytest.approx(0.6**3 + 3 * 0.6**2 * 0.4, rel=1e-14)


def test_plans_account_for_idle_and_lost_robots_and_unserved_tasks(records, table):
    found = table(records.eventful(), "plans.csv", "round task status team_size lost")
    assert found[0] == ("1", "hall", "served", "4", '["hall 3"]')
    assert ("1", "", "idle", "1", "") in found and ("2", "late", "unserved", "0", "") in found


def test_curves_have_each_refit_at_its_team_and_the_last_in_full(records, table):
    found = table(records.plain(["a"]), "curves.csv", "round team_size type p performance low")
    assert [row[:2] for row in found] == [("1", "3"), *(("2", str(n)) for n in range(1, 13))]
    assert found[0][2:4] == ("jury", "0.6")
    assert list(map(float, found[0][4:])) == pytest.approx([0.648, 0.8 * 0.648])


def test_a_refit_whose_plan_a_bag_lacks_has_no_team_size(records, rows, tmp_path):
    """A recorder that joins late gets the last curves, but not the plan that they came from."""
    pytest.importorskip("rosbags")
    from swarmsplit.bags import codec
    from swarmsplit.bags.writer import BagWriter, stream_of
    from swarmsplit.messages import encode, topics

    whole = records.plain(["a"], rounds=3)
    path = records.bag(History(whole.plans[1:], whole.outcomes[1:], whole.refits[1:]))
    with closing(BagWriter(path)) as bag:
        first = codec.serialize(encode.refit(codec.types, whole.refits[0], 1))
        bag.write(stream_of(topics.CURVES, "/curves"), time.time_ns(), first)
    write_report(read_run(path), tmp_path / "out")
    first, second, *_ = rows(tmp_path / "out/curves.csv")
    assert (first["round"], first["type"], first["p"]) == ("1", "jury", "0.6")
    assert [first[key] for key in ("team_size", "performance", "low", "high")] == [""] * 4
    assert (second["round"], second["team_size"]) == ("2", "3")


def test_names_are_no_formulas(records, table):
    history = records.plain(["=1+1", "@x", 'Halle "Süd", 2'], rounds=1, size=1)
    for name in ("outcomes.csv", "plans.csv", "curves.csv"):
        assert set(table(history, name, "task")) == {("'=1+1",), ("'@x",), ('Halle "Süd", 2',)}
    robots = [json.loads(cell) for (cell,) in table(history, "plans.csv", "robots")]
    assert robots == [list(team.robots) for team in history.plans[0].teams]
