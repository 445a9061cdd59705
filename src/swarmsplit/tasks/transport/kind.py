"""Transport as a kind of task."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from swarmsplit.curves import Curve, Table
from swarmsplit.errors import InputError
from swarmsplit.files.document import Entry
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import count, listed
from swarmsplit.tasks.kind import Kind, Trial
from swarmsplit.tasks.tally import RateTally
from swarmsplit.tasks.tracks import Tracks
from swarmsplit.tasks.transport.site import Route

CONTROLLER = "transport"
TRIALS = 4
_VEHICLE = {"radius": 0.3, "speed": 1.0, "turn_rate": 90.0, "load_time": 10.0, "unload_time": 10.0}
USUAL_FLEET = 200
"""The teams that are measured where no fleet is given, or one is to be sized."""
_GROWTH = 2 ** (1 / 3)
_NEEDS_A_SITE = "transport needs a mission with a site, and a task with from and to"


@dataclass(frozen=True)
class HaulTally(RateTally):
    """``timeouts`` are the trials in which traffic stalled. They have no part in the mean."""

    @property
    def counted(self) -> int:
        return self.trials - self.timeouts

    def row(self) -> dict[str, float]:
        return {**super().row(), "stalls": self.timeouts}

    def cells(self) -> dict[str, str]:
        return super().cells() | {"stalls": f"{self.timeouts:,}"}


class Transport(Kind):
    """Robots carry loads from one station to another. Numba is loaded with the first trial."""

    world: Route
    has_nodes = on_site = True
    tally_type = HaulTally

    @classmethod
    def read_world(cls, entry: Entry, notify: Notify) -> Route:
        raise entry.error(f"is for a vote; {_NEEDS_A_SITE}")

    @classmethod
    def all_settings(cls) -> dict[str, float]:
        return {**_VEHICLE, "duration": 3600.0}

    def with_settings(self, given: Mapping[str, float]) -> "Transport":
        route, changed = self.world, {key: given[key] for key in _VEHICLE if key in given}
        site = replace(route.site, vehicle=replace(route.site.vehicle, **changed))
        duration = given.get("duration", route.duration)
        return replace(self, world=replace(route, site=site, duration=duration))

    @property
    def task_name(self) -> str:
        return self.world.name

    def room(self) -> int:
        from swarmsplit.tasks.transport.trials import room_of

        return room_of(self.world)

    def check_team(self, robots: int) -> None:
        from swarmsplit.tasks.transport.trials import check_room

        check_room([self.world], [robots])

    def trial(
        self, robots: int, seed: int, engine: str = "batch", sensor_errors: Sequence[float] = ()
    ) -> Trial:
        found = _haul(engine)([self.world], [robots], seed)
        if found.stalled_at:
            return Trial(steps=found.ticks, timed_out=True)
        return Trial(performance=float(found.throughput[0]), steps=found.ticks)

    def trial_rows(self, trials: Sequence[Trial]) -> Iterator[dict[str, float]]:
        for row in super().trial_rows(trials):
            yield row | ({"throughput": math.nan} if row["timed_out"] else {})

    def tracks(self, robots: int, seed: int, engine: str) -> Tracks:
        return _haul(engine)([self.world], [robots], seed, tracked=True).tracks()

    def describe(self, tallies: Sequence[HaulTally]) -> dict[str, object]:
        from swarmsplit.tasks.transport.trials import duration_of

        return {
            "controller": self.controller,
            "task": self.world.name,
            "traffic": self.world.site.traffic,
            "vehicle": asdict(self.world.site.vehicle),
            "duration": duration_of([self.world]),
        }

    def failures(self, tallies: Sequence[HaulTally]) -> str:
        sizes = listed((f"{tally.robots:,}" for tally in tallies if tally.timeouts), "and")
        return (
            f"traffic stalled in {count(sum(tally.timeouts for tally in tallies), 'trial')} of "
            f"{self.world.name}, with {sizes} robots; those trials are left out, and a curve ends "
            "before them"
        )

    def calibration(self, fleet: int | None = None) -> tuple[list[int], int]:
        sizes, room, power = [1], self.room(), 0
        while sizes[-1] <= (fleet or USUAL_FLEET) and sizes[-1] < room:
            power += 1
            sizes.append(min(round(_GROWTH**power), room))
        return sorted(set(sizes)), TRIALS

    def curve(self, tallies: Sequence[HaulTally], may_end: bool, notify: Notify) -> Curve:
        """Join the means. A rise that chance explains is levelled, so that it draws no robots."""
        end = next((k for k, tally in enumerate(tallies) if tally.timeouts), len(tallies))
        if not end:
            raise InputError("even one robot gets stuck")
        sound, values = tallies[:end], [tally.performance for tally in tallies[:end]]
        best = sound[values.index(max(values))]
        enough = next(
            tally
            for tally in sound
            if best.performance - tally.performance
            <= max(0.01 * best.performance, math.hypot(tally.error, best.error))
        )
        levelled = [float(f"{min(value, enough.performance):.6g}") for value in values]
        return Table(levelled, [tally.robots for tally in sound])


def _haul(engine: str) -> Callable[..., Any]:
    if engine == "batch":
        from swarmsplit.tasks.transport.trials import haul

        return haul
    from swarmsplit.tasks.transport.arena.trial import haul_in_bullet

    return haul_in_bullet
