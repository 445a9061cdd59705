"""What all our nodes share: described parameters, deliberate QoS, and checks of every message."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rcl_interfaces.msg import ParameterDescriptor
from rclpy.clock import Clock
from rclpy.clock_type import ClockType
from rclpy.logging import get_logger
from rclpy.node import Node
from rclpy.publisher import Publisher
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.subscription import Subscription

from swarmsplit.errors import InputError, RunError
from swarmsplit.files.wording import suggestion
from swarmsplit.messages.names import votes_topic
from swarmsplit.messages.topics import RESULTS, VOTES, M, Topic, ros_class
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.mission_file import load_mission
from swarmsplit.queues.schedule import local_now
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.roster import MAX_FLEET
from swarmsplit.ros import parameters
from swarmsplit.ros.parameters import Parameter, T
from swarmsplit.ros.shutdown import destroy_at_stop

Status = tuple[bool, str, dict[str, object]]
"""For diagnostics: whether all is well, a summary, and figures by name."""

QUEUE = 10_000  # Many publishers share a topic, and one subscription queues for them all.


def qos(topic: Topic, depth: int | None = None) -> QoSProfile:
    """Return the topic's quality of service, with its publishers' depth unless one is given."""
    reliability, durability = ReliabilityPolicy, DurabilityPolicy
    return QoSProfile(
        depth=depth or topic.kept,
        reliability=reliability.RELIABLE if topic.reliable else reliability.BEST_EFFORT,
        durability=durability.TRANSIENT_LOCAL if topic.latched else durability.VOLATILE,
    )


class FleetNode(Node):
    """A node that counts the messages it drops, and unless ``quiet`` sends ``/diagnostics``."""

    def __init__(self, name: str, *, quiet: bool = False, **options: Any) -> None:
        super().__init__(name, **options)
        destroy_at_stop(self)
        for given in self._parameter_overrides:
            _warn_if_unknown(given)
        self.done = False
        """Set this to end the process, once its other nodes are done too."""
        self.failure: Exception | None = None
        """What a callback raised. It ends the process; an executor would print its traceback."""
        self.progress = 0
        """Counts the work done, so that a supervisor can tell a stall from a long round."""
        self.dropped: Counter[Reason] = Counter()
        self.steady = Clock(clock_type=ClockType.STEADY_TIME)
        self.profile: dict[str, Any] = {}
        """Defaults of parameters, by name, that take the place of the usual ones."""
        self.on_sim_time = bool(self.get_parameter("use_sim_time").value)
        self._sim_stamp = self._sim_elapsed = 0
        self._began = local_now()
        self._voting: set[str] = set()
        if not quiet:
            self._diagnostics = self.create_publisher(DiagnosticArray, "/diagnostics", 10)
            self.every(1.0, self._diagnose)

    def setting(self, parameter: Parameter[T], default: T | None = None) -> T:
        """Declare a read-only parameter, perhaps with another ``default``, and return its value."""
        name, choices = parameter.name, parameter.choices
        usual = self.profile.get(name, default or parameter.default)
        descriptor = ParameterDescriptor(
            description=parameter.description,
            additional_constraints=f"one of {', '.join(choices)}" if choices else "",
            read_only=True,
            # So that 2 serves for 2.0, and a robot may be called 7.
            dynamic_typing=True,
        )
        value = _like(usual, self.declare_parameter(name, usual, descriptor).value)
        if value is None or (choices and value not in choices):
            wanted = f"one of {', '.join(choices)}" if choices else f"of the same kind as {usual!r}"
            raise self.wrong(name, f"it must be {wanted}")
        zero = parameter.sign == "0+"
        if parameter.sign and not (1e-6 <= value <= 1e9 or (zero and value == 0)):
            raise self.wrong(name, f"it must be {'0, or ' * zero}between 1e-6 and 1e9")
        return value

    def is_given(self, parameter: Parameter[T]) -> bool:
        """Whether the user or the profile has set ``parameter``."""
        return parameter.name in self._parameter_overrides or parameter.name in self.profile

    def now(self) -> float:
        """Return ROS time in seconds, from any start. It never jumps back, or at its first tick."""
        if not self.on_sim_time:
            return time.monotonic()
        before, self._sim_stamp = self._sim_stamp, self.get_clock().now().nanoseconds
        self._sim_elapsed += max(self._sim_stamp - before, 0) if before else 0
        return self._sim_elapsed / 1e9

    def clock(self) -> float:
        """Return the local clock's seconds since 1970. It runs at the pace of simulated time."""
        return self._began + self.now() if self.on_sim_time else local_now()

    def mission(self) -> Mission:
        """Declare the parameter ``mission``, and load the mission that it names."""
        if not (path := self.setting(parameters.MISSION)):
            raise self.wrong("mission", "name a mission file, as in --ros-args -p mission:=demo")
        if _load(path).robots > MAX_FLEET:
            raise self.wrong("mission", f"a running fleet has at most {MAX_FLEET:,} robots")
        return _load(path)

    def wrong(self, name: str, reason: str) -> InputError:
        """Return the error for a bad value of the parameter ``name``."""
        value = self.get_parameter(name).value
        return InputError(f"{self.get_name()}: parameter {name} is {value!r}; {reason}")

    def every(self, seconds: float, callback: Callable[[], None], *, ros: bool = False) -> None:
        """Start a timer on the steady clock, or with ``ros`` on the clock of :meth:`now`."""

        def tick() -> None:
            try:
                if not self.failure:
                    callback()
            except (InputError, RunError) as error:
                self.failure = error

        clock = self.get_clock() if ros and self.on_sim_time else self.steady
        self.create_timer(seconds, tick, clock=clock)

    def pulse(self, seconds: float, callback: Callable[[], None]) -> None:
        """Send a sign of life in time for others, whether simulated time runs fast or stands."""
        self.every(seconds, callback)
        if self.on_sim_time:
            self.every(seconds, callback, ros=True)

    def offer(self, topic: Topic[M], name: str | None = None) -> Publisher[M]:
        """Return a publisher of ``topic``, under another ``name`` if one is given."""
        return self.create_publisher(ros_class(topic), name or topic.name, qos(topic))

    def listen(
        self, topic: Topic[M], callback: Callable[[M], None], name: str = ""
    ) -> Subscription:
        """Subscribe to ``topic``. What ``callback`` refuses is counted and does no harm."""
        kind, name = ros_class(topic), name or topic.name
        return self.create_subscription(kind, name, self.guarded(callback), qos(topic, QUEUE))

    def follow_votes(self, task: str, callback: Callable[..., None]) -> None:
        """Listen to the votes on ``task``, unless this node does already."""
        if task not in self._voting:
            self._voting.add(task)
            self.listen(VOTES, callback, votes_topic(task))

    def guarded(self, callback: Callable[[M], None]) -> Callable[[M], None]:
        """Return ``callback`` with the messages that it refuses counted."""

        def guard(message: M) -> None:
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

    def status(self) -> Status:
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


