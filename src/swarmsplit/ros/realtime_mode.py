"""An arena on the wall clock, with the topics of real robots: a stand-in for hardware."""

import math
import time
from collections.abc import Collection
from typing import Any

import numpy as np
from geometry_msgs.msg import Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import Illuminance, LaserScan

from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.ros import decode, settings, topics
from swarmsplit.ros.names import token, votes_topic
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.stage import Stage, Viewers
from swarmsplit.swarm.model import RAY_ANGLES

_WATCHDOG = 0.5  # Seconds after which a base that hears nothing stops, as real ones do.
_OVERDRIVE = 2.0  # The top speed, as a multiple of the model's.


class RealtimeMode:
    """Steps whether or not robots answer. A team starts inside the arena, as if Nav2 had run."""

    def __init__(self, node: FleetNode, scale: settings.Scale, viewers: Viewers) -> None:
        self._node, self._scale, self._viewers = node, scale, viewers
        self._stamped = settings.stamped(node)
        self._bases: dict[str, _Base] = {}
        self._stage: Stage | None = None
        self._opinions: dict[str, int] = {}
        self._votes: Any = None
        node.every(scale.seconds, self._tick)

    def clear(self, keep: Collection[str]) -> None:
        self._stage = None
        for robot in set(self._bases) - set(keep):
            self._bases.pop(robot).close()

    def begin(self, stage: Stage) -> None:
        self._stage, self._opinions = stage, dict.fromkeys(stage.team.robots, 0)
        for robot in self._opinions.keys() - self._bases.keys():
            self._bases[robot] = _Base(self._node, token(robot), self._stamped)
        if self._votes is None:
            topic = votes_topic(stage.team.task.name)
            self._votes = self._node.listen(topics.VOTES, self._on_vote, topic)

    def miss(self, lost: Collection[str]) -> None:
        """A robot that fails stays where it is, and may yet come back."""

    def _on_vote(self, vote: Any) -> None:
        """Votes matter here only for colouring the robots."""
        stage = self._stage
        if stage and stage.is_for(vote.planner, vote.round) and vote.robot in self._opinions:
            self._opinions[vote.robot] = decode.opinion(vote.ballot.opinion)

    def _tick(self) -> None:
        if (stage := self._stage) is None:
            return
        bases = [self._bases[robot] for robot in stage.team.robots]
        forward, turn = np.array([self._scale.move(*base.command()) for base in bases]).T
        top, quickest = stage.model.speed, math.radians(stage.model.turn_rate)
        stage.arena.step(_within(forward, top * _OVERDRIVE), _within(turn, quickest * _OVERDRIVE))
        stage.step += 1

        (ranges, on_white), metres = stage.arena.sense(), self._scale.metres
        centre = np.array(stage.floor.size) / 2
        places = (stage.arena.poses[:, :2] - centre) * metres + (stage.team.task.position or 0.0)
        for seat, base in enumerate(bases):
            base.report_scan(ranges[seat] * metres, stage.model.sensor_range * metres)
            x, y = places[seat].tolist()
            base.report_pose(x, y, float(stage.arena.poses[seat, 2]))
            base.report_ground(bool(on_white[seat]))
        if self._viewers.is_due():
            self._viewers.show(stage, list(range(len(bases))), [*self._opinions.values()], ranges)


def _within(values: Any, limit: float) -> Any:
    return np.clip(values, -limit, limit)


class _Base:
    """One robot's base and sensors, in that robot's namespace."""

    def __init__(self, node: FleetNode, namespace: str, stamped: bool) -> None:
        self._node, self._stamped = node, stamped
        self._command, self._commanded = (0.0, 0.0), -math.inf
        self._scan, self._odom, self._ground = (
            node.create_publisher(kind, f"{namespace}/{topic}", qos_profile_sensor_data)
            for kind, topic in ((LaserScan, "scan"), (Odometry, "odom"), (Illuminance, "ground"))
        )
        kind = TwistStamped if stamped else Twist
        self._subscription = node.create_subscription(
            kind, f"{namespace}/cmd_vel", node.guarded(self._on_command), 1
        )

    def command(self) -> tuple[float, float]:
        return self._command if time.monotonic() < self._commanded + _WATCHDOG else (0.0, 0.0)

    def report_scan(self, ranges: Any, reach: float) -> None:
        right, ahead, left = RAY_ANGLES
        scan = LaserScan(angle_min=right, angle_max=left, angle_increment=ahead - right)
        scan.range_max = reach
        scan.ranges = [metres if metres > 0 else -math.inf for metres in ranges.tolist()]
        self._send(self._scan, scan, "base_link")

    def report_pose(self, x: float, y: float, heading: float) -> None:
        odom = Odometry(child_frame_id="base_link")
        pose, twist = odom.pose.pose, odom.twist.twist
        pose.position.x, pose.position.y = x, y
        pose.orientation.z, pose.orientation.w = math.sin(heading / 2), math.cos(heading / 2)
        twist.linear.x, twist.angular.z = self.command()
        self._send(self._odom, odom, "odom")

    def report_ground(self, on_white: bool) -> None:
        self._send(self._ground, Illuminance(illuminance=float(on_white)), "base_link")

    def close(self) -> None:
        self._node.destroy_subscription(self._subscription)
        for publisher in (self._scan, self._odom, self._ground):
            self._node.destroy_publisher(publisher)

    def _on_command(self, message: Any) -> None:
        twist = message.twist if self._stamped else message
        if not math.isfinite(twist.linear.x + twist.angular.z):
            raise Dropped(Reason.IMPOSSIBLE, "a cmd_vel that is not finite")
        self._command, self._commanded = (twist.linear.x, twist.angular.z), time.monotonic()

    def _send(self, publisher: Any, message: Any, frame: str) -> None:
        message.header.stamp = self._node.get_clock().now().to_msg()
        message.header.frame_id = frame
        publisher.publish(message)
