"""Floor patterns. A new one is a file here and a line in ``PATTERNS``."""

from swarmsplit.tasks.vote.floors import checkerboard, halved, rectangles, striped
from swarmsplit.tasks.vote.floors.pattern import Pattern

PATTERNS = {
    "checkerboard": Pattern(checkerboard.paint, random=True),
    "striped": Pattern(striped.paint),
    "rectangles": Pattern(rectangles.paint),
    "halved": Pattern(halved.paint),
}
