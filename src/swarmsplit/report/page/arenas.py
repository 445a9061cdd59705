"""The playable top view: its controls, a figure for each team, and the tracks."""

import json
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from swarmsplit.files.wording import count
from swarmsplit.records.rounds import Outcome, Team
from swarmsplit.records.site import RecordedSite
from swarmsplit.report.page import words
from swarmsplit.report.page.chart import spread
from swarmsplit.report.page.markup import Content, Html, card, legend, section, tag
from swarmsplit.report.page.robot_types import types_legend
from swarmsplit.report.page.site import site_views
from swarmsplit.report.page.team_recording import TeamRecording
from swarmsplit.report.page.tracks import View, pack_tracks
from swarmsplit.report.page.words import percent

_MOST_ROUNDS, _MOST_TEAMS, _MOST_SEATS = 30, 150, 3_000
_MOST_POSES = 200_000  # Eight bytes each, in the page.
_SPEEDS = (10, 30, 100, 300, 1_000, 3_000, 10_000)


def arenas_section(recording: Sequence[TeamRecording], site: RecordedSite | None) -> Html | None:
    located = (f for f in recording if f.has_poses)
    teams = {round: list(own) for round, own in groupby(located, lambda f: f.round)}
    states = {n: own for n, own in site.rounds.items() if n and own[-1].robots} if site else {}
    if not (recorded := sorted({*teams, *states})):
        return None
    seats = max((sum(len(f.team.robots) for f in own) for own in teams.values()), default=1)
    widest = max(map(len, teams.values()), default=1)
    # A site needs a frame a second, or its robots would seem to drive through the walls.
    robots = max((len(own[-1].robots) for own in states.values()), default=1)
    seconds = max([1, *(int(own[-1].time - own[0].time) + 1 for own in states.values())])
    room = _MOST_TEAMS // widest, _MOST_SEATS // seats, _MOST_POSES // (robots * seconds)
    rounds = spread(recorded, max(1, min(_MOST_ROUNDS, *room)))
    shown = [f for round in rounds for f in teams.get(round, ())]
    frames = _most_frames(shown)
    most = max(min(2 * seconds, _MOST_POSES // robots // len(rounds)), 2)
    on_site = site_views(site, states.keys() & rounds, most) if site else {}
    views = [
        [*([on_site[n]] if n in on_site else []), *(_view(f, frames) for f in teams.get(n, ()))]
        for n in rounds
    ]
    all_tracks = [view.tracks for own in views for view in own]
    lead = "Each team on its floor, seen from above. Does black or white cover more of it?"
    if not all(f.snapshots for f in shown):
        lead = "Each team seen from above, with its robots where their votes placed them."
    if on_site:
        contacts = states[max(states)][-1].contacts
        lead = "The building from above, with the orders and the robots that wait at each station."
        lead += f" Robots touched something in {count(contacts, 'step')}." * bool(contacts)
    if len(rounds) < len(recorded):
        lead += f" This page keeps {len(rounds)} of the {count(len(recorded), 'round')} recorded."
    if any(len(f.snapshots) > frames for f in shown):
        lead += f" Long recordings are thinned to {frames:,} frames, joined by straight moves."
    opinions = legend(
        black="thinks black",
        white="thinks white",
        none="no opinion yet",
        link="within radio range" if any(r["radio"] for r in all_tracks) else None,
    )
    holder = "div.round.many" if max(map(len, views)) > 12 else "div.round"
    return section(
        "arenas",
        "The site" if on_site else "The arenas",
        lead,
        tag("noscript", tag("p.note", "Open this file in a browser with JavaScript to play them.")),
        tag(
            "div.player",
            _controls(rounds, " steps/s" if shown else "× real time"),
            (tag(holder, (view.figure for view in own), hidden="") for own in views),
            (opinions, types_legend(shown[-1].types)) if shown else None,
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


def _controls(rounds: Sequence[int], unit: str) -> Html:
    numbers = (tag("option", f"Round {number:,}", value=number) for number in rounds)
    speeds = (tag("option", f"{speed:,}{unit}", value=speed) for speed in _SPEEDS)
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


def _view(recording: TeamRecording, frames: int) -> View:
    team, floor = recording.team, recording.floor
    fill = f"floor {percent(float(np.mean(np.array(floor.tiles) > 0)))} white" if floor else None
    label = f"{team.task.name} in round {recording.round}"
    figure = arena_card(team, recording.outcome, label, tag("span", fill))
    return View(figure, pack_tracks(recording, frames))


def _json(value: object) -> Html:
    """Return JSON that cannot end its script element, whatever the names in it."""
    return Html(json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", r"\u003c"))
