"""The plan-run-refit loop in one process, on the batch engine and without ROS."""

from collections.abc import Callable

from swarmsplit.mission.mission import Mission
from swarmsplit.nodes.monitor.monitor import Monitor
from swarmsplit.nodes.planner.planner import Planner
from swarmsplit.records.roster import Presence
from swarmsplit.records.rounds import Outcome, Refit, Team
from swarmsplit.records.run_folder import RunFolder


def run_batch(mission: Mission, folder: RunFolder, closed: Callable[[Refit], None]) -> None:
    """Run the rounds that ``folder`` lacks, calling ``closed`` after each."""
    fleet = dict.fromkeys(mission.robot_names(), Presence())
    with folder.recording():
        monitor = Monitor(mission, folder)
        planner = Planner(mission, folder.planner_state, simulated=True)
        planner.close_round(monitor.refit)
        while not (published := planner.update(fleet)).finished:
            monitor.follow(published.plan)
            for team in monitor.awaited(published.plan.round):
                monitor.record(simulate_team(mission, published.plan.round, team, "batch"))
            monitor.close()
            planner.close_round(monitor.refit)
            closed(monitor.refit)


def simulate_team(mission: Mission, round: int, team: Team, engine: str) -> Outcome:
    """Return the outcome of ``team``, simulated in this process."""
    task = team.task
    (world,) = (t.world for t in mission.tasks if t.name == task.name and t.world)
    size = len(team.robots)
    trial = task.simulation(mission.model, world).trial(size, team.seed, engine, team.sensor_errors)
    return Outcome(round, task.name, size, robots=team.robots, **vars(trial))
