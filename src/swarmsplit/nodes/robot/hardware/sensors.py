"""The latest of what a robot senses: obstacles, the ground, and its place."""

import math
from functools import partial

import numpy as np
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Illuminance, LaserScan, Range

from swarmsplit.nodes.robot.hardware.dock import DockStatus
from swarmsplit.nodes.robot.hardware.feed import Feed, Readers, Unusable
from swarmsplit.nodes.robot.hardware.localization import Localization
from swarmsplit.nodes.robot.hardware.scan import distance, nearest_ahead
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode

_ONLY_NAN = "gives only NaN; check the sensor"


class Sensors:
    """It only listens, so ``fleet check`` uses it too."""

    def __init__(self, node: FleetNode) -> None:
        self.timeout = node.setting(parameters.SENSOR_TIMEOUT)
        self.threshold = node.setting(parameters.GROUND_THRESHOLD)
        self._mounted = node.setting(parameters.SCAN_YAW)
        self._rim = node.setting(parameters.SCAN_OFFSET)
        self._nan_is_clear = node.setting(parameters.SCAN_NAN_IS_CLEAR)
        self._inverted = node.setting(parameters.GROUND_INVERTED)
        # Less light comes back from black, which a range sensor takes for a greater distance.
        self._range_inverted = self._inverted or not node.is_given(parameters.GROUND_INVERTED)

        self.place = Localization(node)
        self.ground = math.nan
        """The ground sensor's reading."""
        self.on_white = False
        self.beside = math.inf
        """Metres from the rim to the nearest obstacle in the front half of the scan."""
        self._ahead: dict[str, float] = {}

        feed = partial(Feed, node, timeout=self.timeout)
        scan, ranges = parameters.SCAN_TOPIC, parameters.PROXIMITY_TOPICS
        odom, ground = parameters.ODOM_TOPIC, parameters.GROUND_TOPIC
        scanners: Readers = {LaserScan: self._on_scan, Range: partial(self._on_range, "scan")}
        scan_topic, names = node.setting(scan), [name for name in node.setting(ranges) if name]
        obstacles = [feed(ranges, name, {Range: partial(self._on_range, name)}) for name in names]
        grounds: Readers = {Illuminance: self._on_light, Range: self._on_ground_range}
        self.scanners = obstacles or [feed(scan, scan_topic, scanners)]
        self.odometry = feed(odom, node.setting(odom), {Odometry: self.place.on_odom})
        self.feeds = [*self.scanners, self.odometry, feed(ground, node.setting(ground), grounds)]
        self.dock = DockStatus(node)

    @property
    def is_blind(self) -> bool:
        return any(feed.problem() for feed in self.scanners)

    @property
    def clearance(self) -> float:
        """Metres from the rim to the nearest obstacle ahead."""
        return min(self._ahead.values(), default=0.0)

    def problems(self, *, needs_ground: bool = True) -> list[str]:
        """Return what is wrong with each sensor that has no fresh reading."""
        off = self.scanners if self.dock.explains_a_silent_scanner else []
        problems = [feed.problem() for feed in self.feeds[:-1] if feed not in off]
        if needs_ground and (problem := self.feeds[-1].problem()):
            problems.append(f"{problem} (only a vote needs a ground sensor)")
        return list(filter(None, [*problems, self.dock.problem]))

    def _on_scan(self, scan: LaserScan) -> None:
        nearest = nearest_ahead(scan, self._mounted)
        if nearest is None:
            raise Unusable("has no beam that looks ahead; check the scanner, and scan_yaw")
        if not self._nan_is_clear and np.isnan(scan.ranges).all():
            raise Unusable(f"{_ONLY_NAN}, or set scan_nan_is_clear:=true if open floor reads so")
        self._ahead["scan"] = nearest - self._rim
        self.beside = (nearest_ahead(scan, self._mounted, math.pi / 2) or 0.0) - self._rim

    def _on_range(self, name: str, reading: Range) -> None:
        if (metres := distance(reading)) is None:
            raise Unusable(_ONLY_NAN)
        self._ahead[name] = metres

    def _on_light(self, reading: Illuminance) -> None:
        self._on_ground(reading.illuminance, self._inverted)

    def _on_ground_range(self, reading: Range) -> None:
        self._on_ground(reading.range, self._range_inverted)

    def _on_ground(self, value: float, inverted: bool) -> None:
        if math.isnan(value):
            raise Unusable(_ONLY_NAN)
        self.ground, self.on_white = value, (value >= self.threshold) != inverted
