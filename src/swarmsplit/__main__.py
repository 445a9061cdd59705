"""The ``swarmsplit`` command, which ``python -m swarmsplit`` runs too."""

import signal
import sys
from importlib import import_module

from swarmsplit.errors import exit_status

_INTERNAL = {"_node": "ros.__main__", "_prepare": "bringup.preparation", "_finish": "cli.run"}
_INTERNAL |= {"_vacant": "ros.vacancy", "_frame": "bringup.framing"}
"""The modules whose ``main`` the ROS executables and the launch files run through this command."""


def main() -> None:
    """Exit with status 0 when done, 2 for bad input, 1 on a failure and 130 when interrupted."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    home = _INTERNAL[sys.argv.pop(1)] if _INTERNAL.keys() & sys.argv[1:2] else "cli.main"
    try:
        sys.exit(exit_status(lambda: import_module(f"swarmsplit.{home}").main()))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
