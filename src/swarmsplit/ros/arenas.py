"""Arena nodes for a mission's tasks, many in one process."""

from swarmsplit.ros import settings
from swarmsplit.ros.arena import ArenaNode
from swarmsplit.ros.host import Host, guest
from swarmsplit.ros.names import arena_node
from swarmsplit.ros.node import FleetNode


def nodes() -> list[FleetNode]:
    host = Host("arenas")
    tasks = [task.name for task in settings.mission(host).tasks if task.world]
    arenas = [
        ArenaNode(**guest(host.get_namespace(), arena_node(task), task=task))
        for task in host.share(tasks)
    ]
    return [host, *arenas]
