import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
import yaml
from rosbags.interfaces import QosDurability, QosReliability
from rosbags.rosbag2 import Reader

from swarmsplit.bags import read_bag, write_history
from swarmsplit.bags.codec import typestore
from swarmsplit.errors import InputError
from swarmsplit.messages.topics import RECORDED, type_name
from swarmsplit.tasks.vote.model import RobotModel


def test_a_history_comes_back_exactly(bag, history, records):
    warnings = []
    recording = read_bag(bag, warnings.append)
    assert records(recording.history) == records(history)
    assert recording.published.finished
    assert recording.published.model == RobotModel(timeout=123)
    assert warnings == []
    assert [path.name for path in bag.parent.iterdir()] == ["bag"]


def test_the_mcap_library_decodes_every_message(bag, history):
    decoder = pytest.importorskip("mcap_ros2.decoder")
    from mcap.reader import make_reader

    with (bag / "bag_0.mcap").open("rb") as file:
        reader = make_reader(file, validate_crcs=True, decoder_factories=[decoder.DecoderFactory()])
        decoded = [(c.topic, message) for _, c, _, message in reader.iter_decoded_messages()]
    one_round = ["/plan", *["/outcomes"] * 3, "/curves"]
    assert [topic for topic, _ in decoded] == [*one_round * 4, "/plan"]
    outcomes = [(m.round, m.task, m.decision) for topic, m in decoded if topic == "/outcomes"]
    assert outcomes == [(o.round, o.task, o.decision) for o in history.outcomes]


def test_the_metadata_is_version_8_with_definitions_and_qos(bag):
    described = yaml.safe_load((bag / "metadata.yaml").read_text())["rosbag2_bagfile_information"]
    assert (described["version"], described["storage_identifier"]) == (8, "mcap")
    assert described["custom_data"]["swarmsplit_format"] == "1"
    with Reader(bag) as reader:
        assert reader.message_count == len(list(reader.messages())) == 21
        for connection in reader.connections:
            (qos,) = connection.ext.offered_qos_profiles
            assert qos.durability is QosDurability.TRANSIENT_LOCAL
            assert qos.reliability is QosReliability.RELIABLE
            assert "uint32 round" in connection.msgdef.data


@pytest.mark.parametrize("name", sorted({type_name(topic) for topic in RECORDED}))
def test_type_hashes_are_those_that_ros_computed(name):
    described = Path(sys.prefix, "share", f"{name}.json")
    if not described.exists():
        pytest.skip(f"{name} is not installed here")
    hashes = json.loads(described.read_text())["type_hashes"]
    (expected,) = (entry["hash_string"] for entry in hashes if entry["type_name"] == name)
    assert typestore().hash_rihs01(name) == expected


def test_a_resumed_run_adds_only_what_is_new(bag, make_history, records):
    before, longer = (bag / "bag_0.mcap").read_bytes(), make_history(6)
    for _ in range(2):
        write_history(bag, longer, RobotModel())
    assert (bag / "bag_0.mcap").read_bytes() == before
    assert sorted(path.name for path in bag.glob("*.mcap")) == ["bag_0.mcap", "bag_1.mcap"]
    assert records(read_bag(bag).history) == records(longer)
    with Reader(bag) as reader:
        times = [time for _, time, _ in reader.messages()]
    assert len(times) == 6 * 5 + 2
    assert times == sorted(times)


def test_a_gap_is_filled(tmp_path, history, records):
    holed = replace(history, plans=history.plans[::2], outcomes=history.outcomes[:2])
    write_history(tmp_path / "bag", holed, RobotModel(), finished=False)
    assert not read_bag(tmp_path / "bag").published.finished
    write_history(tmp_path / "bag", history, RobotModel())
    assert records(read_bag(tmp_path / "bag").history) == records(history)


def test_a_failure_leaves_no_half_bag(tmp_path, history):
    broken = replace(history, refits=(*history.refits[:3], replace(history.refits[3], estimates=0)))
    with pytest.raises(TypeError):
        write_history(tmp_path / "bag", broken, RobotModel())
    assert list(tmp_path.iterdir()) == []


def test_a_file_in_the_way_is_left_alone(tmp_path, history):
    (tmp_path / "bag").write_text("mine")
    with pytest.raises(InputError, match="cannot make this folder"):
        write_history(tmp_path / "bag", history, RobotModel())
    assert (tmp_path / "bag").read_text() == "mine"


def test_bags_need_no_ros(bag):
    code = (
        "import sys; from swarmsplit.bags import read_bag; read_bag(sys.argv[1]);"
        "print({'rclpy', 'swarmsplit_interfaces'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", code, bag], text=True, timeout=120)
    assert printed == "set()\n"
