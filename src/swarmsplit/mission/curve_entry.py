"""Read a task's ``curve``: a family with its parameters, or a table to fit one to."""

from swarmsplit.curves import FAMILIES, Curve, CurveError, from_spec
from swarmsplit.errors import InputError
from swarmsplit.files.document import Entry
from swarmsplit.files.paths import find_file
from swarmsplit.files.text import Notify
from swarmsplit.files.wording import listed

_COLUMN_OPTIONS = ("size", "performance", "trials", "successes", "sheet", "decimal")


def read_curve(entry: Entry, notify: Notify) -> Curve:
    """Return the curve that ``entry`` states, or fit one to the table that it names."""
    if not entry.is_mapping:
        raise entry.wrong("expected a curve such as {type: jury, p: 0.6} or {fit: data.csv}")
    fields = entry.fields()
    if "fit" in fields:
        return _fitted(entry, notify)
    if "type" not in fields:
        # A misspelt "type" or "fit" is better reported as such.
        keys = [key for kind in FAMILIES.values() for key in (*kind.required, *kind.optional)]
        entry.fields(("type", *keys, "fit", *_COLUMN_OPTIONS))
        raise entry.error(
            f"needs a type ({listed(FAMILIES)}), or a table to fit: {{fit: data.csv}}"
        )
    family = FAMILIES[fields["type"].choice(FAMILIES)]
    spec = {
        key: [item.number() for item in field.items()] if key == "values" else field.number()
        for key, field in entry.fields(("type", *family.required, *family.optional)).items()
        if key != "type" and not (key in family.optional and field.is_null)
    }
    try:
        return from_spec({"type": family.family, **spec})
    except CurveError as error:
        raise entry.blame(error.parameter, error.reason) from None


def _fitted(entry: Entry, notify: Notify) -> Curve:
    # The optimizer is loaded only for a mission that asks for a fit.
    from swarmsplit.fitting.data_file import Layout, read_measurements
    from swarmsplit.fitting.selection import CHOICES, fit_measurements

    fields = entry.fields(("fit", "curve", "type", *_COLUMN_OPTIONS))
    if "curve" in fields and "type" in fields:
        raise fields["type"].error("and curve both name the family; remove one of them")
    family = fields.get("curve", fields.get("type"))
    curve = family.choice(CHOICES) if family else "auto"
    name = fields["fit"].text()
    path = find_file(name, [entry.file.parent])
    if path is None:
        raise fields["fit"].wrong(f"there is no file {entry.file.parent / name}")
    layout = Layout(**{key: fields[key].text() for key in _COLUMN_OPTIONS if key in fields})
    try:
        fit = fit_measurements(read_measurements(path, layout, notify), curve)
    except InputError as error:
        raise entry.error(f"cannot be fitted: {error}") from None
    for warning in fit.warnings:
        notify(f"{path}: {warning}")
    return fit.curve
