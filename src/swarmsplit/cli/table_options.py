"""The options with which ``fit``, ``plan`` and ``size`` read a table."""

from collections.abc import Mapping
from typing import Annotated, Any, Optional, cast

from typer import Argument, Option

from swarmsplit.api.tables import Options
from swarmsplit.cli.option import option
from swarmsplit.errors import InputError
from swarmsplit.files.wording import quoted


def _column(what: str) -> object:
    return option("COLUMN", f"The column of {what}, by heading or number.")


MissionOrTable = Annotated[
    str, Argument(help="A mission file, a shipped name such as demo, or a table of measurements.")
]
Size = Annotated[Optional[str], _column("team sizes")]
Performance = Annotated[Optional[str], _column("performances")]
Trials = Annotated[Optional[str], _column("trials")]
Successes = Annotated[Optional[str], _column("successes")]
Sheet = Annotated[Optional[str], option("NAME", "The sheet of a workbook.")]
Decimal = Annotated[
    Optional[str], option("point|comma", "The decimal mark, where 1,234 leaves a doubt.")
]
Family = Annotated[
    str,
    option(
        "FAMILY",
        "linear; jury or correlated_jury, which level off like a majority vote; usl, the "
        "Universal Scalability Law, which may peak and fall; smooth, which has no formula; or auto "
        "for the best formula that fits, and else smooth.",
    ),
]
By = Annotated[
    Optional[list[str]],
    option(
        "COLUMN",
        "Fit a curve for each value of this column; may be repeated. 'heading' fits each "
        "column of numbers, and 'none' pools all rows.",
    ),
]
Where = Annotated[
    Optional[list[str]],
    option("COLUMN=VALUE", "Use only the rows with this value; may be repeated."),
]
LowerIsBetter = Annotated[
    Optional[bool],
    Option(
        "--lower-is-better/--higher-is-better",
        help="For times and costs: the performance is 1 / value. By default the heading and "
        "the data decide.",
        show_default=False,
    ),
]
Quantile = Annotated[
    Optional[float],
    option("Q", "Instead of the mean, fit a bad day: with 0.05, 5% of runs are worse."),
]


def gathered(arguments: Mapping[str, Any]) -> Options:
    """Return those of a command's ``arguments`` that say how to read a table."""
    given = {name: arguments[name] for name in Options.__annotations__}
    # For a repeatable option that is left out, Typer 0.9 gives an empty list instead of None.
    return cast(Options, given | {"by": given["by"] or None, "where": _read_where(given["where"])})


def _read_where(conditions: list[str] | None) -> dict[str, list[str]]:
    """Return the values wanted in each column."""
    wanted: dict[str, list[str]] = {}
    for condition in conditions or ():
        column, equals, value = condition.partition("=")
        if not (column.strip() and equals):
            raise InputError(f"--where is {quoted(condition)}; write it like zone=cold")
        wanted.setdefault(column.strip(), []).append(value.strip())
    return wanted
