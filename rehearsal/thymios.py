"""Thymios in Enki, on the topics of the driver jeguzzi/ros-thymio. Each area is a walled pen.

As with that driver: a clear proximity sensor reads -1, the ground reads 1 on black and 0 on white,
odometry starts at zero and drifts, and the wheels keep their last command for ever.
"""

import math
from functools import partial

import numpy as np
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rclpy.node import Node
from sensor_msgs.msg import Range

import bridge
import enki_world

FRONT = ("left", "center_left", "center", "center_right", "right")


class Thymios:
    """They cannot travel, so the robots are dealt out evenly among the pens."""

    walls = True

    def __init__(self, node: Node, site: bridge.Site) -> None:
        self.answered: set[int] = set()
        self.figures: dict[str, object] = {}
        self.starts, self._pens = [], []
        shares = np.array_split(site.names, len(site.areas))
        for area, (left, bottom, width, height) in enumerate(site.areas):
            xs, ys = np.arange(0.005, width, 0.01), np.arange(0.005, height, 0.01)
            white = np.array([[site.is_white(left + x, bottom + y) for x in xs] for y in ys])
            poses = site.ring(area, len(shares[area]))
            self._pens.append(
                enki_world.Pen(white, [(x - left, y - bottom, h) for x, y, h in poses])
            )
            self.starts += poses
        self._poses = [(0.0, 0.0, 0.0)] * len(site.names)
        self._topics = []
        for robot, name in enumerate(site.names):
            node.create_subscription(Twist, f"/{name}/cmd_vel", partial(self._drive, robot), 1)
            ranges = [*(f"proximity/{side}" for side in FRONT), "ground/left", "ground/right"]
            publishers = [node.create_publisher(Range, f"/{name}/{topic}", 1) for topic in ranges]
            self._topics.append((node.create_publisher(Odometry, f"/{name}/odom", 1), publishers))

    @property
    def _robots(self) -> list:
        return [thymio for pen in self._pens for thymio in pen.thymios]

    def driving(self) -> set[int]:
        return {i for i, thymio in enumerate(self._robots) if thymio.leftSpeed or thymio.rightSpeed}

    def step(self, now: float) -> None:
        for pen in self._pens:
            pen.step(bridge.STEP)
        near = Range(radiation_type=Range.INFRARED, min_range=0.0215, max_range=0.14)
        down = Range(radiation_type=Range.INFRARED, min_range=0.009, max_range=0.03)
        near.header.stamp = down.header.stamp = bridge.stamp(now)
        for robot, (thymio, (odom, ranges)) in enumerate(
            zip(self._robots, self._topics, strict=True)
        ):
            left, right = thymio.leftEncoder / 100, thymio.rightEncoder / 100
            linear, angular = (left + right) / 2, (right - left) / enki_world.AXLE
            x, y, heading = self._poses[robot]
            way, midway = linear * bridge.STEP, heading + angular * bridge.STEP / 2
            self._poses[robot] = pose = (
                x + way * math.cos(midway),
                y + way * math.sin(midway),
                heading + angular * bridge.STEP,
            )
            odom.publish(bridge.odometry(now, pose, linear, angular))
            for publisher, value in zip(ranges[:5], thymio.proximitySensorValues, strict=False):
                near.range = enki_world.proximity(value)
                publisher.publish(near)
            for publisher, value in zip(ranges[5:], thymio.groundSensorValues, strict=True):
                down.range = float(value < enki_world.WHITE_FROM)
                publisher.publish(down)

    def _drive(self, robot: int, twist: Twist) -> None:
        self.answered.add(robot)
        enki_world.drive(self._robots[robot], twist.linear.x, twist.angular.z)


if __name__ == "__main__":
    bridge.main(__doc__, Thymios)
