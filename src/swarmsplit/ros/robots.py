"""Robot nodes for a mission's fleet, many in one process. Each is in a namespace of its own."""

from rclpy.parameter import Parameter

from swarmsplit.ros import settings
from swarmsplit.ros.harness import Harness
from swarmsplit.ros.host import Host, guest
from swarmsplit.ros.names import join, token
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.robot import RobotNode

_LARGE_FLEET = 50
"""Above this, robots do without ROS's own services, which are most of what DDS has to discover."""


def nodes() -> list[FleetNode]:
    host = Host("robots")
    mission, fleet = settings.mission(host), host.get_namespace()
    harness, full = Harness(host, fleet), mission.robots <= _LARGE_FLEET
    robots: list[FleetNode] = []
    for name in host.share(mission.robot_names()):
        options = guest(join(fleet, token(name)), "robot", name=name)
        options["parameter_overrides"].append(
            Parameter("start_type_description_service", value=full)
        )
        robots.append(
            RobotNode(harness, start_parameter_services=full, enable_rosout=full, **options)
        )
    return [host, *robots]
