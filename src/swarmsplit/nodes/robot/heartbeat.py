"""A robot's sign of life."""

import math
import secrets

from swarmsplit_interfaces import msg

from swarmsplit.nodes.robot.body import Condition, Pose


def new_token() -> int:
    """Return the number that tells this start of a robot's software from every other."""
    return secrets.randbits(63) + 1


def heartbeat(
    name: str, token: int, condition: Condition, pose: Pose | None, type: str, battery: float | None
) -> msg.Heartbeat:
    beat = msg.Heartbeat(robot=name, token=token, state=int(condition.state), type=type)
    beat.waiting, beat.trouble = condition.waiting, condition.words if condition.trouble else ""
    beat.hold, beat.charging = int(condition.hold), condition.charging
    beat.has_battery, beat.battery = battery is not None, battery or 0.0
    if pose is not None and all(map(math.isfinite, pose)):
        beat.has_pose, (beat.x, beat.y, beat.heading) = True, map(float, pose)
    return beat
