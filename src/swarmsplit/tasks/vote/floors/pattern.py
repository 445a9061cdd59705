"""What a floor pattern is."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Tiles = NDArray[np.bool_]


@dataclass(frozen=True)
class Pattern:
    """A way to lay out a floor."""

    paint: Callable[[Tiles, int, int], None]
    """``paint(tiles, white, seed)`` sets every tile, exactly ``white`` of them to True."""
    random: bool = False
    """Whether the seed matters. If so, the batch engine compiles ``paint`` as it does a rule."""
