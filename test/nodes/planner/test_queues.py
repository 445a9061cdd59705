"""The planner and the queues, as plain objects on a clock of the test's."""

import math

import pytest

from swarmsplit import Linear, load_mission
from swarmsplit.nodes.monitor.queue_watch import QueueWatch
from swarmsplit.nodes.planner.planner import Planner
from swarmsplit.queues.schedule import DAY
from swarmsplit.records.dropped import Dropped
from swarmsplit.records.roster import Presence
from swarmsplit.records.rounds import Outcome, Refit
from swarmsplit.records.workloads import Workload


class Site:
    """Ten robots, two tasks, and rounds of five minutes from 06:00."""

    def __init__(self, a=(), b=(), state=None, **keys):
        usual = {"curve": Linear(0, 20), "demand": 60, "controller": "external"}
        tasks = [{"name": name, **usual, **dict(own)} for name, own in (("a", a), ("b", b))]
        keys = {"robots": 10, "objective": "wait", "rounds": "forever", "round_time": 300} | keys
        self.mission, self.now = load_mission({"tasks": tasks, **keys}), DAY + 6 * 3600
        self.planner = Planner(self.mission, state, simulated=False, clock=lambda: self.now)

    def round(self, *reports):
        for report in reports:
            self.planner.hear(report)
        self.plan = self.planner.update(dict.fromkeys(self.mission.robot_names(), Presence())).plan
        self.now += 300
        self.planner.close_round(Refit(self.plan.round, ()))
        return [len(team.robots) if (team := self.plan.team_of(name)) else 0 for name in "ab"]


@pytest.mark.parametrize("objective", ["wait", "sum"])
def test_robots_follow_a_backlog(objective):
    site = Site(objective=objective)
    before = site.round()
    assert before[0] == before[1] and site.round(Workload("a", 200))[0] >= 7


def test_a_robot_moves_only_if_that_repays_the_time_lost():
    quick, slow = Site(move_time=10), Site(move_time=1200)
    assert quick.round() == slow.round() == [5, 5]
    assert quick.round(Workload("a", 25)) == [6, 4] and slow.round(Workload("a", 25)) == [5, 5]


def test_robots_set_off_before_the_schedule_changes():
    site = Site(a={"demand": {"06:00": 20, "09:00": 130}}, b={"demand": 30})
    teams = [site.round()[0] for _ in range(36)]
    assert teams[0] <= 5 and teams[-1] >= 7


def test_slow_jobs_are_not_starved_by_quick_ones():
    site = Site(a={"curve": Linear(0, 100), "demand": 1200}, b={"min_robots": 0, "demand": 30})
    assert site.round(Workload("a", 100), Workload("b", 2))[1] == 1
    assert site.round(Workload("a", 100), Workload("b", 200))[1] >= 3


def test_a_night_without_work_still_has_rounds():
    idle = {"demand": 0, "min_robots": 0}
    for objective in ("wait", "sum"):
        assert sum(Site(idle, idle, objective=objective).round()) == 1


@pytest.mark.parametrize(
    "report",
    [
        *(Workload("a", waiting) for waiting in (-2, math.nan, math.inf, 1e9)),
        *(Workload("a", 5, 1e9), Workload("a", 5, age=-1), Workload("c", 5)),
    ],
    ids=str,
)
def test_an_absurd_report_is_named_and_set_aside(report):
    site = Site()
    with pytest.raises(Dropped):
        site.planner.hear(report)
    assert site.round() == [5, 5] and list(site.planner.set_aside()) == [report.task]


def test_a_stale_report_is_named_and_set_aside_even_if_it_is_repeated():
    site = Site()
    site.round(Workload("a", 200, 150))
    for age in (300, 600, 900):
        assert site.round(Workload("a", 200, 150, age))[0] >= 7
    assert site.round(Workload("a", 200, 150, 1200)) == [5, 5]
    assert site.planner.set_aside() == {"a": "it is older than 900 s"}
    site.round(Workload("a", 0))
    assert site.planner.set_aside() == {}


def test_a_rate_alone_outlasts_a_restart_and_holds_until_the_schedule_changes(tmp_path):
    tasks = {"a": {"demand": {"05:00": 60, "09:00": 50}}, "b": {"demand": 30}}
    Site(**tasks, state=tmp_path / "state").planner.hear(Workload("a", arrivals=140))
    site = Site(**tasks, state=tmp_path / "state")
    teams = [site.round()[0] for _ in range(40)]
    assert min(teams[:35]) >= 8 > teams[-1]


def test_arrivals_that_nobody_reports_follow_from_the_queue_and_the_work_done():
    site = Site(a={"demand": None})
    watch = QueueWatch(site.mission)
    for waiting in range(5, 60, 5):  # It grows by 60 an hour, while 80 are done.
        begun = site.now
        site.round()
        watch.begin(site.plan, begun)
        for listener in (site.planner.hear, lambda report: watch.hear(report, site.now)):
            listener(Workload("a", waiting))
        work = watch.work(Outcome(1, "a", 4, performance=80), None, 300, site.now)
        site.planner.hear_outcome(Outcome(1, "a", 4, performance=80, work=work))
    assert work.ran_out is False and work.arrivals == pytest.approx(140)
    assert site.planner.queues().expected["a"].arrivals(site.now, 300) == pytest.approx(140)
