"""The paper's three controllers. A new one is a file here and a line in ``CONTROLLERS``."""

from swarmsplit.swarm.controllers import centralized, decentralized, iterative
from swarmsplit.swarm.controllers.controller import Controller
from swarmsplit.swarm.model import SettingError

CONTROLLERS = {
    "centralized": Controller(centralized.vote, local=False),
    "decentralized": Controller(decentralized.vote, local=True),
    "iterative": Controller(iterative.vote, local=True),
}


def controller_named(name: str) -> Controller:
    """Return a controller, or refuse the name with the choices."""
    if name not in CONTROLLERS:
        raise SettingError("controller", f"is {name!r}; choose from {', '.join(CONTROLLERS)}")
    return CONTROLLERS[name]
