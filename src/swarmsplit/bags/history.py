"""Put a run's history into its bag, without ROS."""

import os
import shutil
import time
from collections.abc import Iterator
from contextlib import closing
from itertools import count, groupby
from pathlib import Path

from swarmsplit.bags.codec import serialize, types
from swarmsplit.bags.recording import Recording, read_bag
from swarmsplit.bags.writer import BagWriter, stream_of
from swarmsplit.errors import InputError
from swarmsplit.files.durable import writing
from swarmsplit.messages import encode
from swarmsplit.messages.names import join
from swarmsplit.messages.topics import CURVES, HISTORY, OUTCOMES, PLAN, Topic
from swarmsplit.records.rounds import History, Plan, PublishedPlan
from swarmsplit.tasks.vote.model import RobotModel


def write_history(
    path: Path, history: History, model: RobotModel, *, finished: bool = True
) -> Recording:
    """See that the bag at ``path`` holds ``history`` and, if ``finished``, the mission's end.

    A new bag appears in one step. One that is there keeps all it has, is mended if a crash left
    it open, and gets one more file with whatever it lacks, unless it was trimmed to a cap. Return
    what it held before.
    """
    if path.exists():
        return _add(path, history, model, finished)
    draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
    try:
        held = _add(draft, history, model, finished)
        with writing(path):
            draft.replace(path)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return held


def _add(path: Path, history: History, model: RobotModel, finished: bool) -> Recording:
    with closing(BagWriter(path)) as bag:
        try:
            held = read_bag(path)
        except InputError:  # It has no plan yet.
            held = Recording(History())
        streams = {topic: stream_of(topic, join(held.namespace, topic.name)) for topic in HISTORY}
        messages = list(_lacking(held, History() if bag.is_trimmed else history, model, finished))
        # The records have no times of their own, so they share out the time that the rounds took.
        span = int(max(history.seconds - held.history.seconds, 0) * 1e9)
        start = time.time_ns() - span
        for index, (topic, message) in enumerate(messages):
            bag.write(streams[topic], start + span * index // len(messages), serialize(message))
    return held


def _lacking(
    held: Recording, history: History, model: RobotModel, finished: bool
) -> Iterator[tuple[Topic, object]]:
    """Yield the messages of ``history`` that are not ``held``, in the order of a live run."""
    last = held.published or PublishedPlan(Plan(0, ()), planner=1, revision=0, model=model)
    revisions = count(last.revision + 1)

    def announced(plan: Plan, finished: bool = False) -> object:
        return encode.published_plan(
            types, PublishedPlan(plan, last.planner, next(revisions), model, finished)
        )

    plans = {plan.round for plan in held.history.plans}
    outcomes = {(outcome.round, outcome.task) for outcome in held.history.outcomes}
    closed = {refit.round for refit in held.history.refits}
    refits = {refit.round: refit for refit in history.refits}
    by_round = {n: list(group) for n, group in groupby(history.outcomes, lambda o: o.round)}
    for plan in history.plans:
        if plan.round not in plans:
            yield PLAN, announced(plan)
        for outcome in by_round.get(plan.round, ()):
            if (outcome.round, outcome.task) not in outcomes:
                yield OUTCOMES, encode.outcome(types, outcome, last.planner)
        if plan.round in refits and plan.round not in closed:
            yield CURVES, encode.refit(types, refits[plan.round], last.planner)
    if finished and refits:
        end = Plan(max(refits), (), objective=history.plans[-1].objective)
        still_last = last.finished and last.plan.round == end.round
        if not (still_last and plans >= {plan.round for plan in history.plans}):
            yield PLAN, announced(end, finished=True)
