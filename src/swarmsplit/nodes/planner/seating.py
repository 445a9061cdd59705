"""Which robots fill the teams: as few as possible move, and those as short a way as possible."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from swarmsplit.records.roster import Fleet, Position

Place = str | None
"""A task's name, or ``None`` for the idle pool."""

_UNKNOWN = (np.nan, np.nan)


def seat(
    fleet: Fleet,
    now: Mapping[str, str],
    sizes: Mapping[str, int],
    positions: Mapping[str, Position | None],
) -> dict[Place, list[str]]:
    """Return the robots of each task in ``sizes`` and of the idle pool, in the fleet's order.

    ``now`` says which task each robot has so far, and ``positions`` where the tasks are.
    """
    wanted: Counter[Place] = Counter()
    wanted.update(sizes)
    wanted[None] = len(fleet) - sum(sizes.values())
    have = Counter(now.get(robot) for robot in fleet)
    # Only a place with too many gives up robots, and only its surplus: no plan moves fewer.
    surplus, vacancies = have - wanted, list((wanted - have).elements())
    candidates = [robot for robot in fleet if now.get(robot) in surplus]
    places = {robot: now.get(robot) for robot in fleet}
    if any(fleet[robot].position for robot in candidates) and any(positions.values()):
        stays = list(Counter({place: wanted[place] for place in surplus}).elements())
        places |= _nearest(candidates, stays, vacancies, fleet, places, positions)
    else:
        free = iter(vacancies)
        for robot in candidates:
            if surplus[places[robot]]:
                surplus[places[robot]] -= 1
                places[robot] = next(free)
    teams: dict[Place, list[str]] = {place: [] for place in (*sizes, None)}
    for robot, place in places.items():
        teams[place].append(robot)
    return teams


def _nearest(
    robots: Sequence[str],
    stays: Sequence[Place],
    vacancies: Sequence[Place],
    fleet: Fleet,
    places: Mapping[str, Place],
    positions: Mapping[str, Position | None],
) -> dict[str, Place]:
    """Give each of ``robots`` one of ``stays``, in its own place, or a vacancy; least way wins."""
    here = np.array([fleet[robot].position or _UNKNOWN for robot in robots])
    there = np.array([positions.get(place or "") or _UNKNOWN for place in vacancies]).reshape(-1, 2)
    way = np.hypot(here[:, :1] - there[:, 0], here[:, 1:] - there[:, 1])
    # A robot of unknown position counts as far; a vacancy of unknown position suits all alike.
    way[np.isnan(way)] = np.nanmax(way, initial=0.0) + 1
    number = {place: index for index, place in enumerate({places[robot] for robot in robots})}
    own = np.equal.outer([number[places[r]] for r in robots], [number[place] for place in stays])
    rows, columns = linear_sum_assignment(np.hstack([np.where(own, 0.0, np.inf), way]))
    seats = [*stays, *vacancies]
    return {robots[row]: seats[column] for row, column in zip(rows, columns, strict=True)}
