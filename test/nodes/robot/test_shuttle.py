"""A real robot at a transport task, with the test as its base."""

from types import SimpleNamespace

import pytest

from swarmsplit import Linear
from swarmsplit.messages import encode
from swarmsplit.mission.mission import Task
from swarmsplit.records.rounds import Plan, PublishedPlan, Team
from swarmsplit.tasks.vote.model import RobotModel

pytestmark = pytest.mark.slow


@pytest.fixture
def hauler(robot, peer, until):
    """A robot at the origin with no ground sensor. Each of its requests gets `base.place`."""
    from swarmsplit_interfaces import msg

    def hauler(**parameters):
        base = robot(pace=3, ground_topic="none", **parameters)
        base.place, base.revision = (0.0, 0.0), 0
        base.requests = peer.collect(msg.PlaceRequest, "/fleet/site/requests", latched=False)
        base.reports = peer.collect(msg.Performance, "/fleet/performance", latched=False)
        places = peer.publisher(msg.Places, "/fleet/site/places", latched=False, reliable=False)
        plans = peer.publisher(msg.Plan, "/fleet/plan")

        def answer():
            if base.place:
                number, (x, y) = base.requests[-1].number if base.requests else 0, base.place
                is_served = not (base.requests and base.requests[-1].parking)
                own = {"robots": ["tb"], "numbers": [number], "at_station": [int(is_served)]}
                places.publish(msg.Places(**own, x=[x], y=[y], unload_time=1.0))

        def assign(round, name):
            task = Task(name, Linear(0), controller="transport")
            plan = Plan(round, (Team(task, ("tb",), 1, tokens=(base.token,)),))
            published = PublishedPlan(plan, 1, round, RobotModel(), heard=(base.token,))
            plans.publish(encode.published_plan(msg, published))

        peer.node.create_timer(0.1, answer)
        base.assign = assign
        return base

    return hauler


def test_it_loads_by_a_service_and_delivers_before_it_changes_task(hauler, nav2, peer, until):
    from std_srvs.srv import Trigger

    base, nav2.active = hauler(load_service="load"), True
    base.assign(1, "first")
    base.says("nothing offers /fleet/tb/load; start it, or unset load_service")
    assert all(request.parking for request in base.requests)
    shelf = SimpleNamespace(calls=0, has_goods=False)

    def load(request, response):
        shelf.calls, response.success, response.message = shelf.calls + 1, shelf.has_goods, "empty"
        base.place = (5.0, 0.0) if shelf.has_goods else base.place
        return response

    peer.node.create_service(Trigger, "/fleet/tb/load", load)
    until(lambda: shelf.calls > 1)
    base.assign(2, "first")
    until(lambda: shelf.calls > 4 and base.reports[-1].round == 2)
    assert len({request.number for request in base.requests}) > 2  # It lets others go first.
    assert (base.reports[-1].busy, base.reports[-1].performance) == (0, 0) and not nav2.goals

    until(lambda: base.beats[-1].waiting and "load refuses: empty" in base.process.output())

    shelf.has_goods = True
    until(lambda: nav2.is_driving and nav2.goal == (5, 0))
    base.assign(3, "second")
    until(lambda: base.reports[-1].task == "second")
    seen = len(base.requests)
    until(lambda: len(base.requests) > seen + 2)
    assert (base.requests[-1].task, base.requests[-1].loaded) == ("first", True)
    shelf.has_goods, base.place, nav2.pose = False, (0.0, 0.0), (0, 0, 0)
    until(lambda: (base.requests[-1].task, base.requests[-1].loaded) == ("second", False))
    assert base.reports[-1].performance == 0


def test_it_stops_without_the_stations_node_and_its_watchdog_when_it_is_killed(hauler, nav2, until):
    base, nav2.active = hauler(), True
    base.place = 5.0, 0.0
    base.assign(1, "haul")
    until(lambda: nav2.is_driving and not base.beats[-1].trouble)
    base.place = None
    base.says("the base's stations node is not heard in /fleet")
    until(lambda: not nav2.is_driving and base.drives(0, 0))
    assert nav2.endings[-1] == "canceled"

    base.place = 6.0, 0.0
    until(lambda: nav2.is_driving and nav2.goal == (6, 0) and not base.drives(0, 0))
    base.process.kill()
    until(lambda: not nav2.is_driving and base.drives(0, 0))
    assert nav2.endings[-1] == "canceled"


def test_without_a_charger_a_low_battery_makes_it_leave_the_station(hauler, nav2, peer, until):
    from sensor_msgs.msg import BatteryState

    base, nav2.active = hauler(), True
    battery = peer.publisher(BatteryState, "/fleet/tb/battery_state")
    base.assign(1, "haul")
    until(lambda: base.reports and base.reports[-1].performance)
    low = BatteryState(percentage=30.0, present=True)
    until(lambda: battery.publish(low) or base.requests[-1].parking)
    base.place = 2.0, 0.0
    until(lambda: nav2.is_driving and nav2.goal == (2, 0) and base.beats[-1].charging)
