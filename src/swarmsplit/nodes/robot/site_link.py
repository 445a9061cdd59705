"""The topics between the simulated robots of one process and their site."""

from array import array

from swarmsplit_interfaces import msg

from swarmsplit.messages import topics
from swarmsplit.messages.names import join
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.ros.node import FleetNode
from swarmsplit.tasks.transport.arena.steering import steer


class SiteLink:
    """Each robot that was added steers by its own share of a step's senses."""

    def __init__(self, node: FleetNode, fleet: str) -> None:
        self._robots: set[str] = set()
        self._latest: msg.SiteSenses | None = None
        self._publisher = node.offer(topics.SITE_DRIVES, join(fleet, topics.SITE_DRIVES.name))
        node.listen(topics.SITE_SENSES, self._on_senses, join(fleet, topics.SITE_SENSES.name))

    def add(self, robot: str) -> None:
        """From now on the robot answers whenever it is asked. Without a task it still makes way."""
        if robot not in self._robots:
            self._robots.add(robot)
            if self._latest and robot in self._latest.robots:  # The senses came before the plan.
                self._answer(self._latest)

    def _on_senses(self, senses: msg.SiteSenses) -> None:
        lengths = {3 * len(senses.robots), len(senses.poses), len(senses.ranges), len(senses.ways)}
        if len(lengths) > 1 or not 0 < senses.seconds < 1e9:
            raise Dropped(Reason.IMPOSSIBLE, "senses whose arrays do not match")
        self._answer(senses)
        self._latest = senses

    def _answer(self, senses: msg.SiteSenses) -> None:
        seats = [seat for seat, robot in enumerate(senses.robots) if robot in self._robots]
        poses, ranges, ways, seconds = senses.poses, senses.ranges, senses.ways, senses.seconds
        limits = senses.speed * seconds, senses.turn_rate * seconds
        shares = (slice(3 * seat, 3 * seat + 3) for seat in seats)
        try:
            moves = [steer(poses[own], ranges[own], ways[own], *limits) for own in shares]
        except ValueError:
            raise Dropped(Reason.IMPOSSIBLE, "a pose that is not finite") from None
        if seats:
            drives = msg.Drives(planner=senses.planner, round=senses.round, step=senses.step)
            drives.seats = array("I", seats)
            drives.linear = array("d", [metres / seconds for metres, _ in moves])
            drives.angular = array("d", [radians / seconds for _, radians in moves])
            self._publisher.publish(drives)
