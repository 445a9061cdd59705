"""Another program's ROS action, through the parts whose types come with every ROS installation."""

import math
import time
import uuid
from importlib import import_module

from action_msgs.msg import GoalStatus, GoalStatusArray
from action_msgs.srv import CancelGoal
from builtin_interfaces.msg import Time
from rclpy.client import Client
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.task import Future
from unique_identifier_msgs.msg import UUID

from swarmsplit.nodes.robot.hardware.feed import Unusable
from swarmsplit.ros.node import FleetNode

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)

_ACTIVE = (GoalStatus.STATUS_ACCEPTED, GoalStatus.STATUS_EXECUTING, GoalStatus.STATUS_CANCELING)
_CANCEL_AGAIN, _ASK_EVERY, _NO_ANSWER = 0.5, 0.5, 2.0  # seconds


def installed_type(name: str) -> type:
    """Import the class of a type that a driver announces, such as ``std_msgs/msg/Bool``."""
    package, kind, short = name.split("/")
    try:
        return getattr(import_module(f"{package}.{kind}"), short)
    except (ImportError, AttributeError):
        raise Unusable(f"has the type {name}; install or source {package} here") from None


class Action:
    """Knows whether its server has a goal, whoever sent that, and can take it back."""

    def __init__(self, node: FleetNode, name: str) -> None:
        self._node = node
        self.name = node.resolve_topic_name(name)
        self.cancel_service = f"{self.name}/_action/cancel_goal"
        self.has_goal = False
        """What the server last said. It may have died since."""
        self.began = Time()
        """When the server took that goal."""
        self.goals_taken = 0
        self.was_cancelled = False
        """Whether its latest goal ended that way."""
        self.succeeded_at = -math.inf
        self._known: set[str] = set()
        self._cancels: Client | None = None
        self._goals: Client | None = None
        self._cancelled = self._asked = -math.inf
        self._question: Future | None = None
        self._unanswered = 0
        self._status = f"{self.name}/_action/status"
        node.create_subscription(GoalStatusArray, self._status, self._on_status, LATCHED)

    @property
    def is_there(self) -> bool:
        """Whether a server offers the action, and has answered :meth:`check_on` lately."""
        is_silent = self._unanswered * _ASK_EVERY >= _NO_ANSWER
        return not is_silent and self._node.count_publishers(self._status) > 0

    @property
    def is_running(self) -> bool:
        return self.has_goal and self.is_there

    def check_on(self) -> None:
        """Call this at each step, to notice a dead server long before DDS does, after 20 s.

        It asks to cancel a goal that does not exist, which does nothing but get an answer.
        """
        if self._question and self._question.done():
            self._question, self._unanswered = None, 0
        now = time.monotonic()
        if self._cancels and now >= self._asked + _ASK_EVERY:
            if self._question:
                self._cancels.remove_pending_request(self._question)
                self._unanswered += 1
            request = CancelGoal.Request()
            request.goal_info.goal_id = _new_id()
            self._asked, self._question = now, self._cancels.call_async(request)

    def cancel(self, before: Time | None = None) -> None:
        """Cancel its goals, or only those that it took ``before`` then. Call this at each step."""
        now, cancels = self._node.now(), self._cancels
        is_due = self.has_goal and now - self._cancelled >= _CANCEL_AGAIN
        if is_due and cancels and cancels.service_is_ready():
            self._cancelled, request = now, CancelGoal.Request()
            request.goal_info.stamp = before or Time()
            answer = cancels.call_async(request)
            if before is None:
                answer.add_done_callback(self._on_cancelled)

    def start(self) -> bool:
        """Send a goal with default values. Return whether a server was there to send it to."""
        service = f"{self.name}/_action/send_goal"
        if self._goals is None:
            for name in dict(self._node.get_service_names_and_types()).get(service, ())[:1]:
                kind = installed_type(name.removesuffix("_SendGoal"))
                self._goals = self._node.create_client(vars(kind)["Impl"].SendGoalService, service)
        if not (self._goals and self._goals.service_is_ready()):
            return False
        self._goals.call_async(self._goals.srv_type.Request(goal_id=_new_id()))
        return True

    def _on_status(self, message: GoalStatusArray) -> None:
        # Made only now, as most robots lack most actions, and each client slows discovery.
        self._cancels = self._cancels or self._node.create_client(CancelGoal, self.cancel_service)
        active = [goal for goal in message.status_list if goal.status in _ACTIVE]
        self.has_goal = bool(active)
        self.began = active[-1].goal_info.stamp if active else Time()
        latest = [goal.status for goal in message.status_list][-1:]
        self.was_cancelled = latest == [GoalStatus.STATUS_CANCELED]
        if latest == [GoalStatus.STATUS_SUCCEEDED]:
            self.succeeded_at = self._node.now()
        known = {str(goal.goal_info.goal_id) for goal in message.status_list}
        self.goals_taken, self._known = self.goals_taken + len(known - self._known), known
        self._unanswered = 0

    def _on_cancelled(self, answer: Future) -> None:
        # A server that was started again has no goal, and sends no status to say so.
        if (result := answer.result()) and not result.goals_canceling:
            self.has_goal = False


def _new_id() -> UUID:
    return UUID(uuid=list(uuid.uuid4().bytes))
