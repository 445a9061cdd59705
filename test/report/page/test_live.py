"""The live page in Chromium, during real runs."""

import re
import sys
from http.client import HTTPConnection
from pathlib import Path

import pytest

pytest.importorskip("rclpy")

PICTURE = "document.querySelector('canvas')?.toDataURL()"
NAME = "<img src=x onerror=alert(1)>"


def address(process, until):
    return until(lambda: re.search(r"http://127\.0\.0\.1:(\d+)/", process.output()))


def assert_moves(browser):
    browser.wait_for(PICTURE)
    browser.ask(f"window.before = {PICTURE}")
    browser.wait_for(f"{PICTURE} && {PICTURE} != window.before")


def test_a_simulation_is_shown_with_names_as_text(browser, start, until, write_mission, tmp_path):
    mission = write_mission([{"name": NAME}], robots=3, rounds=1000)
    options = "--out", tmp_path / "out", "--real-time-factor", 3, "--no-record", "--port", 0
    run = start(sys.executable, "-m", "swarmsplit", "run", mission, "--watch", *options)
    url, port = address(run, until).group(0, 1)
    browser.open(url)
    assert_moves(browser)
    browser.wait_for("document.querySelector('#curves path.learned') !== null")
    assert set(browser.texts("h3")) == {NAME} and not browser.ask("document.images.length")
    assert set(browser.complaints()) == {f"{url}state"}

    def status(method, host):
        connection = HTTPConnection("127.0.0.1", int(port), timeout=30)
        connection.request(method, "/state", headers={"Host": f"{host}:{port}"})
        return connection.getresponse().status

    assert [
        status("GET", "localhost"),
        status("GET", "x.invalid"),
        status("POST", "localhost"),
    ] == [200, 403, 405]


@pytest.mark.slow
def test_the_warehouse_is_shown_and_the_page_reconnects(browser, start, until, tmp_path):
    example = Path(__file__).parents[3] / "examples/warehouse.py"
    warehouse = start(
        sys.executable, example, "--out", tmp_path / "out", "--port", 0, "--no-record"
    )
    url, port = address(warehouse, until).group(0, 1)
    browser.open(url, width=390)
    assert_moves(browser)
    browser.wait_for("document.querySelectorAll('.robots tbody tr').length == 40")
    browser.wait_for("document.querySelector('h1').textContent.includes('orders done, ')")
    browser.wait_for("document.querySelectorAll('.work tbody tr').length == 5")
    assert not browser.ask("document.querySelector('details').open")
    assert browser.ask("document.querySelector('.robots td:last-child').textContent")[-1] == "%"
    assert browser.ask("document.documentElement.scrollWidth") <= 390
    browser.wait_for("document.querySelector('.robots').textContent.split('■').length == 13")

    next(child for child in warehouse.descendants() if "watch" in child.cmdline()).terminate()
    browser.wait_for("!document.getElementById('offline').hidden")
    command = sys.executable, "-m", "swarmsplit", "fleet"
    start(*command, "watch", "--port", port)
    assert start(*command, "stop").wait(60) == 0
    browser.wait_for("document.querySelector('h1').textContent == 'Stopped'")
    assert browser.texts("#offline") == []
    base = warehouse.descendants()
    warehouse.terminate()
    assert warehouse.wait(60) == 130 and not any(process.is_running() for process in base)


@pytest.mark.slow
def test_a_site_beside_a_vote_is_shown_live_and_in_the_report(
    browser, start, until, write_mission, tmp_path
):
    (tmp_path / "hall.map").write_text("type octile\nheight 4\nwidth 9\nmap\n" + ".........\n" * 4)
    haul = {"name": NAME, "from": NAME, "to": "b", "world": None, "max_robots": 3}
    haul["curve"] = {"type": "linear", "lambda": 0, "k": 200}
    site = {"map": "hall.map", "stations": {NAME: [0.5, 0.5], "b": [8.5, 3.5]}}
    mission = write_mission([haul, {"name": "vote"}], robots=6, rounds=3, round_time=40, site=site)
    options = "--out", tmp_path / "out", "--real-time-factor", 12, "--port", 0
    run = start(sys.executable, "-m", "swarmsplit", "run", mission, "--watch", *options)
    browser.open(url := address(run, until).group(0))
    browser.wait_for("document.querySelector('figure.map') !== null")
    assert_moves(browser)
    browser.wait_for("document.querySelector('#predictions figure') !== null")
    assert set(browser.complaints()) == {f"{url}state"}
    assert run.wait(120) == 0

    browser.open(tmp_path / "out/report.html")
    assert len(browser.texts(".round figure")) == 2 and NAME in browser.texts(".legend li")
    browser.ask("document.getElementById('play').click()")
    assert_moves(browser)
    assert not browser.complaints() and not browser.ask("document.images.length")
