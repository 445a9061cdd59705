"""Schedules, units and logs of orders, as people write them. All logs are synthetic."""

import json
import time
from datetime import datetime, timedelta, timezone

import openpyxl
import pytest

from swarmsplit import InputError
from swarmsplit.mission.mission_file import dump_mission, load_mission

# Two days. Racks have 3 and 1 orders from 09:00, and 1 and 0 from 15:00.
ORDERS = [(2, 9, "racks")] * 3 + [
    (2, 10, "dock"),
    (2, 15, "racks"),
    (3, 9, "Racks"),
    (3, 16, "dock"),
]
STAMPS = [(datetime(2026, 3, day, hour, 30), zone) for day, hour, zone in ORDERS]
RACKS = {"09:00": 2, "10:00": 0, "15:00": 0.5, "16:00": 0}
LOG = "{log: orders.csv, where: {zone: racks}}"


@pytest.fixture
def load(tmp_path):
    def load(demand, top="", log=None):
        if log is not None:
            (tmp_path / "orders.csv").write_text(log, encoding="utf-8")
        task = f"{{name: a, curve: {{type: linear, lambda: 0}}, demand: {demand}}}"
        (tmp_path / "m.yaml").write_text(f"robots: 3\n{top}\ntasks:\n  - {task}")
        return load_mission(tmp_path / "m.yaml", notify=load.notes.append)

    load.notes = []
    return load


def rows(form, line="{0},{1},{2}", head="id,created,zone"):
    return "\n".join(
        [head, *(line.format(n, f"{at:{form}}", z) for n, (at, z) in enumerate(STAMPS))]
    )


@pytest.mark.parametrize(
    "demand",
    [
        '{"06:00": 30, "15:00": 110}',
        "{15:00: 110, 6:00: 30}",
        "{6 am: 30, 3pm: 110, 15:00:00: 110}",
    ],
)
def test_a_schedule_in_any_spelling(load, tmp_path, demand):
    mission = load(demand, "unit: Orders per h")
    assert (mission.objective, mission.unit) == ("wait", "Orders/hour")
    (task,) = mission.tasks
    assert (task.controller, task.schedule.spec()) == ("external", {"06:00": 30, "15:00": 110})
    assert task.schedule.at(3600) == 110 and task.schedule.mean(5 * 3600, 7200) == 70
    (tmp_path / "again.yaml").write_text(dump_mission(mission))
    assert load_mission(tmp_path / "again.yaml") == mission


@pytest.mark.parametrize(
    ("demand", "top", "words"),
    [
        ("{25:00: 3}", "", "m.yaml:4: tasks.0..demand has the key '25:00'; expected a time"),
        ("{900: 3}", "", "expected a time of day"),
        ("{0:00: 3, 24:00: 4}", "", "two demands from 00:00"),
        ("{6:00: -3}", "", "a demand is 0 or more"),
        ("orders.csv", "", "write {log: orders.csv}"),
        ("[3, 4]", "", "expected a rate, a schedule"),
        ("{lgo: x.csv}", "", "did you mean log"),
        ("{log: x.csv}", "", "there is no file"),
        ("0", "", "makes every product 0"),
        ("3", "unit: orders/week", "m.yaml:2: unit is 'orders/week'; expected NAME/second"),
        ("3, controller: voter", "objective: wait", "a vote, which has no queue"),
    ],
)
def test_a_bad_demand_is_refused(load, demand, top, words):
    with pytest.raises(InputError, match=words):
        load(demand, top)


