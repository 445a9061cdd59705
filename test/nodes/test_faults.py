"""Fleets of real processes that lose robots, gain them, and lose their planner or monitor."""

import sys
from pathlib import Path

import pytest

pytest.importorskip("rclpy")

from diagnostic_msgs.msg import DiagnosticArray
from swarmsplit_interfaces import msg

from swarmsplit.mission.mission_file import load_mission

pytestmark = pytest.mark.slow

# The wall clock at five times a robot's pace, with time-outs that a busy machine keeps.
QUICK = {"seconds_per_step": 0.02, "sensor_timeout": 2.0, "heartbeat_period": 0.25}
LINEAR = {"type": "linear", "lambda": 0.1}
TASKS = [
    {"name": "central", "curve": LINEAR, "position": [0, 0]},
    {"name": "local", "curve": LINEAR, "position": [10, 5], "controller": "decentralized"},
]


@pytest.fixture
def base(node, tmp_path):
    """Return functions that start a fleet's planner and its monitor."""

    def base(mission, space="/", source="fleet", **options):
        home = tmp_path / f"fleet{space.strip('/')}"
        shared = {"mission": mission, "exit_when_finished": True}
        planning = {"roster": "heartbeats", "lost_after": 3, "muster_time": 300, **options}
        return (
            lambda: node("planner", space, state=f"{home}.json", **shared, **planning),
            lambda: node("monitor", space, out=home, source=source, **shared),
            home,
        )

    return base


@pytest.mark.parametrize("body", ["hardware", "simulated"])
def test_teams_decide_when_a_third_of_the_robots_is_killed(
    body, node, peer, until, lines, write_mission, base
):
    model = {"explore_min": 150, "explore_max": 200}
    mission = write_mission(TASKS, robots=6, rounds=2, learning=False, model=model)
    real = body == "hardware"
    planner, monitor, out = base(mission, source="fleet" if real else "arenas")
    pace = {"mode": "realtime"} if real else {"real_time_factor": 1}
    node("arenas", mission=mission, **pace, **QUICK)
    # The middle process holds robot_3 and robot_4: one of each team.
    hosts = [
        node("robots", mission=mission, body=body, part=n, parts=3, **QUICK) for n in (1, 2, 3)
    ]
    posts, states = (planner(), monitor()), peer.collect(msg.ArenaState, "/arenas")
    until(lambda: any(state.step > 20 for state in states))
    hosts[1].kill()

    assert [process.wait(240) for process in posts] == [0, 0]
    outcomes = lines(out / "outcomes.jsonl")
    assert sorted((o["round"], o["task"], *o["robots"]) for o in outcomes) == [
        (round, task, *robots)
        for round in (1, 2)
        for task, *robots in [("central", "robot_1", "robot_2"), ("local", "robot_5", "robot_6")]
    ]
    assert all(o["decision"] and o["truth"] == "white" and sum(o["samples"]) for o in outcomes)


def test_a_late_robot_joins_the_next_round(node, peer, until, lines, write_mission, base):
    mission = write_mission(TASKS[:1], robots=2, rounds=1000, learning=False)
    planner, monitor, out = base(mission)
    node("arena", mission=mission, task="central", mode="realtime", stamped=True, **QUICK)
    node("robots", mission=mission, body="hardware", stamped=True, **QUICK)
    planner(), monitor()
    plans = peer.collect(msg.Plan, "/plan")
    until(lambda: lines(out / "outcomes.jsonl"))
    node("robot", "/latecomer", stamped=True, **QUICK)

    last = until(lambda: [o for o in lines(out / "outcomes.jsonl") if o["team_size"] == 3])[0]
    assert "latecomer" in last["robots"] and last["decision"] and last["round"] > 1
    for plan in plans:
        assert ("latecomer" in plan.teams[0].robots) == (plan.round >= last["round"])


def test_a_killed_planner_or_monitor_carries_on(node, peer, until, lines, write_mission, base):
    mission = write_mission(TASKS, robots=4, rounds=6)
    planner, monitor, out = base(mission)
    node("arenas", mission=mission, mode="realtime", **QUICK)
    node("robots", mission=mission, body="hardware", **QUICK)
    posts = [planner(), monitor()]
    announced, plans = peer.collect(msg.Outcome, "/outcomes"), peer.collect(msg.Plan, "/plan")

    for victim, restart, outcomes in [(1, monitor, 3), (0, planner, 7)]:
        until(lambda: len({(o.round, o.task) for o in announced}) >= outcomes)  # noqa: B023
        posts[victim].kill()
        heard = {(outcome.round, outcome.task) for outcome in announced}
        assert heard <= {(o["round"], o["task"]) for o in lines(out / "outcomes.jsonl")}
        posts[victim] = restart()

    assert [process.wait(240) for process in posts] == [0, 0]
    stored = lines(out / "outcomes.jsonl")
    assert sorted((o["round"], o["task"]) for o in stored) == [
        (round, task["name"]) for round in range(1, 7) for task in TASKS
    ]
    assert all(outcome["decision"] for outcome in stored)
    assert [e["observations"] for e in lines(out / "curves.jsonl")[-1]["estimates"]] == [6, 6]
    assert len({plan.planner for plan in plans}) == 1


