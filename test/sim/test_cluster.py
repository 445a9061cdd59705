"""Real ``dask scheduler`` and ``dask worker`` processes, on loopback."""

import json
import socket
import subprocess
import sys

import pytest

from swarmsplit import simulate
from swarmsplit.errors import InputError, RunError
from swarmsplit.sim.checkpoint import Checkpoint
from swarmsplit.sim.runner import run_sweep
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.vote.world import World

pytestmark = pytest.mark.slow

pytest.importorskip("numba")
cluster = pytest.importorskip("swarmsplit.sim.cluster")

SWEEP = Sweep(World(), "decentralized", range(1, 21), 300)
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def dask(tmp_path):
    started = []

    def dask(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        with (tmp_path / f"dask_{len(started)}.log").open("wb") as log:
            started.append(subprocess.Popen(command, stdout=log, stderr=log, cwd=tmp_path))
        return started[-1]

    yield dask
    for process in started:
        process.kill()
        process.wait(30)


@pytest.fixture
def scheduler(dask, tmp_path, until):
    file = tmp_path / "scheduler.json"
    process = dask("scheduler", "--port", "0", "--scheduler-file", str(file))
    until(lambda: file.exists() and file.read_text().endswith("}"))
    process.address = json.loads(file.read_text())["address"]
    return process


def test_a_sweep_outlives_a_worker_and_resumes_after_its_scheduler(
    dask, scheduler, tmp_path, monkeypatch
):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 3)
    expected = run_sweep(SWEEP).tallies
    options = ("--nthreads", "1", "--no-nanny", "--local-directory", str(tmp_path))
    workers = [dask("worker", scheduler.address, *options) for _ in range(2)]
    with cluster.Client(scheduler.address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)

    def kill_at_size_five(process):
        return lambda robots, trials: robots == 5 and trials and process.kill()

    result = run_sweep(SWEEP, scheduler=scheduler.address, progress=kill_at_size_five(workers[0]))
    assert workers[0].poll() is not None
    assert result.tallies == expected

    checkpoint, progress = Checkpoint(SWEEP, pytest.fail), kill_at_size_five(scheduler)
    with pytest.raises(RunError, match="lost the Dask scheduler"):
        run_sweep(SWEEP, scheduler=scheduler.address, checkpoint=checkpoint, progress=progress)
    assert checkpoint.load().trials >= 4 * 300
    assert run_sweep(SWEEP, checkpoint=checkpoint).tallies == expected


def test_the_wait_for_workers_is_bounded(scheduler, monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 0.5)
    notes = []
    with pytest.raises(RunError, match="start some with `dask worker`"):
        run_sweep(SWEEP, scheduler=scheduler.address, notify=notes.append)
    assert "waiting" in notes[0]


def test_an_address_without_a_scheduler_is_reported(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(RunError, match="no Dask scheduler answers"):
            run_sweep(SWEEP, scheduler=f"127.0.0.1:{ours.getsockname()[1]}")


@pytest.mark.parametrize("address", ["", "127.0.0.1", "tcp://127.0.0.1:port", "nfs://127.0.0.1:1"])
def test_a_malformed_address_is_refused(address):
    with pytest.raises(InputError, match="tcp://HOST:PORT"):
        run_sweep(SWEEP, scheduler=address)


def test_a_worker_with_other_code_refuses_the_work():
    with pytest.raises(RunError, match="another version"):
        cluster._tally("0" * 16, SWEEP, 1, range(1))


def test_a_site_gives_the_same_result_on_a_cluster(dask, scheduler):
    dask("worker", scheduler.address, "--nthreads", "1", "--no-nanny")
    asked = {"task": "picking", "sizes": [2, 9], "duration": 600}
    there, here = (simulate("depot", scheduler=each, **asked) for each in (scheduler.address, None))
    assert there.to_dict()["sizes"] == here.to_dict()["sizes"]
