from swarmsplit.curves import Jury
from swarmsplit.mission.mission import Task
from swarmsplit.nodes.recorder.checklist import Checklist, Thinning
from swarmsplit.records.rounds import Plan, PublishedPlan, Team
from swarmsplit.tasks.vote.model import RobotModel


def kept_a_second(robots, seconds=61):
    thinning = Thinning()
    kept = [sum(thinning.keeps(str(r), 0, now) for r in range(robots)) for now in range(seconds)]
    assert kept[0] == robots
    return sum(kept[1:]) / (seconds - 1)


def test_only_a_large_fleets_heartbeats_are_thinned():
    assert kept_a_second(24) == 24
    assert kept_a_second(1000) == 100


def test_a_change_of_state_is_always_kept():
    thinning = Thinning()
    assert [thinning.keeps("a", state, 0.0) for state in (0, 0, 3, 3)] == [True, False, True, False]


def test_the_finished_plan_may_overtake_outcomes_and_curves():
    checklist, names = Checklist(), ("a", "b", "=1+1")
    checklist.plan(
        PublishedPlan(
            Plan(1, tuple(Team(Task(name, Jury(0.6)), (name,), 0.6) for name in names)),
            1,
            1,
            RobotModel(),
        )
    )
    assert not checklist.finished
    checklist.plan(PublishedPlan(Plan(1, ()), 1, 2, RobotModel(), finished=True))
    for name in names[:2]:
        checklist.outcome(1, name)
    assert checklist.finished
    assert checklist.missing() == ["the outcome of '=1+1' in round 1", "the curves of round 1"]
    checklist.outcome(1, "=1+1")
    checklist.curves(1)
    assert checklist.missing() == []
