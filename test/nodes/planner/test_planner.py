"""The planner's decisions, without ROS."""

from dataclasses import replace

import pytest

from swarmsplit import USL, InputError, Jury, Linear
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.nodes.planner.planner import Planner
from swarmsplit.records.dropped import Dropped
from swarmsplit.records.roster import Presence, Roster
from swarmsplit.records.rounds import Estimate, Refit
from swarmsplit.tasks.vote.world import World

MISSION = Mission(6, (Task("a", Linear(0.1)), Task("b", Linear(0.1))), rounds=3)


def fleet(names, **tokens):
    return {name: Presence(tokens.get(name, 1)) for name in names}


def teams(published):
    return {team.task.name: "".join(team.robots) for team in published.plan.teams}


def test_teams_change_only_between_rounds_and_a_tie_moves_nobody():
    planner = Planner(MISSION, None, simulated=False)
    first = planner.update(fleet("uvwxyz"))
    assert teams(first) == {"a": "uvw", "b": "xyz"}
    assert planner.update(fleet("uvwxyz")) == first

    revised = planner.update(fleet("vwxyz"))
    assert teams(revised) == teams(first) and revised.plan.teams[0].lost == ("u",)
    assert revised.revision > first.revision
    # Three and two is as good as two and three, and needs no move.
    assert teams(planner.published(planner.preview(fleet("vwxyz"))(), {})) == {
        "a": "vw",
        "b": "xyz",
    }
    planner.close_round(Refit(1, ()))
    assert teams(planner.update(fleet("nvwxyz"))) == {"a": "nvw", "b": "xyz"}


def test_a_robot_comes_back_to_its_team_unless_it_has_restarted():
    planner = Planner(MISSION, None, simulated=False)
    planner.update(fleet("uvwxyz"))
    planner.update(fleet("wxyz"))
    plan = planner.update(fleet("uvwxyz", u=2)).plan
    assert plan.teams[0].lost == plan.idle == ("u",)


def test_with_too_few_robots_the_weightier_task_is_served():
    tasks = Task("a", Jury(0.6), min_robots=3), Task("b", Jury(0.6), weight=2, min_robots=3)
    planner = Planner(replace(MISSION, tasks=tasks), None, simulated=False)
    assert [task.name for task in planner.update(fleet("x")).plan.unserved] == ["a", "b"]
    published = planner.update(fleet("wxyz"))
    assert published.plan.round == 1 and teams(published) == {"b": "wxy"}


def test_the_next_round_uses_the_refit_except_of_a_curve_replaced_meanwhile():
    planner = Planner(MISSION, None, simulated=True)
    planner.update(fleet("uvwxyz"))
    planner.edit(planner.task_list.with_task(Task("b", Linear(0.5))))
    estimates = tuple(Estimate(name, Linear(0.2), Linear(1.0)) for name in "ab")
    planner.close_round(Refit(1, estimates))
    published = planner.update(fleet("uvwxyz"))
    assert [len(team.robots) for team in published.plan.teams] == [1, 5]
    assert [team.task.curve for team in published.plan.teams] == [Linear(0.2), Linear(0.5)]
    for stray in (0, 1, 7):
        with pytest.raises(Dropped):
            planner.close_round(Refit(stray, ()))


def test_a_restart_carries_on_with_the_plan_and_the_edits(tmp_path):
    state = tmp_path / "planner.json"
    before = Planner(MISSION, state, simulated=False)
    published = before.update(fleet("uvwxyz"))
    before.edit(before.task_list.without("a"))

    after = Planner(MISSION, state, simulated=False)
    again = after.update(fleet("uvwxyz"))
    # It outranks the pause with which the planner before may have ended.
    assert again.revision > before.last_word(fleet("uvwxyz")).revision
    assert again == replace(published, revision=again.revision)
    assert teams(after.published(after.preview(fleet("uvwxyz"))(), {})) == {"b": "uvwxyz"}
    after.close_round(Refit(3, ()))
    assert after.update({}).finished
    with pytest.raises(InputError, match="another mission"):
        Planner(replace(MISSION, tasks=MISSION.tasks[:1]), state, simulated=False)


def test_a_simulated_team_never_outgrows_its_arena():
    task = Task("a", Linear(0.1), world=World(size=(7, 7)))
    planner = Planner(replace(MISSION, tasks=(task,)), None, simulated=True)
    with pytest.raises(InputError, match="no task would have a team"):
        planner.checker(planner.task_list.without("a"), fleet("uvwxyz"))()
    planner.edit(planner.task_list.with_task(replace(task, interference=True)))
    assert teams(planner.update(fleet("uvwxyz"))) == {"a": "uvwx"}


def test_a_performance_that_overflows_can_be_stored(tmp_path):
    mission = replace(MISSION, tasks=(Task("a", USL(0.1, 0.01, 1e308)),))
    plans = [
        Planner(mission, tmp_path / "state", simulated=False).update(fleet("uvwxyz")).plan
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
