"""Give a table's columns their roles. Where two readings are plausible, ask."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from swarmsplit.errors import InputError
from swarmsplit.files.wording import fold, listed, quoted, suggestion
from swarmsplit.measurements import headings
from swarmsplit.measurements.cells import FLAGS, Sheet, as_text, is_gap, is_value
from swarmsplit.measurements.totals import names_total

ROLES = ("size", "performance", "trials", "successes")
_USUAL = {
    "size": "team_size robots n_robots num_robots number_of_robots swarm_size group_size agents",
    "performance": "performance throughput accuracy speedup success_rate score",
    "trials": "trials n_trials num_trials runs attempts total",
    "successes": "successes success n_successes correct n_correct wins hits",
}


@dataclass
class Roles:
    """Which column holds what. With ``trials``, a performance is a success rate."""

    size: int
    values: list[int]
    """The performance, in one column or in one for each run; or else the successes."""
    trials: int | None = None
    counts_successes: bool = False
    statistics: dict[str, int] = field(default_factory=dict)
    """The performance's spread, by the names in ``SPREADS``, and the ``count`` behind it."""

    @property
    def used(self) -> set[int | None]:
        return {self.size, self.trials, *self.values, *self.statistics.values()}


def find_column(sheet: Sheet, typed: str, option: str) -> int:
    """Return the column that the user names by its heading, or by its number from 1."""
    spellings: list[Callable[[str], str]] = [str, fold]
    if not headings.unit_of(typed):  # A unit that is typed must be the column's.
        spellings += [headings.bare, lambda name: headings.bare(name.rpartition(".")[2])]
    for spell in spellings:
        wanted = spell(typed) if spell in (str, fold) else headings.bare(typed)
        if found := [i for i, name in enumerate(sheet.header) if wanted and spell(name) == wanted]:
            return _only(sheet, found, option)
    number = typed.removeprefix("column ")  # As a message calls one that has no heading.
    if re.fullmatch("[0-9]{1,6}", number) and 1 <= int(number) <= len(sheet.header):
        return int(number) - 1
    names = [name for name in sheet.header if name]
    known = listed(map(quoted, names), "and") if names else f"numbered 1 to {len(sheet.header)}"
    raise sheet.error(
        f"there is no column {quoted(typed)}{suggestion(typed, names)}; the columns are {known}"
    )


def assign(sheet: Sheet, named: dict[str, int], taken: Iterable[int], *, wide: bool) -> Roles:
    """Fill the roles that the user has not ``named``: by heading, and else by what is left.

    ``taken`` columns choose or group the rows. If ``wide``, all that is left is performance.
    """
    if len(set(named.values())) < len(named):
        raise sheet.error(f"{listed(named, 'and')} must be different columns")
    free = UnassignedColumns(sheet, {*named.values(), *taken, sheet.blocks})
    size = named["size"] if "size" in named else free.take_size()
    trials, successes = named.get("trials"), named.get("successes")
    values = [named["performance"]] if "performance" in named else []
    if not values:
        trials, successes, values = _read_result(free, trials, successes, wide)
    if successes is not None and trials is None and not free.is_yes_or_no(successes):
        raise free.ask("trials")
    if size is None:
        size, values = free.take_rest(values if successes is None else [successes])
    elif not values and successes is None:
        values = free.take_values(wide)
    if trials is None and not {"performance", "successes"} & named.keys():
        free.refuse_counted(values[0] if successes is None else successes)
    if successes is not None:
        return Roles(size, [successes], trials, counts_successes=trials is not None)
    return Roles(size, values, trials, statistics=free.statistics_of(values * (trials is None)))


def _read_result(
    free: "UnassignedColumns", trials: int | None, successes: int | None, wide: bool
) -> tuple[int | None, int | None, list[int]]:
    """Return the columns of trials, successes and performance, as far as headings tell."""
    sheet, is_asked = free.sheet, trials is not None or successes is not None
    known = [] if wide else free.having(headings.names_performance, readable=False)
    known = [c for c in known if headings.statistic(sheet.header[c]) in (None, "centre")]
    if successes is None and (found := free.having(headings.names_successes)):
        successes = _only(sheet, found, "successes")
    if trials is None and successes is not None and (found := free.having(headings.names_trials)):
        trials = _only(sheet, found, "trials")
    others = [c for c in known if not headings.names_rate(sheet.header[c])]
    if successes is not None and trials is None and not known:
        others = free.having(headings.names_time)
    if successes is not None and (trials is not None or not known) and others and not is_asked:
        raise sheet.error(
            f"both {quoted(sheet.title(successes))} and "
            f"{quoted(sheet.title(others[0]))} could be the result; pick one with --successes or "
            "--performance"
        )
    if successes is not None and (trials is not None or is_asked or not known):
        free.take(successes, trials)
        if trials is None and not is_asked and not free.is_yes_or_no(successes) and not free.rest():
            return None, None, [successes]
        return trials, successes, []
    trials = trials if is_asked else None
    if len(known) > 1 and not _are_runs([sheet.header[column] for column in known]):
        means = [c for c in known if "median" not in headings.words(sheet.header[c])]
        is_one = len({headings.subject(sheet.header[column]) for column in known}) == 1
        known = [_only(sheet, means if is_one and means else known, "performance")]
    free.take(*known)
    return trials, None, known


