"""The TF frames of a simulation. Real robots publish their own."""

from collections.abc import Iterator
from typing import NamedTuple

from swarmsplit.ros.names import token
from swarmsplit.ros.scene.layout import Layout
from swarmsplit.ros.scene.situation import Situation


class Frame(NamedTuple):
    """A pose in the scene's frame. A robot changes arenas, so none is another's parent."""

    name: str
    x: float
    y: float
    heading: float


def frames(situation: Situation, layout: Layout) -> Iterator[Frame]:
    """Yield the lower left corner of each arena, and each robot in one."""
    for site in layout.sites:
        snapshot = situation.snapshot(site.task.name)
        # Until it starts the new round, an arena shows robots that may be elsewhere by now.
        if site.ground and snapshot and situation.plan and snapshot.round == situation.plan.round:
            left, bottom = site.corner
            yield Frame(f"tasks/{token(site.task.name)}", left, bottom, 0.0)
            for robot, (x, y, heading) in zip(
                snapshot.robots, snapshot.poses.tolist(), strict=True
            ):
                yield Frame(f"{token(robot)}/base_link", left + x, bottom + y, heading)
