"""What an external team's outcome says of its curve, which is what it does with enough work."""

import math

from swarmsplit.learning.report_posterior import PerformanceReport
from swarmsplit.mission.mission import Mission
from swarmsplit.queues.schedule import seconds_of
from swarmsplit.records.rounds import Outcome, Team

_NEARLY = 0.9  # The share of a demand that counts as meeting it, as reports are noisy.
_LEAST_AT_WORK = 0.5  # robots


def capacity_report(
    outcome: Outcome, team: Team | None, mission: Mission
) -> PerformanceReport | None:
    """Return the report for a skill of 1, or ``None`` if the outcome tells nothing."""
    size, done, work = outcome.team_size, outcome.performance, outcome.work
    if size < 1 or done is None or not 0 <= done < math.inf:
        return None
    for_waits = mission.objective == "wait"
    length = (
        work.seconds / seconds_of(mission.unit) if work and (mission.unit or for_waits) else 0.0
    )
    ran_out, types = work and work.ran_out, team.type_of if team else {}
    if team and ran_out is None:
        task, capacity = team.task, team.task.capacity(len(team.robots), team.types)
        has_spare = team.expected < capacity * (1 - 1e-9) or team.expected == task.demand
        # Teams for short waits are meant to run out of work, and their arrivals vary.
        if has_spare and (for_waits or done >= _NEARLY * team.expected):
            ran_out = True
    if team:
        done /= team.task.mean_skill([types[r] for r in team.present if r in types]) or 1
    if work and work.busy is not None:
        # Robots without work neither help nor hinder, so it is as if the team were smaller.
        if (at_work := work.busy * size) < _LEAST_AT_WORK:
            return None
        size = max(round(at_work), 1)
        done *= size / at_work
    return PerformanceReport(size, done, bool(ran_out), ran_out is False, length)