class UnassignedColumns:
    """The columns that have no role yet."""

    def __init__(self, sheet: Sheet, taken: set[int | None]) -> None:
        self.sheet = sheet
        self._cells = {
            column: [row[column] for row in sheet.rows if not is_gap(row[column])]
            for column in range(len(sheet.header))
        }
        # A first column with no heading is a row index, as pandas and R write it.
        if not sheet.header[0] and len(sheet.header) > 2 + (sheet.blocks is not None):
            taken |= {0} if any(sheet.header[1 : sheet.blocks]) and self._is_index() else set()
        self._free = [column for column, cells in self._cells.items() if cells]
        self._numeric = [c for c in self._free if any(map(is_value, self._cells[c][:1000]))]
        self.take(*taken)

    def take(self, *columns: int | None) -> None:
        self._free = [column for column in self._free if column not in columns]

    def having(self, names: Callable[[str], bool], *, readable: bool = True) -> list[int]:
        """Return the columns whose heading ``names`` something, if ``readable`` as numbers."""
        found = [column for column in self._free if names(self.sheet.header[column])]
        return [column for column in found if column in self._numeric or not readable]

    def is_yes_or_no(self, column: int) -> bool:
        return {as_text(cell).lower() for cell in self._cells[column]} <= {"0", "1", *FLAGS}

    def take_size(self) -> int | None:
        ranks = {column: headings.size_rank(self.sheet.header[column]) for column in self._free}
        sure = [column for column, rank in ranks.items() if rank == 0]
        perhaps = {c: rank for c, rank in ranks.items() if rank and c in self._numeric}
        perhaps = {column: perhaps[column] for column in self._varying(list(perhaps))}
        found = [c for c in sure if c in self._numeric] or sure
        found = found or [c for c in perhaps if perhaps[c] == min(perhaps.values())]
        if not found:
            return None
        found = self._varying(found)
        is_same = all(self._cells[column] == self._cells[found[0]] for column in found)
        self.take(*found)
        return found[0] if is_same else _only(self.sheet, found, "size")

    def rest(self) -> list[int]:
        """Return the columns of numbers that are not run numbers, settings or statistics."""
        header = self.sheet.header
        columns = [
            column
            for column in self._free
            if column in self._numeric
            and not (headings.names_run(header[column]) and not _is_numbered(header[column]))
            and not headings.names_trials(header[column])
            and headings.statistic(header[column]) not in (*headings.SPREADS, "other")
            and not (header[column][:1] == "[" and header[column][-1:] == "]")
        ]
        return self._varying(columns)

    def take_values(self, wide: bool) -> list[int]:
        """Return the one column that is left, or one for each run, or if ``wide`` all of them."""
        rest, header = self.rest(), self.sheet.header
        left = [c for c in self._free if c in self._numeric and "trials" not in fold(header[c])]
        if not rest and len(left) == 1:  # Whatever its heading, there is nothing else.
            return left
        kinds = {column: headings.statistic(header[column]) for column in rest}
        plain = [column for column in rest if kinds[column] is None]
        runs = [column for column in plain if not names_total(header[column])]
        if wide or _are_runs([header[column] for column in runs]):
            rest, wide = plain if wide else runs, True
        elif plain and not runs and "centre" not in kinds.values():
            self.refuse_counted(plain[0])
        elif not plain and len(rest) > 1:
            rest = [column for column in rest if kinds[column] == "centre"]
        if not rest or (len(rest) > 1 and not wide):
            raise self.ask("performance")
        self.take(*rest)
        return rest

    def take_rest(self, values: list[int]) -> tuple[int, list[int]]:
        """Return the size and the performance where no heading names the size."""
        rest = self.rest()
        if len(rest) < 2 - bool(values):  # A column that never changes is all that there is.
            rest = [column for column in self._free if column in self._numeric]
        runs = rest[1:] if _are_runs([self.sheet.header[column] for column in rest[1:]]) else []
        # Only two columns speak for themselves: a third might be anything.
        if len(rest) != 2 - bool(values) and (values or not runs):
            raise self.ask("size" if values else "size and performance")
        self.take(*rest)
        return rest[0], values or rest[1:]

    def statistics_of(self, values: list[int]) -> dict[str, int]:
        """Return the columns that give the spread of a performance, and the runs behind it."""
        header = self.sheet.header
        found: dict[str, int] = {}
        for column in self._free if len(values) == 1 else ():
            kind = "count" if headings.names_trials(header[column]) else None
            kind = kind or headings.statistic(header[column])
            about = (
                () if headings.names_trials(header[column]) else headings.subject(header[column])
            )
            is_ours = about in ((), headings.subject(header[values[0]]))
            if kind in (*headings.SPREADS, "count") and is_ours and column in self._numeric:
                found.setdefault(kind, column)
        for spread in ({"deviation", "error"}, {"low", "high"}, {"interval"}):
            if len(own := spread & found.keys()) > ("low" in spread):
                return {kind: found[kind] for kind in found if kind in {*own, "count"}}
        return {}

    def refuse_counted(self, result: int) -> None:
        """Raise if a row may stand for as many runs as a ``count`` says, and is not their mean."""
        is_sum = "sum" in headings.words(self.sheet.header[result])
        counts = self.having(lambda name: headings.words(name)[-1:] == ("count",))
        if counts and (is_sum or self.is_yes_or_no(result)):
            name, runs = (quoted(self.sheet.title(column)) for column in (result, counts[0]))
            role = "successes" if is_sum else "performance"
            raise self.sheet.error(
                f"each row may stand for {runs} runs; if those are trials, say "
                f"--{role} {name} --trials {runs}; to take each row as one value, say "
                f"--{'performance' if is_sum else 'successes'} {name}"
            )

    def ask(self, what: str) -> InputError:
        for column in self.having(headings.names_member, readable=False) * ("size" in what):
            return log_of_jobs(self.sheet, column)
        titles = listed((quoted(self.sheet.title(column)) for column in self._numeric), "and")
        wide = "; if each is a task or a method, say --by heading" * (what == "performance")
        return self.sheet.error(
            f"cannot tell which column holds the {what}; pick from {titles} "
            f"with the options --size and --performance, or --trials and --successes{wide}"
        )

    def _varying(self, columns: list[int]) -> list[int]:
        """Leave out the settings that are the same in every row, unless all are."""
        return [column for column in columns if len(set(self._cells[column])) > 1] or columns

    def _is_index(self) -> bool:
        """Whether the first column is not needed for the team size, or only counts the rows."""
        header, cells = self.sheet.header, self._cells[0]
        has_size = any(headings.size_rank(name) is not None for name in header)
        are_results = all(headings.statistic(n) or _is_numbered(n) for n in header[1:])
        return has_size or not are_results or as_text(cells[0] if cells else "") == "0"


