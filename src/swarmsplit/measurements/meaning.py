"""What a heading suggests is believed only if the data agree."""

from collections.abc import Iterable

import numpy as np

from swarmsplit.files.wording import quoted
from swarmsplit.measurements import headings
from swarmsplit.measurements.cells import Sheet
from swarmsplit.measurements.checked import Measurements
from swarmsplit.measurements.roles import Roles, log_of_jobs


def check_guessed_sizes(sheet: Sheet, roles: Roles, data: Measurements) -> None:
    """Refuse a robot's number or a time for the team size, and doubt columns that look swapped."""

    def likeness(values: np.ndarray) -> int:
        signs = (values % 1 == 0).all(), values.min() >= 1, (np.diff(values) >= 0).all()
        return sum(map(bool, signs))

    name, other = sheet.header[roles.size], roles.values[0]
    took = f"took {sheet.names(roles.size)} as the team size"
    is_member, is_moment = (each in headings.meanings(name) for each in ("member", "moment"))
    is_name = is_member and headings.bare(name).endswith(("id", "name", "index"))
    if is_name or is_moment or (is_member and not _follows_size(data)):
        raise log_of_jobs(sheet, roles.size)
    if is_member:
        sheet.account.note(f"{took}; if it says which robot it was, this table holds no curve")
    is_guess = not any(headings.is_known(sheet.header[c]) for c in (roles.size, other))
    if is_guess and likeness(data.performance) > likeness(data.sizes):
        sheet.account.note(f"{took}; if that is {sheet.names(other)}, say --size {other + 1}")


def heading_suggests(sheet: Sheet, roles: Roles, unit: str) -> tuple[str, str]:
    """Return ``time``, ``cost`` or nothing, and the words that suggest it."""
    heading = sheet.header[roles.values[0]]
    texts = [heading]
    if "vague" in headings.meanings(heading):  # A title or a column that never changes may tell.
        columns = (set(sheet.texts(column)) for column in range(len(sheet.header)))
        texts = [sheet.caption, *(own.pop() for own in columns if len(own) == 1)]
        unit = unit or next((text for text in texts[1:] if text in headings.SECONDS), "")
    is_time = unit.partition("/")[0].strip().lower() in headings.SECONDS
    for text in texts:
        if kinds := headings.meanings(text) & {"time", "cost"}:
            return "time" if is_time or "time" in kinds else "cost", text
    return "time" if is_time else "cost" * (unit in tuple("$€£¥")), sheet.title(roles.values[0])


def is_lower_better(sheet: Sheet, kind: str, words: str, groups: Iterable[Measurements]) -> bool:
    """Decide for a time or a cost. A duration falls as the first robots are added."""
    trend = sum(map(_first_change, groups))
    if trend == 0 or (trend < 0 and kind == "cost"):
        raise sheet.error(
            f"{quoted(words)} may be a {kind}, of which less is better, and the data cannot tell; "
            "say --lower-is-better or --higher-is-better"
        )
    sheet.account.note(
        f"{quoted(words)} is a time, so the performance is taken as 1 / value; if longer is "
        "better, say --higher-is-better"
        if trend < 0
        else f"{quoted(words)} sounds like a {kind}, but it rises as the first robots are added, "
        "so more is taken as better; if not, say --lower-is-better"
    )
    return trend < 0


def _first_change(data: Measurements) -> int:
    """Return the sign of the first clear change from the smallest team's value; 0 if none is."""
    means, noise = data.binned.pooled[1], data.binned.noise
    changes, margin = means - means[0], min(0.1 * means[0], np.ptp(means) / 4)
    clear = np.maximum(2 * np.hypot(noise.errors, noise.errors[0]), margin / 4) if noise else margin
    changes = changes[abs(changes) > clear]
    return int(np.sign(changes[0])) if len(changes) else 0


def _follows_size(data: Measurements) -> bool:
    """Whether a smooth curve over the sizes explains a fair part of the values' spread."""
    powers = np.log(data.sizes)[:, None] ** np.arange(3)
    explained = powers @ np.linalg.lstsq(powers, data.performance, rcond=None)[0]
    return bool(explained.var() > max(0.25, min(6 / len(powers), 0.9)) * data.performance.var())
