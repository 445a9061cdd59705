"""Each driver's way of saying "clear", and the edge of an area."""

import math

import numpy as np
import pytest

pytest.importorskip("rclpy")

from sensor_msgs.msg import LaserScan, Range

from swarmsplit.nodes.robot.hardware.area import Area
from swarmsplit.nodes.robot.hardware.scan import distance, nearest_ahead

NAN, INF = math.nan, math.inf


def full_circle(elsewhere=INF, **by_degree):
    ranges = [elsewhere] * 360
    for degree, metres in by_degree.items():
        ranges[int(degree[3:])] = metres
    return LaserScan(angle_increment=math.radians(1), range_min=0.12, range_max=3.5, ranges=ranges)


@pytest.mark.parametrize(
    ("scan", "expected"),
    [
        (full_circle(), INF),
        (full_circle(deg0=1.0, deg340=0.5, deg180=0.2, deg50=0.2), 0.5),
        (full_circle(NAN, deg10=2.0), 2.0),
        (full_circle(0.0, deg10=2.0), 2.0),
        (full_circle(deg5=-INF), 0.0),
        (full_circle(9.0), INF),
        (full_circle(NAN, deg90=1.0), INF),
        (full_circle(0.0), INF),
        (LaserScan(range_min=0.1015, range_max=0.22, ranges=[0.22] * 5), INF),
        (LaserScan(range_min=0.044, range_max=1.035, ranges=[0.035, 0.0, 0.035]), INF),
        (LaserScan(), None),
        (LaserScan(angle_min=NAN, ranges=[1.0]), None),
        (
            LaserScan(angle_min=1.5, angle_increment=-1.0, range_max=9.0, ranges=[1.0, 2.0, 3.0]),
            2.0,
        ),
    ],
)
def test_any_scan_gives_the_nearest_obstacle_ahead(scan, expected):
    assert nearest_ahead(scan) == expected


def test_a_scanner_may_face_backwards():
    assert nearest_ahead(full_circle(deg0=0.25, deg180=0.5), math.pi) == 0.5


@pytest.mark.parametrize(
    ("metres", "expected"),
    [(-1.0, INF), (0.0, INF), (0.22, INF), (INF, INF), (-INF, 0), (0.125, 0.125), (NAN, None)],
)
def test_any_range_gives_the_distance(metres, expected):
    assert distance(Range(min_range=0.02, max_range=0.22, range=metres)) == expected


def test_a_robot_that_turns_when_blocked_gets_into_any_area_and_stays_there():
    random = np.random.default_rng(0)
    for _ in range(40):
        area = Area(tuple(random.uniform(-9, 9, 2)), tuple(random.uniform(0.3, 4, 2)))
        (x, y), heading = (
            area.centre + area.size * random.uniform(-0.7, 0.7, 2),
            random.uniform(0, 7),
        )
        inside, driven = [], 0
        for _ in range(1500):
            if area.blocks((x, y, heading), 0.45):
                heading += math.radians(3)
            else:
                x, y, driven = (
                    x + 0.01 * math.cos(heading),
                    y + 0.01 * math.sin(heading),
                    driven + 1,
                )
            inside.append(area.holds(x, y))
        assert inside == sorted(inside) and inside[-1] and driven > 100


def test_every_seat_has_a_spot_of_its_own_inside():
    for area in (Area((1, 2), (3.6, 3.6)), Area((0, 0), (20, 1)), Area((0, 0), (1, 20))):
        for seats in range(1, 30):
            spots = {area.spot(seat, seats) for seat in range(seats)}
            assert len(spots) == seats and all(area.holds(*spot) for spot in spots)
