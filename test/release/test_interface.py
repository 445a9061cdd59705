"""A program written against a release keeps working: nothing that one offered has gone."""

import inspect
import json
import re
import runpy
import shutil
import sys
from contextlib import suppress
from pathlib import Path

import pytest

import swarmsplit as package

ROOT = Path(__file__).parents[2]
COMMANDS = ("plan", "size", "fit", "simulate", "run", "report", "replay", "reproduce")
FLEET_COMMANDS = ("check", "start", "status", "watch", "pause", "stop", "resume")
JSON_CALLS = {
    "plan": "plan v1/mission.yaml",
    "size": "size v1/mission.yaml --target 0.99",
    "fit": "fit foraging.csv",
    "simulate": "simulate v1/yard.yaml --sizes 1,3 --trials 5",
    "run": "run v1/mission.yaml --out new --engine batch",
    "report": "report v1/run",
    "plan from": "plan v1/mission.yaml --from v2/earlier_untyped_plan.json",
    "plan of a table": "plan v2/zones.csv --robots 20",
    "plan with uncertainty": "plan v2/zones.csv --robots 20 --curve usl --uncertainty",
    "plan with types": "plan v2/depot.yaml",
    "plan with types from": "plan v2/depot.yaml --from v2/earlier_plan.json",
    "size out of reach": "size v1/mission.yaml --target 1000",
    "size with types": "size v2/depot.yaml --target 250",
    "size with types out of reach": "size v2/depot.yaml --target 1000",
    "fit of groups": "fit v2/zones.csv --by zone --curve usl",
    "fit of counts": "fit voting.csv",
    "simulate a study": "simulate checkerboard_52 --sizes 1,3 --trials 5 --set fill=0.6,0.7",
    "run with types": "run v2/mission.yaml --out new_mixed --engine batch --rule v2/rule.py",
}
LATER = ("peer", "watchdog")
NODES = {
    "planner": ("planner", {"mission": "demo", "roster": "heartbeats"}),
    "monitor": ("monitor", {"mission": "demo"}),
    "fleet_monitor": ("monitor", {"mission": "demo", "source": "fleet"}),
    "arenas": ("arenas", {"mission": "demo", "parts": 4}),
    "realtime_arena": ("arena", {"mission": "demo", "task": "north_field", "mode": "realtime"}),
    "robots": ("robots", {"mission": "demo", "parts": 24}),
    "robot": ("robot", {}),
    "markers": ("markers", {}),
    "recorder": ("recorder", {"bag": "bag"}),
}


