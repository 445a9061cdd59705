"""The few shapes and colours that the scene is made of."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from swarmsplit.tasks.vote.opinion import Opinion

Colour = tuple[float, float, float, float]
Point = Sequence[float]
"""x, y and z in metres."""
Box = Sequence[float]
"""Left, bottom, right and top in metres."""


def _colour(code: str, alpha: float = 1.0) -> Colour:
    red, green, blue = (channel / 255 for channel in bytes.fromhex(code))
    return red, green, blue, alpha


# Hues are Okabe and Ito's, which colour-blind viewers can tell apart. Floors stay grey and low in
# contrast, so that robots stand out on both kinds of tile.
OPINIONS = {
    Opinion.NONE: _colour("CC79A7"),
    Opinion.BLACK: _colour("0072B2"),
    Opinion.WHITE: _colour("E69F00"),
}
TEAMS = ("#009e73", "#cc79a7", "#56b4e9", "#e69f00", "#8c6d31", "#7570b3", "#b8a900")
STATION = _colour("1F4E79")
IDLE = _colour("9A9A9A")
TROUBLE = _colour("D55E00")
RAY, LINK = _colour("FFFFFF", 0.55), _colour("009E73")
BLACK_TILE, WHITE_TILE, WALL = _colour("5A5A5A"), _colour("A8A8A8"), _colour("E0E0E0")
TEXT, FAINT_TEXT = _colour("FFFFFF"), _colour("BBBBBB")


def team_colour(number: int) -> Colour:
    return _colour(TEAMS[number % len(TEAMS)][1:])


class Kind(IntEnum):
    """Numbered as in visualization_msgs/Marker."""

    LINE_LIST = 5
    SPHERE_LIST = 7
    TEXT = 9
    TRIANGLE_LIST = 11


@dataclass(frozen=True)
class Shape:
    """One marker. RViz has a checkbox for each ``group``."""

    group: str
    kind: Kind
    colour: Colour
    scale: Point
    position: Point = (0.0, 0.0, 0.0)
    points: Sequence[Point] = ()
    text: str = ""
    form: int | None = None
    """If these are robots, the number of their type."""

    @property
    def is_empty(self) -> bool:
        return not (self.points or self.text)


def lines(group: str, colour: Colour, width: float, ends: Sequence[Point]) -> Shape:
    """Return a line between each pair of ``ends``."""
    return Shape(group, Kind.LINE_LIST, colour, (width, 0.0, 0.0), points=ends)


def outline(box: Box, z: float) -> list[Point]:
    """Return the ends of a box's four sides."""
    left, bottom, right, top = box
    corners = [(left, bottom, z), (right, bottom, z), (right, top, z), (left, top, z)]
    return [corners[index] for index in (0, 1, 1, 2, 2, 3, 3, 0)]


def balls(group: str, colour: Colour, diameter: float, centres: Sequence[Point]) -> Shape:
    return Shape(group, Kind.SPHERE_LIST, colour, (diameter,) * 3, points=centres)


def rectangles(group: str, colour: Colour, boxes: Sequence[Box], z: float) -> Shape:
    """Return flat rectangles, as triangles: RViz would halve the colour of a cube's top."""
    points = [
        (x, y, z)
        for x0, y0, x1, y1 in boxes
        for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y0), (x1, y1), (x0, y1))
    ]
    return Shape(group, Kind.TRIANGLE_LIST, colour, (1.0, 1.0, 1.0), points=points)


def text(group: str, words: str, colour: Colour, centre: Point, height: float) -> Shape:
    # RViz 2 draws a space half as wide as scale.x, and otherwise far too wide for small text.
    return Shape(group, Kind.TEXT, colour, (2 * _NARROW * height, 0.0, height), centre, text=words)


_NARROW = 0.28
_WIDTHS = {
    **dict.fromkeys(" !',./:;I[]fijlt|", _NARROW),
    **dict.fromkeys("ABCDEFGHKNOPQRSTUVXYZ&w", 0.7),
    **dict.fromkeys("%@MWm", 0.9),
}


def text_width(words: str) -> float:
    """Return the most that ``words`` measure in RViz's font, in heights of a line."""
    return sum(_WIDTHS.get(letter, 0.51) for letter in words)


_FORMS = [[], [(0.85, 0.85)], [(1.2, 0.4), (0.4, 1.2)], [(1.3, 0.55)], [(0.55, 1.3)]]


def bodies(group: str, colour: Colour, size: float, centres: Sequence[Point], form: int) -> Shape:
    """Return robots of the ``form``-th type: balls, squares, crosses, or bars along x or y."""
    if not (outline := _FORMS[form % len(_FORMS)]):
        return replace(balls(group, colour, size, centres), form=form)
    halves = [(width * size / 2, height * size / 2) for width, height in outline]
    boxes = [(x - dx, y - dy, x + dx, y + dy) for x, y, _ in centres for dx, dy in halves]
    return replace(rectangles(group, colour, boxes, size / 2), form=form)
