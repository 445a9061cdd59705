import resource
import shutil
from contextlib import closing, contextmanager

import pytest
from rosbags.rosbag2 import Reader

from swarmsplit.bags.writer import BagWriter, stream_of
from swarmsplit.errors import InputError, RunError
from swarmsplit.files import durable
from swarmsplit.messages.topics import OUTCOMES, PLAN

PLANS, RESULTS = stream_of(PLAN, "/plan"), stream_of(OUTCOMES, "/outcomes")


def stored(bag):
    """Read with rosbags, which takes only whole files and true metadata."""
    with Reader(bag) as reader:
        found = [(time, bytes(data)) for _, time, data in reader.messages()]
        assert reader.message_count == sum(c.msgcount for c in reader.connections) == len(found)
    return found


@contextmanager
def files_limited_to(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def test_what_was_flushed_survives_any_crash(tmp_path):
    sizes = []
    with closing(BagWriter(tmp_path / "live")) as bag:
        for number in range(1, 4):
            bag.write(PLANS, number, b"plan")
            bag.flush()
            sizes.append((tmp_path / "live/bag_0.mcap").stat().st_size)
    whole = (tmp_path / "live/bag_0.mcap").read_bytes()
    for size in (0, 5, 30, *sizes, *(size + 20 for size in sizes), len(whole) - 3):
        killed = tmp_path / str(size)
        killed.mkdir()
        (killed / "bag_0.mcap").write_bytes(whole[:size])
        with closing(BagWriter(killed)) as bag:
            bag.write(RESULTS, 9, b"outcome")
        flushed = [(n, b"plan") for n, end in enumerate(sizes, 1) if end <= size]
        assert stored(killed) == [*flushed, (9, b"outcome")]
        assert not list(killed.glob(".*"))


def test_times_rise_though_the_clock_is_set_back(tmp_path):
    for time in (100, 50):
        with closing(BagWriter(tmp_path)) as bag:
            bag.write(PLANS, time, b"a")
            bag.write(PLANS, time - 10, b"b")
    assert [time for time, _ in stored(tmp_path)] == [100, 101, 102, 103]


def test_a_full_disk_is_an_error_and_the_rest_is_recovered(tmp_path):
    noise = bytes(pow(3, n, 65537) % 256 for n in range(20_000))
    with closing(BagWriter(tmp_path)) as bag:
        bag.write(PLANS, 1, b"plan")
        bag.flush()
        bag.write(PLANS, 2, noise)
        with files_limited_to(5000), pytest.raises(RunError, match=r"bag_0\.mcap: cannot write"):
            bag.flush()
    BagWriter(tmp_path).close()
    assert stored(tmp_path) == [(1, b"plan")]


def test_two_writers_do_not_share_a_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(durable, "_LOCK_SECONDS", 0.0)
    with closing(BagWriter(tmp_path)), pytest.raises(InputError, match="another recorder"):
        BagWriter(tmp_path)


@pytest.mark.parametrize("storage", ["mcap", "sqlite3"])
def test_the_bag_of_another_recorder_is_left_alone(tmp_path, write_foreign, storage):
    bag = write_foreign(tmp_path / "theirs", [("/scan", "std_msgs/msg/String", 1, b"x")], storage)
    copy = shutil.copytree(bag, tmp_path / "copy")
    with pytest.raises(InputError, match="was not recorded by swarmsplit"):
        BagWriter(bag)
    assert {p.name: p.read_bytes() for p in bag.iterdir()} == {
        p.name: p.read_bytes() for p in copy.iterdir()
    }
