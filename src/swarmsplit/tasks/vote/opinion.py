"""What a robot can believe about its floor."""

from enum import IntEnum


class Opinion(IntEnum):
    """The colour that covers most of the floor."""

    NONE = 0
    BLACK = 1
    WHITE = 2


# The rules hold opinions as bare integers, which compiled code can store and mix freely.
NONE, BLACK, WHITE = (int(opinion) for opinion in Opinion)