def log_of_jobs(sheet: Sheet, column: int) -> InputError:
    name = quoted(sheet.title(column))
    return sheet.error(
        f"this looks like a log of jobs, and not a curve: {name} says which robot or when, and not "
        "how many robots worked; make a table of team sizes and what each team got done, or name "
        "the column of team sizes with --size"
    )


def by_usual_order(sheet: Sheet) -> dict[str, int]:
    """Return the roles by the plainest headings. Stored missions rely on this order."""
    names = [headings.bare(name) for name in sheet.header]
    usual = ((role, name) for role in ROLES for name in reversed(_USUAL[role].split()))
    found = {role: names.index(name) for role, name in usual if names.count(name) == 1}
    spare = ["performance"] if {"trials", "successes"} <= found.keys() else ["trials", "successes"]
    return {role: column for role, column in found.items() if role not in spare}


def _is_numbered(heading: str) -> bool:
    return any(word.isdigit() for word in headings.words(heading))


def _are_runs(names: list[str]) -> bool:
    """Whether headings differ only in a number that counts repeats, as ``run 1`` and ``run 2``."""
    stems = {tuple(w for w in headings.words(name) if not w.isdigit()) for name in names}
    if len(set(names)) < max(len(names), 2) or len(stems) > 1 or not all(map(_is_numbered, names)):
        return False
    stem = " ".join(stems.pop())
    says_run = any(headings.names_run(word) for word in stem.split())
    return not stem or says_run or headings.names_performance(stem) or headings.names_time(stem)


def _only(sheet: Sheet, found: list[int], option: str) -> int:
    if len(found) > 1:
        names = [sheet.header[column] for column in found]
        which, example = listed(map(quoted, names), "and"), quoted(names[0])
        if len(set(names)) < len(names):
            example = str(found[0] + 1)
            which = f"columns {listed((str(column + 1) for column in found), 'and')}"
        raise sheet.error(
            f"{which} could each be the {option}; pick one, as in --{option} {example}"
        )
    return found[0]
