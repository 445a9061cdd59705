"""The page, as Chromium shows it."""

import io
import zipfile
from urllib.request import urlopen

import pytest

from swarmsplit.curves import Jury, Linear
from swarmsplit.mission.mission import Task
from swarmsplit.records.rounds import History, Plan
from swarmsplit.report.page.source import read_run
from swarmsplit.report.page.writer import write_report

NAMES = [
    "</script><script>hacked=1</script>",
    '"><img src=x onerror=hacked=1>',
    "<!--<script>",
    "$title &amp; $$",
    "\u202eHalle Süd 2",
    "W" * 200,
]


@pytest.fixture
def show(browser, tmp_path):
    def show(source, width=1280):
        page = write_report(read_run(source), tmp_path / "out")
        browser.open(page, width)
        assert not browser.complaints()
        assert browser.ask("document.documentElement.scrollWidth") <= width
        return page

    return show


def test_names_stay_text_and_fit_a_phone(records, show, browser):
    messages = [records.snapshot(1, name, 1, {f"{name} 0": (1, 1, 1)}) for name in NAMES]
    show(records.bag(records.plain(NAMES), messages), width=340)
    assert browser.ask("[typeof hacked, document.images.length]") == ["undefined", 0]
    for part in ("arenas", "plan", "curves", "predictions", "opinions"):
        assert browser.texts(f"#{part} bdi") == NAMES


def test_figures_and_marks_say_what_happened(records, show, browser):
    show(records.folder(records.plain(["a"], rounds=8)))
    assert browser.texts("h1") == ["3\xa0robots, 1\xa0task, 8\xa0rounds"]
    assert browser.texts(".summary")[0].startswith(
        "Teams got 6 of 8 decisions right. The plans predicted about 5; anything from 2 to 8 agrees"
    )
    assert browser.texts("dd") == ["75%", "67%", "100", "0"]
    assert browser.texts("#plan .result")[2:4] == ["white (correct)", "black (wrong)"]

    def centre(selector, text=""):
        found = f"[...document.querySelectorAll('#curves svg {selector}')]"
        box = f"{found}.find(e => e.textContent.startsWith('{text}')).getBoundingClientRect()"
        return browser.ask(f"(b => [b.x + b.width / 2, b.y + b.height / 2])({box})")

    x, y = centre(".seen", "Teams of 3: 6 of 8 right")
    assert x == pytest.approx((centre("text.x", "1")[0] + centre("text.x", "5")[0]) / 2, abs=1)
    assert y == pytest.approx(centre("text.y", "75%")[1], abs=2)


def test_mishaps_are_shown_and_nothing_is_judged_without_the_truth(records, show, browser):
    show(records.folder(records.eventful(), rounds=5), width=375)
    assert "2 of 5 rounds are done" in browser.texts(".note")[0]
    hall, yard, forage, late, idle, _ = browser.texts("#plan tbody tr")
    assert "1 lost" in hall and "chose black" in hall and "no outcome yet" in hall
    assert "timed out" in yard and "not in the mission" in yard
    assert "reached 12.5" in forage and "unserved" in late and idle == "Idle100"
    assert not browser.texts(".summary, .right, .wrong, .checks")
    assert "reported 8.38 on average, expected 6.73" in browser.texts("#predictions figure")[0]


def test_a_run_that_has_not_started(records, show, browser):
    show(records.folder(History(), rounds=3))
    assert browser.texts("h1, h2") == ["No round has started", "The data"]


def test_charts_need_no_script(records, tmp_path, browser):
    vote = records.ballot(1, "north", "north 0", 5, 1, (1, 1))
    page = write_report(read_run(records.bag(records.plain(), [vote])), tmp_path / "out")
    browser.call("Emulation.setScriptExecutionDisabled", value=True)
    try:
        browser.open(page)
        assert len(browser.texts("#curves svg .learned")) == 2 and browser.texts("#opinions .split")
        assert not browser.texts("button")
    finally:
        browser.call("Emulation.setScriptExecutionDisabled", value=False)


@pytest.mark.slow
@pytest.mark.parametrize("rounds", [2, 1500])
def test_downloads_are_the_tables_and_a_long_run_stays_small(records, show, browser, rounds):
    page = show(records.folder(records.plain(rounds=rounds)))
    links = browser.ask(
        "[...document.querySelectorAll('[download]')].map(a => [a.download, a.href])"
    )
    assert len(links) == 3 and page.stat().st_size < 500_000
    assert any(name.endswith(".zip") for name, _ in links) == (rounds > 2)
    for name, address in links:
        assert address.startswith("data:")
        content, table = urlopen(address).read(), name.removesuffix(".zip")
        if table != name:
            content = zipfile.ZipFile(io.BytesIO(content)).read(table)
        assert content == (page.parent / table).read_bytes()


@pytest.mark.slow
def test_fifty_tasks_and_a_thousand_robots_are_thinned_to_a_few_megabytes(records, show, browser):
    history = records.plain([f"task {number}" for number in range(50)], rounds=3, size=20)
    messages = [
        records.snapshot(plan.round, team.task.name, step, dict.fromkeys(team.robots, (1, 1, 1)))
        for plan in history.plans
        for team in plan.teams
        for step in range(0, 400 if team is plan.teams[0] else 70)
    ]
    page = show(records.bag(history, messages))
    assert page.stat().st_size < 3_000_000 and len(browser.texts("canvas")) == 50
    assert "thinned" in browser.texts("#arenas .lead")[0]


def test_a_speed_up_is_not_taken_for_a_chance(records, show, browser):
    tasks = Task("jury", Jury(0.6)), Task("alone", Linear(0.1)), Task("many", Linear(0.1))
    teams = tuple(map(records.team, tasks, (1, 1, 4)))
    show(records.folder(records.history([Plan(1, teams)], [records.vote(1, t) for t in teams])))
    assert browser.texts(".checks bdi") == ["jury"]
    assert "Left out: 2 votes" in browser.texts("#predictions .lead")[0]
    assert browser.texts(".summary")[0].startswith("Where a chance was predicted, teams got 1 of 1")
