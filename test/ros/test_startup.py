"""Only a port file that stays empty is removed."""

import os
import threading

from swarmsplit.ros.startup import clear_empty_ports


def test_a_port_that_was_never_sized_goes_and_all_else_stays(tmp_path):
    old = {"fastdds_port7002": "", "fastdds_port7003": "x", "fastdds_port7003_el": "", "notes": ""}
    for name, content in old.items():
        (tmp_path / name).write_text(content)
        os.utime(tmp_path / name, (0, 0))
    being_made = tmp_path / "fastrtps_port7004"
    being_made.touch()
    threading.Timer(0.1, being_made.write_text, ["x"]).start()

    clear_empty_ports(tmp_path)

    left = {path.name for path in tmp_path.iterdir()}
    assert left == {"fastdds_port7003", "fastdds_port7003_el", "notes", being_made.name}
