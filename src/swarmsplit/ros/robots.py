"""Robot nodes for a mission's fleet, many in one process. Each is in a namespace of its own."""

from swarmsplit.ros import settings
from swarmsplit.ros.host import Host, guest
from swarmsplit.ros.names import join, token
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.robot import RobotNode


def nodes() -> list[FleetNode]:
    host = Host("robots")
    mission, fleet = settings.mission(host), host.get_namespace()
    robots = [
        RobotNode(body="simulated", **guest(join(fleet, token(name)), "robot", name=name))
        for name in host.share(mission.robot_names())
    ]
    return [host, *robots]