def test_two_fleets_on_one_domain_share_no_topic(node, peer, until, lines, write_mission, base):
    outs = []
    for space, robots in (("/one", 2), ("/two", 3)):
        mission = write_mission(
            TASKS[:1], f"{robots}.json", robots=robots, rounds=1000, learning=False
        )
        planner, monitor, out = base(mission, space)
        node("arenas", space, mission=mission, mode="realtime", **QUICK)
        node("robots", space, mission=mission, body="hardware", **QUICK)
        node("markers", space)
        planner(), monitor()
        outs.append(out / "outcomes.jsonl")
    until(lambda: all(len(lines(out)) >= 2 for out in outs))

    assert [{outcome["team_size"] for outcome in lines(out)} for out in outs] == [{2}, {3}]
    ros_own = {"/rosout", "/parameter_events", "/diagnostics"}
    topics = {name for name, _ in peer.node.get_topic_names_and_types()} - ros_own
    assert {"/one/plan", "/two/tasks/central/votes", "/two/robot_3/cmd_vel"} <= topics
    for topic in topics:
        users = [
            *peer.node.get_publishers_info_by_topic(topic),
            *peer.node.get_subscriptions_info_by_topic(topic),
        ]
        assert {user.node_namespace[:4] for user in users} == {topic[:4]}


def test_robots_with_their_own_software_follow_and_report(start, lines, write_mission, base):
    forage = {"name": "forage", "curve": LINEAR, "controller": "external", "world": None}
    mission = write_mission([forage], robots=2, rounds=3)
    planner, monitor, out = base(mission, lost_after=10)
    example = Path(__file__).parents[2] / "examples/follower.py"
    processes = [planner(), monitor(), *(start(sys.executable, example, name) for name in "ab")]

    assert [process.wait(120) for process in processes] == [0, 0, 0, 0]
    outcomes = lines(out / "outcomes.jsonl")
    assert [o["performance"] for o in outcomes] == pytest.approx(
        [10 * o["team_size"] ** 0.5 for o in outcomes]
    )
    learned = load_mission(out / "refitted.yaml").tasks[0].curve
    assert len(outcomes) == 3 and learned.performance(2) > 1.9


def test_a_robot_that_never_arrives_is_excused_and_tried_again(
    node, peer, until, lines, write_mission, base
):
    # Its teammates' wait is longer than the time-out, which must not count it.
    mission = write_mission(TASKS[:1], robots=3, rounds=1000, model={"timeout": 100})
    planner, monitor, out = base(mission, excuse_after=4.0, lost_after=30)
    node("arenas", mission=mission, mode="realtime", **QUICK)
    for name, x in (("a", 0.0), ("b", 0.0), ("far", 50.0)):
        node("robot", f"/{name}", odom_origin=[x, 0.0, 0.0], **QUICK)
    process, _ = planner(), monitor()
    plans = peer.collect(msg.Plan, "/plan")
    diagnostics = peer.collect(DiagnosticArray, "/diagnostics", latched=False)

    def rounds_with_it():
        return {plan.round for plan in plans if plan.teams and "far" in plan.teams[0].robots}

    until(lambda: len(rounds_with_it()) > 1)
    assert 2 not in rounds_with_it() and "excused far" in process.output()
    assert any("excused: far" in array.status[0].message for array in diagnostics)
    first = lines(out / "outcomes.jsonl")[0]
    assert (first["robots"], first["timed_out"]) == (["a", "b"], False)


def test_robots_that_claim_one_spot_are_reported(node, peer, until, write_mission, base):
    process = base(write_mission(TASKS[:1], robots=3))[0]()
    beats = peer.publisher(msg.Heartbeat, "/heartbeats", latched=False)
    sent = [
        msg.Heartbeat(robot=name, token=1, has_pose=True, x=x)
        for name, x in (("a", 0.0), ("b", 0.001), ("c", 0.3))
    ]
    peer.node.create_timer(0.2, lambda: [beats.publish(beat) for beat in sent])
    until(lambda: "a and b claim the same spot" in process.output())


def test_a_robot_that_keeps_contradicting_its_teams_is_flagged(node, until, write_mission, base):
    white = {
        "name": "t",
        "curve": LINEAR,
        "world": {"pattern": "checkerboard", "fill": 1, "size": 16},
    }
    mission = write_mission([white], robots=3, rounds=1000, learning=False)
    planner, monitor, _ = base(mission, lost_after=30)
    node("arenas", mission=mission, mode="realtime", **QUICK)
    node("robots", mission=mission, body="hardware", parts=3, part=1, ground_threshold=9.0, **QUICK)
    node("robots", mission=mission, body="hardware", parts=3, part=2, **QUICK)
    node("robots", mission=mission, body="hardware", parts=3, part=3, **QUICK)
    process, _ = monitor(), planner()
    until(lambda: "robot_1 keeps contradicting" in process.output())
    assert process.output().count("keeps contradicting") == 1
