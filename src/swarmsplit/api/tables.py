"""Tables that a program holds. They are read as CSV text, so that they mean what a file would."""

import csv
import io
import os
from collections.abc import Iterable, Mapping
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

from swarmsplit.api.result import Result
from swarmsplit.curves import Curve
from swarmsplit.errors import InputError
from swarmsplit.files.wording import listed, quoted, suggestion

if TYPE_CHECKING:
    from pandas import DataFrame

    from swarmsplit.api.simulation.result import SimulationResult
    from swarmsplit.measurements.data_file import TableOptions

AnyTable: TypeAlias = (
    "str | os.PathLike[str] | DataFrame | Mapping[str, Iterable[object]] | SimulationResult"
)
_AS_TEXT = "size", "performance", "trials", "successes", "sheet", "decimal"


class Options(TypedDict, total=False):
    """The options of ``swarmsplit fit``."""

    size: str | None
    performance: str | None
    trials: str | None
    successes: str | None
    sheet: str | None
    decimal: str | None
    by: str | Iterable[str] | None
    where: Mapping[str, object] | None
    lower_is_better: bool | None
    curve: str
    quantile: float | None


def check_options(options: Mapping[str, object]) -> None:
    names = list(Options.__annotations__)
    for name in options.keys() - names:
        hint = suggestion(name, names)
        raise InputError(f"there is no option {quoted(name)}{hint}; choose from {listed(names)}")
    if not isinstance(options.get("where") or {}, Mapping):
        raise InputError(f"where is {options['where']!r}; give a dict, as in {{'zone': 'cold'}}")
    if not isinstance(options.get("quantile") or 0, Real):
        raise InputError(f"quantile is {options['quantile']!r}; give a number, such as 0.05")


def table_of(table: Any, options: Mapping[str, Any]) -> "tuple[Path, TableOptions]":
    """Return the name that errors give ``table``, and how to read it."""
    from swarmsplit.measurements.data_file import TableOptions

    check_options(options)
    given = {name: value for name, value in options.items() if value is not None}
    title = "table"
    if isinstance(table, Result) and (measured := table._as_table()):
        replaced = ("trials", "successes") if "performance" in given else ()
        usual = {name: value for name, value in measured.options.items() if name not in replaced}
        title, table, given = measured.name, measured.columns, usual | given
    given |= {name: str(given[name]) for name in _AS_TEXT if name in given}
    given["by"] = _texts(given.get("by", ()))
    given["where"] = {str(key): _texts(each) for key, each in given.get("where", {}).items()}
    if isinstance(table, str | os.PathLike):
        return Path(table), TableOptions(**given)
    return Path(title), TableOptions(**{"decimal": "point", **given}, text=_csv(table))


def paired(columns: Mapping[str, Any]) -> dict[str, Any]:
    """Return the columns, with those that label their rows, as a Series does, in one order."""
    labels = {name: list(each.keys()) for name, each in columns.items() if hasattr(each, "keys")}
    first, result = next(iter(labels), ""), dict(columns)
    for name, own in labels.items():
        if own == labels[first] or list(map(repr, own)) == list(map(repr, labels[first])):  # NaN
            continue
        both = f"{quoted(first)} and {quoted(name)}"
        remedy = "take them from one DataFrame, or pair them by position with .to_numpy()"
        if set(own) != set(labels[first]):
            raise InputError(f"{both} have different labels in their index; {remedy}")
        if not len(own) == len(set(own)) == len(labels[first]):
            raise InputError(f"the indexes of {both} differ, and repeat a label; {remedy}")
        for bare in columns.keys() - labels.keys():
            raise InputError(
                f"{both} are in different orders, and {quoted(bare)} has no index; {remedy}"
            )
        values = dict(columns[name].items())
        result[name] = [values[label] for label in labels[first]]
    return result


def _texts(value: object) -> list[str]:
    """Return one value or several as text. pandas' ``to_dict`` gives a column as a dict by row."""
    value = value.values() if isinstance(value, Mapping) else value
    values = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return ["" if x is None or type(x).__name__ == "NAType" else str(x) for x in values]


def _csv(table: Any) -> str:
    if hasattr(table, "to_csv") and hasattr(table, "index"):
        # An index that is more than the rows' numbers, as after groupby, is a column.
        is_numbering = type(table.index).__name__ == "RangeIndex" and not table.index.name
        if table.ndim == 1 and is_numbering:
            raise InputError("this Series has no team sizes in its index; give the sizes first")
        if table.ndim == 1:
            table = table.rename_axis(["robots"]) if table.index.names == [None] else table
            table = table.rename("value" if table.name is None else table.name)
        return str(table.to_csv(index=any(table.index.names) or table.ndim == 1))
    if not isinstance(table, Mapping):
        raise InputError(
            f"the table is of the type {type(table).__name__}; give a path, a DataFrame, a dict "
            "of columns or what simulate returned, or else the sizes and the performances"
        )
    if any(isinstance(column, Curve | Result) for column in table.values()):
        raise InputError(
            "these are curves, not measurements; give them to allocate (of a fit, its .curve), or "
            "give plan a mission, as in {'tasks': [{'name': 'dock', 'curve': curve}]}"
        )
    named = paired({str(name): values for name, values in table.items()})
    columns = {name: _texts(values) for name, values in named.items()}
    if len({len(values) for values in columns.values()}) > 1:
        lengths = (f"{quoted(name)} has {len(values):,}" for name, values in columns.items())
        raise InputError(f"the columns must have equally many values: {listed(lengths, 'and')}")
    text = io.StringIO()
    csv.writer(text).writerows([list(columns), *zip(*columns.values(), strict=True)])
    return text.getvalue()
