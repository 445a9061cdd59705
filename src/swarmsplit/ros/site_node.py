"""What the node of a simulated site shares with that of a real one."""

from nav_msgs.msg import OccupancyGrid
from swarmsplit_interfaces import msg

from swarmsplit.messages import topics
from swarmsplit.messages.site import fill_grid, layout_message, state_message
from swarmsplit.records.site import SiteLayout, SiteState
from swarmsplit.ros import parameters
from swarmsplit.ros.node import FleetNode


class SiteNode(FleetNode):
    """Publishes the map and the stations of its mission."""

    def __init__(self, name: str, *, simulated: bool) -> None:
        super().__init__(name)
        self.own_mission = self.mission()
        if not (tasks := self.own_mission.site_tasks):
            raise self.wrong("mission", "it has no site")
        grid = fill_grid(OccupancyGrid(), tasks[0].world.site.map, self.setting(parameters.FRAME))
        self.offer(topics.SITE_MAP).publish(grid)
        self.offer(topics.SITE).publish(layout_message(msg, SiteLayout.of(tasks, simulated)))
        self._states = self.offer(topics.SITE_STATE)

    def show(self, state: SiteState) -> None:
        self._states.publish(state_message(msg, state))
