"""A program written against the release keeps working: nothing that it offered has gone."""

import inspect
import json
import re
import sys
from pathlib import Path

import pytest

import swarmsplit as package

ROOT = Path(__file__).parents[2]
COMMANDS = ("plan", "size", "fit", "simulate", "run", "report", "replay", "reproduce")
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
    if isinstance(value, dict):
        for key, item in value.items():
            yield from keys(item, f"{way}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, f"{way}[]")
    elif value is None:
        yield way
    else:
        yield from (way, f"{way}: {type(value).__name__.replace('int', 'float')}")


def test_python(lost_since_release):
    found = []
    for name in package.__all__:
        thing = getattr(package, name)
        if name != "InputError":
            for place, p in enumerate(inspect.signature(thing).parameters.values()):
                where = "by name" if p.kind is p.KEYWORD_ONLY else f"at {place}"
                found.append(f"{name} takes {p.name} {where}")
                if p.default is not p.empty:
                    found.append(f"{name} has {p.name}={p.default!r}")
        found += [name, *(f"{name}.{key}" for key in dir(thing) if not key.startswith("_"))]
    assert lost_since_release("python", found) == []


def test_flags(swarmsplit, lost_since_release):
    found = [
        f"{command} {flag}".strip()
        for command in ("", *COMMANDS)
        for line in swarmsplit(*command.split(), "--help").splitlines()
        if line.startswith("  -")
        for flag in re.findall(r"--?[a-z][a-z-]*", line.strip().split("  ")[0])
    ]
    assert lost_since_release("flags", found) == []


def test_json_keys(swarmsplit, lost_since_release):
    calls = {
        "plan": ("mission.yaml",),
        "size": ("mission.yaml", "--target", 0.99),
        "fit": (ROOT / "examples/foraging.csv",),
        "simulate": ("yard.yaml", "--sizes", "1,3", "--trials", 5),
        "run": ("mission.yaml", "--out", "new", "--engine", "batch"),
        "report": ("run",),
    }
    found = [
        key
        for command, words in calls.items()
        for key in keys(json.loads(swarmsplit(command, *words, "--json")), command)
    ]
    assert lost_since_release("json_keys", found) == []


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


def test_a_new_message_field_defaults_to_zero_or_empty(v1):
    """That is the value which it gets when an older bag is read."""
    released = json.loads((v1 / "message_fields.json").read_text(encoding="utf-8"))
    with_default = [line for line in message_lines() if re.search(r"\d\. \S+ \S+ \S", line)]
    assert with_default and set(with_default) <= set(released)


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


def test_its_example_robot_completes_a_mission(v1, node, start, write_mission, tmp_path, lines):
    task = {"curve": {"type": "linear", "lambda": 0.5}, "controller": "external", "world": None}
    mission = write_mission([{"name": "a", **task}, {"name": "b", **task}], robots=3, rounds=2)
    ends = {"mission": mission, "exit_when_finished": True}
    processes = [
        node("planner", roster="heartbeats", muster_time=60.0, wait_for=["monitor"], **ends),
        node("monitor", source="fleet", out=tmp_path / "out", **ends),
        *(start(sys.executable, v1 / "follower.py", name) for name in "xyz"),
    ]
    assert [process.wait(120) for process in processes] == [0] * 5
    outcomes = lines(tmp_path / "out/outcomes.jsonl")
    assert sorted((o["round"], o["task"]) for o in outcomes) == [
        (r, t) for r in (1, 2) for t in "ab"
    ]
    assert all(o["performance"] == 10 * o["team_size"] ** 0.5 for o in outcomes)
