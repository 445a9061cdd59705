"""The markers node: shows the fleet in RViz, and publishes a simulation's clock and TF."""

import math
import time
from collections.abc import Iterable

from builtin_interfaces.msg import Time as Stamp
from geometry_msgs.msg import Point, TransformStamped, Vector3
from rclpy.duration import Duration
from rclpy.publisher import Publisher
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker, MarkerArray

from swarmsplit.messages import topics
from swarmsplit.messages.topics import CLOCK, FLOOR_MARKERS, MARKERS, TF, ros_class
from swarmsplit.nodes.viewer.fleet_state import FleetState
from swarmsplit.nodes.viewer.floors import draw_floors
from swarmsplit.nodes.viewer.layout import Frame, SceneLayout, frames, lay_out
from swarmsplit.nodes.viewer.scene import draw_scene
from swarmsplit.nodes.viewer.shapes import Kind, Shape
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode, Scale

_SHARE = 0.1  # Of one core. A picture that would take more is drawn less often.
_REPEAT = 5.0  # Seconds between copies of a still picture, for `ros2 bag play --start-offset`.
_LINGER = 0.4  # Seconds after the mission's end, for its last outcomes.


def make_markers() -> list[FleetNode]:
    return [MarkersNode()]


class MarkersNode(FleetNode):
    def __init__(self) -> None:
        super().__init__("markers")
        rate = self.setting(parameters.MARKER_RATE)
        self._frame = self.setting(parameters.FRAME)
        self._metres = Scale.of(self).metres
        self._exit = self.setting(parameters.EXIT_WHEN_FINISHED)

        self._fleet = fleet = FleetState()
        self._action, self._floors = (
            _Picture(self.offer(topic), self._frame) for topic in (MARKERS, FLOOR_MARKERS)
        )
        self._clocks = self.offer(CLOCK)
        self._transforms = self.offer(TF) if topics.is_installed(TF) else None
        self._time = 0.0
        self._ended: float | None = None

        self.listen(topics.FLOORS, fleet.hear_floor)
        self.listen(topics.ARENAS, fleet.hear_arena)
        self.listen(topics.SITE_MAP, fleet.hear_site_map)
        self.listen(topics.SITE, fleet.hear_site_layout)
        self.listen(topics.SITE_STATE, fleet.hear_site)
        self.listen(topics.RESULTS, fleet.hear_outcome)
        self.listen(topics.OUTCOMES, fleet.hear_outcome)
        self.listen(topics.HEARTBEATS, fleet.hear_heartbeat)
        self.listen(topics.PLAN, fleet.hear_plan)
        self.every(1 / rate, self._tick)

    def finish(self) -> None:
        self._action.publisher.wait_for_all_acked(Duration(seconds=_LINGER))

    def _tick(self) -> None:
        fleet, now = self._fleet, time.monotonic()
        if (plan := fleet.plan) is None:
            return
        self._ended = (self._ended or now) if fleet.finished else None
        if self._ended and now < self._ended + _LINGER:  # The last picture must not come late.
            self._floors.due = self._action.due = now
        elif self._ended:
            self.done = self._exit
        if not fleet.is_simulated:  # Arenas tell the opinions themselves.
            for team in plan.teams:
                self.follow_votes(team.task.name, fleet.hear_vote)

        layout = lay_out(plan, fleet.floors, fleet.site_map.extent if fleet.site_map else None)
        self._floors.show([(s.corner, s.floor) for s in layout.sites], now, draw_floors(layout))
        if self._action.show(fleet.changes, now, draw_scene(fleet, plan, layout, self._metres)):
            self._tell_time(layout)

    def _tell_time(self, layout: SceneLayout) -> None:
        before, self._time = self._time, self._fleet.time()
        if self._time > before:  # TF complains of a stamp that it has had before.
            stamp = Time(seconds=self._time % 2**31).to_msg()
            self._clocks.publish(Clock(clock=stamp))
            if self._transforms:
                poses = [_transform(f, self._frame, stamp) for f in frames(self._fleet, layout)]
                self._transforms.publish(ros_class(TF)(transforms=poses))


class _Picture:
    """A latched topic on which every message is complete, so that any one serves a newcomer.

    Each begins by deleting all: a viewer may skip messages, or still show another mission.
    """

    def __init__(self, publisher: "Publisher[MarkerArray]", frame: str) -> None:
        self.publisher, self._frame = publisher, frame
        self._drawn: dict[int, tuple[Shape, Marker]] = {}
        self._version: object = None
        self.due = self._sent = -math.inf

    def show(self, version: object, now: float, shapes: Iterable[Shape]) -> bool:
        """Publish if that is due, and return whether it was. A new ``version`` draws ``shapes``."""
        if now < self.due or (version == self._version and now < self._sent + _REPEAT):
            return False
        spent = time.thread_time()
        if version != self._version:
            before, self._drawn = self._drawn, {}
            for number, shape in enumerate(shape for shape in shapes if not shape.is_empty):
                is_same = number in before and before[number][0] == shape
                marker = before[number][1] if is_same else _marker(self._frame, number, shape)
                self._drawn[number] = shape, marker
        wipe = Marker(action=Marker.DELETEALL)
        wipe.header.frame_id = self._frame
        self.publisher.publish(MarkerArray(markers=[wipe, *(m for _, m in self._drawn.values())]))
        self._version, self._sent = version, now
        self.due = now + (time.thread_time() - spent) / _SHARE
        return True


def _marker(frame: str, number: int, shape: Shape) -> Marker:
    # With no stamp and in the fixed frame, RViz needs neither a clock nor TF to place it.
    marker = Marker(ns=shape.group, id=number, type=int(shape.kind), text=shape.text)
    marker.header.frame_id = frame
    place, (r, g, b, a), (x, y, z) = marker.pose.position, shape.colour, shape.scale
    place.x, place.y, place.z = shape.position
    marker.color, marker.scale = ColorRGBA(r=r, g=g, b=b, a=a), Vector3(x=x, y=y, z=z)
    marker.points = [Point(x=x, y=y, z=z) for x, y, z in shape.points]
    if shape.kind is Kind.TRIANGLE_LIST:  # RViz shades triangles unless each corner has a colour.
        marker.colors = [marker.color] * len(shape.points)
    return marker


def _transform(frame: Frame, parent: str, stamp: Stamp) -> TransformStamped:
    message = TransformStamped(child_frame_id=frame.name)
    message.header.frame_id, message.header.stamp = parent, stamp
    shift, turn = message.transform.translation, message.transform.rotation
    shift.x, shift.y = frame.x, frame.y
    turn.z, turn.w = math.sin(frame.heading / 2), math.cos(frame.heading / 2)
    return message
