"""One round of the transport teams on the batch engine. They share a floor, so it is one trial."""

from collections.abc import Iterator
from dataclasses import replace

from swarmsplit.mission.mission import Mission
from swarmsplit.records.rounds import Outcome, Plan
from swarmsplit.tasks.transport.site import stall_error


def site_outcomes(mission: Mission, plan: Plan) -> Iterator[Outcome]:
    """Yield what each team delivers if its work never runs out."""
    routes = {task.name: task.world for task in mission.site_tasks}
    if not (teams := [team for team in plan.teams if team.task.name in routes]):
        return
    from swarmsplit.tasks.transport.trials import haul

    own = [replace(routes[team.task.name], duration=mission.round_time) for team in teams]
    found = haul(own, [len(team.robots) for team in teams], teams[0].seed)
    if found.stalled_at:
        raise stall_error(found.stalled_at, plan.round)
    for team, trips in zip(teams, found.throughput.tolist(), strict=True):
        rate, name = trips * team.task.mean_skill(team.types), team.task.name
        yield Outcome(
            plan.round,
            name,
            len(team.robots),
            robots=team.robots,
            performance=rate,
            steps=found.ticks,
        )
