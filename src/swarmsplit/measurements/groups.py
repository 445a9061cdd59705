"""Split a table's measurements into groups, and never pool curves without a test."""

import re
import unicodedata
from itertools import combinations

from swarmsplit.errors import InputError
from swarmsplit.files.names import name_fault
from swarmsplit.files.numbers import is_plain
from swarmsplit.files.wording import count, listed, quoted
from swarmsplit.measurements import headings
from swarmsplit.measurements.cells import Sheet, is_number
from swarmsplit.measurements.checked import Measurements
from swarmsplit.measurements.differences import curves_differ, failed_label, is_factor, take_turns
from swarmsplit.measurements.roles import Roles

MAX_GROUPS = 1_000

Labels = dict[str, list[str]]
"""By the title of a column that might group the measurements, its text for each of them."""


def one_spelling(texts: list[str]) -> list[str]:
    """Spell ``dock`` as ``Dock`` if that came first; likewise the two ways to store an accent."""
    first: dict[str, str] = {}
    return [
        first.setdefault(unicodedata.normalize("NFKC", text).casefold(), text) for text in texts
    ]


def refuse_mixtures(sheet: Sheet, roles: Roles, columns: list[int]) -> None:
    """Raise if a column says that some rows failed, or that some are times and others are not."""
    is_vague = "vague" in headings.meanings(sheet.header[roles.values[0]])
    for column in columns:
        title, texts = sheet.title(column), sorted(set(sheet.texts(column)))
        times = [text for text in texts[:50] if is_vague and "time" in headings.meanings(text)]
        is_flag = [text.lower() for text in texts] in (["0", "1"], ["false", "true"])
        if is_flag and "successes" in headings.meanings(title) and roles.trials is None:
            raise _mixture(sheet, title, "says that some runs failed", texts[1])
        if 0 < len(times) < len(texts):
            raise _mixture(sheet, title, "says that only some rows are times", times[0])


def task_columns(sheet: Sheet, labels: Labels, data: Measurements) -> list[str]:
    """Return the one column that names a table's tasks, if there is one."""
    factors: dict[tuple[int, ...], str] = {}
    for title, column in labels.items():
        is_run = headings.says_run(_numbered(title, column))
        if not is_run and is_factor(column, data.sizes) and not failed_label(column, data):
            numbers = {label: number for number, label in enumerate(dict.fromkeys(column))}
            factors.setdefault(tuple(numbers[label] for label in column), title)
    titles = list(factors.values())
    differing = [title for title in titles if curves_differ(labels[title], data)]
    found = differing or [title for title in titles if not all(map(is_plain, labels[title]))]
    if len(found) > 1:
        raise sheet.error(
            f"{listed(map(quoted, found), 'and')} each split the rows into groups; name the column "
            "of the tasks with --by, and pick one value of the others with --where"
        )
    if titles and not found:
        _pooled(sheet, titles[0], "all give the same curve")
    return found


def split(sheet: Sheet, labels: Labels) -> dict[str, list[int]]:
    """Return the measurements of each group, by their index."""
    groups: dict[str, list[int]] = {}
    for index in range(len(sheet.rows)):
        name = ", ".join(column[index] or "(empty)" for column in labels.values())
        if name and name not in groups and (fault := name_fault(name)):
            raise sheet.error(f"a group is called {quoted(name)}; {fault}", index)
        groups.setdefault(name, []).append(index)
    if len(groups) > MAX_GROUPS:
        raise sheet.error(
            f"{listed(map(quoted, labels), 'and')} makes {len(groups):,} groups, and the limit is "
            f"{MAX_GROUPS:,}; pick some with --where"
        )
    return groups


def refuse_pooling(
    sheet: Sheet, data: Measurements, labels: Labels, groups: list[list[int]]
) -> None:
    """Raise if ``labels`` mark failed runs, or split a group into curves that differ.

    Repeats are meant to be pooled, so if those differ, it is only said.
    """
    for title, column in labels.items():
        if (failed := failed_label(column, data)) is not None:
            rows, other = count(column.count(failed), "row"), next(x for x in column if x != failed)
            cause = f"is {quoted(failed)} in {rows}, which may not be measurements"
            raise _mixture(sheet, title, cause, other)
    counted = {title: headings.words(_numbered(title, column)) for title, column in labels.items()}
    repeats = {title for title in labels if headings.RUNS.intersection(counted[title])}
    doubts: dict[str, str] = {}
    for own in groups:
        part, columns = data.take(own), {k: [v[i] for i in own] for k, v in labels.items()}
        factors = [title for title, column in columns.items() if is_factor(column, part.sizes)]
        for title in (title for title in columns if title not in {*factors, *repeats}):
            names = set(columns[title]) - {""}
            if 1 < len(names) <= len(own) / 3 and not any(map(is_number, names)):
                doubts[title] = "have too few team sizes each to be compared"
        # Each of two columns may look like noise beside the other.
        pairs = combinations([title for title in factors if title not in repeats][:6], 2)
        for titles in (*combinations(factors, 1), *pairs):
            both = list(map(", ".join, zip(*(columns[title] for title in titles), strict=True)))
            if len(titles) == 1 and take_turns(both, part.sizes):
                doubts[titles[0]] = "each have other team sizes"
            elif is_factor(both, part.sizes) and curves_differ(both, part, len(groups)):
                if titles[0] not in repeats:
                    raise _differing(sheet, titles, both)
                doubts[titles[0]] = "give curves that differ by more than chance"
    for title, doubt in doubts.items():
        _pooled(sheet, title, doubt)


def _numbered(title: str, column: list[str]) -> str:
    """Return what a column counts, if it does: ``seed``, or ``run`` for "run 1" and "run 2"."""
    stems = {re.sub(r"\d+", "", label) for label in set(column)}
    return title if "run" in headings.meanings(title) else stems.pop() if len(stems) == 1 else ""


def _differing(sheet: Sheet, titles: tuple[str, ...], labels: list[str]) -> InputError:
    pick = f", pick one with --where {quoted(f'{titles[0]}={labels[0]}')}"
    return sheet.error(
        f"by {listed(map(quoted, titles), 'and')}, the rows fall into curves that differ "
        f"({listed(map(quoted, dict.fromkeys(labels)), 'and')}); fit each with {_by(*titles)}"
        f"{pick * (len(titles) == 1 and titles[0] in sheet.header)}, or pool them with --by none"
    )


def _mixture(sheet: Sheet, title: str, cause: str, wanted: str) -> InputError:
    advice = f"pick with --where {quoted(f'{title}={wanted}')}, or keep all with --by none"
    return sheet.error(f"{quoted(title)} {cause}; {advice}")


def _pooled(sheet: Sheet, title: str, doubt: str) -> None:
    taken = f"the values of {quoted(title)} {doubt}, and were taken as one curve"
    sheet.account.note(f"{taken}; if they are different tasks, say {_by(title)}")


def _by(*titles: str) -> str:
    return " ".join(f"--by {title if title.isidentifier() else quoted(title)}" for title in titles)
