"""A world says how floors are made; a floor is the tiles of one trial."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import TypeGuard

import numpy as np

from swarmsplit.errors import SettingError
from swarmsplit.tasks.random_numbers import FLOOR, SEEDS, branch
from swarmsplit.tasks.vote.floors import PATTERNS
from swarmsplit.tasks.vote.floors.pattern import Tiles
from swarmsplit.tasks.vote.opinion import Opinion

PICTURE = "picture"
MAX_SIDE = 2000


@dataclass(frozen=True, eq=False)
class Floor:
    """Tiles one unit wide, indexed ``[y, x]`` from the lower left. True is white."""

    tiles: Tiles

    @property
    def size(self) -> tuple[int, int]:
        """The width and the height."""
        return self.tiles.shape[1], self.tiles.shape[0]

    @property
    def truth(self) -> Opinion:
        """The colour of most tiles."""
        return Opinion.WHITE if 2 * self.tiles.sum() > self.tiles.size else Opinion.BLACK


@dataclass(frozen=True)
class World:
    """A walled arena and its floor, of which the share ``fill`` is white, to the nearest tile.

    A random pattern is drawn anew for each trial, unless ``seed`` fixes it.
    """

    pattern: str = "checkerboard"
    fill: float = 0.52
    size: tuple[int, int] = (36, 36)
    seed: int | None = None
    rows: tuple[str, ...] | None = None
    """A picture's tiles, top row first: ``#`` is black and ``.`` is white."""

    @classmethod
    def from_rows(cls, rows: Iterable[str]) -> "World":
        """Return the world whose floor is this picture."""
        return cls(PICTURE, rows=tuple(rows))

    def __post_init__(self) -> None:
        if self.pattern == PICTURE:
            self._measure_picture()
        elif not isinstance(self.pattern, str) or self.pattern not in PATTERNS:
            raise SettingError("pattern", f"is {self.pattern!r}; choose from {', '.join(PATTERNS)}")
        elif self.rows is not None:
            raise SettingError("rows", f"belong to a picture, not to a {self.pattern} floor")
        self._check_size()
        self._check_fill()
        if self.seed is not None:
            if not _is_whole(self.seed) or not 0 <= self.seed < SEEDS:
                raise SettingError("seed", f"is {self.seed!r}; use a whole number, 0 to 2^63 - 1")
            object.__setattr__(self, "seed", int(self.seed))

    @property
    def white_tiles(self) -> int:
        """How many tiles are white."""
        return round(self.fill * self.size[0] * self.size[1])

    @property
    def truth(self) -> Opinion:
        """The colour of most tiles, which all floors of a world share."""
        area = self.size[0] * self.size[1]
        return Opinion.WHITE if 2 * self.white_tiles > area else Opinion.BLACK

    @property
    def redrawn(self) -> bool:
        """Whether each trial has a floor of its own."""
        return self.rows is None and self.seed is None and PATTERNS[self.pattern].random

    def floor(self, trial_seed: int) -> Floor:
        """Return the floor of the trial with this seed."""
        if self.rows is not None:
            return Floor(np.array([list(row) for row in reversed(self.rows)]) == ".")
        tiles = np.zeros(self.size[::-1], dtype=np.bool_)
        seed = int(trial_seed) if self.seed is None else self.seed
        PATTERNS[self.pattern].paint(tiles, self.white_tiles, branch(seed, FLOOR))
        return Floor(tiles)

    def spec(self) -> dict[str, object]:
        """Return the mapping that spells it out with no reference to another file."""
        if self.rows is not None:
            return {"rows": list(self.rows)}
        spec = {"pattern": self.pattern, "fill": self.fill, "size": list(self.size)}
        return spec if self.seed is None else {**spec, "seed": self.seed}

    def _measure_picture(self) -> None:
        rows = tuple(self.rows or ())
        if not rows:
            raise SettingError("rows", "are missing; a picture needs rows of '#' and '.'")
        for number, row in enumerate(rows, 1):
            if not isinstance(row, str) or not row or set(row) - set("#."):
                raise SettingError(
                    "rows", f"must hold only '#' (black) and '.' (white); see row {number}"
                )
            if len(row) != len(rows[0]):
                raise SettingError(
                    "rows", f"differ in length: row {number} has {len(row)}, row 1 {len(rows[0])}"
                )
        white = sum(row.count(".") for row in rows)
        object.__setattr__(self, "rows", rows)
        object.__setattr__(self, "size", (len(rows[0]), len(rows)))
        object.__setattr__(self, "fill", white / (len(rows[0]) * len(rows)))

    def _check_size(self) -> None:
        sides = self.size if isinstance(self.size, tuple | list) else ()
        if len(sides) != 2 or not all(_is_whole(side) and 1 <= side <= MAX_SIDE for side in sides):
            raise SettingError(
                "size", f"is {self.size!r}; give a width and a height of 1 to {MAX_SIDE} tiles"
            )
        object.__setattr__(self, "size", tuple(int(side) for side in sides))

    def _check_fill(self) -> None:
        fill = self.fill
        if isinstance(fill, bool) or not isinstance(fill, Real):
            raise SettingError("fill", f"is {fill!r}; it must be a number between 0 and 1")
        if not 0 <= fill <= 1:
            hint = f" (did you mean {fill / 100:g}?)" if 1 < fill <= 100 else ""
            raise SettingError("fill", f"is {fill}; the share of white lies between 0 and 1{hint}")
        object.__setattr__(self, "fill", float(fill))
        if 2 * self.white_tiles == self.size[0] * self.size[1]:
            tie = f"{self.white_tiles} tiles of each colour, so no answer is right"
            if self.rows:
                raise SettingError("rows", f"have {tie}; give one colour more tiles")
            raise SettingError("fill", f"is {fill}, which gives {tie}; move it away from 0.5")


def _is_whole(value: object) -> TypeGuard[int]:
    return isinstance(value, Integral) and not isinstance(value, bool)
