"""The recorder node: writes the fleet's topics to a bag as they come, without decoding most."""

import math
import time
from collections.abc import Callable
from pathlib import Path

from swarmsplit_interfaces import msg

from swarmsplit.bags.codec import deserialize
from swarmsplit.bags.writer import BagWriter, stream_of
from swarmsplit.errors import InputError
from swarmsplit.messages import decode, topics
from swarmsplit.messages.names import join
from swarmsplit.messages.topics import RECORDED, M, Topic, locate, ros_class, type_name
from swarmsplit.nodes.recorder.checklist import Checklist, Thinning
from swarmsplit.ros import parameters
from swarmsplit.ros.node import QUEUE, FleetNode, Status, qos

_FLUSH = 0.5  # Seconds: what kill -9 can cost.
_LINGER = 0.5  # Seconds after the mission's end, for the last votes and markers.
_PATIENCE = 10.0  # Seconds after the mission's end, for its last outcomes and curves.
_IN_EVERY_FILE = topics.PLAN, topics.SITE, topics.SITE_MAP


def make_recorder() -> list[FleetNode]:
    return [RecorderNode()]


class RecorderNode(FleetNode):
    def __init__(self) -> None:
        super().__init__("recorder")
        folder = self.setting(parameters.BAG)
        if not folder:
            raise self.wrong("bag", "name a folder, as in --ros-args -p bag:=my_bag")
        exits = self.setting(parameters.EXIT_WHEN_FINISHED)
        split, cap = (1e6 * self.setting(p) for p in (parameters.SPLIT_SIZE, parameters.MAX_SIZE))
        self._bag = BagWriter(Path(folder).expanduser(), split=split, cap=cap or math.inf)
        self._written = 0
        self._checklist, self._thinning = Checklist(), Thinning()
        self._vote_topics: set[str] = set()
        self._ended: float | None = None

        readers: dict[Topic, Callable[..., None]] = {
            topics.PLAN: self._on_plan,
            topics.NEXT_PLAN: self._follow_votes,
            topics.OUTCOMES: lambda outcome: self._checklist.outcome(outcome.round, outcome.task),
            topics.CURVES: lambda curves: self._checklist.curves(curves.round),
        }
        # The plan comes last, as the planner takes that subscription for "ready".
        for topic in sorted(RECORDED, key=lambda topic: topic is topics.PLAN):
            if topic is not topics.VOTES and topics.is_installed(topic):
                self._record(topic, topic.name, readers.get(topic))
        self.every(_FLUSH, self._bag.flush)
        if exits:
            self.every(0.1, self._look_for_the_end)

    def status(self) -> Status:
        return True, "recording", {"messages": self._written}

    def finish(self) -> None:
        self._bag.close()

    def _record(self, topic: Topic[M], name: str, read: Callable[[M], None] | None = None) -> None:
        # Under its own name even if it is remapped, as that is where readers look.
        stream = stream_of(topic, join(self.get_namespace(), name))

        def store(data: bytes) -> None:
            if topic is topics.HEARTBEATS and not self._is_worth_keeping(data):
                return
            self._bag.write(stream, time.time_ns(), data, repeat=topic in _IN_EVERY_FILE)
            self._written += 1
            if read:
                read(deserialize(topic, data))

        kind: type = ros_class(topic)
        self.create_subscription(kind, name, self.guarded(store), qos(topic, QUEUE), raw=True)

    def _is_worth_keeping(self, heartbeat: bytes) -> bool:
        beat = deserialize(topics.HEARTBEATS, heartbeat)
        return self._thinning.keeps(beat.robot, (beat.state, beat.hold), time.monotonic())

    def _on_plan(self, plan: msg.Plan) -> None:
        self._checklist.plan(decode.published_plan(plan))
        self._follow_votes(plan)

    def _follow_votes(self, plan: msg.Plan) -> None:
        for name in sorted({team.topic for team in plan.teams} - self._vote_topics):
            address = locate(f"/{name}", type_name(topics.VOTES))
            if address is None or address.name != name:
                raise InputError(f"a team's topic is {name!r}")
            self._vote_topics.add(name)
            self._record(topics.VOTES, name)

    def _look_for_the_end(self) -> None:
        now = time.monotonic()
        self._ended = (self._ended or now) if self._checklist.finished else None
        if self._ended and not self.done:
            missing = self._checklist.missing()
            self.done = now > self._ended + (_PATIENCE if missing else _LINGER)
            if self.done and missing:
                self.get_logger().warning(f"did not receive {', '.join(missing[:5])}")
