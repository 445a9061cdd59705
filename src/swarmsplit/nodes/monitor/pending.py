"""Outcomes that have come before their turn."""

from collections.abc import Callable, Iterator

from swarmsplit.nodes.monitor.monitor import Monitor
from swarmsplit.records.dropped import Dropped, Reason
from swarmsplit.records.rounds import Outcome

_PATIENCE = 15.0  # Seconds that an outcome waits for its plan.
_CAPACITY = 100_000


class PendingOutcomes:
    """Holds an outcome until the monitor has its round's plan.

    With ``in_order``, it also waits for the teams before it in that plan, so that the order on
    disk does not depend on which arena was quicker.
    """

    def __init__(
        self, monitor: Monitor, *, in_order: bool, drop: Callable[[Dropped], None]
    ) -> None:
        self._monitor = monitor
        self._in_order = in_order
        self._drop = drop
        self._early: list[tuple[float, Outcome]] = []
        self._checked: dict[tuple[int, str], Outcome] = {}

    def put(self, outcome: Outcome, now: float) -> None:
        if len(self._early) >= _CAPACITY:
            raise Dropped(Reason.OTHER_ROUND, f"outcome of round {outcome.round}")
        self._early.append((now + _PATIENCE, outcome))

    def due(self, now: float) -> Iterator[Outcome]:
        """Yield the outcomes whose turn has come. Record each before asking for the next."""
        self._check_held(now)
        for number in sorted({number for number, _ in self._checked}):
            for team in self._monitor.awaited(number):
                if outcome := self._checked.pop((number, team.task.name), None):
                    yield outcome
                elif self._in_order:
                    break

    def _check_held(self, now: float) -> None:
        held, self._early = self._early, []
        for deadline, outcome in held:
            if self._monitor.is_ahead(outcome.round) and now < deadline:
                self._early.append((deadline, outcome))
                continue
            try:
                self._monitor.check(outcome)
                if self._checked.setdefault((outcome.round, outcome.task), outcome) is not outcome:
                    raise Dropped(Reason.REPEATED, f"outcome of {outcome.task!r}")
            except Dropped as dropped:
                self._drop(dropped)
