"""Many nodes in one process, so that processes do not grow in number with the fleet."""

from collections.abc import Sequence
from typing import Any, TypeVar

from rclpy.parameter import Parameter

from swarmsplit.ros.node import FleetNode

T = TypeVar("T")


class Host(FleetNode):
    """Reads which nodes this process is to hold. They get its command line's parameters too."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.done = True  # The process ends when its guests are done.
        self._parts = self.setting("parts", 1, "How many processes share the nodes.")
        self._part = self.setting("part", 1, "Which of them this is, counted from 1.")
        if not 1 <= self._part <= self._parts:
            raise self.wrong("part", f"it must lie between 1 and parts ({self._parts})")

    def share(self, everything: Sequence[T]) -> Sequence[T]:
        """Return this process's part of ``everything``: a run of neighbours, as teams are."""
        count = len(everything)
        return everything[
            count * (self._part - 1) // self._parts : count * self._part // self._parts
        ]


def guest(namespace: str, node: str, **parameters: str) -> dict[str, Any]:
    """Return a hosted node's options. Its own remappings take precedence over the process's."""
    return {
        "cli_args": ["--ros-args", "-r", f"__ns:={namespace}", "-r", f"__node:={node}"],
        "parameter_overrides": [Parameter(name, value=text) for name, text in parameters.items()],
    }
