"""Listen to one robot's topics as the robot node would, and say what is wrong. It never drives."""

import math
import time
from typing import NamedTuple

import rclpy

from swarmsplit.nodes.robot.hardware.feed import Feed, checked_topic
from swarmsplit.nodes.robot.hardware.loading import loadings
from swarmsplit.nodes.robot.hardware.nav2 import NAVIGATE
from swarmsplit.nodes.robot.hardware.sensors import Sensors
from swarmsplit.nodes.robot.hardware.wheels import mismatch
from swarmsplit.nodes.robot.profile import load_profile
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.shutdown import running_rclpy

_CLOCK_GAP = 0.5  # Seconds. diff_drive_controller drops a command that is older than this.


class Finding(NamedTuple):
    level: str
    """``ok``, ``note`` or ``problem``."""
    text: str


def check(arguments: list[str], seconds: float, hauls: bool = False) -> list[Finding]:
    """Return what a robot node with these ROS ``arguments`` would meet, in a vote or on a site."""
    with running_rclpy(arguments):
        # Under the robot node's name, so that a parameter file which names that node applies.
        node = FleetNode("robot", quiet=True)
        load_profile(node)
        services = loadings(node) if hauls else []
        sensors, end, grounds = Sensors(node), time.monotonic() + seconds, set()
        while time.monotonic() < end:
            rclpy.spin_once(node, timeout_sec=0.05)
            sensors.problems()  # This finds each topic's type.
            grounds |= {sensors.ground} if sensors.feeds[-1].readings and not hauls else set()
        is_off = sensors.dock.is_docked and sensors.is_blind
        off = sensors.scanners if is_off else []
        needed = [feed for feed in sensors.feeds[: -1 if hauls else None] if feed not in off]
        feeds = [_feed(feed, sensors.timeout) for feed in needed]
        feeds += [Finding("note", "the robot is on its dock, where its scanner is off")] * is_off
        feeds += [Finding("problem", sensors.dock.problem)] if sensors.dock.problem else []
        found = [*_readings(sensors, grounds), *_base(node, sensors), *_map(node, sensors, hauls)]
        found += [Finding("problem", text) for each in services if (text := each.problem())]
        return [*feeds, *_silence(node, sensors, hauls), *found]


def _feed(feed: Feed, timeout: float) -> Finding:
    if feed.longest_gap > timeout:
        return Finding(
            "problem",
            f"{feed.topic} was silent for {feed.longest_gap:.2g} s, which would stop the robot; "
            f"set sensor_timeout:={math.ceil(15 * feed.longest_gap) / 10}",
        )
    if problem := feed.problem():
        return Finding("problem", problem)
    gap = f"the longest gap between readings was {feed.longest_gap:.2g} s"
    return Finding("ok", f"{feed.topic}: {feed.kind}; {gap}")


def _silence(node: FleetNode, sensors: Sensors, hauls: bool) -> list[Finding]:
    """Name the usual causes of missing topics, which are not the drivers."""
    heard = [
        node.count_publishers(feed.topic) > 0 for feed in sensors.feeds[: -1 if hauls else None]
    ]
    heard = heard[len(sensors.scanners) :] if sensors.dock.is_docked else heard
    if not any(heard):
        causes = "check the robot's name, --namespace, ROS_DOMAIN_ID and --network"
        return [Finding("note", f"nothing was heard in {node.get_namespace()}; {causes}")]
    text = "another kind of robot has other topics; check that --robot names the right profile"
    return [] if all(heard) else [Finding("note", text)]


def _readings(sensors: Sensors, grounds: set[float]) -> list[Finding]:
    found = []
    if all(feed.readings for feed in sensors.scanners):
        if sensors.clearance <= 0:
            text = "something touches the robot ahead; if nothing does, check scan_offset, scan_yaw"
            found.append(Finding("problem", text))
        else:
            ahead = f"an obstacle is {sensors.clearance:.2f} m ahead"
            ahead = "the way ahead is clear" if math.isinf(sensors.clearance) else ahead
            hint = "; if not, check scan_yaw" * (sensors.feeds[0].kind == "LaserScan")
            found.append(Finding("note", ahead + hint))
    if grounds:
        low, high, colour = min(grounds), max(grounds), "white" if sensors.on_white else "black"
        text = f"the ground reads {sensors.ground:g}, which counts as {colour}"
        if low < sensors.threshold <= high:
            found.append(Finding("ok", f"{text}, and both colours were seen"))
        elif 0 < 1.5 * low < high < math.inf:
            middle = f"{(low + high) / 2:.3g}"
            text = (
                f"the ground read {low:g} to {high:g}, all {colour}; set ground_threshold:={middle}"
            )
            found.append(Finding("problem", text))
        else:
            found.append(Finding("note", f"{text}; push the robot over both colours to check it"))
    return found


def _base(node: FleetNode, sensors: Sensors) -> list[Finding]:
    topic = checked_topic(node, parameters.CMD_VEL_TOPIC, node.setting(parameters.CMD_VEL_TOPIC))
    stamped = node.setting(parameters.STAMPED)
    problem = mismatch(node, topic, stamped)
    found = [Finding("problem", problem) if problem else Finding("ok", f"{topic}: a base listens")]
    # A base's markers node offers a clock too, but only for RViz.
    has_clock = any(p.node_name != "markers" for p in node.get_publishers_info_by_topic("/clock"))
    if has_clock != node.on_sim_time:
        clock = "a simulator publishes /clock" if has_clock else "nothing publishes /clock"
        found.append(Finding("problem", f"{clock}; set use_sim_time:={str(has_clock).lower()}"))
    elif stamped and sensors.place.pose:
        gap = abs(node.get_clock().now().nanoseconds / 1e9 - sensors.place.stamp)
        if gap > _CLOCK_GAP + sensors.timeout:
            text = f"the base's clock is {gap:,.1f} s off ours, so it may ignore stamped commands"
            found.append(Finding("problem", f"{text}; synchronize the two"))
    return found


def _map(node: FleetNode, sensors: Sensors, hauls: bool) -> list[Finding]:
    place, found, level = sensors.place, [], "problem" if hauls else "note"
    if place.pose and place.source:
        where = "x = {:.2f}, y = {:.2f}, yaw = {:.2f}".format(*place.pose)
        found.append(Finding("ok", f"on the map at {where}, by {place.source}"))
    elif place.pose:
        remedy = "localize the robot, or set odom_origin:=[X,Y,YAW]"
        text = f"no pose has come on {place.topic}; if tasks have positions, {remedy}"
        found.append(Finding(level, text))
    if node.count_publishers(f"{NAVIGATE}/_action/status"):
        return [*found, Finding("ok", "Nav2 is there")]
    return [*found, Finding(level, "Nav2 is not running, so the robot cannot travel to a task")]
