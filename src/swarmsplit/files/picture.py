"""A picture as black and white pixels."""

import io
import warnings
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps, UnidentifiedImageError

from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify, ignore, read_bytes

MAX_PIXELS = 64_000_000

_FORMATS = ("PNG", "JPEG", "BMP", "GIF", "PPM")


def read_picture(path: Path, notify: Notify = ignore) -> NDArray[np.bool_]:
    """Return which pixels are white, as ``[row, column]`` with the top row first.

    A pixel is white if it is at least half as bright as can be. What is transparent counts as
    white paper, unless the drawing on it is white too.
    """
    picture = _load(path)
    grey = _brightness(picture)
    counts = np.array(Image.fromarray(grey).histogram())
    shades = np.flatnonzero(counts)
    if len(shades) == 2:
        return grey == shades[1]
    middling = counts[96:160].sum() / grey.size
    if middling > 0.2:
        notify(
            f"{path}: {middling:.0%} of the picture is neither dark nor light; "
            "what is brighter than middle grey counts as white"
        )
    return grey >= 128


def _load(path: Path) -> Image.Image:
    data = read_bytes(path)
    too_large = f"{path}: the picture has more than the limit of {MAX_PIXELS:,} pixels"
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            picture = Image.open(io.BytesIO(data), formats=_FORMATS)
            if picture.width * picture.height <= MAX_PIXELS:
                picture.load()
                return ImageOps.exif_transpose(picture) or picture
    except Image.DecompressionBombError:
        pass
    except UnidentifiedImageError:
        raise InputError(f"{path}: this is not a picture that can be read; save a PNG") from None
    except (OSError, SyntaxError, ValueError, EOFError) as error:
        raise InputError(f"{path}: the picture is damaged ({error}); save it again") from None
    raise InputError(f"{too_large}; scale it down (one pixel a tile is enough)")


def _brightness(picture: Image.Image) -> NDArray[np.uint8]:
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
