"""Fit a curve to each group of a table."""

from dataclasses import dataclass, field
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import listed, quoted
from swarmsplit.fitting.result import Fit
from swarmsplit.fitting.selection import choose_curve, fit_measurements
from swarmsplit.fitting.skills import TypedFit, fit_types
from swarmsplit.measurements.data_file import TableData, TableOptions, read_measurements


@dataclass(frozen=True)
class TableFit:
    table: TableData
    fits: dict[str, Fit]
    """By group. A table that is not split has one, whose name is empty."""
    notes: tuple[str, ...]
    """What reading the table brought up."""
    typed: dict[str, TypedFit] = field(default_factory=dict)
    """By group, if a column names the types of robot."""

    def warnings(self) -> list[str]:
        """Return the warnings of all fits, each with the name of its group."""
        fits = self.fits.items()
        return [f"{name}: {text}" if name else text for name, fit in fits for text in fit.warnings]


def fit_table(
    path: Path, options: TableOptions, notify: Notify, *, find_groups: bool = False
) -> TableFit:
    """Read a table and fit it. ``find_groups`` splits it into tasks even without ``by``."""
    family, fits, typed = choose_curve(options.curve), {}, {}
    notes: list[str] = []

    def note(text: str) -> None:
        notes.append(text)
        notify(text)

    table = read_measurements(path, options, note, find_groups=find_groups)
    # A jury's shape follows from one chance, and the user who names a family vouches for it.
    lone = [k for k, data in table.groups.items() if len(data.pooled[0]) < 2 and not data.is_rate]
    if lone and family == "auto":
        which = f" for {listed(map(quoted, lone), 'and')}" * any(lone)
        doubt = f"{path}: only one team size was measured{which}, and one size gives no curve"
        if len(lone) == len(table.groups):
            raise InputError(f"{doubt}; measure other sizes, or name a family with --curve")
        note(doubt)
    for name, data in table.groups.items():
        try:
            if table.types:
                typed[name] = fit_types(
                    data, table.types[name], options.skill, family, options.quantile
                )
            fits[name] = (
                typed[name].fit if typed else fit_measurements(data, family, options.quantile)
            )
        except InputError as error:
            raise InputError(f"{path}: {f'{quoted(name)}: ' * bool(name)}{error}") from None
    return TableFit(table, fits, tuple(notes), typed)
