"""Fixtures for tests that run real ROS processes."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from importlib.util import find_spec

import psutil
import pytest

from swarmsplit.bringup.domain import loopback_environment, private_domain
from swarmsplit.ros.startup import clear_empty_ports

# Started in a shell's background, pytest ignores Ctrl-C, and so would every process under test.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_itemcollected(item):
    if item.nodeid.startswith("test/test_docs.py::test_the_examples_run"):
        item.add_marker(pytest.mark.slow)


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
    from swarmsplit.bringup.processes import Process

    def node(executable, namespace="/", *, prefix=(), env=None, **parameters):
        plain = {k: str(v) if hasattr(v, "__fspath__") else v for k, v in parameters.items()}
        arguments = Process(executable, executable, plain).parameter_arguments()
        command = [sys.executable, "-m", "swarmsplit.ros", executable, "--ros-args"]
        return start(*prefix, *command, "-r", f"__ns:={namespace}", *arguments, env=env)

    return node


@pytest.fixture
def until(tmp_path):
    """Wait for ``condition()`` to be true and return its value. Fail early if a process crashed."""

    def until(condition, seconds=90.0):
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, f"still waiting after {seconds} s"
            logs = tmp_path.glob("process_*.log")
            assert not any(b"Traceback" in log.read_bytes() for log in logs), "a process crashed"
            time.sleep(0.02)
        return value

    return until


@pytest.fixture
def write_mission(tmp_path):
    """Write a mission of brief explorations on small floors. A task needs only its name."""

    def write(tasks, file="mission.json", **keys):
        usual = {
            "curve": {"type": "jury", "p": 0.7},
            "world": {"pattern": "checkerboard", "fill": 0.6, "size": [16, 16]},
        }
        model = {"explore_min": 30, "explore_max": 60, "vote_interval": 20, "timeout": 3000}
        mission = {
            **keys,
            "model": model | keys.get("model", {}),
            "tasks": [{k: v for k, v in (usual | task).items() if v is not None} for task in tasks],
        }
        (tmp_path / file).write_text(json.dumps(mission))
        return tmp_path / file

    return write


@pytest.fixture
def lines():
    """Read the whole lines of a JSON Lines file that may not exist yet."""

    def lines(path):
        text = path.read_text() if path.exists() else ""
        return [json.loads(line) for line in text.split("\n")[:-1]]

    return lines


class Peer:
    """A real node in the test's own process, as a user's program would be."""

    def __init__(self, node):
        self.node = node

    def collect(self, kind, topic, *, latched=True):
        """Return a list that fills with the topic's messages."""
        messages = []
        self.node.create_subscription(kind, topic, messages.append, self.qos(latched, latched))
        return messages

    def publisher(self, kind, topic, *, latched=True, reliable=True):
        return self.node.create_publisher(kind, topic, self.qos(latched, reliable))

    def call(self, kind, service, **fields):
        client = self.node.create_client(kind, service)
        assert client.wait_for_service(60)
        deadline = time.monotonic() + 60
        future = client.call_async(kind.Request(**fields))
        while not future.done():
            assert time.monotonic() < deadline, f"no answer from {service}"
            time.sleep(0.01)
        return future.result()

    @staticmethod
    def qos(latched, reliable):
        from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

        return QoSProfile(
            depth=1000,
            durability=DurabilityPolicy.TRANSIENT_LOCAL if latched else DurabilityPolicy.VOLATILE,
            reliability=ReliabilityPolicy.RELIABLE if reliable else ReliabilityPolicy.BEST_EFFORT,
        )


@pytest.fixture
def peer(domain, ros_environment, monkeypatch):
    """A :class:`Peer` in the test's domain, spinning in a thread."""
    import rclpy
    from rclpy.executors import SingleThreadedExecutor

    from swarmsplit.ros.shutdown import stop_discovery

    for key in os.environ.keys() - ros_environment.keys():
        monkeypatch.delenv(key)
    for key in ("ROS_AUTOMATIC_DISCOVERY_RANGE", "ROS_LOG_DIR"):
        monkeypatch.setenv(key, ros_environment[key])
    clear_empty_ports()
    context = rclpy.Context()
    context.init(args=[], domain_id=domain)
    node = rclpy.create_node("peer", context=context)
    executor = SingleThreadedExecutor(context=context)
    executor.add_node(node)
    over = threading.Event()

    def spin():
        while not over.is_set():
            executor.spin_once(timeout_sec=0.05)

    thread = threading.Thread(target=spin, daemon=True)
    thread.start()
    yield Peer(node)
    over.set()
    thread.join(30)
    executor.shutdown()
    stop_discovery(node)
    node.destroy_node()
    context.try_shutdown()
