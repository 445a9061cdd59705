"""The plan-run-refit loop in one process, on the batch engine and without ROS."""

from collections.abc import Callable

from swarmsplit.mission.dispatcher import Dispatcher
from swarmsplit.mission.ledger import Ledger
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.records import Outcome, Refit, Team
from swarmsplit.mission.roster import Presence
from swarmsplit.mission.run_folder import RunFolder
from swarmsplit.sim.trial import run_trial


def run_batch(mission: Mission, folder: RunFolder, closed: Callable[[Refit], None]) -> None:
    """Run the rounds that ``folder`` lacks, calling ``closed`` after each."""
    fleet = dict.fromkeys(mission.robot_names(), Presence())
    with folder.recording():
        ledger = Ledger(mission, folder)
        dispatcher = Dispatcher(mission, folder.planner_state, simulated=True)
        dispatcher.close_round(ledger.refit)
        while not (bulletin := dispatcher.update(fleet)).finished:
            ledger.follow(bulletin.plan)
            for team in ledger.awaited(bulletin.plan.round):
                ledger.record(simulate_team(mission, bulletin.plan.round, team, "batch"))
            ledger.close()
            dispatcher.close_round(ledger.refit)
            closed(ledger.refit)


def simulate_team(mission: Mission, round: int, team: Team, engine: str) -> Outcome:
    """Return the outcome of ``team``, simulated in this process."""
    task = team.task
    (world,) = (t.world for t in mission.tasks if t.name == task.name and t.world)
    trial = run_trial(
        world,
        task.controller,
        len(team.robots),
        interference=task.interference,
        model=mission.model,
        seed=team.seed,
        engine=engine,
    )
    return Outcome(
        round=round,
        task=task.name,
        team_size=len(team.robots),
        decision=trial.decision,
        truth=trial.truth,
        steps=trial.steps,
        timed_out=trial.timed_out,
        robots=team.robots,
        first_opinions=trial.first_opinions,
        samples=trial.samples,
    )
