"""What release 0.1.0 (commit 40689a6) wrote and offered. Never edit the files in ``v1``.

| In v1 | Is |
|---|---|
| mission.yaml, yard.yaml | A mission and a world, in version 1 of their formats. |
| run/ | What its `swarmsplit run mission.yaml` wrote, with the bag but without report.html. |
| resumed.jsonl | Its outcomes after `--resume --rounds 3`. |
| follower.py | Its example of a robot with software of its own. |
| *.json | What it gave for the question that the test of that name asks. |
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

V1 = Path(__file__).parent / "v1"


@pytest.fixture
def v1(tmp_path):
    """A copy of the stored files."""
    return shutil.copytree(V1, tmp_path / "v1")


@pytest.fixture
def swarmsplit(v1, ros_environment):
    """Run the command among those files, and return what it prints."""

    def swarmsplit(*words):
        command = [sys.executable, "-m", "swarmsplit", *map(str, words)]
        options = {"cwd": v1, "env": ros_environment, "capture_output": True, "text": True}
        done = subprocess.run(command, timeout=600, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return swarmsplit


@pytest.fixture
def lost_since_release():
    """Return the facts in ``v1/NAME.json`` that are not among those ``found`` today."""

    def lost_since_release(name, found):
        released = json.loads((V1 / f"{name}.json").read_text(encoding="utf-8"))
        assert released
        return sorted(set(released) - set(found))

    return lost_since_release
