from dataclasses import replace

import pytest

from swarmsplit.bags import write_history
from swarmsplit.bags.codec import deserialize, serialize, types
from swarmsplit.bags.fleet import open_fleet
from swarmsplit.bags.playlist import LONGEST_SILENCE, Playlist
from swarmsplit.errors import InputError
from swarmsplit.messages.topics import HISTORY
from swarmsplit.tasks.vote.model import RobotModel

SECOND = 10**9
MARKERS = "visualization_msgs/msg/MarkerArray"


def playlist(bag, start=0.0):
    return Playlist(open_fleet(bag, None, HISTORY, pytest.fail), start)


def told(bag):
    return [(m.address.name, deserialize(m.address.topic, m.data)) for _, m in playlist(bag)]


def floor(task, round):
    about = {"width": 1, "height": 1, "tile_size": 0.1, "tiles": [1], "truth": 2}
    return serialize(types.Floor(round=round, task=task, **about))


def test_nothing_that_moves_a_robot_is_played(tmp_path, messages, write_foreign):
    time = messages[0][2]
    dangerous = [
        ("/cmd_vel", "geometry_msgs/msg/Twist"),
        ("/a0/goal_pose", "geometry_msgs/msg/PoseStamped"),
        ("/emergency_stop", "std_msgs/msg/Bool"),
        ("/start", "std_msgs/msg/Empty"),
        ("/markers", "geometry_msgs/msg/Twist"),
        ("/heartbeats", "swarmsplit_interfaces/msg/Heartbeat"),
        ("/tasks/a/senses", "swarmsplit_interfaces/msg/Senses"),
        ("/tasks/a/drives", "swarmsplit_interfaces/msg/Drives"),
    ]
    bag = write_foreign(tmp_path / "all", [(*topic, time, b"x") for topic in dangerous] + messages)
    assert {address.name for address in playlist(bag).addresses} == {"plan", "outcomes", "curves"}
    played = told(bag)
    assert len(played) == len(messages)
    tokens = [t.tokens.tolist() for name, plan in played if name == "plan" for t in plan.teams]
    assert tokens == [[0, 0]] * 12


def test_a_late_start_sends_the_history_and_the_latest_scene_first(
    tmp_path, messages, write_foreign
):
    history = [(topic, type, i * SECOND, data) for i, (topic, type, _, data) in enumerate(messages)]
    kind = "swarmsplit_interfaces/msg/Floor"
    floors = [("/floors", kind, r * SECOND, floor(t, r)) for r in (1, 6, 11) for t in "ab"]
    frames = [("/markers", MARKERS, n * SECOND, bytes([n])) for n in range(20)]
    bag = write_foreign(tmp_path / "all", sorted(history + floors + frames, key=lambda m: m[2]))

    played = list(playlist(bag, start=7.5))
    first = [message for seconds, message in played if seconds == 0]
    assert [m.time // SECOND for m in first if m.address.topic in HISTORY] == list(range(8))
    scene = [m.data for m in first if m.address.topic not in HISTORY]
    assert scene == [floor("a", 6), floor("b", 6), bytes([7])]
    assert all(seconds == m.time / SECOND - 7.5 for seconds, m in played[len(first) :])
    assert sum(m.address.topic in HISTORY for _, m in played) == len(messages)
    with pytest.raises(InputError, match=r"--start is 21; this bag lasts from 0 to 20\.0 s"):
        playlist(bag, start=21)


def test_a_long_pause_is_cut_short(tmp_path, messages, write_foreign):
    plan, (topic, type, time, data) = messages[:2]
    bag = write_foreign(tmp_path / "resumed", [plan, (topic, type, time + 86400 * SECOND, data)])
    assert [seconds for seconds, _ in playlist(bag)] == [0, LONGEST_SILENCE]


def test_a_mended_and_extended_bag_plays_as_one_mission(tmp_path, bag, make_history, history):
    holed, short = tmp_path / "holed", make_history(3)
    kept = replace(short, plans=short.plans[::2], outcomes=short.outcomes[:2] + short.outcomes[6:])
    write_history(holed, kept, RobotModel())
    write_history(holed, history, RobotModel())
    played = told(holed)
    rounds = [message.round for _, message in played]
    assert rounds == [message.round for _, message in told(bag)]
    plans = [message for name, message in played if name == "plan"]
    assert [plan.finished for plan in plans] == [False] * 4 + [True]
    assert [plan.revision for plan in plans] == sorted({plan.revision for plan in plans})
