"""The unchanged robot node, in simulators by other people, on simulated time."""

import json
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

pytest.importorskip("rclpy")

REHEARSAL = Path(__file__).parents[3] / "rehearsal"


@pytest.fixture
def rehearse(start, node, until, lines, tmp_path):
    """Run the rehearsal's mission, check its decisions, and return what the simulator saw."""

    def rehearse(bridge, robot, *, gives_poses):
        mission, poses, log = REHEARSAL / "site.yaml", tmp_path / "poses.yaml", tmp_path / "log"
        world = start(sys.executable, REHEARSAL / bridge, mission, "--poses", poses, "--log", log)
        until(lambda: "Simulating" in world.output() or world.poll() is not None)
        if "this needs Enki" in world.output():
            pytest.skip("needs Debian's python3-enki2")
        shared = {"mission": mission, "exit_when_finished": True, "use_sim_time": True}
        # Six robots in two processes, on a machine that other tests keep busy.
        robots = [
            start(
                *(sys.executable, "-m", "swarmsplit.ros", "robots", "--ros-args"),
                *("-p", f"mission:={mission}", "-p", "body:=hardware", "-p", f"robot:={robot}"),
                *("-p", "use_sim_time:=true", "-p", "parts:=2", "-p", f"part:={part}"),
                *("--params-file", poses) * gives_poses,
            )
            for part in (1, 2)
        ]
        base = [
            node("monitor", source="fleet", out=tmp_path / "out", **shared),
            node("planner", roster="heartbeats", muster_time=1e4, lost_after=20, **shared),
        ]
        assert [process.wait(150) for process in base] == [0, 0]
        world.terminate()
        assert world.wait(30) == 0
        outcomes = lines(tmp_path / "out/outcomes.jsonl")
        assert sorted((o["round"], o["task"], o["team_size"], o["decision"]) for o in outcomes) == [
            (round, task, 3, colour)
            for round in (1, 2, 3)
            for task, colour in (("hall", "white"), ("yard", "black"))
        ]
        assert min(min(outcome["samples"]) for outcome in outcomes) > 0
        assert not any("claim the same spot" in process.output() for process in (*base, *robots))
        return json.loads(log.read_text())

    return rehearse


def test_thymios_in_enki(rehearse):
    assert rehearse("thymios.py", "thymio", gives_poses=True)["seconds"] > 3 * 25


def test_turtlebots_in_ir_sim_travel_and_keep_to_areas_without_walls(rehearse):
    pytest.importorskip("irsim")
    pytest.importorskip("test_msgs")
    seen = rehearse("turtlebots.py", "turtlebot3", gives_poses=False)
    assert seen["collisions"] == 0 < seen["least_gap"] and seen["strayed"] <= 0.1
    spots = [tuple(goals[0]) for goals in seen["goals"] if goals]
    assert len(spots) == len(set(spots)) == 3
    assert all(endings[0] == "reject" != endings[-1] for endings in seen["endings"] if endings)
