"""The ``swarmsplit`` command, which ``python -m swarmsplit`` runs too."""

import signal
import sys


def main() -> None:
    """Exit with status 0 when done, 2 for bad input, 1 on a failure and 130 when interrupted."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        from swarmsplit.cli.main import dispatch

        dispatch()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
