"""One supervised process: what it says, whether it lives, and how it ended."""

import os
import signal
import subprocess
import sys
import time
from collections import deque
from contextlib import suppress

from swarmsplit.errors import RunError
from swarmsplit.ros import pulse
from swarmsplit.ros.bringup import Process


class Child:
    """A started :class:`Process`. Its output stays in memory, where a full disk cannot lose it."""

    def __init__(self, process: Process, environment: dict[str, str]) -> None:
        self.process = process
        self.heard: float | None = None
        """When its last sign of life came."""
        self.advanced = time.monotonic()
        """When it last did work, or started."""
        self.finished = False
        """Whether it has said that its work is done."""
        self._last_words: deque[str] = deque(maxlen=20)
        self._unfinished = b""
        self._pulse, pulse_end = os.pipe()
        self._output, output_end = os.pipe()
        command = [sys.executable, "-m", "swarmsplit.ros", process.executable, "--ros-args"]
        command += ["-r", f"__node:={process.name}", "--disable-external-lib-logs"]
        try:
            self._popen = subprocess.Popen(
                command + process.parameter_arguments(),
                # A safe path keeps a user's yaml.py, say, in this folder from replacing a library.
                env={**environment, pulse.VARIABLE: str(pulse_end), "PYTHONSAFEPATH": "1"},
                stdin=subprocess.DEVNULL,
                stdout=output_end,
                stderr=output_end,
                pass_fds=[pulse_end],
                # Ctrl-C then reaches the supervisor alone, which ends its children in good order.
                start_new_session=True,
            )
        except OSError as error:
            raise RunError(f"cannot start {process.name}: {error.strerror}") from None
        finally:
            os.close(pulse_end)
            os.close(output_end)
        for pipe in (self._pulse, self._output):
            os.set_blocking(pipe, False)

    @property
    def status(self) -> int | None:
        """The exit status, negative for a signal; ``None`` while it runs."""
        return self._popen.poll()

    def listen(self) -> list[str]:
        """Take in its signs of life, and return the lines that it has written since last time."""
        if signs := _drain(self._pulse):
            self.heard = time.monotonic()
            self.finished |= pulse.FINISHED in signs
            if pulse.ADVANCING in signs:
                self.advanced = self.heard
        *whole, self._unfinished = (self._unfinished + _drain(self._output)).split(b"\n")
        lines = [line.decode(errors="replace") for line in whole if line.strip()]
        self._last_words.extend(lines)
        return lines

    def obituary(self) -> str:
        """Say how it ended, and why if it said so."""
        status, name = self.status or 0, f"node {self.process.name} (process {self._popen.pid})"
        if status < 0:
            return f"{name} was killed by signal {-status} ({signal.strsignal(-status)})"
        if status == 0:
            return f"{name} was told to stop"
        errors = [line[7:] for line in self._last_words if line.startswith("error: ")]
        words = errors or list(self._last_words) or [f"exit status {status}"]
        return f"{name} failed: {words[-1]}"

    def signal(self, number: int) -> None:
        self._popen.send_signal(number)

    def close(self) -> None:
        """Kill it if it still runs."""
        self._popen.kill()
        with suppress(subprocess.TimeoutExpired):
            self._popen.wait(10)
        os.close(self._pulse)
        os.close(self._output)


def _drain(pipe: int) -> bytes:
    try:
        return os.read(pipe, 1 << 16)
    except BlockingIOError:
        return b""
