"""A picture of a floor as black and white tiles. It is often scaled up, so they must be found."""

import io
import warnings
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps, UnidentifiedImageError

from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify, ignore, read_bytes

MAX_PIXELS = 64_000_000
OCCUPANCY_MAP = (
    "this is an occupancy map, not a floor: its walls would be only black paint that robots drive "
    "over; use a picture of the floor's own colours"
)

_ONE_A_TILE = "scale it down (one pixel a tile is enough)"
_FORMATS = ("PNG", "JPEG", "BMP", "GIF", "PPM")
Pixels = NDArray[np.bool_]
Shades = NDArray[np.uint8]

_SMALL = 64
"""Up to this many pixels a side, a picture is never taken for an enlargement."""
_USUAL = 36
"""Tiles along the side of the paper's floors."""
_TELLING = 10
"""This many borders on one grid are no coincidence."""
_SAME = 24
"""Shades that differ by no more than this, of 255, are one colour that was compressed."""


def read_picture(
    path: Path, notify: Notify = ignore, size: tuple[int, int] | None = None
) -> Pixels:
    """Return which pixels are white, as ``[row, column]`` with the top row first.

    A pixel is white if it is at least half as bright as can be. What is transparent counts as
    white paper, unless the drawing on it is white too. A frame is left out, unless the tiles
    within it are not of the ``size`` that was asked for.
    """
    picture = load_picture(path)
    grey = _brightness(picture)
    counts = _histogram(grey)
    shades = np.flatnonzero(counts)
    # ROS's map saver writes 0 for a wall, 254 for free space and 205 for what was not seen.
    if 254 in shades and set(shades) <= {0, 205, 254} and len(shades) > 1:
        notify(f"{path}: {OCCUPANCY_MAP}")
    inner = _within_frame(grey)
    if inner is not None and size in (None, count_tiles(_white(inner))):
        notify(
            f"{path}: the frame around the floor was left out; "
            f"{inner.shape[1]} × {inner.shape[0]} pixels remain"
        )
        grey, counts = inner, _histogram(inner)
    middling = counts[96:160].sum() / grey.size
    if middling > 0.2 and np.count_nonzero(counts) != 2:
        notify(
            f"{path}: {middling:.0%} of the picture is neither dark nor light; "
            "what is brighter than middle grey counts as white"
        )
    return _white(grey)


def _histogram(grey: Shades) -> NDArray[np.int64]:
    return np.array(Image.fromarray(grey).histogram())


def _white(grey: Shades) -> Pixels:
    shades = np.flatnonzero(_histogram(grey))
    return grey == shades[1] if len(shades) == 2 else grey >= 128


def _within_frame(grey: Shades) -> Shades | None:
    """Return what lies within a plain border, if that border is not made of the floor's tiles."""
    if max(grey.shape) <= _SMALL:
        return None
    corner = int(grey[0, 0])
    differs = (grey < max(corner - _SAME, 0)) | (grey > min(corner + _SAME, 255))
    rows, columns = np.asarray(differs.any(1)), np.asarray(differs.any(0))
    margins = [int(each.argmax()) for each in (rows, rows[::-1], columns, columns[::-1])]
    if not min(margins):
        return None
    height, width = grey.shape
    tile = width / count_tiles(_white(grey))[0]
    # An even frame comes first, as a whole row of tiles may have the frame's colour.
    for top, bottom, left, right in dict.fromkeys([(min(margins),) * 4, tuple(margins)]):
        within = np.s_[top : height - bottom, left : width - right]
        white = _white(grey[within])
        across, down = count_tiles(white)
        side = white.shape[1] / across
        has_own_shade = differs[within].mean() > 0.99 and white.any() and not white.all()
        # A few shapes on a plain floor are no grid in a frame.
        lines = (white[1:] != white[:-1]).any(1).sum() + (white[:, 1:] != white[:, :-1]).any(
            0
        ).sum()
        is_coarser = side > 1.1 * tile and lines >= min(_TELLING, across + down - 2) > 2
        if (has_own_shade and side > 1) or is_coarser:
            return grey[within]
    return None


