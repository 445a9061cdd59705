"""Read a map: map_server's YAML and picture, a MovingAI ``.map``, or one that a mission holds."""

import base64
import re
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np

from swarmsplit.errors import InputError
from swarmsplit.files.document import Entry, parse_document
from swarmsplit.files.text import Notify, decode, read_bytes
from swarmsplit.files.wording import count, listed, quoted
from swarmsplit.tasks.transport.map import FREE, KEEPOUT, MAX_PIXELS, UNKNOWN, WALL, Map, Pixels

_NEEDED = ("image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh")
_STORED = ("size", "resolution", "origin", "grid", "pixels")
_PICTURES = (".pgm", ".png", ".bmp", ".jpg", ".jpeg", ".gif", ".pbm", ".ppm")
_SMALLER = "crop it, or save it at a coarser resolution"
_PASSABLE, _BLOCKED = ".GS", "@OTW"


def read_map(entry: Entry, notify: Notify) -> Map:
    """Return the map that a site names or holds. Paths start at the site's folder."""
    if entry.is_mapping:
        return _stored(entry) if "pixels" in entry.fields() else _ros_map(entry, notify)
    return load_map(entry.named_file(), notify)


def load_map(path: Path, notify: Notify) -> Map:
    if path.suffix.lower() in _PICTURES:
        raise InputError(
            f"{path}: a picture has no scale; name the YAML file that map_server saved beside it"
        )
    text = decode(read_bytes(path), path, notify)
    if path.suffix.lower() == ".map" or re.match(r"\s*type\s+\w", text):
        return _grid_map(text, path)
    return _ros_map(parse_document(text, path), notify)


def map_spec(map: Map) -> dict[str, object]:
    """Return a form that refers to no other file."""
    values = list(map.size), map.resolution, list(map.origin), map.is_grid
    return dict(zip(_STORED, (*values, base64.b64encode(map.packed).decode()), strict=True))


def numbers(entry: Entry, *names: str) -> tuple[float, ...]:
    if not entry.is_list:
        raise entry.wrong(f"expected [{', '.join(names)}]")
    if len(entry.items()) != len(names):
        raise entry.error(f"has {count(len(entry.items()), 'item')}; expected [{', '.join(names)}]")
    for item in entry.items():
        if abs(_number(item)) > 1e8:
            raise item.wrong("that is too large a number; the unit is the metre")
    return tuple(map(_number, entry.items()))


def _number(item: Entry) -> float:
    is_yaw = item.way.endswith("origin[2]")  # Some SLAM programs save it as "-nan".
    return 0.0 if is_yaw and "nan" in item.text().lower() else item.number()


def _fields(entry: Entry, needed: tuple[str, ...]) -> dict[str, Entry]:
    if missing := [key for key in needed if key not in entry.fields()]:
        raise entry.error(f"has no {listed(missing)}; a map needs {listed(needed, 'and')}")
    if not 1e-3 <= (resolution := entry.fields()["resolution"]).number() <= 10:
        raise resolution.wrong("expected the metres that a pixel is wide, from 0.001 to 10")
    return entry.fields()


def _stored(entry: Entry) -> Map:
    given = _fields(entry, _STORED)
    width, height = map(int, numbers(given["size"], "width", "height"))
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(given["pixels"].text()), MAX_PIXELS)
        pixels = np.frombuffer(data, np.uint8).reshape(max(height, 1), max(width, 1))
    except (ValueError, zlib.error):
        pixels = None
    if pixels is None or pixels.max() > KEEPOUT:
        raise given["pixels"].error("is damaged; name the map's own file instead")
    x, y = numbers(given["origin"], "x", "y")
    return Map.of(pixels, given["resolution"].number(), (x, y), given["grid"].flag())


