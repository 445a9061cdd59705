"""A long run is taken up from its end, and gives what reading all of it would."""

import json
from dataclasses import replace

import numpy as np
import pytest

from swarmsplit import USL, Jury
from swarmsplit.mission.mission import FOREVER, Mission, Task
from swarmsplit.nodes.monitor.monitor import Monitor
from swarmsplit.records import journal
from swarmsplit.records.rounds import Outcome, Plan, Team
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.tasks.vote.opinion import Opinion

TASKS = Task("vote", Jury(0.7)), Task("pick", USL(0.1, 0.01), controller="external")
MISSION = Mission(6, TASKS, rounds=FOREVER)


def play(monitor, rounds):
    teams = tuple(
        Team(task, (f"{task.name}1", f"{task.name}2"), 1.0, tokens=(0, 0)) for task in TASKS
    )
    for round in rounds:
        random = np.random.default_rng(round)
        monitor.follow(Plan(round, teams))
        firsts = tuple(Opinion(1 + int(random.random() < 0.8)) for _ in range(2))
        vote = Outcome(round, "vote", 2, firsts[0], Opinion.WHITE, robots=teams[0].robots)
        monitor.record(replace(vote, first_opinions=firsts, samples=(9, 9)))
        monitor.record(Outcome(round, "pick", 2, performance=random.uniform(1, 3)))
        monitor.close()
    return monitor.refit


def test_a_monitor_carries_on_from_its_saved_state_or_without(tmp_path):
    folder = RunFolder.create(tmp_path, MISSION)
    assert folder.mission() == MISSION and "forever" in folder.mission_file.read_text()
    play(Monitor(MISSION, folder), range(1, 53))
    whole = play(Monitor(MISSION), range(1, 55))
    saved = folder.monitor_state.read_text()
    folder.monitor_state.write_text(saved[:-99])
    assert play(Monitor(MISSION, folder), [53]).round == 53
    folder.monitor_state.write_text(saved)
    plans = tmp_path / "plans.jsonl"  # Without the early plans, only the saved state can serve.
    plans.write_text("".join(plans.read_text().splitlines(True)[49:]))
    assert play(Monitor(MISSION, folder), [54]) == whole


@pytest.mark.parametrize("end", [b"", b'{"round": 9001, "ver', b'{"round": 9001, "version": 1}'])
def test_a_long_journal_is_mended_and_read_from_any_round(tmp_path, end):
    path = tmp_path / "long.jsonl"
    journal.append(path, *({"round": 1 + n // 2, "text": "ü" * (n % 9)} for n in range(18_000)))
    path.write_bytes(path.read_bytes() + end)
    journal.mend(path)
    rounds = [json.loads(line)["round"] for line in path.read_text().split("\n")[:-1]]
    assert len(rounds) == 18_000 + end.endswith(b"}") and path.read_bytes().endswith(b"}\n")
    for first in (1, 77, 4500, 9000):
        found = journal.read(path, lambda r: r["round"], {path: journal.start_of(path, first)})
        wanted = [round for round in rounds if round >= first]
        assert found[-len(wanted) :] == wanted and len(found) < len(wanted) + 1000
