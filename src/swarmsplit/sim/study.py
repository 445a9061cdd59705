"""A study: a sweep for each combination of controllers and settings."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from numbers import Real

from swarmsplit.errors import InputError, SettingError
from swarmsplit.files.wording import listed, quoted, suggestion
from swarmsplit.sim.sweep import Sweep
from swarmsplit.tasks.kind import Kind
from swarmsplit.tasks.vote.rules.choice import join_controller, split_controller

MOST_SWEEPS = 1_000


@dataclass(frozen=True)
class Study:
    sweeps: tuple[Sweep, ...]
    settings: tuple[dict[str, float], ...]
    """For each sweep, its values of the settings that the user named."""

    @classmethod
    def of(
        cls,
        tasks: Sequence[Kind],
        settings: Mapping[str, Sequence[float]],
        sweep: Callable[[Kind], Sweep],
    ) -> "Study":
        """Make a ``sweep`` for each task and each combination of the settings' values."""
        for name in (
            settings.keys() - (known := tasks[0].all_settings() if tasks else settings).keys()
        ):
            raise InputError(
                f"there is no setting {quoted(name)}{suggestion(name, known)}; "
                f"choose from {listed(known)}"
            )
        tasks = list(dict.fromkeys(tasks))
        lists = {name: list(dict.fromkeys(values)) for name, values in settings.items()}
        lengths = {"controller": len(tasks)} | {name: len(each) for name, each in lists.items()}
        for name in (name for name, length in lengths.items() if not length):
            raise SettingError(name, "is empty; give at least one value")

        if (count := math.prod(lengths.values())) > MOST_SWEEPS:
            first = sweep(tasks[0].with_settings({name: each[0] for name, each in lists.items()}))
            factors = " × ".join(f"{n:,} of {name}" for name, n in lengths.items() if n > 1)
            raise InputError(
                f"this study has {count:,} combinations ({factors}), which make "
                f"{count * len(first.sizes) * first.trials:,} trials; the most is {MOST_SWEEPS:,} "
                "combinations, so give fewer values or split it"
            )
        grid = [dict(zip(lists, values, strict=True)) for values in product(*lists.values())]
        sweeps = (sweep(task.with_settings(given)) for task, given in product(tasks, grid))
        return cls(tuple(sweeps), tuple(grid * len(tasks)))

    @property
    def work(self) -> int:
        """The robots in all trials, which is about what they cost."""
        return sum(sweep.trials * sum(sweep.sizes) for sweep in set(self.sweeps))

    def rows(self) -> list[dict[str, str | float]]:
        """Return each sweep's controller and given settings."""
        pairs = zip(self.sweeps, self.settings, strict=True)
        return [{"controller": _name(sweep, given), **given} for sweep, given in pairs]

    def varied(self) -> list[str]:
        """Return the keys of :meth:`rows` that have several values."""
        rows = self.rows()
        return [name for name in rows[0] if any(row[name] != rows[0][name] for row in rows)]

    def pick(self, wanted: Mapping[str, object]) -> Sweep:
        """Return the one sweep that has these values in its row, or ask which is meant."""
        found = list(zip(self.rows(), self.sweeps, strict=True))
        for name, value in wanted.items():
            if name not in found[0][0]:
                known = listed(found[0][0])
                raise InputError(f"no sweep was given {quoted(name)}; choose one by {known}")
            values = list(dict.fromkeys(row[name] for row, _ in found))
            if not isinstance(value, str | Real) or value not in values:
                raise SettingError(name, f"is {value!r}; choose {listed(map(repr, values))}")
            found = [(row, sweep) for row, sweep in found if row[name] == value]
        if found[1:]:
            example = ", ".join(f"{name}={found[0][0][name]!r}" for name in self.varied())
            raise InputError(f"say which of the study's sweeps you want, as in {example}")
        return found[0][1]

    def labels(self) -> list[str]:
        """Return for each sweep what tells it from the others. Ignored settings do not."""
        rows, varied = self.rows(), self.varied()
        return [
            ", ".join(
                value if isinstance(value := row[name], str) else f"{name} {value:g}"
                for name in varied
                if name == "controller" or name in sweep.kind.used_settings()
            )
            for row, sweep in zip(rows, self.sweeps, strict=True)
        ]

    def warnings(self) -> list[str]:
        """Name the given settings that have no effect."""
        given, found = self.settings[0], []
        for name, kind in {split_controller(s.controller)[0]: s.kind for s in self.sweeps}.items():
            if ignored := [setting for setting in given if setting not in kind.used_settings()]:
                found.append(f"{name} ignores {listed(ignored, 'and')}")
        if "body_radius" in given and not self.sweeps[0].interference:
            found.append("body_radius has no effect without interference")
        return found


def _name(sweep: Sweep, given: Mapping[str, float]) -> str:
    """Return the controller without the settings that have a column of their own."""
    name, own = split_controller(sweep.controller)
    return join_controller(name, {key: own[key] for key in own if key not in given})
