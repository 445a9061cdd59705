"""A fleet with types through the whole loop: as plain objects, on the batch engine, and on ROS."""

import json
import random
import sys
from collections import Counter
from dataclasses import replace

import pytest

from swarmsplit import USL, InputError, Jury, Linear
from swarmsplit.learning.learner import Learner
from swarmsplit.mission.mission import Learning, Mission, RobotType, Task
from swarmsplit.nodes.monitor.monitor import Monitor
from swarmsplit.nodes.planner.planner import Planner
from swarmsplit.records.as_json import plan_entry, read_plan
from swarmsplit.records.roster import Presence
from swarmsplit.records.rounds import Outcome, Refit, Team
from swarmsplit.tasks.vote.opinion import Opinion

TYPES = RobotType("lifter", 2, ("ada", "bo")), RobotType("cart", 6)
PALLETS = Task("pallets", Linear(0, 9), controller="external", skill={"cart": 0}, max_robots=2)
BOXES = Task("boxes", USL(0.1, 0.05, 4), controller="external", skill={"cart": 0.5})


def depot(*tasks, types=TYPES, **keys):
    return Mission(0, tasks, objective="sum", rounds=99, **keys).with_types(types)


def teams(plan):
    return {team.task.name: set(team.present) for team in plan.teams}


def test_a_robot_is_known_by_its_word_or_its_name_and_else_stays_idle():
    fleet = {"ada": Presence(), "cart_7": Presence(), "x": Presence(type="Lifter")}
    doubtful = {"old": Presence(), "y": Presence(type="crane"), "cart_1": Presence(type="lifter")}
    plan = Planner(depot(PALLETS, BOXES), None, simulated=False).update(fleet | doubtful).plan
    assert teams(plan) == {"pallets": {"ada", "x"}, "boxes": {"cart_7"}}
    assert (set(plan.idle), plan.idle_types) == (set(doubtful), ("", "", ""))
    assert plan.performance == pytest.approx(18 + 2)
    assert read_plan(json.loads(json.dumps(plan_entry(plan)))) == plan

    alone = Planner(depot(BOXES, types=TYPES[1:]), None, simulated=False)
    assert alone.update({"old": Presence()}).plan.teams[0].types == ("cart",)


def test_no_loss_or_arrival_seats_a_barred_robot():
    rng, planner = random.Random(0), Planner(depot(PALLETS, BOXES), None, simulated=False)
    fleet, seen = {}, Counter()
    for token in range(1, 150):
        name = f"r{rng.randrange(9)}"  # A name may come back with another type.
        if fleet.pop(name, None) is None or rng.random() < 0.5:
            fleet[name] = Presence(token, type=rng.choice(("lifter", "cart", "cart", "cart", "")))
        if planner.plan and planner.plan.teams and rng.random() < 0.15:
            planner.close_round(Refit(planner.plan.round, ()))
        before, plan = planner.plan, planner.update(fleet).plan
        at_pallets = teams(plan).get("pallets", set())
        assert {fleet[robot].type for robot in at_pallets} <= {"lifter"}
        if before and before.round == plan.round:
            seen["replaced"] += bool(at_pallets - teams(before).get("pallets", at_pallets))
        seen["unserved"] += "pallets" in plan.short_of_robots and "boxes" in teams(plan)
    assert seen["replaced"] and seen["unserved"]


@pytest.mark.parametrize(("move_cost", "moved"), [(0.5, 3), (1.5, 0)])
def test_a_move_must_gain_its_cost(move_cost, moved):
    tasks = Task("a", Linear(0, 2)), Task("b", Linear(0, 1))
    planner = Planner(
        depot(*tasks, types=[RobotType("x", 5)], move_cost=move_cost), None, simulated=True
    )
    fleet = dict.fromkeys("vwxyz", Presence())
    planner.update(fleet)
    planner.edit(planner.task_list.with_task(Task("b", Linear(0, 3))))
    assert len(teams(planner.preview(fleet)())["b"]) == 1 + moved


