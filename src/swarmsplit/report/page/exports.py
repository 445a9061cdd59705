"""A run's records as CSV tables, at full precision, and their download links in the page."""

import io
import json
import zipfile
from base64 import b64encode
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from swarmsplit.curves import MixedJury
from swarmsplit.curves.curve import tabulate
from swarmsplit.files.csv_output import csv_text
from swarmsplit.records.as_json import COLOURS
from swarmsplit.records.rounds import Estimate, History
from swarmsplit.report.page.markup import Html, section, tag
from swarmsplit.tasks.vote.opinion import Opinion

VERSION = 1

Row = Sequence[object]

_FLAGS = {None: None, False: 0, True: 1}  # Numbers, so that a spreadsheet can average them.
_PARAMETERS = ("lambda", "p", "rho", "alpha", "beta", "k")
_LARGEST_PLAIN, _LARGEST_ZIPPED = 150_000, 500_000  # bytes
_CONTENTS = {
    "outcomes.csv": "How each team did, and how long it took",
    "plans.csv": "Who worked on what, and what was expected",
    "curves.csv": "Every refit, with its parameters and band",
}


def outcomes_csv(history: History) -> str:
    """Return a row for each task and round."""
    expected = {(p.round, t.task.name): t.expected for p in history.plans for t in p.teams}
    # In order of names, which a bag and a run folder share: they saw other orders of arrival.
    rows = (
        (
            *(o.round, o.task, o.team_size, COLOURS[o.decision], COLOURS[o.truth]),
            *(_FLAGS[o.correct], o.steps, _FLAGS[o.timed_out], o.performance),
            expected.get((o.round, o.task)),
            *map(o.first_opinions.count, (Opinion.BLACK, Opinion.WHITE)),
        )
        for o in sorted(history.outcomes, key=lambda o: (o.round, o.task))
    )
    header = "round task team_size decision truth correct steps timed_out performance expected"
    return _table(f"{header} first_black first_white", rows)


def plans_csv(history: History) -> str:
    """Return a row for each task and round, and one for a round's idle robots."""
    return _table("round task status team_size expected robots lost", _plan_rows(history))


def curves_csv(history: History) -> str:
    """Return each refit at that round's team size, and each task's last at all of its band's."""
    header = f"round task team_size performance low high type {' '.join(_PARAMETERS)}"
    return _table(f"{header} observations retrograde", _curve_rows(history))


EXPORTS = {"outcomes.csv": outcomes_csv, "plans.csv": plans_csv, "curves.csv": curves_csv}


def _table(header: str, rows: Iterator[Row]) -> str:
    return csv_text([*header.split(), "version"], ((*row, VERSION) for row in rows))


def _plan_rows(history: History) -> Iterator[Row]:
    for plan in (each.counted_once() for each in history.plans):
        for team in plan.teams:
            members = _names(team.robots), _names(team.lost)
            yield plan.round, team.task.name, "served", len(team.robots), team.expected, *members
        for task in plan.unserved:
            yield plan.round, task.name, "unserved", 0, None, None, None
        if plan.idle:
            yield plan.round, None, "idle", len(plan.idle), None, _names(plan.idle), None


def _names(robots: Sequence[str]) -> str | None:
    # A name may hold any separator, so the cell is a JSON list.
    return json.dumps(robots, ensure_ascii=False) if robots else None


def _curve_rows(history: History) -> Iterator[Row]:
    teams = {(p.round, t.task.name): len(t.robots) for p in history.plans for t in p.teams}
    last = {e.task: refit.round for refit in history.refits for e in refit.estimates}
    for refit in history.refits:
        for estimate in refit.estimates:
            team = teams.get((refit.round, estimate.task))
            sizes = set() if team is None else {team}
            if last[estimate.task] == refit.round:
                sizes.update(estimate.sizes)
            for row in _estimate_rows(estimate, sorted(sizes)):
                yield refit.round, estimate.task, *row


def _estimate_rows(estimate: Estimate, sizes: list[int]) -> Iterator[Row]:
    spec = estimate.curve.to_spec()
    if isinstance(estimate.curve, MixedJury):
        spec["p"] = json.dumps(spec["p"], ensure_ascii=False)
    about = (spec["type"], *map(spec.get, _PARAMETERS), estimate.observations)
    retrograde = _FLAGS[estimate.retrograde]
    if not sizes:  # The task had no team, or a bag lacks the round's plan.
        yield None, None, None, None, *about, retrograde
        return
    for size, value in zip(sizes, tabulate(estimate.curve, sizes).tolist(), strict=True):
        band = [
            float(np.interp(size, estimate.sizes, edge)) if edge else None
            for edge in (estimate.low, estimate.high)
        ]
        allowed = size <= (estimate.curve.max_robots or size)
        yield size, value if allowed else None, *band, *about, retrograde


def downloads_section(tables: Mapping[str, bytes]) -> Html:
    links = (
        tag("li", _link(name, content), tag("small", _CONTENTS[name]))
        for name, content in tables.items()
    )
    lead = "The records behind this page, at full precision."
    return section("data", "The data", lead, tag("ul.downloads", links))


def _link(name: str, content: bytes) -> Html:
    kind = "text/csv;charset=utf-8"
    if len(content) > _LARGEST_PLAIN:
        content, kind = _zipped(name, content), "application/zip"
        if len(content) > _LARGEST_ZIPPED:
            return tag("span", f"{name} is too large for this page, and was written beside it")
        name += ".zip"
    return tag("a", name, download=name, href=f"data:{kind};base64,{b64encode(content).decode()}")


def _zipped(name: str, content: bytes) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        # A ZipInfo has a fixed date, so the same run gives the same page.
        archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
