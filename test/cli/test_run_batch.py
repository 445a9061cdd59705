"""`swarmsplit run --engine batch`: the same loop, without ROS."""

import json
import subprocess
import sys

import pytest

pytest.importorskip("numba")

TASKS = [{"name": "hard"}, {"name": "easy", "world": {"pattern": "checkerboard", "fill": 0.9}}]


def run(mission, out, *flags):
    command = [sys.executable, "-X", "importtime", "-m", "swarmsplit", "run", mission, "--out", out]
    flags = ["--engine", "batch", "--json", *flags]
    return subprocess.run([*command, *flags], capture_output=True, text=True, timeout=300)


def test_robots_go_where_they_are_needed_and_a_longer_run_continues_a_shorter(
    write_mission, tmp_path, lines
):
    mission = write_mission(TASKS, robots=20)
    whole = run(mission, tmp_path / "whole", "--rounds", "40")
    assert whole.returncode == 0 and "rclpy" not in whole.stderr
    tasks = json.loads(whole.stdout)["tasks"]
    assert tasks["hard"]["teams"][-1] > 2 * tasks["easy"]["teams"][-1]

    assert run(mission, tmp_path / "parts", "--rounds", "15").returncode == 0
    assert run(mission, tmp_path / "parts", "--rounds", "40", "--resume").returncode == 0
    for name in ("outcomes.jsonl", "refitted.yaml"):
        assert (tmp_path / "parts" / name).read_bytes() == (tmp_path / "whole" / name).read_bytes()
    assert len(lines(tmp_path / "parts/outcomes.jsonl")) == 80
