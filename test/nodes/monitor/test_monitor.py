"""The monitor's books and the run folder, without ROS."""

import codecs
import json
from dataclasses import replace

import pytest

from swarmsplit import InputError, Jury
from swarmsplit.mission.mission import Mission, Task
from swarmsplit.nodes.monitor.monitor import Monitor
from swarmsplit.nodes.monitor.pending import PendingOutcomes
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.rounds import Outcome, Plan, Team
from swarmsplit.records.run_folder import RunFolder
from swarmsplit.tasks.vote.opinion import Opinion

NONE, BLACK, WHITE = Opinion
MISSION = Mission(2, (Task("a", Jury(0.6)), Task("Süd 2", Jury(0.7))), rounds=3)
A, B = (task.name for task in MISSION.tasks)


def plan(round):
    return Plan(round, tuple(Team(task, (f"of {task.name}",), 0.6) for task in MISSION.tasks))


def outcome(round, task):
    colour = BLACK if round == 2 else WHITE
    return Outcome(round, task, 1, colour, WHITE, 50, False, (f"of {task}",), (colour,), (9,))


def play(monitor, stop_after=None):
    """Run the mission on ``monitor`` from wherever it stands, for at most so many writes."""
    writes = 0
    for round in range(monitor.refit.round + 1, 4):
        monitor.follow(plan(round))
        for team in [*monitor.awaited(round), None]:
            if (writes := writes + 1) == stop_after:
                return
            monitor.record(outcome(round, team.task.name)) if team else monitor.close()


@pytest.mark.parametrize("crash", range(1, 10))
def test_a_restart_at_any_point_loses_nothing_and_counts_nothing_twice(crash, tmp_path):
    whole, folder = Monitor(MISSION), RunFolder.create(tmp_path, MISSION)
    play(whole)
    play(Monitor(MISSION, folder), stop_after=crash)
    with (tmp_path / "outcomes.jsonl").open("a") as file:
        file.write('{"round": ')

    with folder.recording():
        play(Monitor(MISSION, folder))

    history = folder.history()
    assert history.plans == (plan(1), plan(2), plan(3))
    assert list(history.outcomes) == [outcome(r, task) for r in (1, 2, 3) for task in (A, B)]
    assert history.refits[-1] == whole.refit


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"round": 2}, Reason.OTHER_ROUND),
        ({"task": "c"}, Reason.UNKNOWN),
        ({"robots": ("stranger",)}, Reason.UNKNOWN),
        ({"task": B, "robots": (f"of {B}",)}, Reason.REPEATED),
        ({"team_size": 2}, Reason.IMPOSSIBLE),
        ({"first_opinions": ()}, Reason.IMPOSSIBLE),
        ({"decision": NONE}, Reason.IMPOSSIBLE),
        ({"performance": 1.0}, Reason.IMPOSSIBLE),
    ],
)
def test_an_outcome_that_cannot_be_is_dropped(change, reason):
    monitor = Monitor(MISSION)
    monitor.follow(plan(1))
    monitor.record(outcome(1, B))
    with pytest.raises(Dropped) as dropped:
        monitor.record(replace(outcome(1, A), **change))
    assert dropped.value.reason is reason and monitor.close() is None


def test_outcomes_wait_for_their_plan_and_their_turn():
    monitor, dropped = Monitor(MISSION), []
    pending = PendingOutcomes(monitor, in_order=True, drop=dropped.append)
    for early in (outcome(1, B), outcome(1, B), outcome(9, A)):
        pending.put(early, now=0)
    assert list(pending.due(now=1)) == []
    monitor.follow(plan(1))
    assert list(pending.due(now=2)) == []
    pending.put(outcome(1, A), now=3)
    assert list(pending.due(now=99)) == [outcome(1, A), outcome(1, B)]
    assert [d.reason for d in dropped] == [Reason.REPEATED, Reason.OTHER_ROUND]


def test_a_folder_resumes_only_its_own_mission(tmp_path):
    RunFolder.create(tmp_path, MISSION)
    with pytest.raises(InputError, match="in its seed"):
        RunFolder.resume(tmp_path, replace(MISSION, seed=8))
    with pytest.raises(InputError, match="never overwritten"):
        RunFolder.create(tmp_path, MISSION)
    assert RunFolder.resume(tmp_path, replace(MISSION, rounds=9)).mission().rounds == 9


def test_journals_saved_by_an_editor_read_alike_and_damage_is_located(tmp_path):
    folder = RunFolder.create(tmp_path, MISSION)
    play(Monitor(MISSION, folder))
    history, path = folder.history(), tmp_path / "outcomes.jsonl"
    lines = path.read_text().splitlines()

    path.write_bytes(codecs.BOM_UTF8 + "\r\n\r\n".join(lines).encode())
    assert folder.history() == history
    newer = json.dumps({**json.loads(lines[1]), "version": 2})
    for line, cause in [("{oops", "not JSON"), ("[]", "not a record"), (newer, "newer")]:
        path.write_text("\n".join([lines[0], line, *lines[2:]]))
        with pytest.raises(InputError, match=f"outcomes.jsonl:2: .*{cause}"):
            folder.history()


def test_a_run_whose_outcomes_were_deleted_is_not_resumed(tmp_path):
    play(Monitor(MISSION, RunFolder.create(tmp_path, MISSION)))
    (tmp_path / "outcomes.jsonl").write_text("")
    with pytest.raises(InputError, match=r"lacks the outcome of .* in round 1"):
        RunFolder.resume(tmp_path, MISSION)