LOGS = {
    "ISO": rows("%Y-%m-%dT%H:%M:%S.%f+01:00"),
    "German": rows("%d.%m.%Y %H:%M", "{0};{1};{2}", "Nr;Zeit;Zone"),
    "American": rows("%m/%d/%Y %I:%M %p"),
    "names of months": rows("%d %b %Y %H:%M", "{1}\t{2}", "# Export\nwhen\tzone"),
    "a column of dates": rows("%d/%m/%y,%H:%M", head="id,date,time,zone"),
    "a title and a total": rows("%F %T", head="Orders, March\n\nid,created,zone") + "\nTotal,7,",
    "two times": rows("%F %T", "{1},2026-04-01 23:00,{2}", "created,finished,zone"),
    "long numbers": rows("%F %T", "170000000{0},{1},{2}", "order,at,zone"),
    "Markdown": rows("%F %R", "| {1} | {2} |", "| at | zone |\n|---|---|"),
    "numbers with #": rows("%F %T", "#{0},{1},{2}"),
    "a due date": rows("%F,%T", "2026-04-1{0},{1},{2}", "due,day,at,zone"),
    "a stray date": rows("%F %T") + "\n8,2026-03-02 23:00,dock" * 9 + "\n9,1970-01-01 00:00,dock",
    "JavaScript": rows("%a %b %d %Y %T GMT+0100"),
    "JSON": json.dumps([{"at": at.isoformat(), "zone": zone} for at, zone in STAMPS]),
}


@pytest.mark.parametrize("form", LOGS)
def test_a_log_gives_the_mean_of_each_hour(load, form):
    assert load(LOG, log=LOGS[form]).tasks[0].schedule.spec() == RACKS


def test_a_workbook_and_another_unit(load, tmp_path):
    book = openpyxl.Workbook()
    for row in [("at", "zone"), *STAMPS]:
        book.active.append(row)
    book.save(tmp_path / "orders.csv")
    found = load(LOG, "unit: picks/minute").tasks[0].schedule.spec()
    assert found == pytest.approx({at: rate / 60 for at, rate in RACKS.items()})


@pytest.mark.parametrize("form", ["epoch", "Z", "+00:00"])
def test_utc_becomes_local_time(load, monkeypatch, form):
    utc = [((at - timedelta(hours=2)).replace(tzinfo=timezone.utc), zone) for at, zone in STAMPS]
    lines = (
        f"{at.timestamp() if form == 'epoch' else f'{at:%FT%T}{form}'},{zone}" for at, zone in utc
    )
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "EET-2")
        time.tzset()
        found = load(LOG, log="\n".join(["at,zone", *lines])).tasks[0].schedule.spec()
    time.tzset()
    assert found == RACKS and "UTC" in load.notes[0]


def test_the_column_of_dates_can_be_named(load):
    log = rows("%F,%T", "2026-04-1{0},{1},{2}", "a,b,at,zone")
    assert load(LOG.replace("where", "date: b, where"), log=log).tasks[0].schedule.spec() == RACKS


def test_sums_by_the_hour_are_doubted(load):
    load(LOG, log=rows("%F %H:00"))
    assert "each row counts as one order" in load.notes[0]


def test_a_log_from_noon_to_noon_is_one_day(load):
    hours = (datetime(2026, 3, 2, 12, 10) + timedelta(hours=n) for n in range(24))
    assert load("{log: orders.csv}", log="\n".join(map(str, ["at", *hours]))).tasks[0].demand == 1


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (rows("%F %T").replace("15:30", "l5:30"), "orders.csv:6: 'created' is .* expected a time"),
        (rows("%F %T").replace("03-03 09", "03-33 09"), "orders.csv:7: .* expected a date"),
        (rows("%F %T", "{1},{1},{2}", "a,b,zone"), "'a' and 'b' hold times; name the column"),
        (rows("%F"), "no row holds a time of day that can be read: line 8 has '6"),
        (rows("%F 00:00:00"), "'created' holds dates, but no times"),
        (rows("%F,%F,%T", head="id,a,b,at,zone"), "'a' and 'b' hold dates; name that of arrival"),
        (rows("%F %T").lower().replace("racks", "rack"), "did you mean rack"),
    ],
)
def test_a_bad_log_is_refused_with_its_place(load, log, words):
    with pytest.raises(InputError, match=f"m.yaml:4: .*{words}"):
        load(LOG, log=log)
