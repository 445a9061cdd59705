"""What a plan on a site says beside its teams."""

import math
from typing import TYPE_CHECKING, Any

from swarmsplit.curves import Curve, Table
from swarmsplit.files.wording import amount, count, duration, listed
from swarmsplit.printing.teams import MAX_ROWS
from swarmsplit.printing.text import Text, TextTable
from swarmsplit.tasks.transport.site import TRAFFIC

if TYPE_CHECKING:
    from swarmsplit.mission.site.findings import Findings, Served


def site_document(found: "Findings") -> dict[str, Any]:
    plan, each = found.plan, list(zip(found.tasks, found.sizes, found.skills, strict=True))
    names = [task.name for task in plan.floor.mission.tasks]
    return {
        "together": found.together,
        "alone": {task.name: skill * task.capacity(size) for task, size, skill in each},
        "spreadsheet": {task.name: skill * size * task.capacity(1) for task, size, skill in each},
        "traffic": plan.floor.routes[0].site.traffic,
        "curves": {
            name: {traffic: _points(curve) for traffic, curve in curves.items()}
            for name, curves in found.curves.items()
        },
        "teams_apart": plan.apart and dict(zip(names, plan.apart.totals.teams, strict=True)),
        "bottlenecks": found.bottlenecks,
        "orders": {name: served and served._asdict() for name, served in found.orders.items()},
    }


def site_text(found: "Findings") -> Text:
    plan, document = found.plan, site_document(found)
    own, unit = document["traffic"], plan.floor.mission.unit
    other = next(traffic for traffic in TRAFFIC if traffic != own)

    def under_other(name: str, size: int, skill: float) -> str:
        curve = found.curves.get(name, {}).get(other)
        if curve is None or size > (curve.max_robots or size):
            return "stalls" if curve else ""
        return _rate(skill * float(curve.performance(size)))

    rows = [
        [
            task.name,
            f"{size:,}",
            _rate(document["spreadsheet"][task.name]),
            _rate(document["alone"][task.name]),
            under_other(task.name, size, skill),
            _rate(found.together[task.name]),
        ]
        for task, size, skill in zip(
            found.tasks[:MAX_ROWS], found.sizes, found.skills, strict=False
        )
    ]
    busiest = " in the busiest period" * bool(plan.queues.day)
    yield f"\nWhat these teams can do{busiest}, in {unit}:\n"
    yield TextTable(("Task", "Robots", "Spreadsheet", "Alone", f"Alone, {other}", "Together"), rows)
    yield (
        "The spreadsheet's answer is the robots times one robot's rate. The others are simulated, "
        f"with {own} traffic unless they say otherwise."
    )
    if plan.apart:
        places = listed(("({:g}, {:g})".format(*place) for place in found.bottlenecks), "and")
        teams = listed((f"{n:,}" for n in plan.apart.totals.teams[:MAX_ROWS]), "and")
        if plan.crowded is None:
            yield f"By the curves alone the best teams are {teams}, but with those, traffic stalls."
        else:
            yield (
                "The teams slow each "
                f"other{f', most of all near {places}' * bool(found.bottlenecks)}."
            )
            yield (
                "Each task's curve is lowered to what its team reaches in its worst period."
                if plan.queues.day
                else f"If each had the floor to itself, the best teams would be {teams}."
            )
    elif len(rows) > 1:
        yield "The teams hardly slow each other."
    yield from _orders(found.orders, unit)


def sizing_headline(found: "Findings", target: str, reached: bool) -> str:
    robots = count(int(found.plan.queues.solution.fleet.sum()), "robot")
    best = "cheapest" if found.plan.floor.mission.types else "smallest"
    if reached:
        return f"The {best} fleet found that reaches {target} has {robots}."
    return f"No fleet was found that reaches {target}; the best that was tried has {robots}."


def _rate(value: float) -> str:
    return amount(float(f"{value:.3g}"))


def _points(curve: Curve) -> dict[str, list[float]]:
    assert isinstance(curve, Table)
    sizes = curve.sizes or range(1, len(curve.values) + 1)
    return {"sizes": list(sizes), "values": list(curve.values)}


def _orders(found: "dict[str, Served | None]", unit: str) -> Text:
    def outcome(served: "Served | None") -> str:
        if served is None:
            return "traffic stalls"
        if not served.keeps_up:
            return f"a queue grows, and {_rate(served.throughput)} {unit} are done"
        return (
            f"an order is begun after {duration(served.wait)}, and delivered after "
            f"{duration(served.delivery)}"
        )

    if not found:
        return
    yield f"\nWith random orders in the simulation, {outcome(teams := found['teams'])}."
    if "pool" not in found:
        return
    yield (
        "If the same robots were one pool, and each took the oldest order of any task, "
        f"{outcome(pool := found['pool'])}."
    )
    if teams and pool and teams.keeps_up and pool.keeps_up:
        lead, doubt = teams.delivery - pool.delivery, 2 * math.hypot(teams.error, pool.error)
    elif teams and pool:
        lead, doubt = pool.throughput - teams.throughput, 0.01 * teams.throughput
    else:
        return
    yield (
        "Neither is clearly better."
        if abs(lead) <= doubt
        else "So the pool does better."
        if lead > 0
        else "So the teams do better."
    )
