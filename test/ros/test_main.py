"""`python -m swarmsplit.ros`: its help, and what it says of a wrong name or setting."""

import subprocess
import sys

import pytest

from swarmsplit.ros.__main__ import EXECUTABLES


def ask(*words):
    command = [sys.executable, "-m", "swarmsplit.ros", *words]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def test_help_lists_the_executables():
    done = ask("--help")
    assert done.returncode == 0 and all(f"  {name} " in done.stdout for name in EXECUTABLES)


@pytest.mark.parametrize(
    ("name", "has", "lacks"),
    [
        ("planner", "lost_after:=5.0", "bag:="),
        ("robots", "sensor_timeout:=0.5", "lost_after:="),
        ("robot", "sensor_timeout:=0.5", "parts:="),
        ("markers", "marker_rate:=10.0", "mission:="),
    ],
)
def test_help_lists_an_executables_own_parameters(name, has, lacks):
    done = ask(name, "--help")
    assert done.returncode == 0 and has in done.stdout and lacks not in done.stdout


def test_an_unknown_executable_is_refused():
    done = ask("planer")
    assert done.returncode == 2 and "name one of planner," in done.stderr


def test_a_misspelt_parameter_is_named(node, until):
    # The last belongs to another of our nodes, as in a parameter file that all of them share.
    planner = node("planner", mission="demo", lost_afer=1.0, use_sim_time=False, scan_yaw=1.0)
    until(lambda: "round 1" in planner.output())
    assert planner.output().count("is unknown") == 1
    assert "'lost_afer' is unknown and has no effect (did you mean lost_after?)" in planner.output()


@pytest.mark.slow
def test_a_middleware_that_is_not_installed(node, start, write_mission, tmp_path):
    env = {"RMW_IMPLEMENTATION": "rmw_absent_cpp"}
    planner = node("planner", mission="demo", env=env)
    assert planner.wait(60) == 2 and "RMW_IMPLEMENTATION is 'rmw_absent_cpp'" in planner.output()

    command, out = [sys.executable, "-m", "swarmsplit"], tmp_path / "out"
    run = start(*command, "run", write_mission([{"name": "a"}], robots=1), "--out", out, env=env)
    assert run.wait(300) == 0 and "RMW_IMPLEMENTATION=rmw_absent_cpp" in run.output()
    replay = start(*command, "replay", out, env=env)
    assert replay.wait(60) == 2 and "RMW_IMPLEMENTATION is 'rmw_absent_cpp'" in replay.output()
