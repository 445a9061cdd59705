"""A headless Chromium, driven over its DevTools pipe, and records to make reports of."""

import csv
import json
import os
import select
import shutil
import signal
import subprocess
import time
from contextlib import closing, suppress
from itertools import count

import pytest

from swarmsplit.curves import USL, Jury, Table
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.records import as_json, journal
from swarmsplit.records.rounds import Estimate, History, Outcome, Plan, Refit, Team
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import Opinion

FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--hide-scrollbars"),
    *("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--remote-debugging-pipe"),
]


class Browser:
    def __init__(self, executable, profile):
        flags = [*FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
        # Chromium reads commands from descriptor 3, and answers on 4.
        self.process = subprocess.Popen(
            [
                "sh",
                "-c",
                'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1',
                "sh",
                executable,
                *flags,
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
        )
        self.events, self.unread, self.calls, self.session = [], b"", 0, {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def call(self, method, **params):
        self.calls += 1
        command = {"id": self.calls, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(command).encode() + b"\0")
        while (message := self.receive()).get("id") != self.calls:
            pass
        assert "error" not in message, message
        return message["result"]

    def receive(self):
        while b"\0" not in self.unread:
            assert select.select([self.process.stdout], [], [], 90)[0], "Chromium is silent"
            data = self.process.stdout.read(1 << 20)
            assert data, "Chromium has ended"
            self.unread += data
        text, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(text))
        return self.events[-1]

    def seen(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    def open(self, page, width=1280):
        size = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **size)
        self.load("about:blank")  # A live page from an earlier test would go on making requests.
        self.load(getattr(page, "as_uri", lambda: page)())

    def load(self, url):
        self.events.clear()
        assert "errorText" not in self.call("Page.navigate", url=url)
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def ask(self, script):
        answer = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def texts(self, selector):
        """Return the text of the visible elements that match."""
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return self.ask(f"{found}.filter(e => e.getClientRects().length).map(e => e.textContent)")

    def wait_for(self, script):
        deadline = time.monotonic() + 60
        while not self.ask(script):
            assert time.monotonic() < deadline, script
            time.sleep(0.02)

    def press(self, *keys):
        for key in keys:
            for kind in ("keyDown", "keyUp"):
                self.call("Input.dispatchKeyEvent", type=kind, key=key)

    def complaints(self):
        """Return the page's errors, and its requests for anything but itself."""
        requests = [event["request"]["url"] for event in self.seen("Network.requestWillBeSent")]
        others = [url for url in requests[1:] if not url.startswith("data:")]
        errors = [log for log in self.seen("Log.entryAdded") if log["entry"]["level"] == "error"]
        return [*others, *self.seen("Runtime.exceptionThrown"), *errors]

    def close(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate(timeout=30)


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    names = ("chromium", "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)), None)
    if executable is None:
        pytest.skip("needs Chromium on PATH")
    browser = Browser(executable, tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


class Records:
    """Makes up histories, and stores them as a run or a recorder would."""

    def __init__(self, folder):
        self.paths = (folder / f"run_{number}" for number in count())

    @staticmethod
    def team(task, size, **more):
        robots = tuple(f"{task.name} {seat}" for seat in range(size))
        return Team(task, robots, float(task.curve.performance(size)), tokens=(0,) * size, **more)

    @staticmethod
    def vote(round, team, decision=Opinion.WHITE, truth=Opinion.WHITE, steps=100):
        robots = tuple(robot for robot in team.robots if robot not in team.lost)
        firsts = tuple(Opinion.BLACK if i % 3 == 1 else Opinion.WHITE for i in range(len(robots)))
        about = round, team.task.name, len(robots), decision, truth, steps, not decision
        return Outcome(*about, robots, firsts, (80,) * len(robots))

    @staticmethod
    def history(plans, outcomes, closed=None):
        def estimate(task):
            sizes = tuple(range(1, (task.curve.max_robots or 12) + 1))
            values = [float(task.curve.performance(n)) for n in sizes]
            low, high = (tuple(factor * value for value in values) for factor in (0.8, 1.03))
            return Estimate(task.name, task.curve, task.curve, sizes, low, high)

        refits = [Refit(p.round, tuple(estimate(t.task) for t in p.teams)) for p in plans[:closed]]
        return History(tuple(plans), tuple(outcomes), tuple(refits))

    def plain(self, names=("north", "south"), rounds=2, size=3):
        """Teams that choose black, wrongly, in every fourth round, and else white."""
        teams = tuple(self.team(Task(name, Jury(0.6)), size) for name in names)
        plans = [Plan(n, teams, performance=0.4) for n in range(1, rounds + 1)]
        colours = Opinion.BLACK, *[Opinion.WHITE] * 3
        votes = [self.vote(p.round, team, colours[p.round % 4]) for p in plans for team in teams]
        return self.history(plans, votes)

    def eventful(self):
        """A real fleet's run in which much goes wrong, and whose third round is still open."""
        hall, yard = Task("hall", Jury(0.7)), Task("yard", USL(0.1, 0.01), controller="iterative")
        forage = Task("forage", USL(0.05, 0.0, k=2.5), controller="external")
        late = Task("late", Table([0.6, 0.7]), min_robots=2)
        teams = self.team(hall, 4, lost=("hall 3",)), self.team(yard, 3), self.team(forage, 2)
        later = self.team(hall, 3), self.team(forage, 4), self.team(late, 2)
        plans = [
            Plan(1, teams, idle=("spare",)),
            Plan(2, later[:2], unserved=(late,)),
            Plan(3, later),
        ]
        outcomes = [
            self.vote(1, teams[0], Opinion.BLACK, Opinion.NONE),
            self.vote(1, teams[1], Opinion.NONE, Opinion.NONE),
            Outcome(1, "forage", 2, performance=4.25),
            self.vote(2, later[0], Opinion.WHITE, Opinion.NONE),
            Outcome(2, "forage", 4, performance=12.5),
        ]
        return self.history(plans, outcomes, closed=2)

    def folder(self, history, rounds=None):
        mission = Mission(1, (Task("a", Jury(0.6)),), rounds=rounds or len(history.plans) or 1)
        path = RunFolder.create(next(self.paths), mission).path
        refits = [{**as_json.refit_entry(refit), "seconds": 1} for refit in history.refits]
        journal.append(path / "plans.jsonl", *map(as_json.plan_entry, history.plans))
        journal.append(path / "outcomes.jsonl", *map(as_json.outcome_entry, history.outcomes))
        journal.append(path / "curves.jsonl", *refits)
        return path

    def bag(self, history, messages=(), path=None):
        pytest.importorskip("rosbags")
        from swarmsplit.bags import codec, write_history
        from swarmsplit.bags.writer import BagWriter, stream_of
        from swarmsplit.messages import topics

        path = path or next(self.paths)
        write_history(path, history, RobotModel())
        streams = {
            "Floor": stream_of(topics.FLOORS, "/floors"),
            "ArenaState": stream_of(topics.ARENAS, "/arenas"),
            "Vote": stream_of(topics.VOTES, "/tasks/any/votes"),
        }
        with closing(BagWriter(path)) as bag:
            for message in messages:
                bag.write(streams[message.__msgtype__.split("/")[-1]], 0, codec.serialize(message))
        return path

    @property
    def types(self):
        pytest.importorskip("rosbags")
        from swarmsplit.bags.codec import types

        return types

    def floor(self, round, task, rows):
        """``rows`` are strings of "#" and ".", top row first, of tiles one metre wide."""
        tiles = [tile == "." for row in reversed(rows) for tile in row]
        size = {"width": len(rows[0]), "height": len(rows), "tile_size": 1.0}
        return self.types.Floor(round=round, task=task, tiles=tiles, truth=2, **size)

    def snapshot(self, round, task, step, robots):
        """``robots`` maps names to x, y and opinion."""
        x, y, opinions = map(list, zip(*robots.values(), strict=True))
        return self.types.ArenaState(
            **{"round": round, "task": task, "step": step, "time": step / 10},
            **{"robots": list(robots), "x": x, "y": y, "heading": [0] * len(x)},
            **{"opinions": opinions, "ranges": [], "body_radius": 0.0, "sensor_range": 0.45},
            radio_range=float("inf"),
        )

    def ballot(self, round, task, robot, step, opinion, place=None):
        x, y = place or (0, 0)
        return self.types.Vote(
            **{"planner": 1, "round": round, "task": task, "robot": robot, "sequence": 1},
            **{"step": step, "samples": 1, "has_pose": bool(place), "x": x, "y": y},
            ballot=self.types.Ballot(
                opinion=opinion, first_opinion=opinion, settled=False, numbers=[]
            ),
        )


@pytest.fixture
def records(tmp_path):
    return Records(tmp_path)


@pytest.fixture
def rows():
    def rows(path):
        with path.open(newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    return rows
