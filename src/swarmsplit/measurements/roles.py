"""Give a table's columns their roles. Where two readings are plausible, ask."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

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


@dataclass(frozen=True)
class Roles:
    """Which column holds what. With ``trials``, a performance is a success rate."""

    size: int
    values: list[int]
    """The performance, in one column or in one for each run; or else the successes."""
    trials: int | None
    counts_successes: bool
    statistics: dict[str, int]
    """The performance's spread, by the names in ``SPREADS``, and the ``count`` behind it."""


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
    trials, successes = named.get("trials"), None
    if "performance" in named:
        values = [named["performance"]]
    else:
        known = [] if wide else free.naming("performance", free.columns)
        known = free.having(lambda name: headings.statistic(name) in (None, "centre"), known)
        trials, successes = free.take_counts(trials, named.get("successes"), known)
        values = free.take_performance(known) if successes is None else [successes]
    if successes is not None and trials is None and not free.is_yes_or_no(successes):
        if "successes" in named or free.rest():
            raise free.ask("trials")
        successes = None  # With nothing that could be their trials, they are the performance.
    if size is None:
        size, values = free.take_size_and_values(values)
    values = values or free.take_values(wide)
    if trials is not None:
        return Roles(size, values, trials, successes is not None, {})
    if not {"performance", "successes"} & named.keys():
        free.refuse_counted(values[0])
    has_spread = successes is None and len(values) == 1
    return Roles(size, values, None, False, free.statistics_of(values[0]) if has_spread else {})


