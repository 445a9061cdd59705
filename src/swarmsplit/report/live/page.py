"""The live page: an empty frame, and the state with which ``live.js`` fills it again and again."""

from collections import Counter
from collections.abc import Sequence

from swarmsplit.files.wording import count, listed
from swarmsplit.nodes.viewer.overview import Overview
from swarmsplit.records.journal import JsonObject
from swarmsplit.records.work_done import TaskWork
from swarmsplit.report.live.views import Views
from swarmsplit.report.page.curves import curves_section
from swarmsplit.report.page.markup import Content, join, legend, name, section, table, tag
from swarmsplit.report.page.overview import figures, fleet_size
from swarmsplit.report.page.plan import plan_columns
from swarmsplit.report.page.predictions import predictions_section
from swarmsplit.report.page.robot_types import shape, types_legend
from swarmsplit.report.page.task_history import by_task
from swarmsplit.report.page.work import (
    work_alerts,
    work_figures,
    work_headline,
    work_section,
    work_span,
)
from swarmsplit.report.page.writer import asset, page

_SLOW_PARTS = 1.0  # Seconds between two drawings of all but the robots.
_MOST_ROWS = 200


def shell() -> str:
    """Return the page before any state has come."""
    here = __name__.rpartition(".")[0]
    body = join(
        tag("p.note.alarm", "No connection to swarmsplit. Trying again…", id="offline", hidden=""),
        tag("header", id="live-head"),
        tag("div", id="live-work"),
        tag("main", tag("div.player", tag("div.round", id="views"), tag("div", id="live-keys"))),
        (tag("div", id=f"live-{part}") for part in ("teams", "predictions", "curves")),
        tag("details", tag("summary", tag("h2", "The robots")), tag("div", id="live-robots")),
        tag("noscript", tag("p.note", "This page needs JavaScript.")),
    )
    script, style = asset("live.js", here), asset("live.css", here)
    return page("swarmsplit live", body, script, style=style, live=True)


class LivePage:
    def __init__(self, fleet: Overview, namespace: str) -> None:
        self._fleet, self._namespace, self._views = fleet, namespace, Views(fleet)
        self._parts: dict[str, str] = {}
        self._due = 0.0

    def state(self, now: float) -> JsonObject:
        """Return markup by the id of its element, and the views with their tracks."""
        views = self._views.current(now)
        if now >= self._due:
            self._due, status = now + _SLOW_PARTS, self._fleet.document(now)
            history = self._fleet.history()
            tasks, plans = by_task(history), history.plans[-3:]
            largest = max([1, *(len(t.robots) for p in plans for t in p.teams)])
            largest = max([largest, *(len(plan.idle) for plan in plans)])
            votes = any(task.votes for task in tasks)
            is_map = bool(views and not (self._fleet.floors or self._fleet.site))
            keys = {"black": "thinks black", "white": "thinks white", "none": "no opinion yet"}
            keys = (keys if votes else {}) | ({"idle": "not at work"} if is_map else {})
            types = self._fleet.plan.types if self._fleet.plan else ()
            work = self._fleet.work()
            parts: dict[str, Content] = {
                "head": self._head(status, work),
                "work": work_section(work, status["unit"] or "") if work else None,
                "keys": (legend(**keys), types_legend(types)) if views else None,
                "teams": section("plan", "The teams", "", plan_columns(tasks, plans, largest))
                if tasks
                else None,
                "predictions": predictions_section([task for task in tasks if not task.votes], None)
                if self._fleet.site
                else None,
                "curves": curves_section(tasks, fleet_size(history)) if tasks else None,
                "robots": _robots(status["robots"], types),
            }
            self._parts = {f"live-{key}": join(part) for key, part in parts.items()}
        return {"parts": self._parts, "views": [view._asdict() for view in views]}

    def _head(self, status: JsonObject, work: Sequence[TaskWork]) -> Content:
        round, state, unit = status["round"], status["state"], status["unit"] or ""
        title = f"Round {round:,}" if state == "running" else state.capitalize()
        states = Counter(robot["state"] for robot in status["robots"].values())
        shown = [
            (f"{n:,}", f"robot{'s' * (n != 1)} {key}" if work else key)
            for key, n in sorted(states.items())
        ]
        awaited = listed(status["waiting_for"], "and").replace("`", "")
        summary = f"Waiting for {awaited}." * bool(status["waiting_for"])
        if work:
            shown[:0], lead = work_figures(work, unit), work_headline(work, unit)
            title, aside = (lead, title) if state == "running" else (title, lead)
            summary = f"{aside}. {work_span(work)} {summary}"
        return (
            tag("p.eyebrow", tag("b", "swarmsplit"), " live ", name(self._namespace.strip("/"))),
            tag(f"h1.{state}", title),
            tag("p.summary", summary) if summary else None,
            figures(shown),
            work_alerts(work, unit, past=False),
            (tag("p.note.alarm", text) for text in status["trouble"][:10]),
        )


def _robots(robots: dict[str, JsonObject], types: Sequence[str]) -> Content:
    rows = (
        [
            (shape(r.get("type") or "", types) + "\xa0" if types else None, name(key)),
            (r["state"], tag("small", r["trouble"]) if r["trouble"] else None),
            name(r["task"] or ""),
            "" if r["battery"] is None else f"{r['battery']:.0%}",
        ]
        for key, r in list(robots.items())[:_MOST_ROWS]
    )
    lead = f"The first {_MOST_ROWS} of {count(len(robots), 'robot')}." * (len(robots) > _MOST_ROWS)
    content = table("robots", ("Robot", "State", "Task", "Battery"), rows)
    return tag("section", tag("p.lead", lead), content, id="fleet") if robots else None
