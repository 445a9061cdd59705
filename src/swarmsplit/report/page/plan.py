"""The plan, round by round: a cell for each team, or a strip for each task in a long run."""

from collections.abc import Callable, Sequence
from statistics import fmean

from swarmsplit.files.wording import count
from swarmsplit.records.rounds import Plan
from swarmsplit.report.page import words
from swarmsplit.report.page.chart import Axis, Chart, blocks
from swarmsplit.report.page.markup import Content, Html, legend, name, section, table, tag
from swarmsplit.report.page.robot_types import counts_by_type, types_legend
from swarmsplit.report.page.task_history import TaskHistory
from swarmsplit.report.page.words import figure, percent

_MOST_COLUMNS, _MOST_BLOCKS, _MOST_NAMES = 8, 100, 30


def plan_section(tasks: Sequence[TaskHistory], plans: Sequence[Plan]) -> Html:
    plans = [plan.counted_once() for plan in plans]
    largest = max(
        [1, *(len(t.robots) for p in plans for t in p.teams), *(len(p.idle) for p in plans)]
    )
    lead = (
        "How many robots went where, what was expected of them, and what came of it. A round's "
        f"objective is the weighted {plans[-1].objective} of the teams' expected performances. "
        "It uses the curves as estimated at that time, so it falls when an optimistic estimate "
        "is corrected, even if the teams are as good as before."
    )
    if plans[-1].objective == "wait":
        lead = (
            "How many robots went where, so that as few jobs as possible wait. A team is expected "
            "to do what arrives and what is waiting, as far as its curve allows."
        )
    content = []
    if len(plans) > _MOST_COLUMNS:
        content.append(_strips(tasks, plans, largest))
        content.append(tag("h3.part", "The last three rounds"))
    shown = plans[-3:] if content else plans
    return section("plan", "The plan", lead, content, plan_columns(tasks, shown, largest))


def plan_columns(tasks: Sequence[TaskHistory], plans: Sequence[Plan], largest: int) -> Html:
    plans = [plan.counted_once() for plan in plans]
    rows: list[list[Content]] = [
        [name(task.name), *(_cell(task, plan, largest) for plan in plans)] for task in tasks
    ]
    if any(plan.idle for plan in plans):
        rows.append([tag("em", "Idle"), *(_idle(plan, largest) for plan in plans)])
    if not plans or plans[-1].objective != "wait":
        rows.append([tag("em", "Objective"), *(figure(plan.performance) for plan in plans)])
    headings = ["Task", *(f"Round {plan.round:,}" for plan in plans)]
    sizes = f"--rounds:{len(plans)};--digits:{len(f'{largest:,}')}"
    return tag(
        "div",
        types_legend(plans[-1].types if plans else ()),
        table("plan", headings, rows),
        style=sizes,
    )


def _idle(plan: Plan, largest: int) -> Content:
    return _bar("idle", plan.idle, largest), counts_by_type(plan.idle_types, plan.types)


def _cell(task: TaskHistory, plan: Plan, largest: int) -> Content:
    if (round := plan.round) not in task.teams:
        if round in task.unserved and not task.last.min_robots:
            return tag("small", "left empty")
        unserved = tag("span.result.late", "unserved", title="The fleet was too small for it")
        return unserved if round in task.unserved else tag("small", "not in the mission")
    team, outcome, chance = task.teams[round], task.outcomes.get(round), task.chance(round)
    style, result = words.result(outcome)
    lost = len(team.robots) - outcome.team_size - len(team.away) if outcome else len(team.lost)
    expected = figure(team.expected) if chance is None else percent(chance)
    return (
        _bar("team", team.robots, largest),
        counts_by_type(team.types, plan.types),
        tag("small", f"expected {expected}", f", {lost:,} lost" if lost > 0 else None),
        tag("small", f"{len(team.away):,} charging") if team.away else None,
        tag(f"span.result.{style}", result),
    )


def _bar(style: str, robots: Sequence[str], largest: int) -> Html:
    more = f" and {len(robots) - _MOST_NAMES:,} more" * (len(robots) > _MOST_NAMES)
    return tag(
        "div.bar",
        tag("b", f"{len(robots):,}"),
        tag("span", tag(f"i.{style}", style=f"width:{len(robots) / largest:.1%}")),
        title=", ".join(robots[:_MOST_NAMES]) + more,
    )


def _strips(tasks: Sequence[TaskHistory], plans: Sequence[Plan], largest: int) -> Content:
    parts = blocks(plans, _MOST_BLOCKS)
    edges = [*(part[0].round - 0.5 for part in parts), plans[-1].round + 0.5]
    rounds = Axis.counting(plans[0].round, plans[-1].round)
    chart, floor = Chart(rounds.bare(), Axis(0, largest)), [0] * len(parts)

    def row(label: Content, style: str, size: Callable[[Plan], int]) -> list[Content]:
        sizes = [list(map(size, part)) for part in parts]
        extent = words.span(min(map(min, sizes)), max(map(max, sizes)))
        marks = (
            chart.stairs("band", edges, floor, map(max, sizes))
            if len(parts) < len(plans)
            else None,
            chart.stairs(style, edges, floor, map(fmean, sizes)),
        )
        return [label, chart.draw("strip", f"{extent} robots", marks), extent]

    def task_row(task: TaskHistory) -> list[Content]:
        waited = "unserved" if task.last.min_robots else "left empty"
        waited += f" in {count(len(task.unserved), 'round')}"
        label = name(task.name), tag("small", waited) if task.unserved else None
        return row(label, "team", lambda plan: task.size(plan.round))

    rows = list(map(task_row, tasks))
    if any(plan.idle for plan in plans):
        rows.append(row(tag("em", "Idle"), "idle", lambda plan: len(plan.idle)))
    rows.append([tag("em", "Round"), Chart(rounds, Axis(0, 1)).draw("ruler", "Rounds"), None])
    pooled = count(len(parts[0]), "round")
    keys = legend(team=f"mean of {pooled}", band="largest") if len(parts) < len(plans) else None
    return keys, table("strips", ["Task", f"Team size, from 0 to {largest:,}", "Robots"], rows)
