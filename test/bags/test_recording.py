"""Bags as other recorders write them, and as crashes leave them."""

import random
import shutil
import sqlite3
from contextlib import closing, suppress
from dataclasses import replace

import pytest

from swarmsplit.bags import read_bag
from swarmsplit.bags.codec import deserialize, serialize, types
from swarmsplit.errors import InputError
from swarmsplit.messages import encode
from swarmsplit.messages.topics import PLAN

CHATTER = b"\x00\x01\x00\x00\x03\x00\x00\x00hi\x00"
FOREIGN = [(topic, "std_msgs/msg/String", 5, CHATTER) for topic in ("/chatter", "/nav2/plan")]


def under(namespace, messages):
    return [(namespace + topic, *rest) for topic, *rest in messages]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def write_with_mcap(path, messages, **options):
    writer = pytest.importorskip("mcap.writer")
    if "compression" in options:
        options["compression"] = writer.CompressionType[options["compression"]]
    with path.open("wb") as file:
        mcap, channels = writer.Writer(file, chunk_size=2000, **options), {}
        mcap.start("ros2", "libmcap")
        for topic, type, time, data in messages:
            if topic not in channels:
                schema = mcap.register_schema(type, "ros2msg", b"")
                channels[topic] = mcap.register_channel(topic, "cdr", schema)
            mcap.add_message(channels[topic], time, data, time)
        mcap.finish()
    return path


@pytest.mark.parametrize("storage", ["mcap", "sqlite3"])
@pytest.mark.parametrize("compression", ["none", "file", "message"])
def test_every_storage_and_compression(
    tmp_path, messages, write_foreign, history, records, storage, compression
):
    mixed = FOREIGN + under("/site/fleet", messages)
    bag = write_foreign(tmp_path / "theirs", mixed, storage, compression)
    before, warnings = contents(bag), []
    (file,) = bag.glob("theirs.*")
    for path in (bag, file, bag / "metadata.yaml"):
        recording = read_bag(path, warnings.append)
        assert (recording.namespace, records(recording.history)) == (
            "/site/fleet",
            records(history),
        )
    assert (contents(bag), warnings) == (before, [])


@pytest.mark.parametrize(
    "options", [*({"compression": c} for c in ("NONE", "LZ4", "ZSTD")), {"use_chunking": False}]
)
def test_a_file_cut_anywhere_gives_what_came_before(tmp_path, messages, history, records, options):
    file = write_with_mcap(tmp_path / "theirs.mcap", messages, **options)
    assert records(read_bag(file).history) == records(history)
    whole, counts = file.read_bytes(), []
    for size in range(0, len(whole), 149):
        file.write_bytes(whole[:size])
        warnings, outcomes = [], ()
        with suppress(InputError):  # Not even a plan is left.
            outcomes = read_bag(file, warnings.append).history.outcomes
        assert outcomes == history.outcomes[: len(outcomes)]
        assert warnings or outcomes == history.outcomes
        counts.append(len(outcomes))
    assert counts == sorted(counts)
    assert len(set(counts)) >= 4


@pytest.mark.parametrize("storage", ["mcap", "sqlite3"])
@pytest.mark.parametrize("compression", ["none", "file"])
def test_damage_never_ends_in_a_traceback(tmp_path, messages, write_foreign, storage, compression):
    (file,) = write_foreign(tmp_path / "theirs", messages, storage, compression).glob("theirs.*")
    whole, rng, read = file.read_bytes(), random.Random(1), 0
    for _ in range(60):
        damaged = bytearray(whole)
        for _ in range(rng.choice([1, 1, 20])):
            damaged[rng.randrange(len(whole))] = rng.randrange(256)
        file.write_bytes(damaged)
        with suppress(InputError):
            read += bool(read_bag(file).history.outcomes)
    assert read


def test_a_damaged_chunk_costs_only_itself(tmp_path, messages, history):
    file = write_with_mcap(tmp_path / "theirs.mcap", messages, compression="NONE")
    damaged, warnings = bytearray(file.read_bytes()), []
    damaged[damaged.index(messages[11][3]) + 8] ^= 1
    file.write_bytes(damaged)
    outcomes = read_bag(file, warnings.append).history.outcomes
    assert {history.outcomes[0], history.outcomes[-1]} < set(outcomes) < set(history.outcomes)
    assert warnings == [f"{file}: passed over damaged parts (1)"]


