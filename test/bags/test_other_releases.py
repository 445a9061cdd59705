"""A bag is read by the message definitions inside it, which may have fewer or more fields."""

import pytest
from rosbags.rosbag2 import Reader, StoragePlugin, Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from swarmsplit.bags import read_bag, write_history
from swarmsplit.bags.codec import deserialize, typestore
from swarmsplit.bags.fleet import open_fleet
from swarmsplit.bags.playlist import Playlist
from swarmsplit.files.paths import shipped
from swarmsplit.messages.topics import HISTORY, PLAN
from swarmsplit.tasks.vote.model import RobotModel

PACKAGE = "swarmsplit_interfaces/msg"


def other_release(change):
    """Return a type store whose Team, which lies in the middle of a Plan, has been changed."""
    store, types = get_typestore(Stores.EMPTY), {}
    for path in shipped(f"src/{PACKAGE}").glob("*.msg"):
        text = path.read_text(encoding="utf-8")
        types |= get_types_from_msg(
            change(text) if path.stem == "Team" else text, f"{PACKAGE}/{path.stem}"
        )
    store.register(types)
    return store


def rebuilt(value, store):
    if isinstance(value, list):
        return [rebuilt(item, store) for item in value]
    if not hasattr(value, "__msgtype__"):
        return value
    names = [name for name, _ in store.fielddefs[value.__msgtype__][1]]
    fields = {name: rebuilt(getattr(value, name, "later"), store) for name in names}
    return store.types[value.__msgtype__](**fields)


def record(path, messages, store, storage):
    with Writer(path, version=9, storage_plugin=storage) as writer:
        kinds = {topic: kind for topic, kind, _, _ in messages}
        topics = {t: writer.add_connection(t, kind, typestore=store) for t, kind in kinds.items()}
        for topic, kind, time, data in messages:
            message = rebuilt(typestore().deserialize_cdr(data, kind), store)
            writer.write(topics[topic], time, store.serialize_cdr(message, kind))
    return path


RELEASES = {
    "earlier": lambda text: text[: text.index("uint32 edition")],
    "later": lambda text: f"{text}string remark\n",
}


@pytest.mark.parametrize("storage", StoragePlugin, ids=lambda storage: storage.name)
@pytest.mark.parametrize("release", RELEASES)
def test_it_is_read_and_replayed(release, storage, messages, history, records, tmp_path):
    bag = record(tmp_path / "other", messages, other_release(RELEASES[release]), storage)
    warnings = []
    assert records(read_bag(bag, warnings.append).history) == records(history)
    assert warnings == []
    played = Playlist(open_fleet(bag, None, HISTORY, warnings.append), 0)
    plans = [deserialize(PLAN, m.data) for _, m in played if m.address.topic is PLAN]
    assert [len(plan.teams) for plan in plans] == [3, 3, 3, 3, 0]


def test_an_earlier_releases_open_file_is_mended_and_added_to(
    messages, make_history, records, tmp_path
):
    store = other_release(RELEASES["earlier"])
    bag = record(tmp_path / "other", messages, store, StoragePlugin.MCAP)
    (file,) = bag.glob("*.mcap")
    file.write_bytes(file.read_bytes()[:-20])
    write_history(bag, make_history(6), RobotModel())
    assert records(read_bag(bag).history) == records(make_history(6))
    with Reader(file) as reader:  # The mended file now decodes by today's definitions.
        plans = [deserialize(PLAN, d) for c, _, d in reader.messages() if c.topic == "/plan"]
    assert {plan.round for plan in plans} == {1, 2, 3, 4}
