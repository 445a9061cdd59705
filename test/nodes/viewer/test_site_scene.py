"""A site in the scene, drawn from messages that need no ROS."""

from types import SimpleNamespace

import numpy as np
import pytest

from swarmsplit import Linear
from swarmsplit.errors import InputError
from swarmsplit.mission.mission import Task
from swarmsplit.nodes.viewer import shapes
from swarmsplit.nodes.viewer.fleet_state import FleetState
from swarmsplit.nodes.viewer.layout import frames, lay_out
from swarmsplit.nodes.viewer.scene import draw_scene
from swarmsplit.records.rounds import Plan, Team

DRIVING, QUEUING, STOPPED = 1, 3, 5
LAYOUT = SimpleNamespace(
    stations=[
        SimpleNamespace(name="dock", x=[1.0], y=[1.0], area=[]),
        SimpleNamespace(name="racks", x=[], y=[], area=[10, 2, 18, 8]),
    ],
    **{"tasks": ["in", "out"], "sources": [0, 1], "targets": [1, 0]},
    **{"radius": 0.3, "simulated": True},
)


def state(time=1.0, **changes):
    fields = {
        **{"round": 1, "time": time, "robots": ["a", "b", "c", "d"], "contacts": 0},
        **{"x": [2.2, 3.0, 12.0, 7.0], "y": [1.2, 1.0, 5.0, 7.0], "heading": [0.0] * 4},
        **{"tasks": [0, 1, 1, 0], "states": [QUEUING, QUEUING, DRIVING, STOPPED]},
        **{"loaded": [0, 1, 0, 0], "orders": [3.0, -1.0], "delivered": [0.0, 0.0]},
    }
    return SimpleNamespace(**fields | changes)


@pytest.fixture
def fleet():
    fleet, origin = FleetState(), SimpleNamespace(position=SimpleNamespace(x=0.0, y=0.0))
    info = SimpleNamespace(width=20, height=10, resolution=1.0, origin=origin)
    fleet.hear_site(state())  # It may come before the layout.
    fleet.hear_site_map(SimpleNamespace(info=info, data=[0] * 200))
    fleet.hear_site_layout(LAYOUT)
    return fleet


def test_stations_have_their_queues_and_robots_their_task_and_load(fleet):
    tasks = [Task(name, Linear(0), controller="transport") for name in LAYOUT.tasks]
    vote = Team(Task("vote", Linear(0)), ("e",), 1)
    plan = Plan(1, (Team(tasks[0], ("a", "d"), 1), Team(tasks[1], ("b", "c"), 1), vote))
    layout = lay_out(plan, {}, fleet.site_map.extent)
    drawn = [shape for shape in draw_scene(fleet, plan, layout, 0.1) if not shape.is_empty]

    def places(group, colour):
        return [p[:2] for s in drawn if (s.group, s.colour) == (group, colour) for p in s.points]

    assert {"dock: 3 orders, 2 in line", "racks", "in 2", "out 2"} <= {s.text for s in drawn}
    assert places("haulers", shapes.team_colour(0)) == [[2.2, 1.2]]
    assert places("haulers", shapes.team_colour(1)) == [[3, 1], [12, 5]]
    assert places("lost or stopped", shapes.TROUBLE) == [[7, 7]]
    assert np.mean(places("loads", shapes.TEXT), axis=0) == pytest.approx([3, 1])
    (arena,) = layout.sites
    assert arena.task.name == "vote" and arena.box[3] < 0
    assert ("c/base_link", 12, 5, 0) in frames(fleet, layout) and fleet.time() == 1


def test_waiting_is_added_up_by_place_but_not_across_a_gap(fleet):
    for time in (2, 3.5, 600):
        fleet.hear_site(state(time))
    assert fleet.waiting.seconds == {(4, 2): 7.5, (6, 2): 7.5}


@pytest.mark.parametrize(
    "wrong",
    [{"x": [1.0]}, {"y": [np.nan] * 4}, {"tasks": [2] * 4}, {"states": [9] * 4}, {"orders": []}],
)
def test_an_impossible_state_is_refused(fleet, wrong):
    with pytest.raises(InputError, match="impossible values"):
        fleet.hear_site(state(2, **wrong))
    assert fleet.site.time == 1