def load_picture(
    path: Path, most: int = MAX_PIXELS, remedy: str = _ONE_A_TILE, upright: bool = True
) -> Image.Image:
    data = read_bytes(path)
    too_large = f"{path}: the picture has more than the limit of {most:,} pixels"
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            picture = Image.open(io.BytesIO(data), formats=_FORMATS)
            if picture.width * picture.height <= most:
                picture.load()
                return (ImageOps.exif_transpose(picture) if upright else None) or picture
    except Image.DecompressionBombError:
        pass
    except UnidentifiedImageError:
        raise InputError(f"{path}: this is not a picture that can be read; save a PNG") from None
    except (OSError, SyntaxError, ValueError, EOFError) as error:
        raise InputError(f"{path}: the picture is damaged ({error}); save it again") from None
    raise InputError(f"{too_large}; {remedy}")


def _brightness(picture: Image.Image) -> Shades:
    if picture.mode.startswith("I"):
        # Pillow's own conversion clips 16 bits at 255. Some programs store 8 bits in 16.
        levels = np.asarray(picture)
        return (levels >> 8 if levels.max() > 255 else levels).astype(np.uint8)
    if "A" not in picture.mode and "transparency" not in picture.info:
        return np.asarray(picture.convert("L"))
    grey, alpha = picture.convert("RGBA").convert("LA").split()
    on_white = np.asarray(Image.composite(grey, Image.new("L", picture.size, 255), alpha))
    if on_white.min() < 128:
        return on_white
    return np.asarray(Image.composite(grey, Image.new("L", picture.size, 0), alpha))


def count_tiles(white: Pixels) -> tuple[int, int]:
    """Return the tiles across and down that ``white`` shows; if it shows no grid, its pixels."""
    height, width = white.shape
    if max(width, height) <= _SMALL:
        return width, height
    # How many changes of colour there are along each line between two columns or rows of pixels.
    changes = np.concatenate(
        [(white[:, 1:] != white[:, :-1]).sum(0), (white[1:] != white[:-1]).sum(1)]
    )
    places = np.concatenate([np.arange(1, width), np.arange(1, height)])[changes > 0]
    block = int(np.gcd.reduce([width, height, *places]))
    if block == 1:
        return _uneven_grid(white, places, changes[changes > 0]) or (width, height)
    if len(places) < _TELLING:
        # A few large shapes fit many grids: take the one most like the usual floor.
        divisors = [side for side in range(1, block + 1) if block % side == 0]
        block = min(divisors, key=lambda side: abs(np.log(max(width, height) / side / _USUAL)))
    return width // block, height // block


def resample(white: Pixels, size: tuple[int, int]) -> Pixels:
    """Return ``size`` tiles, across and down, each in the colour of most of its pixels."""
    picture = Image.fromarray(white).convert("L")
    return np.asarray(picture.resize(size, Image.Resampling.BOX)) >= 128


def _uneven_grid(
    white: Pixels, places: NDArray[np.intp], changes: NDArray[np.intp]
) -> tuple[int, int] | None:
    """Return the coarsest grid that explains a picture enlarged unevenly, blurred or ruled."""
    # By chance, two changes in five would lie near a grid's lines.
    height, width = white.shape
    for across in range(2, min(width // 4, 1024) + 1):
        side = width / across
        down = round(height / side)
        lines = np.round(places / side)
        near = np.abs(places - lines * side) <= side / 5
        if (
            down >= 1
            and abs(down * side - height) <= 1.5
            and changes[near].sum() >= 0.75 * changes.sum()
            and len(set(lines[near])) >= _TELLING
        ):
            redrawn = resample(resample(white, (across, down)), (width, height))
            if (redrawn == white).mean() >= 0.85:
                return across, down
    return None