class UnassignedColumns:
    """The columns that have no role yet."""

    def __init__(self, sheet: Sheet, taken: set[int | None]) -> None:
        self.sheet, self.header, every = sheet, sheet.header, range(len(sheet.header))
        self._cells = [[row[c] for row in sheet.rows if not is_gap(row[c])] for c in every]
        self._numeric = [c for c in every if any(map(is_value, self._cells[c][:1000]))]
        self.columns = [column for column in every if self._cells[column]]
        self.take(*taken, 0 if self._has_index() else None)

    def take(self, *taken: int | None) -> None:
        self.columns = [column for column in self.columns if column not in taken]
        self.numbers = [column for column in self.columns if column in self._numeric]

    def having(self, names: Callable[[str], bool], among: list[int]) -> list[int]:
        return [column for column in among if names(self.header[column])]

    def naming(self, meaning: str, among: list[int]) -> list[int]:
        return self.having(lambda name: meaning in headings.meanings(name), among)

    def is_yes_or_no(self, column: int) -> bool:
        return {as_text(cell).lower() for cell in self._cells[column]} <= {"0", "1", *FLAGS}

    def rest(self) -> list[int]:
        """Return the columns of numbers that are not run numbers, settings or statistics."""
        kinds = {column: headings.meanings(self.header[column]) for column in self.numbers}
        rest = [column for column in kinds if not kinds[column] & {"trials", "step"}]
        rest = self.having(lambda name: self._statistic(name) in (None, "centre", "count"), rest)
        return self._varying([c for c in rest if "run" not in kinds[c] or "numbered" in kinds[c]])

    def take_size(self) -> int | None:
        ranks = {column: headings.size_rank(self.header[column]) for column in self.columns}
        sure = [column for column in self.columns if ranks[column] == 0]
        perhaps = self._varying([column for column in self.numbers if ranks[column]])
        best = min((ranks[column] or 0 for column in perhaps), default=0)
        likeliest = [column for column in perhaps if ranks[column] == best]
        if not (
            found := self._varying([c for c in sure if c in self.numbers] or sure or likeliest)
        ):
            return None
        self.take(*found)
        is_same = all(self._cells[column] == self._cells[found[0]] for column in found)
        return found[0] if is_same else _only(self.sheet, found, "size")

    def take_counts(
        self, trials: int | None, successes: int | None, known: list[int]
    ) -> tuple[int | None, int | None]:
        """Return the trials and the successes, unless a ``known`` performance is the result."""
        is_asked = trials is not None or successes is not None
        if successes is None and (found := self.naming("successes", self.numbers)):
            successes = _only(self.sheet, found, "successes")
        found = self.naming("trials", self.numbers)
        if successes is not None and trials is None and found:
            trials = _only(self.sheet, found, "trials")
        if successes is None or (known and trials is None and not is_asked):
            return trials, None
        rivals = self.having(lambda name: "rate" not in headings.meanings(name), known)
        if trials is None:
            rivals = self.naming("time", self.numbers)
        if rivals and not is_asked:
            raise self.sheet.error(
                f"both {self.sheet.names(successes, rivals[0])} could be the result; pick one with "
                "--successes or --performance"
            )
        self.take(successes, trials)
        return trials, successes

    def take_performance(self, known: list[int]) -> list[int]:
        """Return those ``known`` by their heading if they are runs, and else only one."""
        names = [self.header[column] for column in known]
        if len(known) > 1 and not headings.are_runs(names):
            means = self.having(lambda name: "median" not in headings.words(name), known)
            is_one = len(set(map(headings.subject, names))) == 1
            known = [_only(self.sheet, means if is_one and means else known, "performance")]
        self.take(*known)
        return known

    def take_values(self, wide: bool) -> list[int]:
        """Return the one column that is left, or one for each run, or if ``wide`` all of them."""
        rest, left = self.rest(), self.having(lambda n: "trials" not in fold(n), self.numbers)
        if not rest and len(left) == 1:  # Whatever its heading, there is nothing else.
            return left
        plain = self.having(lambda name: self._statistic(name) is None, rest)
        centres = self.having(lambda name: headings.statistic(name) == "centre", rest)
        runs = self.having(lambda name: not names_total(name), plain)
        if wide or headings.are_runs([self.header[column] for column in runs]):
            rest, wide = plain if wide else runs, True
        elif plain and not runs and not centres:
            self.refuse_counted(plain[0])
        elif not plain and len(rest) > 1:
            rest = centres
        if not rest or (len(rest) > 1 and not wide):
            raise self.ask("performance")
        self.take(*rest)
        return rest

    def take_size_and_values(self, values: list[int]) -> tuple[int, list[int]]:
        """Return the size and the performance where no heading names the size."""
        needed, rest = 1 if values else 2, self.rest()
        if len(rest) < needed:  # A column that never changes is all that there is.
            rest = self.numbers
        are_runs = not values and headings.are_runs([self.header[column] for column in rest[1:]])
        if len(rest) != needed and not are_runs:  # One more column might be anything.
            raise self.ask("size" if values else "size and performance")
        self.take(*rest)
        return rest[0], values or rest[1:]

    def statistics_of(self, performance: int) -> dict[str, int]:
        """Return the columns that give the spread of a performance, and the runs behind it."""
        found: dict[str, int] = {}
        for column in self.numbers:
            if "trials" in headings.meanings(name := self.header[column]):
                found.setdefault("count", column)
            elif headings.subject(name) in ((), headings.subject(self.header[performance])):
                found.setdefault(headings.statistic(name) or "", column)
        for spread in ({"deviation", "error"}, {"low", "high"}, {"interval"}):
            if len(spread & found.keys()) >= (2 if "low" in spread else 1):
                return {kind: found[kind] for kind in found if kind in {*spread, "count"}}
        return {}

    def refuse_counted(self, result: int) -> None:
        """Raise if a row may stand for as many runs as a ``count`` says, and is not their mean."""
        is_sum = "sum" in headings.words(self.header[result])
        counts = self.having(lambda name: headings.words(name)[-1:] == ("count",), self.numbers)
        if counts and (is_sum or self.is_yes_or_no(result)):
            name, runs = self.sheet.names(result), self.sheet.names(counts[0])
            role, other = ("successes", "performance") if is_sum else ("performance", "successes")
            raise self.sheet.error(
                f"each row may stand for {runs} runs; if those are trials, say --{role} {name} "
                f"--trials {runs}; to take each row as one value, say --{other} {name}"
            )

    def ask(self, what: str) -> InputError:
        if "size" in what and (members := self.naming("member", self.columns)):
            return log_of_jobs(self.sheet, members[0])
        titles = self.sheet.names(*self._numeric)
        wide = "; if each is a task or a method, say --by heading" * (what == "performance")
        return self.sheet.error(
            f"cannot tell which column holds the {what}; pick from {titles} with the options "
            f"--size and --performance, or --trials and --successes{wide}"
        )

    def _statistic(self, name: str) -> str | None:
        """As its heading says, but ``high bay`` is no bound unless there is a column ``bay``."""
        centres = (each for each in self.header if headings.statistic(each) in (None, "centre"))
        if (kind := headings.statistic(name)) not in ("low", "high"):
            return kind
        return kind if headings.subject(name) in {(), *map(headings.subject, centres)} else None

    def _varying(self, columns: list[int]) -> list[int]:
        """Leave out the settings that are the same in every row, unless all are."""
        return [column for column in columns if len(set(self._cells[column])) > 1] or columns

    def _has_index(self) -> bool:
        """Whether the first column only numbers the rows, as pandas and R write it."""
        others = self.header[1 : self.sheet.blocks]
        if self.header[0] or len(others) < 2 or not any(others):
            return False
        has_size = any(headings.size_rank(name) is not None for name in others)
        results = [n for n in others if headings.statistic(n) or "numbered" in headings.meanings(n)]
        counts_from_zero = [*map(as_text, self._cells[0][:1])] == ["0"]
        return has_size or counts_from_zero or len(results) < len(self.header) - 1


def log_of_jobs(sheet: Sheet, column: int) -> InputError:
    return sheet.error(
        f"this looks like a log of jobs, and not a curve: {sheet.names(column)} says which robot, "
        "which job or when, and not how many robots worked; make a table of team sizes and "
        "what each team got done, or name the column of team sizes with --size"
    )


def by_usual_order(sheet: Sheet) -> dict[str, int]:
    """Return the roles by the plainest headings. Stored missions rely on this order."""
    names = [headings.bare(name) for name in sheet.header]
    usual = ((role, name) for role in ROLES for name in reversed(_USUAL[role].split()))
    found = {role: names.index(name) for role, name in usual if names.count(name) == 1}
    spare = ["performance"] if {"trials", "successes"} <= found.keys() else ["trials", "successes"]
    return {role: column for role, column in found.items() if role not in spare}


def _only(sheet: Sheet, found: list[int], option: str) -> int:
    if len(found) == 1:
        return found[0]
    names, kind = [quoted(sheet.header[column]) for column in found], ""
    if len(set(names)) < len(names):
        names, kind = [str(column + 1) for column in found], "columns "
    which = kind + listed(names, "and")
    raise sheet.error(f"{which} could each be the {option}; pick one, as in --{option} {names[0]}")