@pytest.mark.parametrize(("skill", "swaps"), [(1.02, False), (2, True)])
def test_a_real_fleet_swaps_types_only_for_a_gain(skill, swaps):
    a, b = (Task(n, Linear(0), controller="external", max_robots=2, min_robots=2) for n in "ab")
    types = RobotType("x", 2), RobotType("y", 2)
    planner = Planner(depot(replace(a, skill={"x": 2}), b, types=types), None, simulated=False)
    fleet = dict.fromkeys(("x_1", "x_2", "y_1", "y_2"), Presence())
    assert teams(planner.update(fleet).plan)["a"] == {"x_1", "x_2"}
    planner.edit(planner.task_list.with_task(replace(a, skill={"y": skill})))
    assert teams(planner.preview(fleet)())["a"] == ({"y_1", "y_2"} if swaps else {"x_1", "x_2"})


def test_a_task_that_may_stay_empty_is_not_short_of_robots():
    spare = Task("spare", Jury(0.6), min_robots=0)
    fleet = dict.fromkeys(("cart_1", "cart_2"), Presence())
    plan = Planner(depot(BOXES, spare), None, simulated=True).update(fleet).plan
    assert (plan.unserved, plan.short_of_robots) == ((spare,), [])
    with pytest.raises(InputError, match="no task is worth a robot"):
        Planner(depot(spare, epsilon=1), None, simulated=True).update(fleet)


def test_reports_are_learned_at_a_skill_of_one_and_the_fleet_stays_put():
    mission = depot(PALLETS, BOXES, learning=Learning(prior_strength=100))
    mission = replace(mission, tasks=(replace(PALLETS, demand=12), BOXES))
    planner, monitor = Planner(mission, None, simulated=False), Monitor(mission)
    fleet, seats = dict.fromkeys(mission.robot_names(), Presence()), []
    for _ in range(6):
        monitor.follow(plan := planner.update(fleet).plan)
        n = len(teams(plan)["boxes"])
        boxes = 0.5 * 4 * n / (1 + 0.1 * (n - 1) + 0.05 * n * (n - 1))
        monitor.record(Outcome(plan.round, "pallets", 2, performance=12))
        monitor.record(Outcome(plan.round, "boxes", n, performance=boxes))
        planner.close_round(monitor.close())
        seats.append(teams(plan))
    pallets, learned = (estimate.curve for estimate in monitor.refit.estimates)
    assert learned.performance(n) == pytest.approx(2 * boxes, rel=0.03)
    assert pallets.performance(2) == 18  # Its demand hid what the team could do.
    assert all(each == seats[0] for each in seats)


def test_each_types_accuracy_is_learned_from_equal_guesses_and_survives_a_restart():
    rng, truth = random.Random(0), {"lifter": 0.85, "cart": 0.62}
    mission = depot(task := Task("vote", Jury(0.7)))
    types = ("lifter",) * 4 + ("cart",) * 5
    team, learner = Team(task, tuple("abcdefghi"), 0.0, types=types), Learner(mission)
    right = Counter()
    for round in range(1, 61):
        hits = [rng.random() < truth[kind] for kind in types]
        right.update(kind for kind, hit in zip(types, hits, strict=True) if hit)
        opinions = tuple(Opinion.WHITE if hit else Opinion.BLACK for hit in hits)
        seen = {"truth": Opinion.WHITE, "robots": team.robots, "first_opinions": opinions}
        learner.observe(task, Outcome(round, "vote", 9, Opinion.WHITE, **seen), team)
    refit = learner.refit(60, [task])
    shares = {kind: right[kind] / (60 * types.count(kind)) for kind in truth}
    assert refit.estimates[0].curve.p == pytest.approx(shares, abs=0.015)
    (restarted := Learner(mission)).restore(json.loads(json.dumps(learner.entry())))
    assert restarted.refit(60, [task]) == refit


