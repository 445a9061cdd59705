"""Tell a run's history from its bag."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from swarmsplit.bags.codec import deserialize
from swarmsplit.bags.fleet import Message, open_fleet
from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify, ignore
from swarmsplit.messages import decode
from swarmsplit.messages.site import read_grid, read_layout, read_state
from swarmsplit.messages.topics import (
    ARENAS,
    CURVES,
    FLOORS,
    HISTORY,
    OUTCOMES,
    PLAN,
    SITE,
    SITE_MAP,
    SITE_STATE,
    VOTES,
    Topic,
)
from swarmsplit.records.rounds import History, Outcome, Plan, PublishedPlan, Refit
from swarmsplit.records.site import RecordedSite

if TYPE_CHECKING:
    from swarmsplit_interfaces import msg

_SHOWN: tuple[Topic, ...] = FLOORS, ARENAS, VOTES, SITE, SITE_MAP, SITE_STATE


@dataclass(frozen=True)
class Recording:
    """What a bag holds of one mission.

    Floors, arenas and votes are messages in order of time, with NumPy arrays for arrays of numbers.
    A round that was resumed starts again at its first step, and hardware repeats its votes.
    """

    history: History
    floors: tuple[msg.Floor, ...] = ()
    arenas: tuple[msg.ArenaState, ...] = ()
    votes: tuple[msg.Vote, ...] = ()
    namespace: str = "/"
    published: PublishedPlan | None = None
    """The last plan as it was announced, with the robot model and whether the mission ended."""
    site: RecordedSite | None = None


def read_bag(
    path: Path | str, notify: Notify = ignore, *, namespace: str | None = None, history: bool = True
) -> Recording:
    """Read a bag folder, one of its files, or a run folder. ``notify`` hears of any damage.

    ``namespace`` picks one of several fleets. Without ``history``, only what viewers show is
    decoded.
    """
    fleet = open_fleet(Path(path), namespace, (*HISTORY * history, *_SHOWN), notify)
    mission, refused = _Mission(), []
    for message in fleet.kept:
        try:
            content = deserialize(message.address.topic, message.data)
            if message.address.topic is PLAN and mission.is_ended_by(
                decode.published_plan(content)
            ):
                notify(f"{path}: another mission starts in this bag; using the later one")
                kept = {topic: mission.others[topic] for topic in (SITE, SITE_MAP)}
                mission = _Mission()
                mission.others |= kept  # They come before the first plan.
            mission.take(message, content)
        except InputError as error:
            refused.append(f"on {message.address.name}: {error}")
    site = _site(mission.others, refused)
    if refused:
        notify(f"{path}: passed over bad messages ({len(refused)}), the first {refused[0]}")
    floors, arenas, votes = (tuple(mission.others[topic]) for topic in (FLOORS, ARENAS, VOTES))
    about = fleet.namespace, mission.published, site
    return Recording(mission.history(), floors, arenas, votes, *about)


def _site(messages: dict[Topic, list], refused: list[str]) -> RecordedSite | None:
    if not (messages[SITE] and messages[SITE_MAP]):
        return None
    try:
        site = RecordedSite(read_layout(messages[SITE][-1]), read_grid(messages[SITE_MAP][-1]), {})
    except InputError as error:
        refused.append(f"on site: {error}")
        return None
    for message in messages[SITE_STATE]:
        try:
            state = read_state(message, site.layout)
        except InputError as error:
            refused.append(f"on {SITE_STATE.name}: {error}")
            continue
        states = site.rounds.setdefault(state.round, [])
        if states and state.time < states[-1].time:  # A resumed round starts again.
            states.clear()
        states.append(state)
    return site


class _Mission:
    """Collects one mission's messages. A restart repeats some, and the first of those counts."""

    def __init__(self) -> None:
        self.published: PublishedPlan | None = None
        self.others: dict[Topic, list] = {topic: [] for topic in _SHOWN}
        self._plans: dict[int, Plan] = {}
        self._outcomes: dict[tuple[int, str], Outcome] = {}
        self._refits: dict[int, Refit] = {}
        self._opened: dict[int, int] = {}
        self._nanoseconds = 0

    def is_ended_by(self, published: PublishedPlan) -> bool:
        """Whether another planner starts over, and does not merely take over."""
        other = self.published is not None and published.planner != self.published.planner
        return other and bool(published.plan.teams) and published.plan.round in self._refits

    def take(self, message: Message, content: Any) -> None:
        topic = message.address.topic
        if topic is PLAN:
            self.published = decode.published_plan(content)
            if (plan := self.published.plan).teams:
                self._plans[plan.round] = plan
                self._opened.setdefault(plan.round, message.time)
        elif topic is OUTCOMES:
            outcome = decode.outcome(content)
            self._outcomes.setdefault((outcome.round, outcome.task), outcome)
        elif topic is CURVES:
            if (refit := decode.refit(content)).round and refit.round not in self._refits:
                self._refits[refit.round] = refit
                self._nanoseconds += message.time - self._opened.get(refit.round, message.time)
        else:
            self.others[topic].append(content)

    def history(self) -> History:
        plans = tuple(self._plans[number] for number in sorted(self._plans))
        return History(
            plans=plans,
            outcomes=_as_planned(self._outcomes.values(), plans),
            refits=tuple(self._refits[number] for number in sorted(self._refits)),
            seconds=self._nanoseconds / 1e9,
        )


def _as_planned(outcomes: Iterable[Outcome], plans: Iterable[Plan]) -> tuple[Outcome, ...]:
    places = {(p.round, team.task.name): i for p in plans for i, team in enumerate(p.teams)}
    return tuple(sorted(outcomes, key=lambda o: (o.round, places.get((o.round, o.task), 0))))
