"""A mission that a program holds as a dict. It means what a file with the same keys would."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Number
from pathlib import Path
from typing import Any

import numpy as np

from swarmsplit.allocation.measured_sizes import measured_sizes
from swarmsplit.curves import Curve
from swarmsplit.errors import InputError
from swarmsplit.files.document import Entry
from swarmsplit.files.text import Notify
from swarmsplit.files.tree import Node, TreeBuilder
from swarmsplit.mission.fleet_entry import Robots
from swarmsplit.mission.mission import CurveSource, Mission, Task
from swarmsplit.mission.mission_file import read_mission

_NAME = Path("mission")
_LINE = re.compile(r"(?<=^mission):0|(; it is also)? on line 0")


def is_mission(given: Mapping[Any, object]) -> bool:
    """Whether a dict is a mission, if a wrong one. If not, it is a table's columns."""
    for key, value in given.items():
        cells = list(value.values()) if isinstance(value, Mapping) else value
        if isinstance(cells, list | tuple):
            if any(isinstance(cell, Mapping) for cell in cells) or (key == "tasks" and not cells):
                return True
        elif key in ("robots", "tasks") and isinstance(value, str | Number | None):
            return True
    return False


def dict_mission(
    given: Mapping[Any, Any], robots: Robots | None, sizing: bool, notify: Notify
) -> Mission:
    """Return the mission. The files that it names are found from the working folder."""
    tree = TreeBuilder(_NAME)
    try:
        _grow(tree, given, "")
        top = Entry(tree.roots[0], _NAME, 0)
        mission = read_mission(top, robots=robots, sizing=sizing, notify=notify)
    except InputError as error:  # A dict has no lines, so the way to the key says where.
        text = _LINE.sub("", str(error)).replace(f"{_NAME}: the file ", f"{_NAME}: the dict ")
        raise InputError(text) from None
    entries = given.get("tasks")
    if not isinstance(entries, list | tuple):
        return mission
    return replace(mission, tasks=tuple(map(_with_its_data, mission.tasks, entries)))


def _with_its_data(task: Task, entry: Mapping[str, object]) -> Task:
    sizes = measured_sizes(entry.get("curve"))
    return replace(task, source=CurveSource(sizes)) if sizes else task


def _grow(tree: TreeBuilder, value: object, way: str) -> None:
    if isinstance(value, Curve):
        try:
            value = value.to_spec()
        except InputError as error:
            raise InputError(f"{_NAME}: {way}: {error}") from None
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, str | os.PathLike):
        tree.add(Node(0, os.fsdecode(value), quoted=True))
    elif value is None or isinstance(value, Number):
        tree.add(Node(0, "" if value is None else str(value)))
    elif isinstance(value, Mapping):
        tree.open(0, is_mapping=True)
        for key, item in value.items():
            tree.add(Node(0, str(key), quoted=True))
            _grow(tree, item, f"{way}.{key}".lstrip("."))
        tree.close()
    elif isinstance(value, Iterable) and getattr(value, "ndim", 1) == 1:
        tree.open(0, is_mapping=False)
        for index, item in enumerate(value):
            _grow(tree, item, f"{way}[{index}]")
        tree.close()
    else:
        raise InputError(
            f"{_NAME}: {way} is of the type {type(value).__name__}; give text, a number, a list, "
            "a dict or a curve, such as a fit's .curve"
        )