def test_the_services_take_types(node, peer, until, write_mission):
    from swarmsplit_interfaces import msg
    from swarmsplit_interfaces.srv import Allocate, EditTask

    linear = {"type": "linear", "lambda": 0, "k": 2}
    tasks = [{"name": "a", "curve": linear, "skill": {"y": 0}, "demand": 4}]
    tasks += [{"name": "b", "curve": {"type": "jury", "p": {"x": 0.9, "y": 0.6}}}]
    mission = write_mission(tasks, robots={"x": 3, "y": 1}, objective="sum")
    node("planner", mission=mission, roster="heartbeats", muster_time=0.0)
    fleet = {"types": ["x", "y"], "objective": "sum"}
    answer = peer.call(Allocate, "/allocate", counts=[3, 1], **fleet)
    assert (list(answer.teams_by_type), list(answer.idle_by_type)) == ([2, 0, 1, 0], [0, 1])
    assert (answer.performance, answer.gap) == (pytest.approx(4.9), 0)
    stay = {"previous": [2, 0, 0, 1], "move_cost": 0.4}
    answer = peer.call(Allocate, "/allocate", counts=[3, 1], **fleet, **stay)
    assert list(answer.teams_by_type) == stay["previous"]
    for code, cause, request in [
        (answer.TOO_FEW_ROBOTS, "only 'x' may work there", {"counts": [0, 5], **fleet}),
        (answer.INVALID_REQUEST, "this fleet has types", {"robots": 4}),
        (answer.INVALID_REQUEST, "a number for each type", {"counts": [1], **fleet}),
    ]:
        answer = peer.call(Allocate, "/allocate", **request)
        assert answer.error_code == code and cause in answer.error_msg

    def change(kind):
        task = msg.Task(name="b", min_robots=0, skills=[msg.Setting(name=kind, value=0.0)])
        return peer.call(EditTask, "/edit_task", action=EditTask.Request.CHANGE, task=task)

    assert "'z', which is no type" in change("z").error_msg and not change("x").error_code
    previews = peer.collect(msg.Plan, "/next_plan")
    beats = peer.publisher(msg.Heartbeat, "/heartbeats", latched=False)
    robots = [msg.Heartbeat(robot=name, token=1, type=name[0]) for name in ("x1", "x2", "x3", "y1")]
    peer.node.create_timer(0.2, lambda: [beats.publish(beat) for beat in robots])
    wanted = [["x", "x"], ["y"]]
    until(lambda: previews and [list(team.types) for team in previews[-1].teams] == wanted)


@pytest.mark.slow
def test_good_and_noisy_sensors_on_ros_and_on_the_batch_engine(
    start, write_mission, tmp_path, lines
):
    # This sensor always shows the other colour, so its type's accuracy is plain to see.
    robots = {"good": 3, "noisy": {"count": 3, "sensor_error": 1}}
    world = {"pattern": "checkerboard", "fill": 0.95, "size": [16, 16]}
    tasks = [
        {"name": "strict", "skill": {"noisy": 0}, "world": world},
        {"name": "open", "min_robots": 4, "world": world},
    ]
    mission = write_mission(tasks, robots=robots, rounds=3, model={"sample_spacing": 0.2})
    command = sys.executable, "-m", "swarmsplit", "run", mission, "--out"
    assert start(*command, tmp_path / "ros").wait(180) == 0
    assert start(*command, tmp_path / "batch", "--engine", "batch").wait(180) == 0
    outcomes = lines(tmp_path / "ros/outcomes.jsonl")
    assert len(outcomes) == 6 and outcomes == lines(tmp_path / "batch/outcomes.jsonl")
    for plan in lines(tmp_path / "ros/plans.jsonl"):
        assert all(robot.startswith("good") for robot in plan["teams"][0]["robots"])
    informed = {
        (robot.partition("_")[0], opinion == o["truth"])
        for o in outcomes
        for robot, opinion, n in zip(o["robots"], o["first_opinions"], o["samples"], strict=True)
        if n >= 10
    }
    assert informed == {("good", True), ("noisy", False)}
    learned = lines(tmp_path / "ros/curves.jsonl")[-1]["estimates"][1]["curve"]["p"]
    assert learned["noisy"] < learned["good"] - 0.1  # Both began at 0.7.
    report = (tmp_path / "ros/report.html").read_text()
    assert "■ <bdi>noisy</bdi>" in report and '"shapes":[0,' in report and ",1]" in report