def test_a_database_cut_short(tmp_path, messages, make_history, write_foreign):
    long, (plan, outcome, *_) = make_history(200), messages
    rows = [plan, *((*outcome[:3], serialize(encode.outcome(types, o))) for o in long.outcomes)]
    file = write_foreign(tmp_path / "theirs", rows, "sqlite3") / "theirs.db3"
    file.write_bytes(file.read_bytes()[: file.stat().st_size * 3 // 4])
    warnings = []
    outcomes = read_bag(file, warnings.append).history.outcomes
    assert 200 < len(outcomes) < 600
    assert outcomes == long.outcomes[: len(outcomes)]
    assert "cut short" in warnings[0]


def test_a_killed_database_with_a_log(tmp_path, messages, write_foreign, history, records):
    live = write_foreign(tmp_path / "live", messages[:5], "sqlite3")
    with closing(sqlite3.connect(live / "live.db3")) as database:
        database.execute("PRAGMA journal_mode = WAL")
        ids = dict(database.execute("SELECT name, id FROM topics"))
        rows = [(ids[topic], time, data) for topic, _, time, data in messages[5:]]
        database.executemany("INSERT INTO messages(topic_id, timestamp, data) VALUES(?,?,?)", rows)
        database.commit()
        killed = shutil.copytree(live, tmp_path / "killed #1?", ignore=lambda *_: ["metadata.yaml"])
    before = contents(killed)
    assert records(read_bag(killed).history) == records(history)
    assert contents(killed) == before


def test_splits_with_stale_metadata(tmp_path, messages, write_foreign, history, records):
    bag = write_foreign(tmp_path / "split", messages[:1])
    for number, message in enumerate(messages):
        part = write_foreign(tmp_path / f"split_{number}", [message])
        (part / f"split_{number}.mcap").rename(bag / f"split_{number}.mcap")
    (bag / "split.mcap").unlink()
    (bag / "split_99.mcap").touch()
    warnings = []
    assert records(read_bag(bag, warnings.append).history) == records(history)
    assert [w.removeprefix(f"{bag}/") for w in warnings] == [
        "split.mcap: is missing; using the rest of the bag",
        "split_99.mcap: is empty",
    ]


def test_repeats_and_disorder(tmp_path, messages, write_foreign, history, records):
    shuffled = random.Random(2).sample(messages * 2, k=2 * len(messages))
    rows = [(topic, type, i, data) for i, (topic, type, _, data) in enumerate(shuffled)]
    rows.append(("/outcomes", messages[1][1], 99, messages[1][3][:20]))
    warnings = []
    recording = read_bag(write_foreign(tmp_path / "theirs", rows), warnings.append)
    assert records(recording.history) == records(history)
    assert len(warnings) == 1
    assert "bad messages (1), the first on outcomes" in warnings[0]


def test_two_fleets_are_told_apart(tmp_path, messages, write_foreign, history):
    bag = write_foreign(tmp_path / "two", under("/a", messages) + under("/a/b", messages[:5]))
    with pytest.raises(InputError, match="holds the fleets /a, /a/b; pick one"):
        read_bag(bag)
    with pytest.raises(InputError, match="no fleet under /c, only /a, /a/b"):
        read_bag(bag, namespace="c")
    assert read_bag(bag, namespace="a").history.outcomes == history.outcomes
    assert read_bag(bag, namespace="/a/b/").history.outcomes == history.outcomes[:3]


def test_two_missions_are_not_mixed(tmp_path, messages, write_foreign, history):
    topic, type, _, data = messages[0]
    again = (topic, type, 2**62, serialize(replace(deserialize(PLAN, data), planner=2)))
    warnings = []
    told = read_bag(write_foreign(tmp_path / "two", [*messages, again]), warnings.append).history
    assert (told.plans, told.outcomes) == (history.plans[:1], ())
    assert "another mission" in warnings[0]


def test_a_run_folder_stands_for_its_bag(bag, history):
    assert read_bag(bag.parent).history.outcomes == history.outcomes


def test_what_is_no_bag_of_ours_is_refused(tmp_path, bag, write_foreign):
    (tmp_path / "empty").mkdir()
    (tmp_path / "notes.txt").write_text("hello")
    (tmp_path / "old.bag").write_text("#ROSBAG V2.0\n")
    write_foreign(tmp_path / "chat", FOREIGN)
    described = bag / "metadata.yaml"
    described.write_text(described.read_text().replace("format: '1'", "format: '2'"))
    for name, reason in {
        "absent": "cannot read: No such file",
        "empty": "is not a bag",
        "notes.txt": "is not a bag",
        "old.bag": "is a ROS 1 bag",
        "chat": "holds no swarmsplit mission",
        "bag": "has format 2",
    }.items():
        with pytest.raises(InputError, match=f"{name}.*{reason}"):
            read_bag(tmp_path / name)
