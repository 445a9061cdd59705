import gc
import json
import shlex
import sys
from typing import NamedTuple

import pytest

from swarmsplit.cli.main import main
from swarmsplit.errors import exit_status


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Run a command line in this process, in `tmp_path`."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["swarmsplit", *shlex.split(line)])
        try:
            status = exit_status(main)
        except SystemExit as end:
            status = end.code
        gc.unfreeze()
        return Done(status, *capsys.readouterr())

    return run
