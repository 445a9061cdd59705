"""Outcomes that came before their turn. DDS does not order messages across topics."""

from collections.abc import Callable, Iterator

from swarmsplit.mission.dropped import Dropped, Reason
from swarmsplit.mission.ledger import Ledger
from swarmsplit.mission.records import Outcome

_PATIENCE = 15.0  # Seconds that an outcome waits for its plan.
_CAPACITY = 100_000


class Inbox:
    """Holds an outcome until the ledger has its round's plan.

    With ``in_order``, it also waits for the teams before it in that plan, so that the order on
    disk does not depend on which arena was quicker.
    """

    def __init__(self, ledger: Ledger, *, in_order: bool, drop: Callable[[Dropped], None]) -> None:
        self._ledger = ledger
        self._in_order = in_order
        self._drop = drop
        self._early: list[tuple[float, Outcome]] = []
        self._sound: dict[tuple[int, str], Outcome] = {}

    def put(self, outcome: Outcome, now: float) -> None:
        if len(self._early) >= _CAPACITY:
            raise Dropped(Reason.OTHER_ROUND, f"outcome of round {outcome.round}")
        self._early.append((now + _PATIENCE, outcome))

    def due(self, now: float) -> Iterator[Outcome]:
        """Yield the outcomes whose turn has come. Record each before asking for the next."""
        self._sift(now)
        for number in sorted({number for number, _ in self._sound}):
            for team in self._ledger.awaited(number):
                if outcome := self._sound.pop((number, team.task.name), None):
                    yield outcome
                elif self._in_order:
                    break

    def _sift(self, now: float) -> None:
        held, self._early = self._early, []
        for deadline, outcome in held:
            if self._ledger.is_ahead(outcome.round) and now < deadline:
                self._early.append((deadline, outcome))
                continue
            try:
                self._ledger.check(outcome)
                if self._sound.setdefault((outcome.round, outcome.task), outcome) is not outcome:
                    raise Dropped(Reason.REPEATED, f"outcome of {outcome.task!r}")
            except Dropped as dropped:
                self._drop(dropped)
