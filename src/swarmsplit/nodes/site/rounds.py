"""A mission's rounds on its site in PyBullet: plans go in, and outcomes come out."""

from collections.abc import Iterator

import numpy as np

from swarmsplit.mission.mission import Mission
from swarmsplit.queues.orders import arrival_times
from swarmsplit.queues.schedule import seconds_of
from swarmsplit.records.rounds import Outcome, Plan, Work
from swarmsplit.records.site import SiteState
from swarmsplit.records.workloads import Workload
from swarmsplit.tasks.random_numbers import trial_seed
from swarmsplit.tasks.transport.arena.site_arena import SiteArena
from swarmsplit.tasks.transport.site import stall_error


class SiteRounds:
    """The orders are those of a rehearsal with the same seed. The same plans give the same run."""

    def __init__(self, mission: Mission, gui: bool = False) -> None:
        self._mission, self._tasks = mission, mission.site_tasks
        self._numbers = {task.name: number for number, task in enumerate(self._tasks)}
        self._unit = seconds_of(mission.unit)
        self._per_round = self._unit / mission.round_seconds
        self.arena = SiteArena([task.world for task in self._tasks], mission.seed, gui)
        self.plan = Plan(0, ())
        self._followed: object = None
        self._arrivals: list[np.ndarray | None] = []

    def follow(self, plan: Plan) -> None:
        """Start the round of ``plan``, or take in a revision of it."""
        mission, is_new, self.plan = self._mission, plan.round != self.plan.round, plan
        if is_new:
            about = self.clock - mission.round_seconds, mission.round_seconds, self._unit
            self._arrivals = [
                arrival_times(task.demands, *about, trial_seed(mission.seed, plan.round, task.name))
                for task in self._tasks
            ]
            self.arena.begin(mission.round_seconds, self._arrivals)
        members, others = dict[str, tuple[int, float]](), set(plan.idle)
        for team in plan.teams:
            others.update(team.present)
            if (number := self._numbers.get(team.task.name)) is not None:
                skills = {robot: team.task.mean_skill([k]) for robot, k in team.type_of.items()}
                members |= {robot: (number, skills.get(robot, 1.0)) for robot in team.present}
        if is_new or (members, others) != self._followed:  # A pause must not change the traffic.
            self._followed = members, others
            self.arena.follow(members, others)

    def play(self, plan: Plan) -> Iterator[None]:
        """Go through a round without the robots' nodes, yielding after each step."""
        self.follow(plan)
        while not self.arena.is_over:
            self.arena.play()
            self.check()
            yield

    def check(self) -> None:
        if place := self.arena.stalled_at:
            raise stall_error(place, self.plan.round)

    @property
    def clock(self) -> float:
        """The local time at the end of this round."""
        return self._mission.start_time + self.plan.round * self._mission.round_seconds

    def workloads(self) -> list[Workload]:
        """Return the queues at the end of the round."""
        return [
            Workload(task.name, float(waiting), len(times) * self._per_round, age=1e-3)
            for task, waiting, times in zip(
                self._tasks, self.arena.orders, self._arrivals, strict=True
            )
            if times is not None
        ]

    def outcomes(self) -> Iterator[Outcome]:
        totals, seconds = self.arena.totals, self._mission.round_seconds
        queues = {report.task: report for report in self.workloads()}
        for team in self.plan.teams:
            if (number := self._numbers.get(name := team.task.name)) is None:
                continue
            size, queue = len(team.present), queues.get(name)
            busy = min(float(totals.busy[number]) / seconds / max(size, 1), 1.0)
            work = Work(self.clock, seconds, busy)
            if queue:
                least, waited = float(totals.least[number]), float(totals.waited[number]) or None
                work = Work(self.clock, seconds, busy, queue.waiting, least, queue.arrivals, waited)
            yield Outcome(
                self.plan.round,
                name,
                size,
                steps=self.arena.steps,
                timed_out=not size,
                robots=team.present,
                performance=float(totals.delivered[number]) * self._per_round if size else None,
                work=work,
            )

    def state(self) -> SiteState:
        arena, (tasks, activities) = self.arena, self.arena.doings()
        left = (arena.steps - arena.step) * arena.step_seconds
        return SiteState(
            self.plan.round,
            max(self.plan.round * self._mission.round_seconds - left, 0.0),
            tuple(arena.robots),
            arena.bodies.poses,
            np.array(tasks, np.int32),
            np.array(activities, np.uint8),
            arena.loaded,
            tuple(arena.orders),
            tuple(arena.delivered),
            arena.contacts,
        )
