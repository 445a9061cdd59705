"""What became of each row and column of a table. Nothing can be dropped without a word."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import listed, quoted

MAX_ROWS = 200_000
MAX_CELLS = 4_000_000


class Account:
    """A place is a ``unit`` with a number (line, record, column) or a name (heading, sheet)."""

    def __init__(self, path: Path, notify: Notify) -> None:
        self.path, self.notify = path, notify
        self.pending: dict[tuple[str, Any], bool] = {}
        """The places that no step has used or left out yet, and whether they hold numbers."""
        self._places: dict[tuple[str, str], dict[Any, None]] = defaultdict(dict)

    def note(self, text: str) -> None:
        self.notify(f"{self.path}: {text}")

    def error(self, text: str) -> InputError:
        return InputError(f"{self.path}: {text}")

    def check_size(self, rows: int, cells: int) -> None:
        if rows > MAX_ROWS or cells > MAX_CELLS:
            raise self.error(
                f"the table is beyond the limit of {MAX_ROWS:,} rows and {MAX_CELLS:,} "
                "cells; sum up the trials of each team size, or drop the columns not needed"
            )

    def use(self, unit: str, places: Iterable[Any]) -> None:
        self.leave_out(unit, places, "", warn=False)

    def leave_out(self, unit: str, places: Iterable[Any], why: str, *, warn: bool = True) -> None:
        new = {place: None for place in places if place not in self._places[unit, why]}
        for place in new:
            self._places[unit, why][place] = None
            self.pending.pop((unit, place), None)
        if new and warn:
            names = listed(map(_named, _spans(new)), "and")
            self.note(f"left out {unit}{'s' * (len(new) > 1)} {names}: {why}")

    def close(self) -> dict[str, Any]:
        """Name what no step spoke of, aloud if it holds numbers. Return the account for JSON."""
        for unit, loud in sorted({(unit, loud) for (unit, _), loud in self.pending.items()}):
            places = [at for (kind, at), has in self.pending.items() if (kind, has) == (unit, loud)]
            why = "not part of the table" if loud else "a title, a note or a comment"
            self.leave_out(unit, places, why, warn=loud)
        found = [(f"{unit}s", _spans(own), why) for (unit, why), own in self._places.items() if own]
        return {
            "used": {units: spans for units, spans, why in found if not why},
            "left_out": [{units: spans, "reason": why} for units, spans, why in found if why],
        }


def _spans(places: dict[Any, None]) -> list[Any]:
    """Return names as they are, and numbers as the first and the last of each run."""
    if isinstance(next(iter(places)), str):
        return list(places)
    ends = (sorted(at for at in places if at + step not in places) for step in (-1, 1))
    return list(map(list, zip(*ends, strict=True)))


def _named(span: Any) -> str:
    return quoted(span) if isinstance(span, str) else " to ".join(map(str, dict.fromkeys(span)))
