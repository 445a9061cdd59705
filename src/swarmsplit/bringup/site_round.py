"""One round of the transport teams on the batch engine. They share a floor, so it is one trial."""

from collections.abc import Iterator
from dataclasses import replace

from swarmsplit.errors import RunError
from swarmsplit.mission.mission import Mission
from swarmsplit.records.rounds import Outcome, Plan
from swarmsplit.tasks.transport.site import Route


def site_outcomes(mission: Mission, plan: Plan) -> Iterator[Outcome]:
    """Yield what each team delivers if its work never runs out."""
    routes = {task.name: task.world for task in mission.tasks if isinstance(task.world, Route)}
    if not (teams := [team for team in plan.teams if team.task.name in routes]):
        return
    from swarmsplit.tasks.transport.trials import haul

    own = [replace(routes[team.task.name], duration=mission.round_time) for team in teams]
    found = haul(own, [len(team.robots) for team in teams], teams[0].seed)
    if found.stalled_at:
        raise RunError(
            "traffic stalled near ({:g}, {:g}) in round {}; ".format(*found.stalled_at, plan.round)
            + "set max_robots, or take fewer robots"
        )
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
