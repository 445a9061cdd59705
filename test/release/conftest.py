"""What each release wrote and offered. Never edit the files in ``v1``, ``v2`` and so on.

v1 is from commit 40689a6. v2 is from 6821ff4, and its fleet has types.

| In each | Is |
|---|---|
| mission.yaml | A mission, with the world and any rule.py that it needs beside it. |
| run/ | What its `swarmsplit run mission.yaml` wrote, with the bag but without report.html. |
| resumed.jsonl | Its outcomes after `--resume --rounds 3`. |
| follower.py | A robot with software of its own. |
| *.json | What it gave for the question that the test of that name asks. |

| Since v2 | Is |
|---|---|
| rule.py, rule.csv | Rules of a user's own, and what `simulate` measured for them. |
| program.py | A user's program, which calls each public function. |
| depot.yaml, zones.csv | A mission and a table to plan with. |
| earlier_*.json | What its `plan --json` printed for smaller fleets, to be read by `--from`. |
| fleet.yaml, fleet_run/ | A real fleet's mission, and what `fleet start` wrote for followers. |

To add a release, make its folder and run these tests on its code with ``RECORD_RELEASE=v3``. That
writes the answers that the folder lacks.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

RELEASES = sorted(Path(__file__).parent.glob("v[0-9]*"))


def pytest_generate_tests(metafunc):
    """A test that takes ``release`` runs for each that has the files in its ``needs`` mark."""
    if "release" in metafunc.fixturenames:
        files = [name for mark in metafunc.definition.iter_markers("needs") for name in mark.args]
        names = [old.name for old in RELEASES if all((old / name).exists() for name in files)]
        assert names, f"no release has {files}"
        metafunc.parametrize("release", names, indirect=True)


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(*files): only for the releases that have these")


@pytest.fixture
def releases(tmp_path, monkeypatch):
    """Work in a folder that has a copy of each release's files."""
    for stored in RELEASES:
        shutil.copytree(stored, tmp_path / stored.name)
    monkeypatch.chdir(tmp_path)
    return [tmp_path / stored.name for stored in RELEASES]


@pytest.fixture
def release(request, releases, tmp_path, monkeypatch):
    """Work in the copy of one release's files."""
    monkeypatch.chdir(tmp_path / request.param)
    return tmp_path / request.param


@pytest.fixture
def swarmsplit(ros_environment):
    """Run the command, and return what it prints."""

    def swarmsplit(*words):
        command = [sys.executable, "-m", "swarmsplit", *map(str, words)]
        options = {"env": ros_environment, "capture_output": True, "text": True}
        done = subprocess.run(command, timeout=600, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return swarmsplit


@pytest.fixture
def released():
    """Return the facts in the ``NAME.json`` of one ``release``, or else of any."""

    def released(name, release=None):
        folders = [stored for stored in RELEASES if release is None or stored.name == release.name]
        paths = [path for stored in folders for path in stored.glob(f"{name}.json")]
        facts = {fact for path in paths for fact in json.loads(path.read_text(encoding="utf-8"))}
        assert facts
        return facts

    return released


@pytest.fixture
def lost_since_release(released):
    """Return the released facts of this ``name`` that are not among those ``found`` today."""

    def lost_since_release(name, found, release=None):
        found = set(found)
        if new := os.environ.get("RECORD_RELEASE"):
            path = Path(__file__).with_name(new) / f"{name}.json"
            if not path.exists() and (release is None or release.name == new):
                path.write_text(json.dumps(sorted(found), indent=0) + "\n", encoding="utf-8")
        return sorted(released(name, release) - found)

    return lost_since_release
