"""What all our nodes share: described parameters, deliberate QoS, and distrust of messages."""

from collections import Counter
from collections.abc import Callable
from typing import Any, TypeVar, cast

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rcl_interfaces.msg import ParameterDescriptor
from rclpy.clock import Clock
from rclpy.clock_type import ClockType
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from swarmsplit_interfaces import msg

from swarmsplit.errors import InputError, RunError
from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.ros.names import absolute
from swarmsplit.ros.topics import Topic

T = TypeVar("T", bool, int, float, str, list[str], list[float])

_QUEUE = 10_000  # Many publishers share a topic, and one subscription queues for them all.


def qos(topic: Topic, depth: int | None = None) -> QoSProfile:
    """Return the topic's quality of service, with its publishers' depth unless one is given."""
    reliability, durability = ReliabilityPolicy, DurabilityPolicy
    return QoSProfile(
        depth=depth or topic.kept,
        reliability=reliability.RELIABLE if topic.reliable else reliability.BEST_EFFORT,
        durability=durability.TRANSIENT_LOCAL if topic.latched else durability.VOLATILE,
    )


class FleetNode(Node):
    """A node that counts the messages it drops, and reports on ``/diagnostics`` each second."""

    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(name, **options)
        self.done = False
        """Set this to end the process, once its other nodes are done too."""
        self.failure: Exception | None = None
        """What a callback raised. It ends the process; an executor would print its traceback."""
        self.progress = 0
        """Counts the work done, so that a supervisor can tell a stall from a long round."""
        self.dropped: Counter[Reason] = Counter()
        self.steady = Clock(clock_type=ClockType.STEADY_TIME)
        self._diagnostics = self.create_publisher(DiagnosticArray, "/diagnostics", 10)
        self.every(1.0, self._diagnose)

    def setting(self, name: str, default: T, description: str, *choices: str) -> T:
        """Declare a read-only parameter, and return its value."""
        descriptor = ParameterDescriptor(
            description=description,
            additional_constraints=f"one of {', '.join(choices)}" if choices else "",
            read_only=True,
            # So that 2 serves for 2.0, and a robot may be called 7.
            dynamic_typing=True,
        )
        value = _like(default, self.declare_parameter(name, default, descriptor).value)
        if value is None or (choices and value not in choices):
            wanted = f"one of {', '.join(choices)}" if choices else f"like {default!r}"
            raise self.wrong(name, f"it must be {wanted}")
        return cast(T, value)

    def quantity(self, name: str, default: float, description: str, *, zero: bool = False) -> float:
        """Declare a parameter that is finite and above 0, or that may also be ``zero``."""
        value = self.setting(name, default, description)
        if not (1e-6 <= value <= 1e9 or (zero and value == 0)):
            raise self.wrong(name, f"it must be {'0, or ' * zero}between 1e-6 and 1e9")
        return value

    def checked_namespace(self, name: str, value: str) -> str:
        """Return the value of the parameter ``name`` as an absolute namespace."""
        try:
            return absolute(value)
        except InputError as error:
            raise self.wrong(name, str(error)) from None

    def wrong(self, name: str, reason: str) -> InputError:
        """Return the error for a bad value of the parameter ``name``."""
        value = self.get_parameter(name).value
        return InputError(f"{self.get_name()}: parameter {name} is {value!r}; {reason}")

    def every(self, seconds: float, callback: Callable[[], None]) -> Any:
        """Start a timer that neither simulated time nor a reset of the wall clock disturbs."""

        def tick() -> None:
            try:
                if not self.failure:
                    callback()
            except (InputError, RunError) as error:
                self.failure = error

        return self.create_timer(seconds, tick, clock=self.steady)

    def offer(self, topic: Topic, name: str | None = None) -> Any:
        """Return a publisher of ``topic``, under another ``name`` if one is given."""
        return self.create_publisher(getattr(msg, topic.type), name or topic.name, qos(topic))

    def listen(self, topic: Topic, callback: Callable[[Any], None], name: str | None = None) -> Any:
        """Subscribe to ``topic``. What ``callback`` refuses is counted and does no harm."""
        kind = getattr(msg, topic.type)
        return self.create_subscription(
            kind, name or topic.name, self.guarded(callback), qos(topic, _QUEUE)
        )

    def guarded(self, callback: Callable[[Any], None]) -> Callable[[Any], None]:
        """Return ``callback`` with the messages that it refuses counted."""

        def guard(message: Any) -> None:
            try:
                if not self.failure:
                    callback(message)
            except Dropped as dropped:
                self.drop(dropped)
            except InputError as error:
                self.drop(Dropped(Reason.IMPOSSIBLE, str(error)))
            except RunError as error:
                self.failure = error

        return guard

    def drop(self, dropped: Dropped) -> None:
        """Count a dropped message. Late and repeated ones are routine, and are not logged."""
        self.dropped[dropped.reason] += 1
        if dropped.reason in (Reason.UNKNOWN, Reason.IMPOSSIBLE):
            text = f"dropped a message: {str(dropped)[:300]}"
            self.get_logger().warning(text, throttle_duration_sec=5.0)

    def status(self) -> tuple[bool, str, dict[str, Any]]:
        """Return, for diagnostics, whether all is well, a summary, and figures by name."""
        return True, "running", {}

    def finish(self) -> None:
        """Leave things safe and whole. Called once before the process ends, however it ends."""

    def _diagnose(self) -> None:
        well, summary, figures = self.status()
        figures |= {f"dropped: {reason.value}": self.dropped[reason] for reason in Reason}
        status = DiagnosticStatus(
            level=DiagnosticStatus.OK if well else DiagnosticStatus.WARN,
            name=self.get_fully_qualified_name(),
            message=summary,
            hardware_id=self.get_namespace(),
            values=[KeyValue(key=key, value=str(value)) for key, value in figures.items()],
        )
        array = DiagnosticArray(status=[status])
        array.header.stamp = self.get_clock().now().to_msg()
        self._diagnostics.publish(array)


def _like(default: Any, value: Any) -> Any:
    """Return ``value`` in the type of ``default``, or ``None`` if it is of another kind."""
    if isinstance(default, list):
        if isinstance(value, str) or not hasattr(value, "__iter__"):
            return None
        items = [_like(default[0], item) for item in value]
        return None if None in items else items
    if type(value) is type(default) or (type(value) is int and type(default) in (float, str)):
        return type(default)(value)
    return None
