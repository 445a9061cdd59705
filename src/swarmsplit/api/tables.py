"""Tables that a program holds. They are read as CSV text, so that they mean what a file would."""

import csv
import io
import os
from collections.abc import Iterable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

from swarmsplit.errors import InputError
from swarmsplit.files.wording import listed, quoted, suggestion

if TYPE_CHECKING:
    from pandas import DataFrame

    from swarmsplit.fitting.data_file import TableOptions

AnyTable: TypeAlias = "str | os.PathLike[str] | DataFrame | Mapping[str, Iterable[object]]"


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


def table_of(table: AnyTable, options: Mapping[str, Any]) -> "tuple[Path, TableOptions]":
    """Return the name that errors give ``table``, and how to read it."""
    from swarmsplit.fitting.data_file import TableOptions

    names = [field.name for field in fields(TableOptions) if field.name != "text"]
    for name in options.keys() - names:
        hint = suggestion(name, names)
        raise InputError(f"there is no option {quoted(name)}{hint}; choose from {listed(names)}")
    given = {name: value for name, value in options.items() if value is not None}
    given |= {name: str(given[name]) for name in names[:6] if name in given}
    given["by"] = _texts(given.get("by", ()))
    given["where"] = {str(key): _texts(each) for key, each in given.get("where", {}).items()}
    if isinstance(table, str | os.PathLike):
        return Path(table), TableOptions(**given)
    return Path("table"), TableOptions(**{"decimal": "point", **given}, text=_csv(table))


def _texts(value: object) -> list[str]:
    is_many = isinstance(value, Iterable) and not isinstance(value, str)
    return [str(each) for each in (value if is_many else [value])]  # type: ignore[attr-defined]


def _csv(table: Any) -> str:
    if hasattr(table, "to_csv") and hasattr(table, "index"):
        # An index with a name, as after groupby, is a column. A Series has nothing else.
        return str(table.to_csv(index=any(table.index.names) or table.ndim == 1))
    if not isinstance(table, Mapping):
        raise InputError(
            f"the table is of the type {type(table).__name__}; give a path, a DataFrame or a dict "
            "of columns, or else the sizes and the performances"
        )
    columns = {str(name): _texts(values) for name, values in table.items()}
    if len({len(values) for values in columns.values()}) > 1:
        lengths = (f"{quoted(name)} has {len(values):,}" for name, values in columns.items())
        raise InputError(f"the columns must have equally many values: {listed(lengths, 'and')}")
    text = io.StringIO()
    rows = (["" if x == "None" else x for x in row] for row in zip(*columns.values(), strict=True))
    csv.writer(text).writerows([list(columns), *rows])
    return text.getvalue()
