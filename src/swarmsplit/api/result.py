"""What every result can do: print itself, and become a dict, a DataFrame or a figure."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from io import StringIO
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from swarmsplit.errors import InputError
from swarmsplit.files.caller import warn_caller
from swarmsplit.files.text import Notify
from swarmsplit.printing.text import Text, as_html, as_json, plain_console, show

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from swarmsplit.fitting.table_fit import TableFit


class Measured(NamedTuple):
    """A result as a table of measurements."""

    name: str
    columns: Mapping[str, Sequence[object]]
    options: Mapping[str, object]
    """How to read it, unless the caller says otherwise."""


class Result(ABC):
    """It prints as its command does, in a terminal and in a notebook."""

    warnings: tuple[str, ...] = ()
    """What might surprise, or be wrong."""

    def to_dict(self) -> dict[str, Any]:
        """Return what the command prints with ``--json``."""
        return as_json(self._document())

    def to_frame(self) -> "DataFrame":
        """Return the result's table as a pandas DataFrame."""
        try:
            from pandas import DataFrame
        except ModuleNotFoundError:
            text = "to_frame needs pandas; run `pip install pandas`, or use to_dict"
            raise ModuleNotFoundError(text, name="pandas") from None
        return DataFrame(self._rows())

    @abstractmethod
    def plot(self) -> "Figure":
        """Return a Matplotlib figure, which a notebook shows and ``savefig`` saves."""

    def __repr__(self) -> str:
        page = StringIO()
        console = plain_console(file=page, force_jupyter=False, force_terminal=False, width=100)
        show(self._with_warnings(), console)
        return page.getvalue().rstrip()

    def _repr_html_(self) -> str:
        return "\n".join(map(as_html, self._with_warnings()))

    def _with_warnings(self) -> Text:
        yield from self._text()
        yield from (f"warning: {warning}" for warning in self.warnings)

    def _inputs(self) -> tuple[Path, ...]:
        """Return the pictures that it was made from."""
        return ()

    def _as_table(self) -> Measured | None:
        """Return what ``fit`` reads of it, if it holds measurements."""
        return None

    def _as_fit(self) -> "tuple[Path, TableFit] | None":
        """Return the name of its table and the curves that ``plan`` takes, if it is a fit."""
        return None

    @abstractmethod
    def _text(self) -> Text: ...

    @abstractmethod
    def _document(self) -> Mapping[str, object]: ...

    @abstractmethod
    def _rows(self) -> Sequence[Mapping[str, object]]: ...


def text_of(result: Result) -> Text:
    """Return what a command prints of ``result``, apart from its warnings."""
    return result._text()


def check_plot(path: Path | None) -> None:
    """Refuse a bad place for a figure before any long work."""
    if path is not None:  # Matplotlib takes longer to load than all the rest.
        from swarmsplit.report.style import check_figure_path

        check_figure_path(path)


def save_plot(result: Result, path: Path | None, notify: Notify) -> None:
    if path is not None:
        from swarmsplit.report.style import save_figure

        if path.exists() and any(map(path.samefile, result._inputs())):
            raise InputError(f"{path}: is the map's own picture; choose another name")
        save_figure(result.plot(), path, notify)


def or_warn(notify: Notify | None) -> Notify:
    """Return ``notify``, or else a function that makes each note a Python warning."""
    return notify or warn_caller
