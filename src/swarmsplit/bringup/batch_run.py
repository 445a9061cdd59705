"""The plan-run-refit loop in one process, on the batch engine and without ROS."""

from collections.abc import Callable, Iterable
from contextlib import suppress

from swarmsplit.bringup.rehearsal import Rehearsal, is_rehearsed
from swarmsplit.errors import InputError
from swarmsplit.mission.mission import Mission
from swarmsplit.nodes.monitor.monitor import Monitor
from swarmsplit.nodes.planner.planner import Planner
from swarmsplit.records.dropped import Dropped
from swarmsplit.records.roster import Presence
from swarmsplit.records.rounds import Outcome, Refit, Team
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.records.workloads import Workload


def run_batch(mission: Mission, folder: RunFolder, closed: Callable[[Refit], None]) -> None:
    """Run the rounds that ``folder`` lacks, calling ``closed`` after each."""
    fleet = dict.fromkeys(mission.robot_names(), Presence())
    rehearsal = Rehearsal(mission)
    with folder.recording():
        monitor = Monitor(mission, folder)
        is_simulated = not all(map(is_rehearsed, mission.tasks))
        planner = Planner(
            mission, folder.planner_state, simulated=is_simulated, clock=lambda: rehearsal.now
        )
        # The queues are not stored, as the same plans give them again.
        for plan in folder.history().plans if rehearsal.has_tasks else ():
            if plan.round <= monitor.refit.round:
                latest = rehearsal.play(plan)
                _tell(planner, latest if plan.round == monitor.refit.round else [])
        planner.close_round(monitor.refit)
        while not (published := planner.update(fleet)).finished:
            monitor.follow(plan := published.plan)
            if not plan.teams and not is_simulated:
                raise InputError("no task is worth a robot; give one a min_robots of 1")
            rehearsed = {outcome.task: outcome for outcome in rehearsal.play(plan)}
            for team in monitor.awaited(plan.round):
                outcome = rehearsed.get(team.task.name)
                monitor.record(outcome or simulate_team(mission, plan.round, team, "batch"))
            monitor.close()
            _tell(planner, rehearsed.values())
            planner.close_round(monitor.refit)
            closed(monitor.refit)


def _tell(planner: Planner, outcomes: Iterable[Outcome]) -> None:
    for outcome in outcomes:
        if (work := outcome.work) and work.waiting is not None:
            with suppress(Dropped):  # A queue that has grown absurdly long.
                planner.hear(Workload(outcome.task, work.waiting, work.arrivals, age=1e-3))


def simulate_team(mission: Mission, round: int, team: Team, engine: str) -> Outcome:
    """Return the outcome of ``team``, simulated in this process."""
    task = team.task
    (world,) = (t.world for t in mission.tasks if t.name == task.name and t.world)
    size = len(team.robots)
    trial = task.simulation(mission.model, world).trial(size, team.seed, engine, team.sensor_errors)
    return Outcome(round, task.name, size, robots=team.robots, **vars(trial))
