"""The planner and the monitor as another program sees them."""

import math
import random

import psutil
import pytest

pytest.importorskip("rclpy")

from diagnostic_msgs.msg import DiagnosticArray
from rcl_interfaces.srv import DescribeParameters, ListParameters
from std_srvs.srv import Trigger
from swarmsplit_interfaces import msg
from swarmsplit_interfaces.srv import Allocate, EditTask

ADD, CHANGE, REMOVE = EditTask.Request.ADD, EditTask.Request.CHANGE, EditTask.Request.REMOVE
LINEAR = {"type": "linear", "lambda": 0.1}


def task(name, family="", values=(), parameters=None, **fields):
    settings = [msg.Setting(name=key, value=value) for key, value in (parameters or {}).items()]
    curve = msg.Curve(type=family, parameters=settings, values=list(values))
    return msg.Task(name=name, curve=curve, **fields)


def teams(plan):
    return {team.task.name: [r for r in team.robots if r not in team.lost] for team in plan.teams}


def figures(diagnostics, node):
    statuses = [status for array in diagnostics for status in array.status if status.name == node]
    return {pair.key: pair.value for status in statuses[-1:] for pair in status.values}


def test_a_late_joiner_gets_the_plan_and_may_ask_for_others(node, peer, until):
    node("planner", "/lab", mission="demo")
    mixed = [
        task("jury", "jury", parameters={"p": 0.88}),
        task("usl", "usl", parameters={"alpha": 0.6, "beta": 0.0016}),
        task("linear", "linear", parameters={"lambda": 0.97}),
    ]
    answer = peer.call(Allocate, "/lab/allocate", robots=7, tasks=mixed)
    assert (answer.error_code, list(answer.teams), answer.idle) == (0, [3, 3, 1], 0)
    steps = [task("t", "table", values=[1.0, 1.0, 9.0]), task("j", "jury", parameters={"p": 0.6})]
    assert list(peer.call(Allocate, "/lab/allocate", robots=4, tasks=steps).teams) == [3, 1]

    own = peer.call(Allocate, "/lab/allocate", robots=24)
    plans = peer.collect(msg.Plan, "/lab/plan")
    plan = until(lambda: plans)[0]
    assert [len(team.robots) for team in plan.teams] == list(own.teams) == [9, 5, 5, 5]

    codes = Allocate.Response
    for code, cause, request in [
        (codes.TOO_FEW_ROBOTS, "at least 4", {"robots": 3}),
        (codes.INVALID_REQUEST, "epsilon", {"robots": 9, "epsilon": math.nan}),
        (codes.INVALID_REQUEST, "objective", {"robots": 9, "objective": "max"}),
        (codes.INVALID_REQUEST, "robots", {"robots": 2**64 - 1}),
        (codes.INVALID_REQUEST, "curve.type", {"robots": 9, "tasks": [task("x")]}),
        (codes.INVALID_REQUEST, "weight", {"robots": 9, "tasks": [task("x", weight=-1.0)]}),
    ]:
        answer = peer.call(Allocate, "/lab/allocate", **request)
        assert answer.error_code == code and cause in answer.error_msg
    # Curves out of a bag, say: they close no round of this planner's.
    diagnostics = peer.collect(DiagnosticArray, "/diagnostics", latched=False)
    curves = peer.publisher(msg.Curves, "/lab/curves")
    curves.publish(msg.Curves(planner=plan.planner - 1, round=1))
    until(lambda: figures(diagnostics, "/lab/planner").get("dropped: from another round") == "1")
    assert plans == [plan]
    refusal = peer.call(EditTask, "/lab/edit_task", action=ADD, task=mixed[0])
    assert refusal.error_code == refusal.NOT_POSSIBLE and "no arena" in refusal.error_msg

    names = peer.call(ListParameters, "/lab/planner/list_parameters").result.names
    ours = sorted(set(names) - {"use_sim_time", "start_type_description_service"})
    described = peer.call(DescribeParameters, "/lab/planner/describe_parameters", names=ours)
    assert "mission" in ours and all(d.description for d in described.descriptors)


