"""Why a message from the fleet is not believed."""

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
