"""The public class with which a robot that has its own software joins a fleet."""

from typing import TYPE_CHECKING

from swarmsplit.errors import InputError
from swarmsplit.nodes.robot.job import Job

if TYPE_CHECKING:
    from rclpy.node import Node


class FleetRobot:
    """A robot for tasks with ``controller: external``. Subclass it, and call :meth:`run`.

    It sends the heartbeats, follows the plan, and obeys pauses and stops. Its methods must return
    quickly, as they share one thread with all that. ``namespace`` is the fleet's; by default it is
    that of the command line's ROS arguments.
    """

    pose: tuple[float, float, float] | None = None
    """Keep this up to date, if you know it: x and y on the map in metres, and the heading."""
    type: str = ""
    """Its type in a mixed fleet. It needs none if the mission knows it by its name."""

    def __init__(self, name: str, *, namespace: str | None = None, type: str | None = None) -> None:
        if not (isinstance(name, str) and 0 < len(name) <= 1000):
            raise InputError(f"name is {name!r}; give the robot a name of 1 to 1,000 characters")
        if not isinstance(type := self.type if type is None else type, str):
            raise InputError(f"type is {type!r}; give the name of one of the mission's types")
        from swarmsplit.nodes.robot.member import join_fleet

        self.name, self.type = name, type
        self._member = join_fleet(self, namespace)

    @property
    def node(self) -> "Node":
        """The robot's ROS node, for your own publishers and subscriptions."""
        return self._member

    def work(self, job: Job) -> None:
        """Do a tenth of a second of ``job``. This is called only while the robot may work."""
        raise NotImplementedError("a FleetRobot must say how it works")

    def charge(self) -> None:
        """Called in place of :meth:`work` while the robot's ``battery_state`` is low."""

    def halt(self) -> None:
        """Stand still. Called when the work or charging ends, and for each stop, even if idle."""

    def report(self, performance: float, busy: float | None = None) -> None:
        """Tell this robot's share of its team's performance, as a rate of 0 or more. Shares add up.

        With the mission's ``round_time``, the last one counts. Without, the round ends when all
        members have reported. ``busy`` is the share of the round in which the robot had work, which
        lets the monitor tell a lack of orders from a lack of capacity.
        """
        self._member.report(performance, busy)

    def report_work(self, task: str, waiting: float, arrivals: float | None = None) -> None:
        """Tell how many jobs now wait at any task, and their recent rate of arrival.

        The rate is in the mission's ``unit``. Both hold until the next report, or until they are
        stale, so report at least once a round.
        """
        self._member.report_work(task, waiting, arrivals)

    def run(self, *others: "FleetRobot") -> bool:
        """Run this robot and any ``others``. Return true at the mission's end, false on Ctrl-C."""
        from swarmsplit.nodes.robot.member import run

        return run([robot._member for robot in (self, *others)])