def expect_arenas(node: FleetNode, remedy: str, has_plan: Callable[[], bool]) -> None:
    """Warn if ``node`` is set up for a simulation, and no arena has appeared by the first plan."""
    looks = count()

    def look() -> None:
        if has_plan() and next(looks) == 2 and not node.count_publishers(RESULTS.name):
            node.get_logger().warning(
                f"no simulated arena is running; for real robots, use `swarmsplit fleet start`, "
                f"or give this node {remedy}"
            )

    node.every(5.0, look)


@dataclass(frozen=True)
class Scale:
    """From the robot model's units and steps to metres and seconds."""

    metres: float
    seconds: float

    @classmethod
    def of(cls, node: FleetNode) -> Scale:
        return cls(*map(node.setting, (parameters.METRES_PER_UNIT, parameters.SECONDS_PER_STEP)))

    def velocities(self, forward: float, turn: float) -> tuple[float, float]:
        """Return a step's move in metres and radians a second."""
        return forward * (self.metres / self.seconds), turn / self.seconds

    def move(self, linear: float, angular: float) -> tuple[float, float]:
        """Return velocities in units and radians a step."""
        return linear * (self.seconds / self.metres), angular * self.seconds


@cache  # The nodes of one process share it.
def _load(path: str) -> Mission:
    return load_mission(path, notify=_warn)


@cache
def _warn_if_unknown(name: str) -> None:
    """Only warn, as a parameter file may also serve other nodes than ours."""
    known = {p.name for node in parameters.BY_NODE.values() for p in node}
    known |= {"use_sim_time", "start_type_description_service"}
    if name not in known and not name.startswith("qos_overrides."):
        _warn(f"the parameter {name!r} is unknown and has no effect{suggestion(name, known)}")


def _warn(text: str) -> None:
    get_logger("swarmsplit").warning(text)


def _like(default: Any, value: Any) -> Any:
    """Return ``value`` in the type of ``default``, or ``None`` if it is of another kind."""
    if isinstance(default, list):
        value = [value] if isinstance(value, str) else value
        if not hasattr(value, "__iter__"):
            return None
        items = [_like(default[0], item) for item in value]
        return None if None in items else items
    if type(value) is type(default) or (type(value) is int and type(default) in (float, str)):
        return type(default)(value)
    return None
