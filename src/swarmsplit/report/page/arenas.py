"""The playable top view: its controls, a figure for each team, and the tracks."""

import json
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from swarmsplit.files.wording import count
from swarmsplit.records.rounds import Outcome, Team
from swarmsplit.report.page import words
from swarmsplit.report.page.chart import spread
from swarmsplit.report.page.markup import Content, Html, card, legend, section, tag
from swarmsplit.report.page.robot_types import types_legend
from swarmsplit.report.page.team_recording import TeamRecording
from swarmsplit.report.page.tracks import pack_tracks
from swarmsplit.report.page.words import percent

_MOST_ROUNDS, _MOST_TEAMS, _MOST_SEATS = 30, 150, 3_000
_MOST_POSES = 200_000  # Eight bytes each, in the page.
_SPEEDS = (10, 30, 100, 300, 1_000, 3_000, 10_000)


def arenas_section(recording: Sequence[TeamRecording]) -> Html | None:
    located = (f for f in recording if f.has_poses)
    recorded = [list(teams) for _, teams in groupby(located, lambda f: f.round)]
    if not recorded:
        return None
    seats = max(sum(len(f.team.robots) for f in teams) for teams in recorded)
    room = min(_MOST_ROUNDS, _MOST_TEAMS // max(map(len, recorded)), _MOST_SEATS // seats)
    rounds = spread(recorded, max(1, room))
    shown = [f for teams in rounds for f in teams]
    frames = _most_frames(shown)
    all_tracks = [pack_tracks(f, frames) for f in shown]
    lead = "Each team on its floor, seen from above. Does black or white cover more of it?"
    if not all(f.snapshots for f in shown):
        lead = "Each team seen from above, with its robots where their votes placed them."
    if len(rounds) < len(recorded):
        lead += f" This page keeps {len(rounds)} of the {count(len(recorded), 'round')} recorded."
    if any(len(f.snapshots) > frames for f in shown):
        lead += f" Long recordings are thinned to {frames:,} frames, joined by straight moves."
    view = "div.round.many" if max(map(len, rounds)) > 12 else "div.round"
    return section(
        "arenas",
        "The arenas",
        lead,
        tag("noscript", tag("p.note", "Open this file in a browser with JavaScript to play them.")),
        tag(
            "div.player",
            _controls([teams[0].round for teams in rounds]),
            (tag(view, map(_figure, teams), hidden="") for teams in rounds),
            legend(
                black="thinks black",
                white="thinks white",
                none="no opinion yet",
                link="within radio range" if any(r["radio"] for r in all_tracks) else None,
            ),
            types_legend(shown[-1].types),
            tag("p.keys", "Space plays, ← and → scrub, [ and ] change round, − and + speed."),
            hidden="",
        ),
        tag("script", _json(all_tracks), type="application/json", id="tracks"),
    )


def _most_frames(shown: Sequence[TeamRecording]) -> int:
    """Return the most frames that the page has room for. Short ones leave more to the others."""
    seats = np.array([len(f.team.robots) for f in shown])
    lengths = [len(f.snapshots) or sum(map(len, f.votes.values())) for f in shown]
    most = 2_000
    while most > 2 and seats @ np.minimum(lengths, most) > _MOST_POSES:
        most = most * 9 // 10
    return most


def _controls(rounds: Sequence[int]) -> Html:
    numbers = (tag("option", f"Round {number:,}", value=number) for number in rounds)
    speeds = (tag("option", f"{speed:,} steps/s", value=speed) for speed in _SPEEDS)
    return tag(
        "div.controls",
        tag("button", "Play", id="play", type="button"),
        tag("select", numbers, id="round", aria_label="Round"),
        tag("select", speeds, id="speed", aria_label="Speed"),
        tag("input", id="scrub", type="range", min=0, aria_label="Step"),
        tag("span", id="clock"),
    )


def arena_card(team: Team, outcome: Outcome | None, label: str, *more: Content) -> Html:
    """Return the figure that ``arena.js`` draws a team in. ``more`` follows its result."""
    style, result = words.result(outcome)
    return card(
        team.task.name,
        f"{count(len(team.robots), 'robot')}, {team.task.controller}",
        tag("canvas", role="img", aria_label=f"{label}, from above"),
        tag("div.tally", tag("i.black"), tag("i.white")),
        tag("p.state", tag("span.live"), tag(f"span.result.{style}", result), more),
    )


def _figure(recording: TeamRecording) -> Html:
    team, floor = recording.team, recording.floor
    fill = f"floor {percent(float(np.mean(np.array(floor.tiles) > 0)))} white" if floor else None
    label = f"{team.task.name} in round {recording.round}"
    return arena_card(team, recording.outcome, label, tag("span", fill))


def _json(value: object) -> Html:
    """Return JSON that cannot end its script element, whatever the names in it."""
    return Html(json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", r"\u003c"))
