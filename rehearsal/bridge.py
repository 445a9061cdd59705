"""What both bridges share: the mission's floors, simulated time, and the loop that steps them.

A bridge stands in for robots and their drivers. Their behaviour owes nothing to swarmsplit, which
gives only the mission file.
"""

import argparse
import json
import math
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Protocol

import rclpy
import yaml
from builtin_interfaces.msg import Time
from nav_msgs.msg import Odometry
from rclpy.experimental import EventsExecutor
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions
from rosgraph_msgs.msg import Clock

from swarmsplit.errors import InputError, exit_status
from swarmsplit.messages.names import token
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.ros.shutdown import stop_discovery
from swarmsplit.ros.signals import note_signals

STEP = 0.1  # seconds

Pose = tuple[float, float, float]


class Site:
    """The mission's map, or its areas, each painted with its task's world. The rest is black."""

    def __init__(self, mission: Mission) -> None:
        self.mission, self.areas, self._floors = mission, [], []
        self.hauls = bool(mission.site_tasks)
        if self.hauls:  # Robots start in the middle of the map.
            left, right, bottom, top = mission.site_tasks[0].world.site.map.extent
            self.areas.append((left, bottom, right - left, top - bottom))
        for task in () if self.hauls else mission.tasks:
            if not (task.position and task.world):
                raise InputError(f"the task {task.name!r} needs a position and a world")
            (x, y), (width, height) = task.position, task.area or (3.6, 3.6)
            self.areas.append((x - width / 2, y - height / 2, width, height))
            self._floors.append(task.world.floor(mission.seed).tiles)
        self.names = [token(name) for name in mission.robot_names()]

    def is_white(self, x: float, y: float) -> bool:
        for (left, bottom, width, height), tiles in zip(self.areas, self._floors, strict=True):
            across, up = (x - left) / width, (y - bottom) / height
            if 0 <= across < 1 and 0 <= up < 1:
                return bool(tiles[int(up * tiles.shape[0]), int(across * tiles.shape[1])])
        return False

    def outside(self, x: float, y: float) -> float:
        """Return the metres to the nearest area."""
        return min(
            math.hypot(max(left - x, 0, x - left - width), max(bottom - y, 0, y - bottom - height))
            for left, bottom, width, height in self.areas
        )

    def ring(self, area: int, robots: int) -> list[Pose]:
        """Return poses on a circle in an area, facing along it."""
        left, bottom, width, height = self.areas[area]
        angles = [math.tau * (robot + 0.25) / robots for robot in range(robots)]
        return [
            (
                left + width * (0.5 + math.cos(a) / 4),
                bottom + height * (0.5 + math.sin(a) / 4),
                a + 1,
            )
            for a in angles
        ]


class Simulator(Protocol):
    starts: list[Pose]
    walls: bool
    answered: set[int]
    """The robots whose command has come since the last step."""
    figures: dict[str, object]
    """What it has seen, for the log."""

    def driving(self) -> set[int]:
        """Return the robots whose wheels turn."""

    def step(self, now: float) -> None:
        """Move the world on to ``now``, and publish the sensors."""


def stamp(seconds: float) -> Time:
    return Time(sec=int(seconds + 1e-6), nanosec=round(seconds * 1000) % 1000 * 10**6)


def odometry(now: float, pose: Pose, linear: float, angular: float) -> Odometry:
    odom = Odometry(child_frame_id="base_link")
    odom.header.stamp, odom.header.frame_id = stamp(now), "odom"
    place, twist = odom.pose.pose, odom.twist.twist
    place.position.x, place.position.y = pose[:2]
    place.orientation.z, place.orientation.w = math.sin(pose[2] / 2), math.cos(pose[2] / 2)
    twist.linear.x, twist.angular.z = linear, angular
    return odom


def main(about: str, make: Callable[[Node, Site], Simulator]) -> None:
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("mission", help="a mission with a site, or with positions and worlds")
    parser.add_argument("--speed", type=float, default=10, help="at most so many times real time")
    parser.add_argument("--poses", type=Path, help="write the robots' odom_origin and walls here")
    parser.add_argument("--log", type=Path, help="at the end, write what happened here, as JSON")
    options = parser.parse_args()
    if not 0.01 <= options.speed <= 1000:
        parser.error("--speed must lie between 0.01 and 1000")
    sys.exit(exit_status(lambda: _run(options, make)))


def _run(options: argparse.Namespace, make: Callable[[Node, Site], Simulator]) -> None:
    signals = note_signals()
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    site = Site(load_mission(options.mission))
    rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
    node, executor = rclpy.create_node("simulator"), EventsExecutor()
    executor.add_node(node)
    clock, world = node.create_publisher(Clock, "/clock", 10), make(node, site)
    if options.poses:
        origins = {
            f"/{name}/robot": {"ros__parameters": {"odom_origin": list(pose), "walls": world.walls}}
            for name, pose in zip(site.names, world.starts, strict=True)
        }
        options.poses.write_text(yaml.safe_dump(origins))
    print(f"Simulating {', '.join(site.names)}. End with Ctrl-C.", flush=True)
    steps, slow = 0, set()
    while not signals:
        steps, began = steps + 1, time.monotonic()
        world.answered.clear()
        world.step(steps * STEP)
        clock.publish(Clock(clock=stamp(steps * STEP)))
        # Time waits a little for the robots that drive, so that a busy machine changes nothing.
        while (waited := time.monotonic() - began) < STEP / options.speed or (
            waited < 0.5 and world.driving() - world.answered - slow
        ):
            executor.spin_once(timeout_sec=0.002)
        slow = world.driving() - world.answered
        executor.spin_once(timeout_sec=0)
    figures = json.dumps({"seconds": round(steps * STEP, 1), **world.figures})
    print(figures)
    if options.log:
        options.log.write_text(figures)
    executor.shutdown()
    stop_discovery(node)
    rclpy.try_shutdown()
