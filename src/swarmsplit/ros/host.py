"""Many nodes in one process, so that processes do not grow in number with the fleet."""

from collections.abc import Sequence
from typing import Any

from rclpy.parameter import Parameter

from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.parameters import PART, PARTS


class Host(FleetNode):
    """Reads which nodes this process is to hold. They get its command line's parameters too."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.done = True  # The process ends when its other nodes are done.
        self._parts, self._part = self.setting(PARTS), self.setting(PART)
        if not 1 <= self._part <= self._parts:
            raise self.wrong("part", f"it must lie between 1 and parts ({self._parts})")

    def share(self, names: Sequence[str]) -> Sequence[str]:
        """Return this process's part of ``names``: consecutive ones, as in a team."""
        count = len(names)
        return names[count * (self._part - 1) // self._parts : count * self._part // self._parts]


def hosted(namespace: str, node: str, **parameters: str | bool) -> dict[str, Any]:
    """Return a hosted node's options. Its own remappings take precedence over the process's."""
    return {
        "cli_args": ["--ros-args", "-r", f"__ns:={namespace}", "-r", f"__node:={node}"],
        "parameter_overrides": [Parameter(name, value=v) for name, v in parameters.items()],
    }
