from swarmsplit import Linear
from swarmsplit.mission.mission import Task
from swarmsplit.records.rounds import History, Outcome, Plan, Team, Work
from swarmsplit.records.work_done import work_done

TEAM = Team(Task("dock", Linear(0, 100), controller="external"), ("r1", "r2"), 200)


def hours(*rounds, unit="orders/hour"):
    """Each round is an hour, with the orders done, the busy share and the orders waiting."""
    plans = tuple(Plan(n, (TEAM,), unit=unit) for n in range(1, len(rounds) + 1))
    outcomes = tuple(
        Outcome(n, "dock", 2, performance=done, work=Work(3600 * n, 3600, busy, waiting))
        for n, (done, busy, waiting) in enumerate(rounds, 1)
    )
    return work_done(History(plans, outcomes))


def test_the_mean_wait_follows_littles_law():
    (task,) = hours((200, 1, 10), (200, 1, 30))
    assert (task.done, task.mean_wait, task.wait) == (400, 360, 540)


def test_a_slow_team_is_flagged_and_an_idle_one_is_not():
    (slow,), (idle,), (unknown,) = (hours(*[(80, busy, None)] * 4) for busy in (1, 0.4, None))
    assert list(slow.alerts("", past=False)) == [
        "dock is far below its curve since 03:00: it did 40%, although it had work."
    ]
    assert list(idle.alerts("", past=True)) == []
    assert "perhaps for lack of work" in next(unknown.alerts("", past=False))


def test_a_queue_that_wanders_is_not_behind_and_one_that_stays_long_is():
    (wanders,) = hours(*((200, 1, waiting) for waiting in (0, 20, 5, 35, 10, 0)))
    (long,) = hours(*((200, 1, waiting) for waiting in (0, 90, *[180] * 12)))
    assert not any(wanders.behind) and all(long.behind[1:])


def test_a_rate_without_a_unit_or_a_queue_is_not_counted_as_jobs():
    assert hours((200, None, None), unit="") == []
