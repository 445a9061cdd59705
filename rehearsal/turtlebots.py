"""TurtleBot3s in ir-sim, on an open floor with no walls, each with a stand-in for Nav2.

As with a real one on Jazzy: the scanner turns five times a second and reads 0 for no echo, the base
takes TwistStamped and keeps its last command for ever, and odometry starts at zero. amcl_pose comes
only after 0.25 m or 0.2 rad of movement. The ground sensor is an addition, for votes only.
"""

import io
import math
import tempfile
from contextlib import redirect_stdout
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np
import yaml
from geometry_msgs.msg import PoseWithCovarianceStamped, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from sensor_msgs.msg import Illuminance, LaserScan

import bridge
from nav2 import Nav2

with redirect_stdout(io.StringIO()):  # It lists the window systems that it cannot use.
    import irsim

RADIUS = 0.105
NAV2_STARTS = 8.0  # Simulated seconds after a robot's first goal, until which Nav2 rejects them.
_LIDAR = {"name": "lidar2d", "range_max": 3.5, "angle_range": math.radians(359), "number": 360}


class TurtleBots:
    """All start in the first task's area, so some must travel."""

    walls = False

    def __init__(self, node: Node, site: bridge.Site) -> None:
        self._site, self.starts = site, site.ring(0, len(site.names))
        self.answered: set[int] = set()
        self._env = _environment(self.starts)
        self._robots = [_Topics(node, f"/{name}", not site.hauls) for name in site.names]
        self._commands = [(0.0, 0.0)] * len(site.names)
        for robot, name in enumerate(site.names):
            drive = partial(self._drive, robot)
            node.create_subscription(TwistStamped, f"/{name}/cmd_vel", drive, 10)
        self._least_gap, self._goal_gap, self._strayed = math.inf, math.inf, 0.0
        self._was_inside = [True] * len(site.names)

    @property
    def figures(self) -> dict[str, object]:
        return {
            "collisions": sum(bool(robot.collision) for robot in self._env.robot_list),
            "least_gap": round(self._least_gap, 3),
            "least_gap_of_goals": round(min(self._goal_gap, 1e9), 3),
            "strayed": round(self._strayed, 3),
            "goals": [robot.nav2.goals for robot in self._robots],
            "endings": [robot.nav2.endings for robot in self._robots],
        }

    def driving(self) -> set[int]:
        return {robot for robot, command in enumerate(self._commands) if any(command)}

    def step(self, now: float) -> None:
        self._env.step([list(each) for each in self._commands], list(range(len(self._commands))))
        poses = [tuple(body.state[:3, 0].tolist()) for body in self._env.robot_list]
        for a, b in combinations(poses, 2):
            self._least_gap = min(self._least_gap, math.dist(a[:2], b[:2]) - 2 * RADIUS)
        goals = [robot.nav2.goal for robot in self._robots if robot.nav2.is_driving]
        self._goal_gap = min([self._goal_gap, *(math.dist(*two) for two in combinations(goals, 2))])
        for number, (robot, pose) in enumerate(zip(self._robots, poses, strict=True)):
            scan = self._env.get_lidar_scan(number)
            ranges = np.roll(np.where(scan["ranges"] < 3.5, scan["ranges"], np.inf), 180)
            robot.publish(now, pose, self.starts[number], self._commands[number], ranges)
            if robot.ground:
                is_white = self._site.is_white(*pose[:2])
                robot.ground.publish(Illuminance(illuminance=float(is_white)))
            # Only a robot that drives itself, from inside an area, can stray.
            outside = self._site.outside(*pose[:2])
            self._was_inside[number] |= outside == 0
            self._was_inside[number] &= not robot.nav2.is_driving
            if self._was_inside[number]:
                self._strayed = max(self._strayed, outside)

    def _drive(self, robot: int, command: TwistStamped) -> None:
        self.answered.add(robot)
        self._commands[robot] = command.twist.linear.x, command.twist.angular.z


class _Topics:
    """One robot's drivers, AMCL and Nav2."""

    def __init__(self, node: Node, space: str, has_ground: bool) -> None:
        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        self._scan = node.create_publisher(LaserScan, f"{space}/scan", qos_profile_sensor_data)
        self._odom = node.create_publisher(Odometry, f"{space}/odom", 10)
        self._amcl = node.create_publisher(PoseWithCovarianceStamped, f"{space}/amcl_pose", latched)
        self.ground = has_ground and node.create_publisher(
            Illuminance, f"{space}/ground", qos_profile_sensor_data
        )
        self.nav2 = Nav2(node, space)
        self._fixed: bridge.Pose = (math.inf, math.inf, 0.0)
        self._asked = math.inf

    def publish(
        self,
        now: float,
        pose: bridge.Pose,
        start: bridge.Pose,
        command: tuple[float, float],
        ranges: np.ndarray,
    ) -> None:
        moved = complex(pose[0] - start[0], pose[1] - start[1]) * np.exp(-1j * start[2])
        own = float(moved.real), float(moved.imag), pose[2] - start[2]
        self._odom.publish(bridge.odometry(now, own, *command))
        if math.dist(pose[:2], self._fixed[:2]) > 0.25 or abs(pose[2] - self._fixed[2]) > 0.2:
            self._fixed, odom = pose, bridge.odometry(now, pose, 0.0, 0.0)
            odom.header.frame_id = "map"
            self._amcl.publish(PoseWithCovarianceStamped(header=odom.header, pose=odom.pose))
        if round(now / bridge.STEP) % 2 == 0:
            scan = LaserScan(angle_increment=math.radians(1), range_min=0.12, range_max=3.5)
            scan.header.stamp, scan.angle_max = bridge.stamp(now), math.radians(359)
            scan.ranges = np.where((ranges >= 0.12) & (ranges < 3.5), ranges, 0.0).tolist()
            self._scan.publish(scan)
        self._asked = min(self._asked, now) if self.nav2.goals else math.inf
        self.nav2.active = now >= self._asked + NAV2_STARTS
        self.nav2.step(now, pose, ranges)


def _environment(starts: list[bridge.Pose]) -> object:
    robots = [
        {
            "kinematics": {"name": "diff"},
            "shape": {"name": "circle", "radius": RADIUS},
            "state": list(start),
            "goal": [1e6, 1e6, 0],
            "vel_max": [0.22, 2.84],
            "vel_min": [-0.22, -2.84],
            "sensors": [{**_LIDAR, "noise": True, "std": 0.01}],
        }
        for start in starts
    ]
    world = {"height": 40, "width": 40, "offset": [-20, -20], "step_time": bridge.STEP}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "world.yaml")
        path.write_text(yaml.safe_dump({"world": world, "robot": robots}))
        return irsim.make(str(path), headless=True, log_level="ERROR", seed=0)


if __name__ == "__main__":
    bridge.main(__doc__, TurtleBots)
