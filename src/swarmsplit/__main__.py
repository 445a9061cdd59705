"""The ``swarmsplit`` command, which ``python -m swarmsplit`` runs too."""

import signal
import sys
from importlib import import_module

_INTERNAL = {"_node": "swarmsplit.ros.__main__", "_prepare": "swarmsplit.bringup.preparation"}
"""What the ROS executables and the launch files run through this command."""


def main() -> None:
    """Exit with status 0 when done, 2 for bad input, 1 on a failure and 130 when interrupted."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if sys.argv[1:] and sys.argv[1] in _INTERNAL:
            sys.exit(import_module(_INTERNAL[sys.argv.pop(1)]).main())
        from swarmsplit.cli.main import dispatch

        dispatch()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
