"""A made-up history, and the messages that a fleet would have sent for it."""

from importlib.util import find_spec

import pytest

from swarmsplit.curves import USL, Jury, Table
from swarmsplit.mission.mission import Task
from swarmsplit.records.rounds import Estimate, History, Outcome, Plan, Refit, Team
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import Opinion

collect_ignore_glob = [] if find_spec("rosbags") else ["test_*.py"]

TASKS = (
    Task("Halle Süd 2", Jury(0.6, 0.1), position=(1.5, -2.0)),
    Task("<script>", USL(0.02, 0.0003), controller="iterative", interference=True, max_robots=9),
    Task("=1+1", Table([0.5, 0.75, 2.0]), controller="external", weight=2.5),
)


def _outcome(round, team):
    if team.task.controller == "external":
        return Outcome(round, team.task.name, 2, performance=round / 3)
    opinions = Opinion.WHITE, Opinion.BLACK
    about = {"robots": team.robots, "first_opinions": opinions, "samples": (80, 90)}
    return Outcome(round, team.task.name, 2, opinions[round % 2], Opinion.WHITE, round, **about)


@pytest.fixture
def make_history():
    def make_history(rounds):
        plans, outcomes, refits = [], [], []
        for round in range(1, rounds + 1):
            teams = tuple(
                Team(task, (f"a{i}", f"b{i}"), 0.7, seed=2**63 - round, tokens=(2**64 - 1, 7))
                for i, task in enumerate(TASKS)
            )
            plans.append(Plan(round, teams, idle=("no",), performance=0.343))
            outcomes += [_outcome(round, team) for team in teams]
            band = (1, 2), (0.1, 0.2), (0.8, 0.9)
            estimates = tuple(Estimate(t.name, t.curve, Jury(0.9), *band, round) for t in TASKS)
            refits.append(Refit(round, estimates))
        return History(tuple(plans), tuple(outcomes), tuple(refits), seconds=float(rounds))

    return make_history


@pytest.fixture
def history(make_history):
    return make_history(4)


@pytest.fixture
def bag(tmp_path, history):
    from swarmsplit.bags import write_history

    write_history(tmp_path / "bag", history, RobotModel(timeout=123))
    return tmp_path / "bag"


@pytest.fixture
def messages(bag):
    """Topic, type, time and bytes of all in ``bag``, as rosbags' own reader finds them."""
    from rosbags.rosbag2 import Reader

    with Reader(bag) as reader:
        return [(c.topic, c.msgtype, time, bytes(data)) for c, time, data in reader.messages()]


@pytest.fixture
def write_foreign():
    """Write messages with rosbags' own writer, as rosbag2 version 9."""
    from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer

    from swarmsplit.bags.codec import typestore

    def write_foreign(path, messages, storage="mcap", compression="none"):
        writer = Writer(path, version=9, storage_plugin=StoragePlugin[storage.upper()])
        writer.set_compression(CompressionMode[compression.upper()], CompressionFormat.ZSTD)
        connections = {}
        with writer:
            for topic, type, time, data in messages:
                if (topic, type) not in connections:
                    connections[topic, type] = writer.add_connection(
                        topic, type, typestore=typestore()
                    )
                writer.write(connections[topic, type], time, data)
        return path

    return write_foreign


@pytest.fixture
def records():
    """What a history holds apart from its duration."""
    return lambda history: (history.plans, history.outcomes, history.refits)
