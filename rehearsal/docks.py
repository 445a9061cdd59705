"""Stand-ins for two ways to dock, as real action servers that follow their makers' source.

Their messages are not on PyPI, so the actions have another type, and a Bool says `is_docked`.
"""

from geometry_msgs.msg import TwistStamped
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.action.server import ServerGoalHandle
from rclpy.node import Node
from rclpy.qos import qos_profile_sensor_data
from rclpy.task import Future
from std_msgs.msg import Bool
from test_msgs.action import Fibonacci as AnyAction


class _Docking:
    """Runs one goal at a time. Whoever plays the world calls :meth:`arrive`."""

    def __init__(self, node: Node, namespace: str, names: tuple[str, str]) -> None:
        self.is_docked = False
        self.endings: list[tuple[str, str]] = []
        self.running = ""
        self._names = names
        self._current: tuple[ServerGoalHandle, Future] | None = None
        self._servers = [self._serve(node, namespace, name) for name in names]
        node.create_timer(0.02, self._step)

    def arrive(self) -> None:
        self.is_docked = self.running == self._names[0]
        self._end("succeed")

    def _serve(self, node: Node, namespace: str, name: str) -> ActionServer:
        def admit(_: object) -> GoalResponse:
            if self._accepts(name):
                return GoalResponse.ACCEPT
            self.endings.append((name, "reject"))
            return GoalResponse.REJECT

        async def execute(handle: ServerGoalHandle) -> AnyAction.Result:
            self._current, self.running = (handle, ended := Future()), name
            await ended
            return AnyAction.Result()

        return ActionServer(
            node,
            AnyAction,
            f"{namespace}/{name}",
            execute,
            goal_callback=admit,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
        )

    def _accepts(self, name: str) -> bool:
        return True

    def _step(self) -> None:
        if self._current and self._current[0].is_cancel_requested:
            self._end("canceled")

    def _end(self, how: str) -> None:
        (handle, ended), self._current = self._current, None
        getattr(handle, how)()
        ended.set_result(None)
        self.endings.append((self.running, how))
        self.running = ""


class DockingServer(_Docking):
    """Nav2's. It writes cmd_vel itself, 50 times a second, and one zero when a goal ends."""

    def __init__(self, node: Node, namespace: str) -> None:
        self._commands = node.create_publisher(TwistStamped, f"{namespace}/cmd_vel", 1)
        super().__init__(node, namespace, ("dock_robot", "undock_robot"))

    def _step(self) -> None:
        super()._step()
        if self.running:
            command = TwistStamped()
            command.twist.linear.x = 0.15 if self.running == "dock_robot" else -0.15
            self._commands.publish(command)

    def _end(self, how: str) -> None:
        self._commands.publish(TwistStamped())
        super()._end(how)


class Create3(_Docking):
    """A TurtleBot4's base. While it docks or undocks, nothing on cmd_vel can stop it.

    It rejects a second goal, `dock` unless it sees its dock, and `undock` unless it is on it.
    """

    def __init__(self, node: Node, namespace: str) -> None:
        self.sees_dock = True
        self._status = node.create_publisher(
            Bool, f"{namespace}/dock_status", qos_profile_sensor_data
        )
        super().__init__(node, namespace, ("dock", "undock"))

    def _accepts(self, name: str) -> bool:
        can_dock = self.sees_dock and not self.is_docked
        return not self.running and (can_dock if name == "dock" else self.is_docked)

    def _step(self) -> None:
        super()._step()
        self._status.publish(Bool(data=self.is_docked))
