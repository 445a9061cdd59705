"""Every launch file, under the real `ros2 launch`."""

import re
import shutil
import signal
from importlib.util import find_spec
from pathlib import Path

import psutil
import pytest

pytestmark = pytest.mark.skipif(
    not (shutil.which("ros2") and find_spec("ros2launch")),
    reason="`ros2 launch` is not installed; it comes with ROS 2 and is not on PyPI",
)

LAUNCH = Path(__file__).parents[2] / "launch"


@pytest.fixture
def launch(start):
    def launch(file, *flags, **arguments):
        given = (f"{key}:={value}" for key, value in arguments.items())
        return start("ros2", "launch", *flags, "swarmsplit", f"{file}.launch.py", *given)

    return launch


def left_behind(process):
    ids = [int(number) for number in re.findall(r"started with pid \[(\d+)", process.output())]
    assert ids
    return [pid for pid in ids if psutil.pid_exists(pid) and not is_zombie(pid)]


def is_zombie(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_every_argument_is_described(launch):
    names = [path.name.split(".")[0] for path in LAUNCH.glob("*.launch.py")]
    assert sorted(names) == ["fleet", "mission", "replay", "robot", "view"]
    for process in [launch(name, "--show-args") for name in names]:
        assert process.wait(120) == 0
        assert "'network':" in process.output() and "no description" not in process.output()


@pytest.mark.slow
def test_a_mission_runs_to_its_end_and_replays(launch, peer, write_mission, tmp_path, lines):
    from swarmsplit_interfaces import msg

    mission = write_mission([{"name": "no"}, {"name": "Süd $(env X)"}], robots=6)
    out, parameters = tmp_path / "my run", tmp_path / "parameters.yaml"
    parameters.write_text("/**:\n  ros__parameters:\n    metres_per_unit: 0.5\n")
    floors = peer.collect(msg.Floor, "/lab/floors")
    process = launch(
        "mission", mission=mission, out=out, rounds=2, namespace="lab", params_file=parameters
    )
    assert process.wait(300) == 0
    assert not left_behind(process) and "Traceback" not in process.output()
    assert len(lines(out / "outcomes.jsonl")) == 4 and (out / "report.html").is_file()
    assert {floor.tile_size for floor in floors} == {0.5}

    replayed = peer.collect(msg.Outcome, "/replay/outcomes")
    process = launch("replay", bag=out, rate=5)
    assert process.wait(120) == 0 and not left_behind(process)
    assert len(replayed) == 4


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["ctrl-c", "kill", "dead node"])
def test_an_early_end_leaves_no_process(ending, launch, write_mission, tmp_path, until, lines):
    mission = write_mission([{"name": "a"}], robots=3, rounds=10**5)
    process = launch("mission", mission=mission, out=tmp_path / "out", record="false")
    until(lambda: lines(tmp_path / "out/outcomes.jsonl"))
    if ending == "dead node":
        next(c for c in process.descendants() if "__node:=arena_a" in c.cmdline()).kill()
        assert process.wait(60) == 1 and "node arena_a ended early" in process.output()
    else:
        process.send_signal(signal.SIGINT if ending == "ctrl-c" else signal.SIGKILL)
        process.wait(60)
    until(lambda: not left_behind(process), 30)
    assert "Traceback" not in process.output()


@pytest.mark.slow
def test_bad_arguments_are_refused_before_anything_starts(launch, tmp_path):
    for cause, arguments in {
        "nowhere.yaml": {"mission": "nowhere.yaml"},
        "use true or false": {"record": "perhaps"},
        "params_file": {"params_file": "nowhere.yaml"},
    }.items():
        process = launch("mission", out=tmp_path / "out", **arguments)
        assert process.wait(120) == 1 and cause in process.output()
        assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_a_second_base_is_refused(launch, peer, write_mission, tmp_path, until):
    from std_msgs.msg import UInt64

    mission, alive = (
        write_mission([{"name": "a"}], robots=2),
        peer.collect(UInt64, "/planner_alive"),
    )
    launch("fleet", mission=mission, out=tmp_path / "first", record="false")
    until(lambda: alive)
    second = launch("fleet", mission=mission, out=tmp_path / "second")
    assert second.wait(120) == 1 and "a base is already running" in second.output()
    assert not (tmp_path / "second").exists()


@pytest.mark.slow
def test_a_fleet_and_its_robots_finish_though_the_planner_is_killed(
    launch, start, write_mission, tmp_path, until, lines
):
    task = {"name": "a", "curve": {"type": "linear", "lambda": 0.1}}
    mission, out = write_mission([task], robots=2, rounds=4, learning=False), tmp_path / "out"
    parameters = tmp_path / "quick.yaml"
    parameters.write_text(
        "/**:\n  ros__parameters: {seconds_per_step: 0.02, sensor_timeout: 2, muster_time: 60}\n"
    )
    start(
        *("ros2", "run", "swarmsplit", "arena", "--ros-args", "-r", "__ns:=/hall"),
        *("-p", f"mission:={mission}", "-p", "task:=a", "-p", "mode:=realtime"),
        *("--params-file", parameters),
    )
    fleet = launch("fleet", mission=mission, out=out, namespace="/hall", params_file=parameters)
    robots = [
        launch("robot", name="R2 D2", fleet="hall", params_file=parameters),
        launch("robot", namespace="/hall/tb3_1", params_file=parameters),
    ]
    until(lambda: lines(out / "outcomes.jsonl"))
    next(c for c in fleet.descendants() if "__node:=planner" in c.cmdline()).kill()

    for process in (fleet, *robots):
        assert process.wait(300) == 0 and not left_behind(process)
    assert [o["robots"] for o in lines(out / "outcomes.jsonl")] == [["R2 D2", "tb3_1"]] * 4
    assert "starting planner again" in fleet.output() and (out / "report.html").is_file()
