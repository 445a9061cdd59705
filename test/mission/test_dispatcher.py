"""The planner's decisions, without ROS."""

from dataclasses import replace

import pytest

from swarmsplit import USL, InputError, Jury, Linear
from swarmsplit.mission.dispatcher import Dispatcher
from swarmsplit.mission.dropped import Dropped
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.mission.records import Estimate, Refit
from swarmsplit.mission.roster import Presence, Roster
from swarmsplit.swarm.world import World

MISSION = Mission(6, (Task("a", Linear(0.1)), Task("b", Linear(0.1))), rounds=3)


def fleet(names, **tokens):
    return {name: Presence(tokens.get(name, 1)) for name in names}


def teams(bulletin):
    return {team.task.name: "".join(team.robots) for team in bulletin.plan.teams}


def test_teams_change_only_between_rounds_and_a_tie_moves_nobody():
    dispatcher = Dispatcher(MISSION, None, simulated=False)
    first = dispatcher.update(fleet("uvwxyz"))
    assert teams(first) == {"a": "uvw", "b": "xyz"}
    assert dispatcher.update(fleet("uvwxyz")) == first

    revised = dispatcher.update(fleet("vwxyz"))
    assert teams(revised) == teams(first) and revised.plan.teams[0].lost == ("u",)
    assert revised.revision > first.revision
    # Three and two is as good as two and three, and needs no move.
    assert teams(dispatcher.preview(fleet("vwxyz"))) == {"a": "vw", "b": "xyz"}
    dispatcher.close_round(Refit(1, ()))
    assert teams(dispatcher.update(fleet("nvwxyz"))) == {"a": "nvw", "b": "xyz"}


def test_a_robot_comes_back_to_its_team_unless_it_has_restarted():
    dispatcher = Dispatcher(MISSION, None, simulated=False)
    dispatcher.update(fleet("uvwxyz"))
    dispatcher.update(fleet("wxyz"))
    plan = dispatcher.update(fleet("uvwxyz", u=2)).plan
    assert plan.teams[0].lost == plan.idle == ("u",)


def test_with_too_few_robots_the_weightier_task_is_served():
    tasks = Task("a", Jury(0.6), min_robots=3), Task("b", Jury(0.6), weight=2, min_robots=3)
    dispatcher = Dispatcher(replace(MISSION, tasks=tasks), None, simulated=False)
    assert [task.name for task in dispatcher.update(fleet("x")).plan.unserved] == ["a", "b"]
    bulletin = dispatcher.update(fleet("wxyz"))
    assert bulletin.plan.round == 1 and teams(bulletin) == {"b": "wxy"}


def test_the_next_round_uses_the_refit_except_of_a_curve_replaced_meanwhile():
    dispatcher = Dispatcher(MISSION, None, simulated=False)
    dispatcher.update(fleet("uvwxyz"))
    dispatcher.edit(dispatcher.agenda.with_task(Task("b", Linear(0.5))), fleet("uvwxyz"))
    estimates = tuple(Estimate(name, Linear(0.2), Linear(1.0)) for name in "ab")
    dispatcher.close_round(Refit(1, estimates))
    bulletin = dispatcher.update(fleet("uvwxyz"))
    assert [len(team.robots) for team in bulletin.plan.teams] == [1, 5]
    assert [team.task.curve for team in bulletin.plan.teams] == [Linear(0.2), Linear(0.5)]
    for stray in (0, 1, 7):
        with pytest.raises(Dropped):
            dispatcher.close_round(Refit(stray, ()))


def test_a_restart_carries_on_with_the_plan_and_the_edits(tmp_path):
    state = tmp_path / "planner.json"
    before = Dispatcher(MISSION, state, simulated=False)
    bulletin = before.update(fleet("uvwxyz"))
    before.edit(before.agenda.without("a"), fleet("uvwxyz"))

    after = Dispatcher(MISSION, state, simulated=False)
    assert after.update(fleet("uvwxyz")) == bulletin
    assert teams(after.preview(fleet("uvwxyz"))) == {"b": "uvwxyz"}
    after.close_round(Refit(3, ()))
    assert after.update({}).finished
    with pytest.raises(InputError, match="another mission"):
        Dispatcher(replace(MISSION, tasks=MISSION.tasks[:1]), state, simulated=False)


def test_a_simulated_team_never_outgrows_its_arena():
    task = Task("a", Linear(0.1), world=World(size=(7, 7)))
    dispatcher = Dispatcher(replace(MISSION, tasks=(task,)), None, simulated=True)
    with pytest.raises(InputError, match="no task would have a team"):
        dispatcher.edit(dispatcher.agenda.without("a"), fleet("uvwxyz"))
    dispatcher.edit(dispatcher.agenda.with_task(replace(task, interference=True)), fleet("uvwxyz"))
    assert teams(dispatcher.update(fleet("uvwxyz"))) == {"a": "uvwx"}


def test_a_performance_that_overflows_can_be_stored(tmp_path):
    mission = replace(MISSION, tasks=(Task("a", USL(0.1, 0.01, 1e308)),))
    plans = [
        Dispatcher(mission, tmp_path / "state", simulated=False).update(fleet("uvwxyz")).plan
        for _ in range(2)
    ]
    assert plans[0] == plans[1]


def test_the_roster_admits_each_listed_name_once_and_forgets_the_silent():
    roster = Roster(["r10", "r2"], patience=5)
    assert roster.hear("r10", Presence(1), 0) and roster.hear("r2", Presence(1), 3)
    assert list(roster.fleet()) == ["r2", "r10"]
    for name in ("stranger", "", "r10"):
        with pytest.raises(Dropped):
            roster.hear(name, Presence(2), 4)
    assert roster.expire(6) == ["r10"]
    assert roster.hear("r10", Presence(2), 7)
