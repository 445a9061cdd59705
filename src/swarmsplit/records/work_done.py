"""Work done against work arrived, task by task, and which tasks need attention."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from swarmsplit.files.wording import amount, duration
from swarmsplit.mission.mission import Task
from swarmsplit.queues.schedule import clock, jobs_of, seconds_of
from swarmsplit.records.rounds import History, Outcome, Plan, Team, Work

_WINDOW = 6  # The rounds over which a task is judged.
_FAR_BELOW = 0.7


class Round(NamedTuple):
    """One task in one round. Figures count jobs, and are ``None`` where they are not known."""

    time: float
    seconds: float
    done: float
    arrived: float | None
    waiting: float | None
    possible: float | None
    """What the task's first curve gives for the time in which the team had work."""
    was_busy: bool
    """Whether that time was reported."""
    waited: float = 0.0
    """The seconds for which jobs waited, added up; if not known, by the queue at its end."""


@dataclass(frozen=True)
class TaskWork:
    name: str
    rounds: Sequence[Round]
    is_planned: bool
    """Whether the arrivals are the mission's demand, as none were reported."""
    waiting: float | None

    @property
    def done(self) -> float:
        return sum(each.done for each in self.rounds)

    @property
    def arrived(self) -> float | None:
        known = [each.arrived for each in self.rounds if each.arrived is not None]
        return sum(known) if known else None

    @property
    def mean_wait(self) -> float | None:
        """The seconds that jobs have waited so far, for each that arrived (Little's law)."""
        known = [each for each in self.rounds if each.waiting is not None]
        jobs = max(sum(each.done for each in known), sum(each.arrived or 0 for each in known))
        return sum(each.waited for each in known) / jobs if jobs else None

    @property
    def wait(self) -> float | None:
        """The seconds that a new job would wait, at the recent rate of work."""
        recent = self.rounds[-_WINDOW:]
        done, seconds = sum(each.done for each in recent), sum(each.seconds for each in recent)
        return self.waiting and (self.waiting * seconds / done if done else None)

    @cached_property
    def behind(self) -> list[bool]:
        """By round: whether the queue has grown by more than chance, and not shrunk since."""
        flags: list[bool] = []
        start = 0.0
        for window in self._windows():
            counts = [each.waiting for each in window if each.waiting is not None]
            done = sum(each.done for each in window[1:])
            growth = counts[-1] - counts[0] if window[-1].waiting is not None else -math.inf
            grows = growth > max(2.5 * math.sqrt(2 * done + max(growth, 0)), done / 10)
            stays = bool(flags and flags[-1] and (window[-1].waiting or 0) >= start)
            start = counts[-1] if grows and not stays else start
            flags.append(grows or stays)
        return flags

    @cached_property
    def below(self) -> list[float | None]:
        """By round: the share of its curve that the team reached, if that is far too little."""
        shares: list[float | None] = []
        for window in self._windows():
            known = [each for each in window if each.possible is not None]
            done, possible = sum(k.done for k in known), sum(k.possible or 0 for k in known)
            is_low = done < min(_FAR_BELOW * possible, possible - 3.5 * math.sqrt(possible))
            shares.append(done / possible if is_low and len(known) > 2 else None)
        return shares

    def alerts(self, unit: str, *, past: bool) -> Iterator[str]:
        """Yield what is wrong now; with ``past``, also what was wrong earlier."""
        rounds, jobs = self.rounds, jobs_of(unit)
        for first, last in _longest(self.behind, past):
            most = max(each.waiting or 0 for each in rounds[first : last + 1])
            if last == len(rounds) - 1:
                wait = self.wait
                delay = f", and a new one would wait {duration(wait)}" if wait else ""
                since, left = _minute(rounds[first].time), amount(self.waiting or 0)
                yield f"{self.name} has been behind since {since}: {left} {jobs} wait{delay}."
            else:
                span = f"from {_minute(rounds[first].time)} to {_minute(rounds[last].time)}"
                yield f"{self.name} was behind {span}, with up to {amount(most)} {jobs} waiting."
        for first, last in _longest([share is not None for share in self.below], past):
            share = sum(each or 0 for each in self.below[first : last + 1]) / (last + 1 - first)
            since, until = (_minute(rounds[number].time) for number in (first, last))
            when = f"since {since}" if last == len(rounds) - 1 else f"from {since} to {until}"
            cause = "although it had work" if rounds[last].was_busy else "perhaps for lack of work"
            yield f"{self.name} is far below its curve {when}: it did {share:.0%}, {cause}."

    def _windows(self) -> Iterator[Sequence[Round]]:
        return (self.rounds[max(n - _WINDOW, 0) : n + 1] for n in range(len(self.rounds)))


def work_done(history: History) -> list[TaskWork]:
    """Return the tasks that have queues, or all that report a rate if the mission has a unit."""
    if not history.plans:
        return []
    latest, plans = history.plans[-1], {plan.round: plan for plan in history.plans}
    firsts: dict[tuple[str, int], Task] = {}
    for each in (team for plan in history.plans for team in plan.teams):
        firsts.setdefault((each.task.name, each.edition), each.task)
    outcomes = {(o.round, o.task): o for o in history.outcomes}
    found: dict[str, list[Round]] = {team.task.name: [] for team in latest.teams}
    reported, has_queues = set(), bool(latest.unit or latest.objective == "wait")
    for (round, name), outcome in sorted(outcomes.items()):
        if work := outcome.work:
            team = (plans.get(round) or latest).team_of(name)
            first = firsts[name, team.edition] if team else None
            found.setdefault(name, []).append(_round(outcome, work, latest, team, first))
            reported |= {name} if work.arrivals is not None else set()
            has_queues |= work.waiting is not None
    tasks = (
        TaskWork(name, own, name not in reported, own[-1].waiting)
        for name, own in found.items()
        if own
    )
    return list(tasks) if has_queues else []


def _round(
    outcome: Outcome, work: Work, plan: Plan, team: Team | None, first: Task | None
) -> Round:
    length, done = work.seconds / seconds_of(plan.unit), outcome.performance or 0.0
    done, arrivals, possible = done if 0 <= done < 1e100 else 0.0, work.arrivals, None
    if team and first:
        if arrivals is None and team.task.demands:
            arrivals = team.task.demands.mean(work.time - work.seconds, work.seconds)
        size = min(outcome.team_size, first.curve.max_robots or outcome.team_size)
        capacity = first.capacity(size, team.types)
        if work.busy is not None or work.ran_out is False:
            possible = capacity * length * (1 if work.busy is None else work.busy)
        elif work.ran_out is None and outcome.performance is not None:
            possible = min(capacity, math.inf if arrivals is None else arrivals) * length
    arrived = None if arrivals is None else arrivals * length
    was_busy = work.ran_out is not None
    waited = work.waited or (work.waiting or 0) * work.seconds
    counts = done * length, arrived, work.waiting, possible
    return Round(work.time, work.seconds, *counts, was_busy, waited)


def _longest(flags: Sequence[bool], past: bool) -> list[tuple[int, int]]:
    """Return the run of true flags that lasts until now; with ``past``, else the longest."""
    edges = [
        n for n, (a, b) in enumerate(zip([False, *flags], [*flags, False], strict=True)) if a != b
    ]
    runs = [(first, end - 1) for first, end in zip(edges[::2], edges[1::2], strict=True)]
    if flags[-1]:
        return runs[-1:]
    return sorted(runs, key=lambda run: run[0] - run[1])[:past]


def _minute(time: float) -> str:
    return clock(time)[:5]
