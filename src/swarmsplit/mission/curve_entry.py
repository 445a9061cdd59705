"""Read a task's ``curve``: a family with its parameters, or a table to fit one to."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from swarmsplit.allocation.mixed.problem import unknown_type
from swarmsplit.curves import FAMILIES, Curve, CurveError, MixedJury, from_spec
from swarmsplit.errors import InputError
from swarmsplit.files.document import Entry
from swarmsplit.files.text import Notify, ignore
from swarmsplit.files.wording import fold, listed, quoted
from swarmsplit.mission.mission import CurveSource

_TEXT_KEYS = ("size", "performance", "trials", "successes", "sheet", "decimal")
_TABLE_KEYS = (*_TEXT_KEYS, "where", "by", "lower_is_better", "quantile")
_AS_KEYS = {
    "-is-better": "lower_is_better: true",
    "--where": "where: {zone: cold}",
    "--decimal": "decimal: comma",
    " --": "performance: throughput",
}
_LISTS = ("sizes", "values")


def read_curve(
    entry: Entry, types: Sequence[str], skill: Mapping[str, float], least: int, notify: Notify
) -> tuple[Curve, CurveSource | None, Mapping[str, float]]:
    """Return the curve that ``entry`` states, or fit one to the table that it names.

    A fitted curve reaches a team of ``least`` robots, if need be as a formula that fits less well.
    The last result is the task's ``skill``, with those that the table adds.
    """
    if not entry.is_mapping:
        raise entry.wrong("expected a curve such as {type: jury, p: 0.6} or {fit: data.csv}")
    fields = entry.fields()
    if "fit" in fields:
        return _fitted(entry, types, skill, least, notify)
    if "type" not in fields:
        # A misspelt "type" or "fit" is better reported as such.
        keys = [key for kind in FAMILIES.values() for key in (*kind.required, *kind.optional)]
        entry.fields(("type", *keys, "fit", *_TABLE_KEYS))
        raise entry.error(
            f"needs a type ({listed(FAMILIES)}), or a table to fit: {{fit: data.csv}}"
        )
    family = FAMILIES[fields["type"].choice(FAMILIES)]

    def value(key: str, field: Entry) -> object:
        if key != "p" or not field.is_mapping:
            return [item.number() for item in field.items()] if key in _LISTS else field.number()
        given = by_type(field, types)
        for name in types:
            if name not in given and skill.get(name, 1):
                raise field.error(f"lacks the type {quoted(name)}; add it, or give it a skill of 0")
        return {name: p.number() for name, p in given.items()}

    spec = {
        key: value(key, field)
        for key, field in entry.fields(("type", *family.required, *family.optional)).items()
        if key != "type" and not (key in family.optional and field.is_null)
    }
    try:
        return from_spec({"type": family.family, **spec}), None, skill
    except CurveError as error:
        raise entry.blame(error.parameter, error.reason) from None


def by_type(entry: Entry, types: Sequence[str]) -> dict[str, Entry]:
    """Return a mapping's values under the names of ``types``, and in their order."""
    if not types:
        raise entry.error("needs types of robot, as in 'robots: {lifter: 12, cart: 28}'")
    if not entry.is_mapping:
        raise entry.wrong(f"expected a number for each type, as in {{{types[0]}: 0.6}}")
    fields = entry.fields()
    for key, value in fields.items():
        if key not in map(fold, types):
            here = Entry(entry.node, entry.file, value.line, entry.way)
            raise here.error(f"names {unknown_type(key, types)}")
    return {name: fields[fold(name)] for name in types if fold(name) in fields}


def _fitted(
    entry: Entry, types: Sequence[str], skill: Mapping[str, float], least: int, notify: Notify
) -> tuple[Curve, CurveSource, Mapping[str, float]]:
    # The optimizer is loaded only for a mission that asks for a fit.
    from swarmsplit.fitting.selection import CHOICES
    from swarmsplit.fitting.table_fit import fit_table
    from swarmsplit.measurements.data_file import TableOptions

    fields = entry.fields(("fit", "curve", "type", *_TABLE_KEYS))
    if "curve" in fields and "type" in fields:
        raise fields["type"].error("and curve both name the family; remove one of them")
    family = fields.get("curve", fields.get("type"))
    path = fields["fit"].named_file()
    if "by" in fields:
        fields["by"].choice(("none",))  # A task has one curve.
    where = fields["where"].pairs() if "where" in fields else []
    options = TableOptions(
        by=["none"] * ("by" in fields),
        where={key: [x.text() for x in (v.items() if v.is_list else [v])] for key, v in where},
        lower_is_better=fields["lower_is_better"].flag() if "lower_is_better" in fields else None,
        curve=family.choice(CHOICES) if family else "auto",
        quantile=fields["quantile"].number() if "quantile" in fields else None,
        types=types,
        skill=skill,
        in_mission=True,
    )
    texts: dict[str, Any] = {key: fields[key].text() for key in _TEXT_KEYS if key in fields}
    try:
        fitted = fit_table(path, replace(options, **texts), notify)
        (fit,) = fitted.fits.values()
        if formula := fit.formula_to_reach(least):
            notify(
                f"{path}: min_robots is {least:,}, beyond the largest team measured "
                f"({fit.measured[1]:g}), where a smooth curve would end; so this is the closest "
                f"formula, {formula}, and its value there is a guess"
            )
            fitted = fit_table(path, replace(options, curve=formula, **texts), ignore)
    except InputError as error:
        example = next((key for flag, key in _AS_KEYS.items() if flag in str(error)), None)
        hint = f"; in a mission, options are keys, as in {example}" if example else ""
        raise entry.error(f"cannot be fitted: {error}{hint}") from None
    for warning in fitted.warnings():
        notify(f"{path}: {warning}")
    ((group, fit),) = fitted.fits.items()
    source, typed = CurveSource(fit.measured, fit, fitted.table), fitted.typed.get(group)
    if typed is None:
        return fit.curve, source, skill
    is_jury = isinstance(typed.curve, MixedJury)
    for kind in types:
        if kind not in typed.skill and (kind not in skill or (is_jury and skill[kind])):
            raise entry.error(
                f"cannot tell how well {quoted(kind)} works: {path} has no team of it within the "
                f"other types' sizes; measure one, or give the task 'skill: {{{kind}: 0}}'"
                f"{' or another number' * (not is_jury)}"
            )
    skills = {kind: skill.get(kind, typed.skill.get(kind, 1.0)) for kind in types}
    return typed.curve, source, {kind: each for kind, each in skills.items() if each != 1}
