"""Loading or unloading a real robot: a wait, or a call of the user's service."""

from rclpy.client import Client
from rclpy.task import Future
from std_srvs.srv import Trigger

from swarmsplit.nodes.robot.hardware.feed import checked_topic
from swarmsplit.ros.node import FleetNode
from swarmsplit.ros.parameters import LOAD_SERVICE, UNLOAD_SERVICE, Parameter

_PATIENCE = 300.0  # Seconds after which a service that has not answered is given up.


class Loading:
    def __init__(self, node: FleetNode, parameter: Parameter[str]) -> None:
        name, self._parameter = node.setting(parameter), parameter.name
        self._name = name and checked_topic(node, parameter, name)
        self._client: Client | None = node.create_client(Trigger, self._name) if name else None
        self._answer: Future | None = None
        self._seconds: float | None = None
        self._has_timed_out = False
        self.refusal = ""
        """What the service said, if it refused last time."""

    def problem(self) -> str | None:
        if not self.is_offered:
            return f"nothing offers {self._name}; start it, or unset {self._parameter}"
        if self._has_timed_out:
            return f"{self._name} has not answered for {_PATIENCE:g} s; check it"
        return None

    @property
    def is_offered(self) -> bool:
        return not self._client or self._client.service_is_ready()

    @property
    def has_begun(self) -> bool:
        return self._seconds is not None

    def proceed(self, seconds: float, wait: float) -> bool | None:
        """Go on for some ``seconds``. At the end, return whether it worked."""
        client, answer = self._client, self._answer
        if client and not answer:
            self._answer = client.call_async(Trigger.Request())
        self._seconds = 0.0 if self._seconds is None else self._seconds + seconds
        if answer and answer.done():
            response = answer.result() or Trigger.Response()
            said = f"{self._name} refuses: {response.message[:200]}".removesuffix(": ")
            self._answer, self._seconds, self._has_timed_out = None, None, False
            self.refusal = "" if response.success else said
            return bool(response.success)
        if self._seconds < (_PATIENCE if client else wait):
            return None
        self._has_timed_out = bool(client)
        self.give_up()
        return not client

    def give_up(self) -> None:
        if self._client and self._answer:
            self._client.remove_pending_request(self._answer)
        self._answer = self._seconds = None


def loadings(node: FleetNode) -> list[Loading]:
    """Return how a robot loads, and how it unloads."""
    return [Loading(node, name) for name in (LOAD_SERVICE, UNLOAD_SERVICE)]
