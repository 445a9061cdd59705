"""JSON and JSON Lines as a table. Nested keys become headings such as ``metrics.throughput``."""

import json
import re

from swarmsplit.files.json_syntax import json_errors, without_comments
from swarmsplit.files.numbers import is_plain
from swarmsplit.files.tree import MAX_DEPTH
from swarmsplit.measurements.account import Account
from swarmsplit.measurements.cells import Cell, IsData, Row, Sheet, as_cell

Record = dict[str, Cell]
"""By heading. A bare value, whose name is still to come from its key, has the heading ``""``."""

_KEY = "\0key"  # The column of a mapping's keys. No file has a NUL, so no heading clashes with it.


def looks_like_json(text: str) -> bool:
    text = re.sub(r"\A(\s*//.*\n)+", "", text[:10_000])
    return re.match(r'\s*(\{\s*["}]|\[\s*[][{]|\[[-+0-9.,\s]*\]\s*$)', text) is not None


def read_records(text: str, account: Account, is_data: IsData) -> Sheet:
    """Return the table in one JSON value, or in several that follow each other."""
    with json_errors(account.path):
        try:
            values = _values(text, account)
        except json.JSONDecodeError:  # Looking for comments is slow, and few files have any.
            values = _values(without_comments(text), account)
        records = _flatten(values if len(values) > 1 else values[0], account, 0)
    keys = list(dict.fromkeys(key for record in records for key in record))
    account.check_size(len(records), len(records) * len(keys))
    rows = [Row(n, tuple(r.get(key, "") for key in keys)) for n, r in enumerate(records, start=1)]
    if not any(map(is_data, rows)):
        raise account.error("no record holds two numbers, a team size and its performance")
    header = tuple("" if is_plain(key) else key.replace("\0", "") for key in keys)
    return Sheet(account, header, tuple(rows), counted_in="record")


def _values(text: str, account: Account) -> list[object]:
    values: list[object] = []
    decoder, space, end = json.JSONDecoder(parse_int=float, strict=False), re.compile(r"[\s,]*"), 0
    while (start := space.match(text, end).end()) < len(text):  # type: ignore[union-attr]
        value, end = decoder.raw_decode(text, start)
        values.append(value)
        account.check_size(len(values), 0)
    return values


def _flatten(value: object, account: Account, depth: int) -> list[Record]:
    account.check_size(len(value) if isinstance(value, list | dict) else 0, 0)
    if depth > MAX_DEPTH:
        raise RecursionError
    if isinstance(value, list):
        cells = (cell for row in value for cell in row)
        is_rows = all(isinstance(row, list) for row in value)
        if is_rows and not any(isinstance(cell, list | dict) for cell in cells):
            return [{str(i): as_cell(cell) for i, cell in enumerate(row)} for row in value]
        records: list[Record] = []
        for item in value:
            records += _flatten(item, account, depth + 1)
            account.check_size(len(records), 0)
        return records
    if not isinstance(value, dict):
        return [{"": as_cell(value)}]
    names, data = value.get("columns"), value.get("data")
    if isinstance(names, list) and isinstance(data, list):  # pandas' orient="split"
        account.check_size(len(data), 0)
        rows = (row if isinstance(row, list) else [row] for row in data)
        return [dict(zip(map(str, names), map(as_cell, row), strict=False)) for row in rows]
    parts = {key: _flatten(item, account, depth + 1) for key, item in value.items()}
    parts = {key: part for key, part in parts.items() if part}
    if parts and all(map(is_plain, parts)):
        return _stacked(parts, _KEY)
    columns = {frozenset(part[0]) for part in parts.values()}
    are_tables = len(parts) > 1 and all(len(p) > 1 and "" not in p[0] for p in parts.values())
    is_stack = are_tables and len(columns) == 1
    return _stacked(parts, "\0group") if is_stack else _joined(parts, account)


def _stacked(parts: dict[str, list[Record]], heading: str) -> list[Record]:
    """Put tables of the same columns under each other, with a column for their keys."""
    while any(heading in part[0] for part in parts.values()):
        for part in parts.values():
            part[:] = [{f"{h} 2" if h == heading else h: c for h, c in r.items()} for r in part]
    return [{heading: key, **record} for key, part in parts.items() for record in part]


def _joined(parts: dict[str, list[Record]], account: Account) -> list[Record]:
    """Put the longest tables side by side. A single value holds for all of their rows."""
    length = max(map(len, parts.values()), default=0)
    account.check_size(length, length * sum(len(part[0]) for part in parts.values()))
    records: list[Record] = [{} for _ in range(length)]
    for key, part in parts.items():
        if len(part) not in (1, length):
            account.leave_out("heading", [key], "shorter than the others")
            continue
        for record, own in zip(records, part * length if len(part) == 1 else part, strict=True):
            # Columns that list their rows under the same keys share those.
            is_shared = record.get(_KEY, own.get(_KEY)) == own.get(_KEY)
            for heading, cell in own.items():
                shared = heading == _KEY and is_shared
                record[heading if shared else f"{key}.{heading}".rstrip(".")] = cell
    return records
