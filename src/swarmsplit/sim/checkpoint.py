"""How far a sweep has come, kept in the user's cache so that it can carry on.

Chunks are added up in order, so the totals alone say which trials are done.
"""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict

from swarmsplit.sim.cache import cache_path, store
from swarmsplit.sim.sweep import Sweep, SweepResult
from swarmsplit.tasks.tally import Tally

VERSION = 1


class Checkpoint:
    """The saved progress of exactly this sweep, by exactly this code."""

    def __init__(self, sweep: Sweep, notify: Callable[[str], None]) -> None:
        self.path = cache_path("sweeps", sweep)
        self._sweep = sweep
        self._notify = notify
        self._writable = True

    def load(self) -> SweepResult | None:
        """Return the progress so far, if any was saved and it is sound."""
        try:
            saved = json.loads(self.path.read_bytes())
            tallies = tuple(self._sweep.kind.tally_type(**tally) for tally in saved["tallies"])
            if saved["version"] == VERSION and self._sound(tallies):
                return SweepResult(tallies, float(saved["seconds"]))
        except OSError:
            return None
        except (ValueError, KeyError, TypeError):
            pass
        self._notify(f"{self.path} is damaged; starting the sweep afresh")
        return None

    def save(self, progress: SweepResult) -> None:
        """Save the progress. If that fails, say so once: the sweep itself can go on."""
        if self._writable and not store(self.path, {"version": VERSION, **asdict(progress)}):
            self._writable = False
            self._notify(f"cannot write to {self.path.parent}, so this sweep cannot be resumed")

    def discard(self) -> None:
        """Forget the progress, once the result is safe."""
        with suppress(OSError):
            self.path.unlink()

    def _sound(self, tallies: tuple[Tally, ...]) -> bool:
        return tuple(tally.robots for tally in tallies) == self._sweep.sizes and all(
            tally.is_sound() and tally.trials <= self._sweep.trials for tally in tallies
        )
