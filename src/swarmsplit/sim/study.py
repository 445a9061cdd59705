"""A study: a sweep for each combination of controllers and settings."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import product
from typing import Any

from swarmsplit.errors import InputError
from swarmsplit.files.wording import listed, quoted, suggestion
from swarmsplit.sim.sweep import Sweep
from swarmsplit.swarm.controllers import controller_named
from swarmsplit.swarm.model import RobotModel, SettingError

SETTINGS = (*(field.name for field in fields(RobotModel)), "fill")
MOST_SWEEPS = 1_000


@dataclass(frozen=True)
class Study:
    sweeps: tuple[Sweep, ...]
    given: tuple[str, ...]
    """The settings that the user named."""

    @classmethod
    def of(
        cls, base: Sweep, controllers: Sequence[str], settings: Mapping[str, Sequence[float]]
    ) -> "Study":
        """Return ``base`` with each controller, and each combination of the settings' values."""
        for name in settings.keys() - SETTINGS:
            raise InputError(
                f"there is no setting {quoted(name)}{suggestion(name, SETTINGS)}; "
                f"choose from {listed(SETTINGS)}"
            )
        lists: dict[str, Sequence[Any]] = {"controller": controllers, **settings}
        lists = {name: list(dict.fromkeys(values)) for name, values in lists.items()}
        for name in (name for name, values in lists.items() if not values):
            raise SettingError(name, "is empty; give at least one value")
        if (count := math.prod(map(len, lists.values()))) > MOST_SWEEPS:
            factors = " × ".join(f"{len(v):,} of {name}" for name, v in lists.items() if v[1:])
            raise InputError(
                f"this study has {count:,} combinations ({factors}), which make "
                f"{count * len(base.sizes) * base.trials:,} trials; the most is {MOST_SWEEPS:,} "
                "combinations, so give fewer values or split it"
            )
        grid = (dict(zip(lists, values, strict=True)) for values in product(*lists.values()))
        return cls(tuple(_changed(base, **each) for each in grid), tuple(settings))

    def settings(self, sweep: Sweep) -> dict[str, str | float]:
        """Return the controller of one of the sweeps, and its values of the given settings."""
        known = {**vars(sweep.model), "fill": sweep.world.fill}
        return {"controller": sweep.controller} | {name: known[name] for name in self.given}

    def labels(self) -> list[str]:
        """Return for each sweep what tells it from the others."""
        rows = [self.settings(sweep) for sweep in self.sweeps]
        varied = [name for name in rows[0] if any(row[name] != rows[0][name] for row in rows)]
        return [
            ", ".join(x if isinstance(x := row[name], str) else f"{name} {x:g}" for name in varied)
            for row in rows
        ]

    def warnings(self) -> list[str]:
        """Name the given settings that have no effect."""
        found = [
            f"{controller} ignores {listed(ignored, 'and')}"
            for controller in dict.fromkeys(sweep.controller for sweep in self.sweeps)
            if (ignored := [s for s in self.given if s in controller_named(controller).ignores])
        ]
        if "body_radius" in self.given and not self.sweeps[0].interference:
            found.append("body_radius has no effect without interference")
        return found


def _changed(base: Sweep, controller: str, fill: float | None = None, **model: Any) -> Sweep:
    if fill is not None and base.world.rows is not None:
        raise SettingError("fill", "needs a world with a pattern; this one's tiles are fixed")
    world = base.world if fill is None else replace(base.world, fill=fill)
    return replace(base, world=world, controller=controller, model=RobotModel(**model))
