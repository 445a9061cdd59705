from swarmsplit import Jury
from swarmsplit.mission.mission import Task
from swarmsplit.nodes.planner.progress import Excuses
from swarmsplit.records.roster import Presence, State
from swarmsplit.records.rounds import Plan, Team


def plan(round, controller="centralized"):
    return Plan(
        round, (Team(Task("t", Jury(0.6), controller=controller), ("a",), 0.6, tokens=(1,)),)
    )


def excused_at(state, place, controller="centralized", **more):
    excuses = Excuses(60)
    excuses.follow(plan(1, controller), 0)
    times = (t for t in range(600) if excuses.hear("a", Presence(1, place(t), state, **more), t))
    return next(times, None)


def test_what_counts_as_progress():
    assert excused_at(State.TRAVELLING, lambda t: (0, 0)) == 60
    assert excused_at(State.TRAVELLING, lambda t: (t % 10, 0)) == 69
    assert excused_at(State.TRAVELLING, lambda t: (-t / 50, 0)) is None
    assert excused_at(State.TRAVELLING, lambda t: (0, 0), waiting=True) is None
    assert excused_at(State.STOPPED, lambda t: None) == 60
    assert excused_at(State.WORKING, lambda t: (0, 0)) == 60
    assert excused_at(State.WORKING, lambda t: (t % 2, 0)) is None
    assert excused_at(State.WORKING, lambda t: (0, 0), "external") is None
    assert excused_at(State.IDLE, lambda t: None) == 60
    assert excused_at(State.IDLE, lambda t: None, "external") is None


def test_a_member_may_be_idle_once_it_has_worked_or_its_team_has_decided():
    worked, decided, idle = Excuses(60), Excuses(60), Presence(1, None, State.IDLE)
    for excuses in (worked, decided):
        excuses.follow(plan(1), 0)
    worked.hear("a", Presence(1, None, State.WORKING), 1)
    decided.decided(1, "t")
    assert not worked.hear("a", idle, 99) and not decided.hear("a", idle, 99)


def test_the_rest_doubles_each_time_and_ends_with_a_restart():
    excuses, stuck, now = Excuses(60), Presence(1, None, State.STOPPED), 0
    for round, rest in ((1, 60), (3, 120), (5, 240)):
        excuses.follow(plan(round), now)
        assert excuses.hear("a", stuck, now + 60) and excuses.resting == ["a"]
        now += 9999
        assert not excuses.hear("a", stuck, now)
        excuses.follow(Plan(round + 1, ()), now)
        now += rest
        assert not excuses.hear("a", stuck, now - 1)
        assert excuses.hear("a", stuck, now) and not excuses.resting
    excuses.follow(plan(7), now)
    assert excuses.hear("a", stuck, now + 60) and excuses.hear("a", Presence(2), now + 61)
