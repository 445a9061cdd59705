"""The rules for the name of a task, a robot or a type, wherever it comes from."""

import re

from swarmsplit.files.text import LOST

MAX_NAME_LENGTH = 1_000

# A terminal would obey these, and a ROS string cannot hold them all.
_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def name_fault(name: str) -> str | None:
    if len(name) > MAX_NAME_LENGTH:
        return f"a name has at most {MAX_NAME_LENGTH:,} characters"
    if LOST in name:
        return "some of its letters are in an unknown code page: save it as UTF-8"
    return "a name cannot hold control characters" if _CONTROL.search(name) else None
