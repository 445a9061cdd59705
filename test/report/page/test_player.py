"""The arenas' player, worked with keys and controls in Chromium."""

import pytest

from swarmsplit.report.page.source import read_run
from swarmsplit.report.page.writer import write_report

BLUE, ORANGE = [0, 114, 178], [230, 159, 0]


@pytest.fixture
def player(records, browser, tmp_path):
    """One robot crosses the floor's lower half, and changes from black to white at step 60."""
    messages = []
    for round in (1, 2):
        messages += [
            records.floor(round, "a", ["#" * 5 + "." * 5] * 5 + ["." * 10] * 5),
            records.snapshot(round, "a", 0, {"a 0": (1, 2, 0)}),
            records.snapshot(round, "a", 100, {"a 0": (9, 2, 2)}),
            records.ballot(round, "a", "a 0", 10, 1),
            records.ballot(round, "a", "a 0", 60, 2),
        ]
    browser.open(
        write_report(read_run(records.bag(records.plain(["a"], size=1), messages)), tmp_path / "o")
    )
    yield browser
    assert not browser.complaints()


def colour(player, x, y):
    """Return the colour on show at this place, in metres from the floor's lower left corner."""
    return player.ask(f"""{{
        const canvas = document.querySelector(".round:not([hidden]) canvas");
        const [x, y] = [{x / 10} * canvas.width, {1 - y / 10} * canvas.height];
        [...canvas.getContext("2d").getImageData(x, y, 1, 1).data].slice(0, 3);
    }}""")


def scrub(player, step):
    player.ask(f"scrub.value = {step}; scrub.dispatchEvent(new Event('input'))")


def test_the_floor_and_the_robot_are_where_the_bag_says(player):
    scrub(player, 25)
    assert colour(player, 2, 8) < colour(player, 8, 8) == colour(player, 2, 4)
    assert colour(player, 3, 2.1) == BLUE and player.texts(".live") == ["1 for black, 0 for white"]
    scrub(player, 75)
    assert colour(player, 7, 2.1) == ORANGE and colour(player, 3, 2.15) == colour(player, 8, 8)
    assert not player.texts(".round .result")
    scrub(player, 100)
    assert player.texts(".round .result") == ["white (correct)"]


def test_keys_scrub_and_change_speed_and_round(player):
    scrub(player, 0)
    player.press("ArrowRight", "+", "ArrowRight", "-", "-", "ArrowLeft")
    assert player.texts("#clock") == ["step 30 of 100"]
    player.press("]", "]")
    assert player.ask("round.value") == "2" and len(player.texts("canvas")) == 1
    player.press("[")
    assert player.ask("round.value") == "1"


def test_playing_starts_at_the_start_pauses_and_runs_through_the_rounds(player):
    assert player.ask("play.click(); [play.textContent, scrub.value]") == ["Pause", "0"]
    player.wait_for("scrub.value > 0")
    player.press(" ")
    assert player.texts("#play") == ["Play"]
    player.press("+", "+", "+", " ")
    player.wait_for("play.textContent == 'Play'")
    assert player.ask("[round.value, scrub.value]") == ["2", "100"]


def test_keys_are_left_alone_once_the_player_is_out_of_view(player):
    player.ask("document.getElementById('data').scrollIntoView()")
    player.press(" ")
    assert player.texts("#play") == ["Play"]
