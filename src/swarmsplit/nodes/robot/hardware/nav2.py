"""Nav2, through the parts of its action whose types come with every ROS installation.

A goal goes out on ``goal_pose``. The action's status says whether Nav2 has taken it, and its
cancel service takes it back. Without Nav2, both are silent and any other follower of goals serves.
"""

import math

from action_msgs.msg import GoalStatus, GoalStatusArray
from action_msgs.srv import CancelGoal
from geometry_msgs.msg import PoseStamped
from rclpy.client import Client
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.task import Future

from swarmsplit.records.roster import Position
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode

STATUS, CANCEL = "navigate_to_pose/_action/status", "navigate_to_pose/_action/cancel_goal"

_ACTIVE = (GoalStatus.STATUS_ACCEPTED, GoalStatus.STATUS_EXECUTING, GoalStatus.STATUS_CANCELING)
_RESEND, _RESEND_ACTIVE, _CANCEL_AGAIN = 2.0, 15.0, 0.5  # seconds


class Nav2:
    """Call :meth:`pursue` or :meth:`cancel` at each step."""

    def __init__(self, node: FleetNode) -> None:
        self._node = node
        self._frame = node.setting(parameters.MAP_FRAME)
        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        self._goals = node.create_publisher(PoseStamped, "goal_pose", latched)
        self._cancels: Client = node.create_client(CancelGoal, CANCEL)
        node.create_subscription(GoalStatusArray, STATUS, self._on_status, latched)
        self.cancel_service = node.resolve_service_name(CANCEL)
        self._active = False
        self._goal: Position | None = None
        self._sent = self._moved = self._cancelled = -math.inf
        self._refusals = 0

    @property
    def is_driving(self) -> bool:
        """Whether Nav2 has a goal, be it ours or not. One that has died has none."""
        return self._active and self._node.count_publishers(STATUS) > 0

    @property
    def has_died(self) -> bool:
        """Whether it went away in the middle of a goal."""
        return self._active and not self.is_driving

    @property
    def may_have_ours(self) -> bool:
        """Whether a goal of ours may be active, or still on its way."""
        return self._goal is not None

    def pursue(self, goal: Position, *, at_rest: bool) -> None:
        """Send ``goal`` if it is new, was rejected or aborted, or has long moved nothing."""
        now = self._node.now()
        if not at_rest:
            self._moved, self._refusals = now, 0
        if self._active:
            is_due = now - max(self._sent, self._moved) >= _RESEND_ACTIVE
        else:
            is_due = now - self._sent >= _RESEND and at_rest
        if goal != self._goal or is_due:
            self._refusals = self._refusals + 1 if goal == self._goal else 0
            self._goal, self._sent = goal, now
            message = PoseStamped()
            message.header.stamp = self._node.get_clock().now().to_msg()
            message.header.frame_id = self._frame
            message.pose.position.x, message.pose.position.y = goal
            self._goals.publish(message)

    def cancel(self) -> None:
        """Cancel whatever goal Nav2 has."""
        now = self._node.now()
        if self._active and now - self._cancelled >= _CANCEL_AGAIN:
            if self._cancels.service_is_ready():
                self._cancelled = now
                self._cancels.call_async(CancelGoal.Request()).add_done_callback(self._on_answer)
        elif not self._active and now - self._sent >= _RESEND:
            self._goal = None

    def problem(self) -> str | None:
        """Return why the robot is not being driven to its goal."""
        if not self._goals.get_subscription_count():
            return (
                f"nothing listens on {self._goals.topic_name}; start Nav2, put the robot in its "
                "task's area, or call its start service"
            )
        if self._refusals > 1:
            return "Nav2 rejects or aborts the goal; check that it is active and localized"
        return None

    def _on_status(self, message: GoalStatusArray) -> None:
        self._active = any(goal.status in _ACTIVE for goal in message.status_list)

    def _on_answer(self, answer: Future) -> None:
        # A Nav2 that was started again has no goal, and sends no status to say so.
        if (result := answer.result()) and not result.goals_canceling:
            self._active = False
