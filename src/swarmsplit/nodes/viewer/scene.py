"""All that moves, in one picture."""

from collections.abc import Iterator

from swarmsplit.nodes.viewer.fleet_state import FleetState
from swarmsplit.nodes.viewer.labels import draw_labels
from swarmsplit.nodes.viewer.layout import SceneLayout
from swarmsplit.nodes.viewer.legend import draw_legend
from swarmsplit.nodes.viewer.robots import draw_robots
from swarmsplit.nodes.viewer.shapes import Shape
from swarmsplit.nodes.viewer.site import draw_site
from swarmsplit.records.rounds import Plan


def draw_scene(
    fleet: FleetState, plan: Plan, layout: SceneLayout, metres_per_unit: float
) -> Iterator[Shape]:
    robots = [*draw_robots(fleet, plan, layout, metres_per_unit), *draw_site(fleet, layout)]
    yield from robots
    yield from draw_labels(fleet, plan, layout)
    yield from draw_legend(plan, layout, robots, fleet.site_layout)
