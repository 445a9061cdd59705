"""What a heading suggests is believed only if the data agree."""

from collections.abc import Iterable

import numpy as np

from swarmsplit.files.wording import quoted
from swarmsplit.measurements import headings
from swarmsplit.measurements.cells import Sheet
from swarmsplit.measurements.checked import Measurements
from swarmsplit.measurements.roles import Roles, log_of_jobs


def check_guessed_sizes(sheet: Sheet, roles: Roles, data: Measurements, in_mission: bool) -> None:
    """Refuse a robot's number or a time for the team size, and doubt columns that look swapped."""

    def likeness(values: np.ndarray) -> int:
        signs = (values % 1 == 0).all(), values.min() >= 1, (np.diff(values) >= 0).all()
        return sum(map(bool, signs))

    name, other = sheet.header[roles.size], roles.values[0]
    took = f"took {sheet.names(roles.size)} as the team size"
    kinds = headings.meanings(name)
    is_member = "member" in kinds or name == "t"  # A time, or the threads of a benchmark.
    if kinds & {"label", "moment"} or (is_member and not _follows_size(data, in_mission)):
        raise log_of_jobs(sheet, roles.size)
    if is_member:
        sheet.account.note(f"{took}; if it says which robot or when, this table holds no curve")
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


def is_lower_better(
    sheet: Sheet, kind: str, words: str, groups: Iterable[Measurements], *, in_mission: bool
) -> bool:
    """Decide for a time or a cost. A duration falls as the first robots are added."""
    trends, says = set(map(_first_change, groups)) - {0}, headings.direction(words)
    trend = trends.pop() if len(trends) == 1 else 0
    is_lower = (says or trend) <= 0
    if kind == "cost" or trend * says < 0 or not (trend or says):
        doubt = (
            f"{quoted(words)} may be a {kind}, of which less is better, and the data cannot tell; "
            "say --lower-is-better or --higher-is-better"
        )
        if not in_mission or (kind == "cost" and is_lower):
            raise sheet.error(doubt)
        said = f"{doubt}; meanwhile, {'less' if is_lower else 'more'} is taken as better"
    elif is_lower:
        said = f"{quoted(words)} is a time, so the performance is taken as 1 / value; if longer is "
        said += "better, say --higher-is-better"
    else:
        said = f"{quoted(words)} sounds like a time, but it {'rises' if trend else 'does not fall'}"
        said += " as the first robots are added, so more is taken as better; if not, say "
        said += "--lower-is-better"
    sheet.account.note(said)
    return is_lower


def _first_change(data: Measurements) -> int:
    """Return the sign of the first clear change from the smallest team's value; 0 if none is."""
    means, noise = data.binned.pooled[1], data.binned.noise
    changes, margin = means - means[0], np.clip(np.ptp(means) / 4, means[0] / 50, means[0] / 10)
    clear = np.maximum(2 * np.hypot(noise.errors, noise.errors[0]), margin / 4) if noise else margin
    sign = int(np.sign([*changes[abs(changes) > clear], 0][0]))
    # A small step one way, before a large one the other way, may be noise.
    return sign * int((sign * changes).max() > min(means[0] / 6, (-sign * changes).max() / 2))


def _follows_size(data: Measurements, leniently: bool) -> bool:
    """Whether a smooth curve over the sizes explains a fair part of the values' spread."""
    powers = np.log(data.sizes)[:, None] ** np.arange(3)
    explained = powers @ np.linalg.lstsq(powers, data.performance, rcond=None)[0]
    share = 0.25 if leniently else np.clip(6 / len(powers), 0.25, 0.9)
    return bool(explained.var() > share * data.performance.var())
