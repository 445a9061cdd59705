"""Nav2: a goal goes out on ``goal_pose``, and the action says what became of it.

Without Nav2 the action is silent, and any other follower of goals serves.
"""

import math
from collections.abc import Callable

from builtin_interfaces.msg import Time
from geometry_msgs.msg import PoseStamped

from swarmsplit.nodes.robot.body import Pose
from swarmsplit.nodes.robot.hardware.action import LATCHED, Action
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode

NAVIGATE = "navigate_to_pose"

_RESEND, _RESEND_ACTIVE = 2.0, 15.0  # seconds


class Nav2:
    """Call :meth:`pursue` or :meth:`cancel` at each step."""

    def __init__(self, node: FleetNode) -> None:
        self._node = node
        self._frame = node.setting(parameters.MAP_FRAME)
        self._goals = node.create_publisher(PoseStamped, "goal_pose", LATCHED)
        self.action = Action(node, NAVIGATE)
        self.goal: Pose | None = None
        self._first: Pose | None = None
        self._sent = self._moved = -math.inf
        self._taken_before = 0
        self._was_dead = self._replaced = False
        self._refusals = 0
        self._failures: list[Pose] = []  # The goals that Nav2 took, and did not reach.
        self._is_under_way = False

    @property
    def is_driving(self) -> bool:
        """Whether Nav2 has a goal, be it ours or not. One that has died has none."""
        return self.action.is_running

    @property
    def has_died(self) -> bool:
        """Whether it went away in the middle of a goal."""
        return self.action.has_goal and not self.is_driving

    @property
    def may_have_ours(self) -> bool:
        """Whether a goal of ours may be active, or still on its way."""
        return self.goal is not None

    def pursue(self, place: Callable[[int], Pose], *, at_rest: bool) -> None:
        """Have the robot driven to ``place(0)``, and to the next place whenever Nav2 gives up."""
        now, action = self._node.now(), self.action
        action.check_on()
        if not at_rest:
            self._moved, self._is_under_way = now, action.has_goal
        if not at_rest or action.goals_taken != self._taken_before:
            self._refusals = 0
        is_back, self._was_dead = self._was_dead and not self.has_died, self.has_died
        if self.goal is None or place(0) != self._first:
            self._first, self._failures, self._refusals = place(0), [], 0
        elif action.has_goal:
            if not is_back and now - max(self._sent, self._moved) < _RESEND_ACTIVE:
                return
            self._failures += [self.goal] * (self.is_driving and not is_back)
        elif now - self._sent < _RESEND or not at_rest:
            return
        elif action.goals_taken == self._taken_before:
            self._refusals += 1
        # Nav2 says that it has reached a goal which came just as it reached the last one.
        elif not (action.was_cancelled or (self._replaced and action.succeeded_at > self._sent)):
            self._failures.append(self.goal)
        self._send(place(len(self._failures)))

    def cancel(self, before: Time | None = None) -> None:
        """Cancel whatever goal Nav2 has, or only one that it took ``before`` then."""
        self.action.check_on()
        self.action.cancel(before)
        if not self.action.has_goal and self._node.now() - self._sent >= _RESEND:
            self.goal = None

    def problem(self, remedy: str) -> str | None:
        """Return why the robot is not being driven, with the ``remedy`` for a missing Nav2."""
        if self.goal is None:
            return None
        goal = f"the goal {_point(self.goal)}"
        if not self._goals.get_subscription_count():
            return f"nothing listens on {self._goals.topic_name} for {goal}; start Nav2{remedy}"
        if self.action.goals_taken and not self.action.is_there:
            return f"Nav2 has stopped answering, with {goal} not reached; start it again"
        if self._refusals > 1 and self.action.is_there:
            return f"Nav2 rejects {goal}; check that it is active and localized"
        if self._failures and not self._is_under_way:
            others = " and others" * (len(set(self._failures)) > 1)
            return (
                f"Nav2 took the goal {_point(self._failures[0])}{others}, but did not get there; "
                "check on its costmap that the place is free, and that a way leads there"
            )
        return None

    def _send(self, goal: Pose) -> None:
        self.goal, self._sent = goal, self._node.now()
        self._replaced = self.action.has_goal
        self._taken_before, self._is_under_way = self.action.goals_taken, False
        message = PoseStamped()
        message.header.stamp = self._node.get_clock().now().to_msg()
        message.header.frame_id = self._frame
        pose = message.pose
        pose.position.x, pose.position.y = goal[:2]
        pose.orientation.z, pose.orientation.w = math.sin(goal[2] / 2), math.cos(goal[2] / 2)
        self._goals.publish(message)


def _point(goal: Pose) -> str:
    return f"({goal[0]:.2f}, {goal[1]:.2f})"
