"""A stand-in for Nav2: a real action server that takes and drops goals as Nav2's source does.

- A pose on goal_pose goes to the action through a client of its own, so its sender hears nothing.
- Goals are rejected until it is active. A new goal aborts the one before.
- It aborts a goal when the robot has not moved 0.5 m in 10 s, and pauses when the way is blocked.
- It takes a goal that lies in an obstacle, finds no path, and aborts it.
- It succeeds within 0.25 m, and sends one zero velocity whenever a goal ends.

It has no planner: it steers at the goal, and round what the scan shows. nav2_msgs is not on PyPI,
so the action has another type; its status topic and cancel service are the same for all.
"""

import math
from collections.abc import Callable

import numpy as np
from geometry_msgs.msg import PoseStamped, TwistStamped
from rclpy.action import ActionClient, ActionServer, CancelResponse, GoalResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.node import Node
from rclpy.task import Future
from test_msgs.action import Fibonacci as NavigateToPose

_SPEED, _TURN, _ROOM = 0.2, 1.5, 0.4  # m/s, rad/s, and metres to keep from the robot's centre


class Nav2:
    def __init__(self, node: Node, namespace: str) -> None:
        self.active = False
        self.goals: list[tuple[float, float]] = []
        """Every pose that was asked for."""
        self.endings: list[str] = []
        self.is_free: Callable[[float, float], bool] = lambda x, y: True
        """Its map."""
        self._current: tuple[ServerGoalHandle, Future] | None = None
        self._anchor: tuple[float, tuple[float, ...]] | None = None
        name = f"{namespace}/navigate_to_pose"
        self._server = ActionServer(
            node,
            NavigateToPose,
            name,
            self._execute,
            goal_callback=self._admit,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
        )
        self._client = ActionClient(node, NavigateToPose, name)
        self._commands = node.create_publisher(TwistStamped, f"{namespace}/cmd_vel", 1)
        node.create_subscription(PoseStamped, f"{namespace}/goal_pose", self._on_pose, 10)

    @property
    def is_driving(self) -> bool:
        return self._current is not None

    @property
    def goal(self) -> tuple[float, float]:
        """The one that it drives to."""
        return self.goals[self._current[0].request.order]

    def step(self, now: float, pose: tuple[float, ...], ranges: np.ndarray) -> None:
        """Drive on. ``ranges`` go round the robot from its front, with inf for no echo."""
        if self._current is None:
            return
        handle, (x, y) = self._current[0], self.goal
        if self._anchor is None or math.dist(self._anchor[1], pose[:2]) > 0.5:
            self._anchor = now, pose[:2]
        if handle.is_cancel_requested:
            self._end("canceled")
        elif math.dist((x, y), pose[:2]) < 0.25:
            self._end("succeed")
        elif now - self._anchor[0] > 10 or not (self.active and self.is_free(x, y)):
            self._end("abort")
        else:
            self._send(*_steer(math.atan2(y - pose[1], x - pose[0]) - pose[2], ranges))

    def _on_pose(self, goal: PoseStamped) -> None:
        self.goals.append((goal.pose.position.x, goal.pose.position.y))
        self._client.send_goal_async(NavigateToPose.Goal(order=len(self.goals) - 1))

    def _admit(self, _: object) -> GoalResponse:
        self.endings += ["reject"] * (not self.active)
        return GoalResponse.ACCEPT if self.active else GoalResponse.REJECT

    async def _execute(self, handle: ServerGoalHandle) -> NavigateToPose.Result:
        if self._current:
            self._end("abort", stop=False)
        self._current, self._anchor = (handle, ended := Future()), None
        await ended
        return NavigateToPose.Result()

    def _end(self, how: str, *, stop: bool = True) -> None:
        (handle, ended), self._current = self._current, None
        getattr(handle, how)()
        ended.set_result(None)
        self.endings.append(how)
        if stop:
            self._send(0.0, 0.0)

    def _send(self, linear: float, angular: float) -> None:
        command = TwistStamped()
        command.twist.linear.x, command.twist.angular.z = linear, angular
        self._commands.publish(command)


def _steer(bearing: float, ranges: np.ndarray) -> tuple[float, float]:
    """Return velocities towards the free direction that is nearest to ``bearing``."""
    angles, seen = np.linspace(0, math.tau, len(ranges), endpoint=False), ranges < 0.9
    ways = np.radians(np.arange(-180, 180, 10))
    off = angles[seen] - ways[:, None]
    is_blocked = ((np.cos(off) > 0) & (ranges[seen] * np.abs(np.sin(off)) < _ROOM)).any(axis=1)
    if is_blocked.all():
        return 0.0, 0.0
    # It prefers to pass on the right, so that two robots do not mirror each other.
    way = ways[np.argmax(np.where(is_blocked, -9, np.cos(ways - bearing + 0.1) + np.cos(ways) / 9))]
    return _SPEED * float(abs(way) < 0.4 and not is_blocked[18]), float(
        np.clip(3 * way, -_TURN, _TURN)
    )