@pytest.mark.slow
def test_a_fleet_is_replanned_and_nonsense_is_counted(
    node, peer, until, write_mission, tmp_path, lines
):
    usual = {"curve": LINEAR, "controller": "external", "world": None, "min_robots": 2}
    tasks = [
        {"name": "west", "position": [-9, 0], **usual},
        {"name": "east", "position": [9, 0], **usual},
    ]
    mission = write_mission(tasks, robots=["a", "b", "c", "d", "e"], rounds=9, learning=False)
    out = tmp_path / "out"
    planner = node("planner", mission=mission, roster="heartbeats", lost_after=3, muster_time=3)
    monitor = node("monitor", mission=mission, source="fleet", out=out)
    plans, previews = peer.collect(msg.Plan, "/plan"), peer.collect(msg.Plan, "/next_plan")
    diagnostics = peer.collect(DiagnosticArray, "/diagnostics", latched=False)
    beats = peer.publisher(msg.Heartbeat, "/heartbeats", latched=False)
    reports = peer.publisher(msg.Performance, "/performance", latched=False)
    places = {"a": 8.0, "b": -8.0, "c": 7.0, "d": -7.0, "stranger": 0.0, "e": math.nan}

    def beat():
        for robot, x in list(places.items()):
            beats.publish(msg.Heartbeat(robot=robot, token=1, has_pose=True, x=x))

    peer.node.create_timer(0.2, beat)
    first = {"west": ["b", "d"], "east": ["a", "c"]}
    until(lambda: plans and teams(plans[-1]) == first and reports.get_subscription_count())

    # Too few for the minimums: the round goes on, and the next one will leave a task out.
    del places["a"]
    until(lambda: teams(plans[-1])["east"] == ["c"] and previews[-1].unserved)
    assert plans[-1].round == 1 and [t.name for t in previews[-1].unserved] == ["east"]
    places["e"] = 5.0
    until(lambda: teams(previews[-1]) == {"west": ["b", "d"], "east": ["c", "e"]})

    extra = task("north", "linear", parameters={"lambda": 0.1}, controller="external")
    codes = EditTask.Response
    for code, action, edited in [
        (codes.INVALID_REQUEST, 0, extra),
        (codes.UNKNOWN_TASK, REMOVE, extra),
        (codes.DUPLICATE_TASK, ADD, task("west")),
        (codes.INVALID_REQUEST, ADD, task("x", "jury", parameters={"p": 60.0})),
        (codes.INVALID_REQUEST, ADD, task("x", "table", values=[1.0], min_robots=2)),
        (codes.INVALID_REQUEST, CHANGE, task("west", max_robots=2**64 - 1)),
        (codes.NONE, ADD, extra),
        (codes.NONE, CHANGE, task("west", controller="external", max_robots=1)),
        (codes.NONE, REMOVE, task("east")),
    ]:
        answer = peer.call(EditTask, "/edit_task", action=action, task=edited)
        assert answer.error_code == code and bool(answer.error_msg) == bool(code)
    assert list(teams(plans[-1])) == ["west", "east"]

    for round, name, size, performance in [
        (1, "nowhere", 1, 1.0),
        (1, "west", 2, math.nan),
        (1, "west", 500, 1.0),
        (0, "west", 2, 1.0),
        (1, "west", 2, 1.5),
        (1, "west", 2, 7.0),
        (1, "east", 1, 1.0),
    ]:
        reports.publish(
            msg.Performance(round=round, task=name, team_size=size, performance=performance)
        )
    until(lambda: plans[-1].round == 2)
    assert {name: len(team) for name, team in teams(plans[-1]).items()} == {"west": 1, "north": 3}
    assert [line["performance"] for line in lines(out / "outcomes.jsonl")] == [1.5, 1.0]
    counted = {
        "dropped: unknown robot or task": "1",
        "dropped: impossible value": "2",
        "dropped: from another round": "1",
        "dropped: repeated": "1",
    }
    until(lambda: counted.items() <= figures(diagnostics, "/monitor").items())
    for kind in ("unknown robot or task", "impossible value"):
        assert int(figures(diagnostics, "/planner")[f"dropped: {kind}"]) > 0
    assert planner.poll() is None and monitor.poll() is None


@pytest.mark.slow
@pytest.mark.parametrize("solve", ["plan", "allocate"])
def test_a_stop_overtakes_a_slow_solve(node, peer, until, write_mission, solve):
    chance, kinds = random.Random(0), list("abcdef")
    tasks = [
        {
            "name": f"t{number}",
            "curve": {"type": "jury", "p": {kind: chance.uniform(0.52, 0.7) for kind in kinds}},
            "controller": "external",
            "world": None,
        }
        for number in range(120)
    ]
    mission = write_mission(tasks, robots=dict.fromkeys(kinds, 400))
    # With heartbeats for its roster, it makes no plan, as no robot is there.
    planner = node(
        "planner", mission=mission, roster="mission" if solve == "plan" else "heartbeats"
    )
    plans, answer = peer.collect(msg.Plan, "/plan"), None
    stop, allocate = (
        peer.node.create_client(*s) for s in [(Trigger, "stop"), (Allocate, "allocate")]
    )
    assert stop.wait_for_service(60) and allocate.wait_for_service(60)
    if solve == "allocate":
        answer = allocate.call_async(Allocate.Request(types=kinds, counts=[400] * len(kinds)))
    clock = psutil.Process(planner.pid).cpu_times
    began = clock().user
    until(lambda: clock().user > began + 0.5)

    stopped = stop.call_async(Trigger.Request())
    until(lambda: stopped.done() and plans and plans[-1].hold == plans[-1].STOPPED)
    assert not (answer and answer.done()) and not any(plan.teams for plan in plans)
    planner.terminate()
    assert planner.wait(30) in (0, 130) and "Traceback" not in planner.output()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("executable", "parameters", "cause"),
    [
        ("planner", {}, "name a mission file"),
        ("planner", {"mission": "demo", "lost_after": "soon"}, "lost_after is 'soon'"),
        ("arena", {"mission": "demo", "task": "nowhere"}, "north_field"),
        ("robot", {"name": "a", "fleet": "my fleet"}, "not a ROS namespace"),
    ],
)
def test_a_bad_parameter_is_a_clear_error(node, executable, parameters, cause):
    process = node(executable, **parameters)
    assert process.wait(90) == 2
    assert cause in process.output() and "Traceback" not in process.output()
