"""Fixtures for tests that run real ROS processes."""

import subprocess
import sys
import time
from contextlib import suppress
from importlib.util import find_spec

import psutil
import pytest

from swarmsplit.ros.domain import loopback_environment, private_domain


@pytest.fixture
def domain():
    """A ROS domain that this test has to itself. The test skips without ROS."""
    if find_spec("rclpy") is None or find_spec("pybullet") is None:
        pytest.skip("needs rclpy and PyBullet: install the ros extra")
    with private_domain() as number:
        yield number


@pytest.fixture
def ros_environment(domain, tmp_path):
    """The environment of a process that stays on loopback, in the test's domain."""
    return {**loopback_environment(domain), "ROS_LOG_DIR": str(tmp_path / "ros_log")}


class Started(subprocess.Popen):
    """A process whose output goes to a file."""

    def __init__(self, command, log, **options):
        self.log = log
        with log.open("wb") as file:
            super().__init__(
                list(map(str, command)),
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=file,
                **options,
            )

    def output(self):
        return self.log.read_text(errors="replace")

    def descendants(self):
        try:
            return psutil.Process(self.pid).children(recursive=True)
        except psutil.NoSuchProcess:
            return []


@pytest.fixture
def start(ros_environment, tmp_path):
    """Start a command in the test's domain. It and its children are killed when the test ends."""
    started = []

    def start(*command, env=None, **options):
        log = tmp_path / f"process_{len(started)}.log"
        started.append(Started(command, log, env={**ros_environment, **(env or {})}, **options))
        return started[-1]

    yield start
    for process in started:
        if process.poll() is None:
            for victim in (*process.descendants(), process):
                with suppress(psutil.NoSuchProcess):
                    victim.kill()
        process.wait(30)
        print(f"--- {' '.join(process.args)}\n{process.output()[-3000:]}")


@pytest.fixture
def node(start):
    """Start one of our executables with these parameters."""
    from swarmsplit.ros.bringup import Process

    def node(executable, namespace="/", *, prefix=(), env=None, **parameters):
        plain = {k: str(v) if hasattr(v, "__fspath__") else v for k, v in parameters.items()}
        arguments = Process(executable, executable, plain).parameter_arguments()
        command = [sys.executable, "-m", "swarmsplit.ros", executable, "--ros-args"]
        return start(*prefix, *command, "-r", f"__ns:={namespace}", *arguments, env=env)

    return node


@pytest.fixture
def until():
    """Wait for ``condition()`` to be true and return its value, or fail the test."""

    def until(condition, seconds=90.0):
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, f"still waiting after {seconds} s"
            time.sleep(0.02)
        return value

    return until