def keys(value, way):
    """Yield the way to each value in a JSON document, with the value's type."""
    yield way
    if value is not None:
        yield f"{way}: {type(value).__name__.replace('int', 'float')}"
    if isinstance(value, dict):
        for key, item in value.items():
            yield from keys(item, f"{way}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, f"{way}[]")


def arguments(function, name):
    """Yield each argument with its place and default, and how many of them make a call."""
    signature = inspect.signature(function)
    for place, p in enumerate(signature.parameters.values()):
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            where = "by name" if p.kind is p.KEYWORD_ONLY else f"at {place}"
            yield f"{name} takes {p.name} {where}"
        if p.default is not p.empty and not callable(p.default):
            yield f"{name} has {p.name}={p.default!r}"
    for count in range(6):
        with suppress(TypeError):
            signature.bind(*[None] * count)
            yield f"{name} can be called with {count}"


def members(thing, name):
    """Yield the public attributes, fields and methods of a class or an object."""
    kind = thing if inspect.isclass(thing) else type(thing)
    annotated = [key for base in kind.__mro__ for key in inspect.get_annotations(base)]
    for key in {*dir(thing), *annotated}:
        if not key.startswith("_"):
            yield f"{name}.{key}"
            if inspect.isfunction(member := getattr(kind, key, None)):
                yield from arguments(getattr(thing, key), f"{name}.{key}")
            elif not callable(member):
                yield f"{name}.{key} needs no call"
    yield from (f"{name}[{i}] is {key}" for i, key in enumerate(getattr(thing, "_fields", ())))


def test_python(lost_since_release):
    found = []
    for name in package.__all__:
        thing = getattr(package, name)
        found += [name, *(members(thing, name) if inspect.isclass(thing) else ())]
        # Only our own functions make results.
        if name != "InputError" and not hasattr(thing, "to_frame"):
            found += arguments(thing, name)
    assert lost_since_release("python", found) == []


@pytest.mark.needs("program.py")
def test_results(release, lost_since_release):
    """Its program runs, and the results have the attributes and columns that they had."""
    pytest.importorskip("pandas")
    found = []
    for name, result in runpy.run_path("program.py")["RESULTS"].items():
        found += members(result, name)
        if hasattr(result, "to_frame"):
            found += [f"{name} has the column {column}" for column in result.to_frame()]
    assert lost_since_release("results", found, release) == []


def test_flags(swarmsplit, lost_since_release):
    found = [
        f"{command} {flag}".strip()
        for command in ("", *COMMANDS, "fleet", *(f"fleet {name}" for name in FLEET_COMMANDS))
        for line in swarmsplit(*command.split(), "--help").splitlines()
        if line.startswith("  -")
        for flag in re.findall(r"--?[a-z][a-z-]*", line.strip().split("  ")[0])
    ]
    assert lost_since_release("flags", found) == []


@pytest.mark.slow
def test_json_keys(releases, swarmsplit, lost_since_release):
    for table in ("foraging.csv", "voting.csv"):
        shutil.copy(ROOT / "examples" / table, table)
    found = [
        key
        for name, line in JSON_CALLS.items()
        for key in keys(json.loads(swarmsplit(*line.split(), "--json")), name)
    ]
    assert lost_since_release("json_keys", found) == []


@pytest.mark.slow
def test_status_keys(releases, swarmsplit, start, until, write_mission, lost_since_release):
    task = {"curve": {"type": "linear", "lambda": 0.5}, "controller": "external", "world": None}
    spare = {"name": "spare", "min_robots": 0, "weight": 0.001, **task}
    tasks, found = [{"name": "a", "max_robots": 1, **task}, spare], []
    for space, robots in (("plain", 2), ("typed", {"lifter": ["x"], "cart": ["y"]})):
        options = {"objective": "sum", "epsilon": 0.1, "round_time": 600}  # Stays in round 1.
        mission = write_mission(tasks, f"{space}.json", robots=robots, **options)
        base = "fleet", "start", mission, "--out", space, "--namespace", space, "--no-record"
        start(sys.executable, "-m", "swarmsplit", *base)
        for name in "xy":
            start(sys.executable, "v2/follower.py", name, "--ros-args", "-r", f"__ns:=/{space}")

        def at_work(space=space):
            asked = "fleet", "status", "--namespace", space, "--timeout", 60, "--json"
            status = json.loads(swarmsplit(*asked))
            states = sorted(robot["state"] for robot in status["robots"].values())
            return states == ["idle", "working"] and not status["trouble"] and status

        status = until(at_work)
        status["robots"] = {robot["state"]: robot for robot in status["robots"].values()}
        found += keys(status, space)
    assert lost_since_release("status_keys", found) == []


def message_lines():
    """Yield each constant, and each field with its place, type and default."""
    for path in sorted((ROOT / "src/swarmsplit_interfaces").glob("*/*.[ms][sr][gv]")):
        for part, text in enumerate(path.read_text(encoding="utf-8").split("\n---\n")):
            lines = [" ".join(line.partition("#")[0].split()) for line in text.splitlines()]
            fields = [line for line in lines if line and "=" not in line]
            yield from (f"{path.name} {part}: {line}" for line in lines if "=" in line)
            yield from (f"{path.name} {part}: {i}. {line}" for i, line in enumerate(fields))


def test_message_fields(lost_since_release):
    assert lost_since_release("message_fields", message_lines()) == []


def test_a_new_message_field_defaults_to_zero_or_empty(released):
    """That is the value which it gets when an older bag is read."""
    with_default = [line for line in message_lines() if re.search(r"\d\. \S+ \S+ \S", line)]
    assert with_default and set(with_default) <= released("message_fields")


@pytest.mark.slow
def test_nodes(node, peer, until, lost_since_release, tmp_path, monkeypatch):
    """Each node's name, parameters, defaults, topics and services, as the ROS graph shows them."""
    from rcl_interfaces.srv import GetParameters, ListParameters
    from rclpy.parameter import parameter_value_to_python

    monkeypatch.chdir(tmp_path)
    for space, (executable, parameters) in NODES.items():
        node(executable, f"/fleet/{space}", **parameters)
    graph, found = peer.node, []

    def everyone():
        names = [(n, s) for n, s in graph.get_node_names_and_namespaces() if n not in LATER]
        return names if len(names) >= len(NODES) + 2 else None  # Two of them hold one more.

    names = until(everyone)
    for name, space in names:
        full = f"{space}/{name}"
        listed = peer.call(ListParameters, f"{full}/list_parameters").result.names
        values = peer.call(GetParameters, f"{full}/get_parameters", names=listed).values
        for key, value in zip(listed, map(parameter_value_to_python, values), strict=True):
            found.append(f"{full} has {key}={json.dumps(value, default=list)}")

    def wiring():
        for name, space in names:
            for verb, ask in (
                ("publishes", graph.get_publisher_names_and_types_by_node),
                ("subscribes", graph.get_subscriber_names_and_types_by_node),
                ("serves", graph.get_service_names_and_types_by_node),
            ):
                for topic, kinds in ask(name, space):
                    if not kinds[0].startswith(("rcl_interfaces", "type_description", "tf2")):
                        yield from (f"{space}/{name} {verb} {topic}: {kind}" for kind in kinds)

    try:
        until(lambda: not lost_since_release("nodes", [*found, *wiring()]), 20)
    except AssertionError:
        pytest.fail(f"gone: {lost_since_release('nodes', [*found, *wiring()])}")


@pytest.mark.slow
def test_its_example_robot_completes_a_mission(
    release, node, start, write_mission, tmp_path, lines
):
    task = {"curve": {"type": "linear", "lambda": 0.5}, "controller": "external", "world": None}
    mission = write_mission([{"name": "a", **task}, {"name": "b", **task}], robots=3, rounds=2)
    ends = {"mission": mission, "exit_when_finished": True}
    processes = [
        node("planner", roster="heartbeats", muster_time=60.0, wait_for=["monitor"], **ends),
        node("monitor", source="fleet", out=tmp_path / "out", **ends),
        *(start(sys.executable, release / "follower.py", name) for name in "xyz"),
    ]
    assert [process.wait(120) for process in processes] == [0] * 5
    outcomes = lines(tmp_path / "out/outcomes.jsonl")
    assert sorted((o["round"], o["task"]) for o in outcomes) == [
        (r, t) for r in (1, 2) for t in "ab"
    ]
    assert all(o["performance"] == 10 * o["team_size"] ** 0.5 for o in outcomes)
