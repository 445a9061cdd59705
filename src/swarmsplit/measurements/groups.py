"""Split a table's measurements into groups, and never pool curves that differ."""

import unicodedata
from itertools import combinations
from pathlib import Path

from swarmsplit.errors import InputError
from swarmsplit.files.numbers import is_plain
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import count, listed, quoted
from swarmsplit.measurements.checked import Measurements
from swarmsplit.measurements.differences import (
    MAX_GROUPS,
    curves_differ,
    failed_label,
    is_factor,
    take_turns,
)
from swarmsplit.measurements.reading import headings
from swarmsplit.measurements.reading.cells import Row, Sheet, as_text
from swarmsplit.measurements.roles import Roles

Labels = dict[str, list[str]]
"""By the title of a column that might group the measurements, its text for each of them."""


def group_labels(sheet: Sheet, roles: Roles, rows: list[Row], by: list[int]) -> Labels:
    """Return the columns that might group the ``rows``: those in ``by``, and all without a role."""

    def may_group(column: int) -> bool:
        name = sheet.header[column]
        is_result = headings.names_performance(name) or headings.names_successes(name)
        return column not in roles.used and not is_result and not headings.names_run(name)

    columns = [column for column in range(len(sheet.header)) if column in by or may_group(column)]
    labels = {
        sheet.title(column): _one_spelling([as_text(row[column]) for row in rows])
        for column in columns
    }
    if sheet.blocks is not None and sheet.blocks not in by:
        names = labels[sheet.title(sheet.blocks)]
        if all(headings.says_run(name) and not headings.says_more(name) for name in set(names)):
            del labels[sheet.title(sheet.blocks)]
    return labels


def refuse_mixtures(sheet: Sheet, roles: Roles, settled: set[int]) -> None:
    """Raise if a column says that some rows failed, or that some are times and others are not."""
    is_vague = headings.is_vague(sheet.header[roles.values[0]])
    for column in sorted(set(range(len(sheet.header))) - roles.used - settled):
        title, texts = sheet.title(column), sorted({as_text(row[column]) for row in sheet.rows})
        times = [text for text in texts[:50] if is_vague and headings.names_time(text)]
        is_flag = [text.lower() for text in texts] in (["0", "1"], ["false", "true"])
        if is_flag and headings.names_successes(title) and roles.trials is None:
            raise InputError(
                f"{sheet.path}: {quoted(title)} says that some runs failed; leave them out with "
                f"--where {quoted(f'{title}={texts[1]}')}, or keep them with --by none"
            )
        if 0 < len(times) < len(texts):
            raise InputError(
                f"{sheet.path}: {quoted(title)} says that only some rows are times; pick one kind, "
                f"as in --where {quoted(f'{title}={times[0]}')}, or keep all with --by none"
            )


def _one_spelling(texts: list[str]) -> list[str]:
    """Spell ``dock`` as ``Dock`` if that came first; likewise the two ways to store an accent."""
    first: dict[str, str] = {}
    return [first.setdefault(unicodedata.normalize("NFC", text).casefold(), text) for text in texts]


def task_columns(labels: Labels, data: Measurements, path: Path, notify: Notify) -> list[str]:
    """Return the one column that names a table's tasks, if there is one."""
    factors: dict[tuple[int, ...], str] = {}
    for title, column in labels.items():
        if is_factor(column, data.sizes) and not failed_label(column, data):
            numbers = {label: number for number, label in enumerate(dict.fromkeys(column))}
            factors.setdefault(tuple(numbers[label] for label in column), title)
    titles = list(factors.values())
    differing = [title for title in titles if curves_differ(labels[title], data)]
    found = differing or [title for title in titles if not all(map(is_plain, labels[title]))]
    if len(found) > 1:
        raise InputError(
            f"{path}: {listed(map(quoted, found), 'and')} each split the rows into groups; name "
            "the column of the tasks with --by, and pick one value of the others with --where"
        )
    if titles and not found:
        notify(
            f"{path}: all values of {quoted(titles[0])} give the same curve, and were taken as one "
            f"task; if they are different tasks, say {_by(titles[0])}"
        )
    return found


def split(data: Measurements, columns: list[list[str]], path: Path) -> dict[str, list[int]]:
    """Return the measurements of each group, by their index."""
    groups: dict[str, list[int]] = {}
    for index in range(len(data.sizes)):
        name = ", ".join(column[index] or "(empty)" for column in columns)
        groups.setdefault(name, []).append(index)
    if len(groups) > MAX_GROUPS:
        raise InputError(f"{path}: --by makes {len(groups):,} groups; the limit is {MAX_GROUPS:,}")
    return groups


def refuse_pooling(
    data: Measurements, labels: Labels, groups: dict[str, list[int]], path: Path, notify: Notify
) -> None:
    """Raise if one of these ``labels`` marks failed runs, or splits a group in two curves."""
    for title, column in labels.items():
        if (failed := failed_label(column, data)) is not None:
            other = next(label for label in column if label != failed)
            raise InputError(
                f"{path}: {quoted(title)} is {quoted(failed)} in "
                f"{count(column.count(failed), 'row')}, which may not be measurements; leave them "
                f"out with --where {quoted(f'{title}={other}')}, or keep them with --by none"
            )
        for rows in list(groups.values())[:30]:
            own, part = [column[index] for index in rows], data.take(rows)
            if not is_factor(own, part.sizes):
                continue
            if take_turns(own, part.sizes):
                notify(
                    f"{path}: each value of {quoted(title)} has other team sizes, and all were "
                    f"taken as one curve; if they are different tasks, say {_by(title)}"
                )
            elif curves_differ(own, part):
                values = listed(map(quoted, dict.fromkeys(own)), "and")
                raise InputError(
                    f"{path}: {quoted(title)} splits the rows into curves that differ ({values}); "
                    f"fit each with {_by(title)}, pick one with --where "
                    f"{quoted(f'{title}={own[0]}')}, or pool them with --by none"
                )
    for rows in list(groups.values())[:30]:
        _refuse_crossed({k: [v[i] for i in rows] for k, v in labels.items()}, data.take(rows), path)


def _refuse_crossed(labels: Labels, data: Measurements, path: Path) -> None:
    """Raise if two columns split the rows together. Each may look like noise beside the other."""
    factors = [title for title, column in labels.items() if is_factor(column, data.sizes)]
    for pair in combinations(factors[:6], 2):
        both = list(map(str, zip(*(labels[title] for title in pair), strict=True)))
        is_split = is_factor(both, data.sizes) and not take_turns(both, data.sizes)
        if is_split and curves_differ(both, data):
            raise InputError(
                f"{path}: {listed(map(quoted, pair), 'and')} split the rows into curves that "
                f"differ; fit each with {_by(*pair)}, or pool them with --by none"
            )


def _by(*titles: str) -> str:
    return " ".join(f"--by {title if title.isidentifier() else quoted(title)}" for title in titles)
