"""An arena on ROS time, with the topics of real robots: a stand-in for hardware."""

import math
from collections.abc import Collection

import numpy as np
from geometry_msgs.msg import Twist, TwistStamped
from nav_msgs.msg import Odometry
from rclpy.publisher import Publisher
from rclpy.qos import qos_profile_sensor_data
from sensor_msgs.msg import Illuminance, LaserScan
from swarmsplit_interfaces import msg

from swarmsplit.curves.curve import Floats
from swarmsplit.messages import decode
from swarmsplit.messages.names import token
from swarmsplit.nodes.arena.arena_round import ArenaRound, Snapshots
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode, Scale
from swarmsplit.tasks.vote.model import RAY_ANGLES

Reading = LaserScan | Odometry | Illuminance

_WATCHDOG = 0.5  # Seconds after which a base that hears nothing stops, as real ones do.
_OVERDRIVE = 2.0  # The top speed, as a multiple of the model's.


class RealtimeMode:
    """Steps whether or not robots answer. A team starts inside the arena, as if Nav2 had run."""

    def __init__(self, node: FleetNode, scale: Scale, snapshots: Snapshots) -> None:
        self._node, self._scale, self._snapshots = node, scale, snapshots
        self._stamped = node.setting(parameters.STAMPED)
        self._bases: dict[str, _Base] = {}
        self._current: ArenaRound | None = None
        self._opinions: dict[str, int] = {}
        node.every(scale.seconds, self._tick, ros=True)

    def end(self) -> None:
        self._current = None

    def begin(self, current: ArenaRound) -> None:
        self._current, self._opinions = current, dict.fromkeys(current.team.robots, 0)
        for robot in self._opinions.keys() - self._bases.keys():
            self._bases[robot] = _Base(self._node, token(robot), self._stamped)
        self._node.follow_votes(current.team.task.name, self._on_vote)

    def miss(self, lost: Collection[str]) -> None:
        """A robot that fails stays where it is, and may yet come back."""

    def _on_vote(self, vote: msg.Vote) -> None:
        """Votes matter here only for colouring the robots."""
        current = self._current
        if current and current.is_for(vote.planner, vote.round) and vote.robot in self._opinions:
            self._opinions[vote.robot] = decode.opinion(vote.ballot.opinion)

    def _tick(self) -> None:
        current = self._current
        # A robot that stays for the next round keeps its topics.
        for robot in self._bases.keys() - set(current.team.robots if current else ()):
            self._bases.pop(robot).close()
        if current is None:
            return
        bases = [self._bases[robot] for robot in current.team.robots]
        forward, turn = np.array([self._scale.move(*base.command()) for base in bases]).T
        top, quickest = current.model.speed, math.radians(current.model.turn_rate)
        current.arena.step(_within(forward, top * _OVERDRIVE), _within(turn, quickest * _OVERDRIVE))
        current.step += 1

        (ranges, on_white), metres = current.arena.sense(), self._scale.metres
        centre = np.array(current.floor.size) / 2
        places = (current.arena.poses[:, :2] - centre) * metres + (
            current.team.task.position or 0.0
        )
        for seat, base in enumerate(bases):
            base.report_scan(ranges[seat] * metres, current.model.sensor_range * metres)
            x, y = places[seat].tolist()
            base.report_pose(x, y, float(current.arena.poses[seat, 2]))
            base.report_ground(bool(on_white[seat]))
        if self._snapshots.is_due():
            self._snapshots.show(
                current, list(range(len(bases))), [*self._opinions.values()], ranges
            )


def _within(values: Floats, limit: float) -> Floats:
    return np.clip(values, -limit, limit)


class _Base:
    """One robot's base and sensors, in that robot's namespace."""

    def __init__(self, node: FleetNode, namespace: str, stamped: bool) -> None:
        self._node = node
        self._command, self._commanded = (0.0, 0.0), -math.inf
        self._scan, self._odom, self._ground = (
            node.create_publisher(kind, f"{namespace}/{topic}", qos_profile_sensor_data)
            for kind, topic in ((LaserScan, "scan"), (Odometry, "odom"), (Illuminance, "ground"))
        )
        kind: type = TwistStamped if stamped else Twist
        self._subscription = node.create_subscription(
            kind, f"{namespace}/cmd_vel", node.guarded(self._on_command), 1
        )

    def command(self) -> tuple[float, float]:
        return self._command if self._node.now() < self._commanded + _WATCHDOG else (0.0, 0.0)

    def report_scan(self, ranges: Floats, reach: float) -> None:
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

    def _on_command(self, message: Twist | TwistStamped) -> None:
        twist = message if isinstance(message, Twist) else message.twist
        if not math.isfinite(twist.linear.x + twist.angular.z):
            raise Dropped(Reason.IMPOSSIBLE, "a cmd_vel that is not finite")
        self._command, self._commanded = (twist.linear.x, twist.angular.z), self._node.now()

    def _send(self, publisher: Publisher, message: Reading, frame: str) -> None:
        message.header.stamp = self._node.get_clock().now().to_msg()
        message.header.frame_id = frame
        publisher.publish(message)
