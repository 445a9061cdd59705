"""Read a world: a shipped name, a world file, a picture, or a mapping inside a mission."""

import re
from collections.abc import Iterable
from pathlib import Path

from swarmsplit.errors import InputError, SettingError
from swarmsplit.files.document import Entry, read_document
from swarmsplit.files.paths import DOCUMENT_SUFFIXES, files_in, find_file, shipped
from swarmsplit.files.schema import check_version, read_values
from swarmsplit.files.text import Notify, ignore
from swarmsplit.files.wording import fold, listed, quoted, suggestion
from swarmsplit.tasks.vote.floors import PATTERNS
from swarmsplit.tasks.vote.world import MAX_SIDE, World

VERSION = 1

_KEYS = {
    "version": int,
    "pattern": Entry,
    "fill": float,
    "size": Entry,
    "seed": int | None,
    "picture": Entry,
    "rows": Entry,
}
_PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".gif", ".pgm", ".pbm", ".ppm")


def load_world(name_or_path: str | Path, *, notify: Notify | None = None) -> World:
    """Return a shipped world by its name, or the world in a YAML, JSON or picture file."""
    name = str(name_or_path)
    path = _find(name, Path())
    if path is None:
        raise InputError(f"world {quoted(name)}: {_not_found(name, Path())}")
    return _read_file(path, notify or ignore)


def read_world(entry: Entry, notify: Notify) -> World:
    """Return the world that a task names or spells out. Paths start at the mission's folder."""
    if entry.is_mapping:
        return _read_mapping(entry, notify)
    path = _find(entry.text(), entry.file.parent)
    if path is None:
        raise entry.wrong(_not_found(entry.text(), entry.file.parent))
    return _read_file(path, notify)


def shipped_worlds() -> list[str]:
    return [path.stem for path in files_in(shipped("worlds")) if path.suffix == ".yaml"]


def _find(name: str, folder: Path) -> Path | None:
    suffixes = (*DOCUMENT_SUFFIXES, ".png")
    own = find_file(name, [folder, folder / "worlds", folder / ".." / "worlds"], suffixes)
    return own or find_file(name, [shipped("worlds")], suffixes)


def _not_found(name: str, folder: Path) -> str:
    if Path(name).suffix or "/" in name:
        return f"there is no file {folder / name}"
    names = shipped_worlds()
    return (
        f"that is neither a file nor a world's name{suggestion(name, names)}; "
        f"the shipped worlds are {listed(names, 'and')}"
    )


def _read_file(path: Path, notify: Notify) -> World:
    if path.suffix.lower() in _PICTURE_SUFFIXES:
        return _read_picture(path, None, notify)
    return _read_mapping(read_document(path, notify), notify)


def _read_mapping(entry: Entry, notify: Notify) -> World:
    if entry.is_mapping and {"image", "resolution"} <= entry.fields().keys():
        from swarmsplit.files.picture import OCCUPANCY_MAP

        raise InputError(f"{entry.file}: {OCCUPANCY_MAP}")
    check_version(entry, VERSION)
    values = read_values(entry, _KEYS)
    values.pop("version", None)
    if "size" in values:
        values["size"] = _read_size(values["size"])
    try:
        if "rows" in values:
            _refuse_beside(entry, "rows", values, allowed=())
            return World.from_rows(_read_rows(values["rows"]))
        if "picture" in values:
            _refuse_beside(entry, "picture", values, allowed=("size",))
            return _read_picture(values["picture"].named_file(), values.get("size"), notify)
        if "pattern" not in values:
            raise entry.error(f"needs a pattern ({listed(PATTERNS)}), a picture or rows")
        return World(**{**values, "pattern": values["pattern"].choice(PATTERNS)})
    except SettingError as error:
        raise entry.blame(error.parameter, error.reason) from None


def _refuse_beside(entry: Entry, key: str, values: Iterable[str], allowed: tuple[str, ...]) -> None:
    for other in values:
        field = entry.fields()[other]
        says_picture = other == "pattern" and fold(field.text()) == "picture"
        if other != key and other not in allowed and not says_picture:
            raise field.error(f"has no effect beside {key}; remove one of them")


def _read_size(entry: Entry) -> tuple[int, int]:
    if entry.is_list:
        sides = [side.integer() for side in entry.items()]
    elif both := re.fullmatch(r"([0-9]{1,9}) *[xX×] *([0-9]{1,9})", entry.node.text or ""):
        sides = [int(both[1]), int(both[2])]
    else:
        sides = [entry.integer()] * 2
    if len(sides) != 2 or not all(1 <= side <= MAX_SIDE for side in sides):
        raise entry.wrong(f"expected one side or [width, height], from 1 to {MAX_SIDE:,} tiles")
    return sides[0], sides[1]


def _read_rows(entry: Entry) -> tuple[str, ...]:
    rows = [row.text() for row in entry.items()] if entry.is_list else entry.text().split()
    if not all(rows):
        raise entry.error("has an empty row; put each row in quotes, or # starts a comment")
    return tuple(rows)


def _read_picture(path: Path, size: tuple[int, int] | None, notify: Notify) -> World:
    # Pillow is loaded only for a world that is a picture.
    from swarmsplit.files.picture import count_tiles, read_picture, resample

    white = read_picture(path, notify, size)
    across, down = size or count_tiles(white)
    pixels = f"{white.shape[1]} × {white.shape[0]} pixels"
    remedy = f"{{picture: {path.name}, size: [width, height]}}"
    if max(across, down) > MAX_SIDE:
        raise InputError(
            f"{path}: {pixels} that show no grid of at most {MAX_SIDE:,} tiles a side; scale the "
            f"picture down, or give its size in tiles in a mission or world file: {remedy}"
        )
    if size is None and max(white.shape) > 64:
        notify(
            f"{path}: {pixels} were read as {across} × {down} tiles, {white.mean():.0%} white (the "
            f"shipped floors are 36 × 36); to choose the arena's size, write {remedy}"
        )
    tiles = resample(white, (across, down)).tolist()
    try:
        return World.from_rows(tuple("".join("#."[tile] for tile in row) for row in tiles))
    except SettingError as error:
        raise InputError(f"{path}: the picture's {error}") from None