def _ros_map(entry: Entry, notify: Notify) -> Map:
    given = _fields(entry, _NEEDED)
    mode = given["mode"].choice(("trinary", "scale", "raw")) if "mode" in given else "trinary"
    free, occupied = given["free_thresh"].number(), given["occupied_thresh"].number()
    if not 0 < occupied <= 1:
        raise given["occupied_thresh"].wrong("it is a share, from 0 to 1, such as 0.65")
    if not 0 <= free < occupied:
        raise given["free_thresh"].wrong(
            f"it must be from 0 to below occupied_thresh ({occupied:g})"
        )
    x, y, yaw = numbers(given["origin"], "x", "y", "yaw")
    if yaw:
        notify(f"{entry.file}: the origin's yaw is ignored, as it is by Nav2's costmaps")
    grey, opaque = _shades(image := given["image"].named_file())
    # Single precision, as in Nav2, decides for a shade that lies on a threshold.
    levels = np.arange(256, dtype=np.float32)
    p = levels / np.float32(255)
    p = p if given["negate"].flag() else np.float32(1) - p
    if mode == "raw":
        meaning = np.select([levels < 100, levels == 100], [FREE, WALL], UNKNOWN)
    else:  # In the mode scale, what lies between has a cost, and can be driven on.
        between = FREE if mode == "scale" else UNKNOWN
        meaning = np.select(
            [p >= np.float32(occupied), p <= np.float32(free)], [WALL, FREE], between
        )
    pixels = meaning.astype(np.uint8)[grey]
    if opaque is not None and mode != "raw":
        pixels[~opaque] = UNKNOWN
    return replace(Map.of(pixels[::-1], given["resolution"].number(), (x, y)), files=(image,))


def _shades(path: Path) -> tuple[Pixels, np.ndarray | None]:
    from swarmsplit.files.picture import load_picture

    picture = load_picture(path, MAX_PIXELS, _SMALLER, upright=False)
    if picture.mode.startswith("I"):
        return (np.asarray(picture) >> 8).astype(np.uint8), None
    if "A" not in picture.mode and "transparency" not in picture.info:
        return np.asarray(picture.convert("L")), None
    grey, alpha = picture.convert("RGBA").convert("LA").split()
    return np.asarray(grey), np.asarray(alpha) == 255


def _grid_map(text: str, path: Path) -> Map:
    lines = [(n, line.strip()) for n, line in enumerate(text.splitlines(), 1) if line.strip()]
    top = next((k for k, (_, line) in enumerate(lines[:9]) if line.lower() == "map"), 0)
    head = " ".join(line for _, line in lines[:top]).lower()
    sides = dict(re.findall(r"(height|width)\s+(\d{1,9})\b", head))
    height, width = (int(sides.get(side, 0)) for side in ("height", "width"))
    if not height * width:
        raise InputError(
            f"{path}:1: a MovingAI map begins with the lines 'type octile', 'height H', 'width W' "
            "and 'map'"
        )
    if height * width > MAX_PIXELS:
        raise InputError(f"{path}: the map has more than the limit of {MAX_PIXELS:,} cells")
    rows = lines[top + 1 :]
    for number, row in rows:
        if odd := re.search(f"[^{_PASSABLE}{_BLOCKED}]", row):
            raise InputError(
                f"{path}:{number}: column {odd.start() + 1} is {quoted(odd[0])}; a free cell is "
                f"{listed(_PASSABLE)}, and a blocked one {listed(_BLOCKED)}"
            )
        if len(row) != width:
            raise InputError(
                f"{path}:{number}: {count(len(row), 'cell')}, but the width is {width}"
            )
    if len(rows) != height:
        raise InputError(
            f"{path}:{lines[-1][0]}: the map has {count(len(rows), 'row')}, but its height is "
            f"{height}"
        )
    cells = np.frombuffer("".join(row for _, row in rows[::-1]).encode(), np.uint8)
    pixels = np.where(np.isin(cells, list(_PASSABLE.encode())), FREE, WALL)
    return Map.of(pixels.reshape(height, width), 1.0, (0.0, 0.0), is_grid=True)
