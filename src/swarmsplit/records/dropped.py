"""Why a node drops a message, and how it tells a new plan from one that it has had."""

from enum import Enum


class Reason(Enum):
    """The kinds of dropped message that nodes count."""

    UNKNOWN = "unknown robot or task"
    OTHER_ROUND = "from another round"
    REPEATED = "repeated"
    IMPOSSIBLE = "impossible value"


class Dropped(Exception):
    """A message changed nothing. Nodes count it and carry on."""

    def __init__(self, reason: Reason, detail: str) -> None:
        super().__init__(f"{reason.value}: {detail}")
        self.reason = reason


class Revisions:
    """The highest revision seen of each planner."""

    def __init__(self) -> None:
        self._highest: dict[int, int] = {}

    def __contains__(self, planner: int) -> bool:
        return planner in self._highest

    def admit(self, planner: int, revision: int) -> None:
        """Note a plan, or raise :class:`Dropped` if it is not new."""
        highest = self._highest.get(planner, -1)
        if revision <= highest:
            reason = Reason.REPEATED if revision == highest else Reason.OTHER_ROUND
            raise Dropped(reason, f"plan revision {revision}")
        self._highest[planner] = revision
