"""``fit``: measurements in, a curve out."""

from collections.abc import Iterable, Mapping
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from swarmsplit.allocation.measured_sizes import remember
from swarmsplit.api.result import Result, or_warn
from swarmsplit.api.tables import AnyTable, paired, table_of
from swarmsplit.curves import Curve
from swarmsplit.errors import InputError
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import listed, quoted
from swarmsplit.fitting.table_fit import TableFit, fit_table
from swarmsplit.printing.fit import fit_document, fit_points, fit_text
from swarmsplit.printing.text import Text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_PANELS = 12


class FitResult(Result):
    """A curve with its uncertainty, for a table or for each of its groups."""

    def __init__(self, name: str, fitted: TableFit, quantile: float | None) -> None:
        self._name, self._fitted, self._quantile = name, fitted, quantile
        self.curves = {group or name: fit.curve for group, fit in fitted.fits.items()}
        """By group, as ``allocate`` takes them."""
        self.warnings = tuple(fitted.warnings())
        for fit in fitted.fits.values():
            remember(fit.curve, fit.measured)

    @property
    def curve(self) -> Curve:
        """The curve of a table that has no groups."""
        if len(self.curves) > 1:
            groups = listed(map(quoted, self.curves), "and")
            raise InputError(f"there is a curve for each of {groups}; take one from curves")
        return next(iter(self.curves.values()))

    def plot(self) -> "Figure":
        """Draw the data, the curve and its 95% band, for up to twelve groups."""
        from swarmsplit.report.fit_plot import plot_fits

        return plot_fits(
            dict(zip([*self.curves][:MOST_PANELS], self._fitted.fits.values(), strict=False))
        )

    def _as_fit(self) -> tuple[Path, TableFit]:
        return Path(self._name), self._fitted

    def _text(self) -> Text:
        yield self._fitted.table.reading()
        for name, fit in self._fitted.fits.items():
            if name:
                yield f"\n{name}\n{'=' * min(len(name), 80)}"
            yield from fit_text(fit)

    def _document(self) -> dict[str, object]:
        fitted = self._fitted
        groups = {k: fit_document(fit, fitted, self._quantile) for k, fit in fitted.fits.items()}
        whole = groups.get("") or {"columns": fitted.table.columns, "groups": groups}
        return {**whole, "account": fitted.table.account}

    def _rows(self) -> list[dict[str, object]]:
        names, rows = ("group", "robots", "measured", "curve", "low", "high"), []
        for group, fit in self._fitted.fits.items():
            for point in fit_points(fit):
                rows.append(dict(zip(names, (group, *point), strict=True)))
        return rows


def fit(
    sizes: "Iterable[float] | AnyTable",
    performance: Iterable[float] | str | None = None,
    *,
    notify: Notify | None = None,
    **options: Any,
) -> FitResult:
    """Fit a curve to measurements, as ``fit(sizes, performance)`` or ``fit(table)``.

    Args:
        sizes: The team sizes; or a table, which is a file, a DataFrame, a dict of columns
            or what ``simulate`` returned. A study gets a curve for each sweep.
        performance: The performance at each of those sizes, or the table's column of it.
            Two pandas Series are paired by their index.
        notify: Is told of doubts about the table. By default they are Python warnings.
        options: Those of ``swarmsplit fit``, as in ``curve="usl"``, ``by="zone"`` or
            ``where={"shift": "night"}``. Beside sizes, ``successes`` is an array too, and
            ``trials`` an array or one number.
    """
    table: Any = sizes
    given: dict[str, Any] = {"performance": performance, **options}
    arrays: dict[str, Any] = {
        role: column
        for role in ("performance", "trials", "successes")
        if isinstance(column := given.get(role), Iterable) and not isinstance(column, str)
    }
    if arrays:
        for role in (role for role in arrays if getattr(given[role], "ndim", 1) > 1):
            raise InputError(f"{role} has several columns; flatten it, and repeat the sizes")
        columns = paired({"robots": sizes, **arrays})
        arrays = {role: _values(columns[role]) for role in arrays}
        if isinstance(trials := given.get("trials"), Real):
            arrays["trials"] = [trials] * max(map(len, arrays.values()))
        # A Series' name may say that it is a time, of which less is better.
        name = getattr(performance, "name", None)
        is_apt = isinstance(name, str) and name not in ("", "robots", *arrays)
        headings = {role: role for role in arrays} | ({"performance": name} if is_apt else {})
        table = {"robots": columns["robots"]} | {headings[k]: each for k, each in arrays.items()}
        given |= {"size": "robots", **headings}
    path, reading = table_of(table, given)
    return FitResult(path.name, fit_table(path, reading, or_warn(notify)), reading.quantile)


def _values(column: Iterable[object]) -> list[object]:
    return list(column.values() if isinstance(column, Mapping) else column)
