"""A fleet across a poor link, between two network namespaces that reach nothing else."""

import os
import re
import shutil
import subprocess
from types import SimpleNamespace

import pytest

pytestmark = pytest.mark.slow

QUICK = {"seconds_per_step": 0.02, "sensor_timeout": 2.0, "heartbeat_period": 0.25}
# Shared memory would carry the traffic past the link.
NETWORK = {"ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET", "FASTDDS_BUILTIN_TRANSPORTS": "UDPv4"}


def sh(*command, text=None):
    return subprocess.run(
        command, input=text, text=True, check=True, capture_output=True, timeout=30
    ).stdout


@pytest.fixture
def link():
    """Two namespaces joined by one veth pair, whose loss can be set."""
    if os.geteuid() != 0 or not (shutil.which("ip") and shutil.which("nft")):
        pytest.skip("network namespaces need root, iproute2 and nftables")
    spaces = [f"swarmsplit-{os.getpid()}-{side}" for side in ("base", "field")]
    inside = [("ip", "netns", "exec", space) for space in spaces]

    def lose(percent):
        rule = f"numgen random mod 100 < {percent}" if percent < 100 else ""
        for prefix in inside:
            chain = f'type filter hook input priority 0; iifname "wire" {rule} counter drop;'
            sh(
                *prefix,
                "nft",
                "-f",
                "-",
                text=f"flush ruleset\ntable ip t {{ chain c {{ {chain} }}; }}",
            )

    def lost():
        return int(re.search(r"packets (\d+)", sh(*inside[0], "nft", "list", "ruleset"))[1])

    try:
        for space in spaces:
            sh("ip", "netns", "add", space)
    except subprocess.CalledProcessError as error:
        pytest.skip(f"cannot make a network namespace: {error.stderr}")
    try:
        pair = ("wire", "type", "veth", "peer", "name", "wire", "netns", spaces[1])
        sh("ip", "-n", spaces[0], "link", "add", *pair)
        for number, space in enumerate(spaces, start=1):
            sh("ip", "-n", space, "address", "add", f"192.0.2.{number}/24", "dev", "wire")
            for device in ("lo", "wire"):
                sh("ip", "-n", space, "link", "set", device, "up")
            sh("ip", "-n", space, "route", "add", "224.0.0.0/4", "dev", "wire")
        yield SimpleNamespace(base=inside[0], field=inside[1], lose=lose, lost=lost)
    finally:
        for space in spaces:
            sh("ip", "netns", "delete", space)


def test_a_mission_survives_packet_loss_and_a_partition(
    link, node, until, lines, write_mission, tmp_path
):
    linear = {"type": "linear", "lambda": 0.1}
    tasks = [
        {"name": "a", "curve": linear},
        {"name": "b", "curve": linear, "controller": "iterative"},
    ]
    mission, out = write_mission(tasks, robots=6, rounds=3, learning=False), tmp_path / "out"
    base = {"prefix": link.base, "env": NETWORK, "mission": mission, "exit_when_finished": True}
    field = {**base, "prefix": link.field, **QUICK}
    link.lose(20)
    planner = node("planner", roster="heartbeats", lost_after=3, muster_time=120, **base)
    monitor = node("monitor", source="fleet", out=out, abandon_after=200, **base)
    node("arenas", mode="realtime", **field)
    node("robots", body="hardware", **field)

    until(lambda: any(plan["round"] == 2 for plan in lines(out / "plans.jsonl")), 200)
    assert link.lost() > 0
    link.lose(100)
    until(lambda: sum(len(team["lost"]) for team in lines(out / "plans.jsonl")[-1]["teams"]) == 6)
    link.lose(20)

    assert [planner.wait(300), monitor.wait(60)] == [0, 0]
    outcomes = lines(out / "outcomes.jsonl")
    assert sorted((o["round"], o["task"]) for o in outcomes) == [
        (r, t) for r in (1, 2, 3) for t in "ab"
    ]
    assert all(outcome["decision"] and outcome["team_size"] == 3 for outcome in outcomes)
