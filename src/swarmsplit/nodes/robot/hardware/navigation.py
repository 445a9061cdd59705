"""The way to the arena: a goal for Nav2, then arrival or an operator's call."""

from geometry_msgs.msg import PoseStamped
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_srvs.srv import Trigger

from swarmsplit.nodes.robot.hardware.sensors import Sensors
from swarmsplit.records.roster import Position
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode


class Navigation:
    """Holds a robot back from its task until it may start."""

    def __init__(self, node: FleetNode, sensors: Sensors) -> None:
        self._node, self._sensors = node, sensors
        self._by_itself = node.setting(parameters.START) == "arrival"
        self._reach = node.setting(parameters.ARRIVAL_DISTANCE)
        self._frame = node.setting(parameters.MAP_FRAME)
        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        self._goals = node.create_publisher(PoseStamped, "goal_pose", latched)
        node.create_service(Trigger, "start", self._on_start)
        self.under_way = False
        self._goal: Position | None = None
        self._listeners = -1  # Of goal_pose. A Nav2 that starts late, or again, needs the goal too.

    def go_to(self, goal: Position | None) -> None:
        self.under_way, self._goal, self._listeners = True, goal, -1

    def cancel(self) -> None:
        self.under_way = False

    def proceed(self) -> None:
        """Publish the goal if somebody has not heard it, and notice the arrival."""
        if not self.under_way:
            return
        if self._goal is None or self._is_at(self._goal):
            # While the robot still moves, Nav2 has the wheels.
            self.under_way = not (self._by_itself and (not self._goal or self._sensors.at_rest))
            return
        before, self._listeners = self._listeners, self._goals.get_subscription_count()
        if self._listeners > before:
            goal = PoseStamped()
            goal.header.stamp = self._node.get_clock().now().to_msg()
            goal.header.frame_id = self._frame
            goal.pose.position.x, goal.pose.position.y = self._goal
            self._goals.publish(goal)

    def _is_at(self, goal: Position) -> bool:
        pose = self._sensors.pose
        if pose is None or "odom" in self._sensors.stale():
            return False
        return max(abs(pose[0] - goal[0]), abs(pose[1] - goal[1])) <= self._reach

    def _on_start(self, request: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        response.success, self.under_way = self.under_way, False
        response.message = "starting" if response.success else "this robot waits for no start"
        return response
