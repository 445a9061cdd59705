"""``python -m swarmsplit.ros NAME [--ros-args ...]`` runs the executable of that name."""

import os
import signal
import sys
from importlib import import_module

from swarmsplit.errors import InputError, RunError, missing

EXECUTABLES = ("planner", "monitor", "arena", "arenas", "robot", "robots", "markers", "recorder")


def main() -> int:
    """Return the exit status: 0 done or told to stop, 2 bad input, 1 failed while running."""
    name = sys.argv[1] if len(sys.argv) > 1 else ""
    if name not in EXECUTABLES:
        print(f"error: name one of {', '.join(EXECUTABLES)}", file=sys.stderr)
        return 2
    # Before the slow imports, so that an early Ctrl-C is as quiet as a late one.
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
            signal.signal(number, lambda received, _: signals.append(received))
    # The arrays here are small, and idle BLAS threads would spin on the lockstep's cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from swarmsplit.ros.process import spin

        spin(import_module(f"swarmsplit.ros.{name}").nodes, lambda: bool(signals))
    except (InputError, RunError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except ModuleNotFoundError as error:
        print(f"error: {missing(error.name)}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
