"""Any text gives a name that ROS accepts, and different texts give different names."""

from contextlib import ExitStack

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from swarmsplit.bringup.domain import private_domain
from swarmsplit.messages.names import arena_node, join, token, votes_topic


@settings(derandomize=True, deadline=None)
@given(st.text(min_size=1, max_size=300))
def test_ros_accepts_every_name(name):
    pytest.importorskip("rclpy")
    from rclpy.validate_full_topic_name import validate_full_topic_name
    from rclpy.validate_namespace import validate_namespace
    from rclpy.validate_node_name import validate_node_name

    assert validate_full_topic_name(join("/fleet", votes_topic(name)))
    assert validate_namespace(join("/", token(name)))
    assert validate_node_name(arena_node(name))


def test_similar_names_stay_apart_and_plain_ones_stay_as_they_are():
    names = ["a_b", "a b", "a-b", "a/b", "a__b", "A_b", "ä_b", "北", "南", "x" * 99, "x" * 98]
    assert len(set(map(token, names))) == len(names)
    assert token("north_field") == "north_field"
    assert token("Halle Süd 2").startswith("Halle_Sud_2_")


def test_a_domain_is_held_by_one_run_at_a_time():
    with ExitStack() as stack:
        assert len({stack.enter_context(private_domain()) for _ in range(40)}) == 40
