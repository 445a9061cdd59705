"""Tasks without their robots: random orders, worked off on the mission's own curves.

A transport task's curve is scaled, in each round, to what its team can deliver beside the others.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from swarmsplit.bringup.site_round import site_outcomes
from swarmsplit.curves.curve import tabulate
from swarmsplit.errors import InputError
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.queues.orders import MAX_JOBS, arrival_times, work_off
from swarmsplit.queues.schedule import seconds_of
from swarmsplit.records.rounds import Outcome, Plan, Work
from swarmsplit.tasks.random_numbers import trial_seed


def is_rehearsed(task: Task) -> bool:
    return not task.kind.is_simulated or bool(task.demands and task.kind.on_site)


def check_rehearsal(task: Task, mission: Mission) -> None:
    rates = task.demands.rates if task.demands else (0,)
    if (jobs := max(rates) * mission.round_seconds / seconds_of(mission.unit)) > MAX_JOBS:
        raise InputError(
            f"{jobs:,.0f} jobs would arrive in a round, and a rehearsal takes {MAX_JOBS:,}; "
            "shorten round_time"
        )


class Rehearsal:
    """The orders depend on the seed alone."""

    def __init__(self, mission: Mission) -> None:
        self._mission, self._unit = mission, seconds_of(mission.unit)
        self._tasks = list(filter(is_rehearsed, mission.tasks))
        self.has_tasks = bool(self._tasks)
        self._present: Counter[str] = Counter()
        self._members: dict[str, Sequence[str]] | None = None
        self.now = mission.start_time

    def play(self, plan: Plan) -> list[Outcome]:
        """Return an outcome for each such task, with a team or not, and each team on a site."""
        on_site = {outcome.task: outcome for outcome in site_outcomes(self._mission, plan)}
        outcomes = [self._play(task, plan, on_site.pop(task.name, None)) for task in self._tasks]
        self._members = {team.task.name: team.robots for team in plan.teams}
        self.now += self._mission.round_seconds
        return [*outcomes, *on_site.values()]

    def _play(self, task: Task, plan: Plan, on_site: Outcome | None) -> Outcome:
        mission, team, name = self._mission, plan.team_of(task.name), task.name
        robots, seconds = team.robots if team else (), mission.round_seconds
        known = set(robots if self._members is None else self._members.get(name, ()))
        staying, moved = [r for r in robots if r in known], min(mission.move_seconds, seconds)
        seed = trial_seed(mission.seed, plan.round, name)
        service = np.random.default_rng([seed, 1])
        times = arrival_times(task.demands, self.now, seconds, self._unit, seed)
        share = 1.0
        if on_site and team and (alone := task.capacity(len(robots), team.types)):
            share = (on_site.performance or 0.0) / alone
        done, busy, least = 0, 0.0, float("inf")
        for members, start, end in ((staying, 0.0, moved), (robots, moved, seconds)):
            skill = task.mean_skill([team.type_of[r] for r in members if team and team.types])
            sizes = np.arange(1, len(members) + 1)
            rates = [
                0.0,
                *(share * skill * tabulate(task.curve, sizes) / self._unit if members else ()),
            ]
            if times is None:  # Its work never runs out.
                done += service.poisson(min(rates[-1] * (end - start), 1e15))
                busy += len(members) * (end - start)
                continue
            own = times[(start <= times) & (times < end)] - start
            spell = work_off(self._present[name], own, rates, end - start, service)
            self._present[name], done, busy = spell.present, done + spell.done, busy + spell.busy
            least = min(least, max(spell.least - len(robots), 0))
        work = Work(self.now + seconds, seconds, min(busy / seconds / max(len(robots), 1), 1.0))
        if times is not None:
            waiting = float(max(self._present[name] - len(robots), 0))
            arrivals = len(times) * self._unit / seconds
            work = Work(work.time, seconds, work.busy, waiting, float(least), arrivals)
        rate = done * self._unit / seconds
        return Outcome(
            plan.round,
            name,
            len(robots),
            performance=rate,
            work=work,
            steps=on_site.steps if on_site else 0,
        )
