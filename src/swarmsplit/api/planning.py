"""``plan``: the best split of a mission's fleet."""

import json
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from swarmsplit.allocation.problem import plain_fleet
from swarmsplit.api.result import or_warn
from swarmsplit.api.sources import AnyMission, Request, named
from swarmsplit.api.tables import Options
from swarmsplit.api.teams import PlanResult, Teams
from swarmsplit.errors import InputError
from swarmsplit.files.document import parse_document, read_document
from swarmsplit.files.text import Notify
from swarmsplit.mission import mission_file
from swarmsplit.mission.earlier_plan import read_earlier_teams
from swarmsplit.mission.fleet_entry import Robots
from swarmsplit.mission.mission import Mission
from swarmsplit.mission.mission_dict import dict_mission
from swarmsplit.mission.planning import Earlier

if TYPE_CHECKING:
    from typing_extensions import Unpack


def load_mission(
    path: str | os.PathLike[str] | Mapping[str, Any],
    *,
    robots: Robots | None = None,
    notify: Notify | None = None,
) -> Mission:
    """Read a mission once, for several calls of ``plan`` or ``size``.

    ``path`` may be a shipped name, such as ``demo``, or a dict with a file's keys. ``robots``
    overrides its fleet. ``notify`` is told of doubts and progress; by default they are Python
    warnings.
    """
    robots = plain_fleet(robots)
    if isinstance(path, Mapping):
        return dict_mission(path, robots, False, or_warn(notify))
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the mission is of the type {type(path).__name__}; give its file's path")
    return mission_file.load_mission(os.fspath(path), robots=robots, notify=or_warn(notify))


def plan(
    mission: AnyMission,
    robots: Robots | None = None,
    *,
    objective: str | None = None,
    uncertainty: bool = False,
    previous: Teams | Mapping[str, object] | str | os.PathLike[str] | None = None,
    notify: Notify | None = None,
    **options: "Unpack[Options]",
) -> PlanResult:
    """Split a fleet among tasks so that they perform best together.

    Args:
        mission: A mission, its file, its shipped name or a dict with a file's keys; or a table of
            measurements as ``fit`` takes it, or a fit, which give one task for each group.
        robots: The size of the fleet, or a dict of counts by type, if not the mission's.
        objective: ``"product"``, ``"sum"`` or ``"wait"``, if not the mission's.
        uncertainty: Also say how sure the plan is, and what to measure next.
        previous: An earlier result, its ``to_dict()`` or its JSON file. Moves from its teams
            are listed, and charged the mission's ``move_cost``.
        notify: Is told of doubts and progress. By default they are Python warnings.
        options: How to read a table, as for ``fit``.
    """
    loaded = Request(plain_fleet(robots), options, or_warn(notify)).mission(mission)
    if objective:
        loaded = replace(loaded, objective=objective, chose_objective=True)
    earlier = None if previous is None else _earlier(previous, loaded, or_warn(notify))
    try:
        return PlanResult(loaded, uncertainty, earlier)
    except InputError as error:
        raise InputError(f"{named(mission)}{error}") from None


def _earlier(previous: object, mission: Mission, notify: Notify) -> Earlier:
    if isinstance(previous, str | os.PathLike):
        return read_earlier_teams(read_document(Path(previous), notify), mission, notify)
    if isinstance(previous, Teams):
        previous = {"teams": previous.teams, "teams_by_type": previous.teams_by_type}
    if not isinstance(previous, Mapping):
        raise InputError(f"previous is {previous!r}; give an earlier result, or its dict or file")
    text = json.dumps(dict(previous), default=str, skipkeys=True)
    return read_earlier_teams(parse_document(text, Path("previous")), mission, notify)
