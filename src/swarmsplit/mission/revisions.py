"""Tells a plan that is news from one that is repeated or out of date."""

from swarmsplit.mission.dropped import Dropped, Reason


class Revisions:
    """The highest revision seen of each planner."""

    def __init__(self) -> None:
        self._highest: dict[int, int] = {}

    def __contains__(self, planner: int) -> bool:
        return planner in self._highest

    def admit(self, planner: int, revision: int) -> None:
        """Note a plan, or raise :class:`Dropped` if it is no news."""
        highest = self._highest.get(planner, -1)
        if revision <= highest:
            reason = Reason.REPEATED if revision == highest else Reason.OTHER_ROUND
            raise Dropped(reason, f"plan revision {revision}")
        self._highest[planner] = revision
