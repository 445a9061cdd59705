"""How a task's performance scales with the size of its team: one file a family, one contract."""

from collections.abc import Mapping
from typing import Any

from swarmsplit.curves.curve import Curve, CurveError
from swarmsplit.curves.jury import Jury
from swarmsplit.curves.linear import Linear
from swarmsplit.curves.mixed_jury import MixedJury
from swarmsplit.curves.table import Table
from swarmsplit.curves.usl import USL
from swarmsplit.files.wording import count

__all__ = [
    "FAMILIES",
    "USL",
    "Curve",
    "CurveError",
    "Jury",
    "Linear",
    "MixedJury",
    "Table",
    "from_spec",
]

FAMILIES: dict[str, type[Curve]] = {kind.family: kind for kind in (Linear, Jury, USL, Table)}


def from_spec(spec: Mapping[str, object]) -> Curve:
    """Return the curve that a mission file states, such as ``{"type": "jury", "p": 0.6}``."""
    name = spec.get("type")
    if not isinstance(name, str) or name not in FAMILIES:
        found = "missing" if name is None else repr(name)
        raise CurveError("type", f"is {found}; choose one of {', '.join(FAMILIES)}")
    kind: Any = FAMILIES[name]
    keys = kind.required + kind.optional
    for key in spec:
        if key != "type" and key not in keys:
            raise CurveError(str(key), f"is unknown; a {name} curve takes {', '.join(keys)}")
    for key in kind.required:
        if key not in spec:
            raise CurveError(key, f"is missing; a {name} curve needs {', '.join(kind.required)}")
    options = {key: spec[key] for key in kind.optional if key in spec}
    if kind is Jury and isinstance(accuracies := spec["p"], Mapping):
        if options.get("rho"):
            raise CurveError(
                "rho", "does not go with a p for each type, whose votes are independent"
            )
        if options.get("k", 1) != 1:
            raise CurveError("k", "does not go with a p for each type; give the task a weight")
        return MixedJury(accuracies)
    return kind(*(spec[key] for key in kind.required), **options)


def describe(curve: Curve) -> str:
    """Return the family and the parameters under their names, as in ``jury, p=0.6``."""
    spec = curve.to_spec()
    family = spec.pop("type")
    if isinstance(curve, MixedJury):
        return ", ".join(["jury", *(f"{name} p={p:.4g}" for name, p in curve.p.items())])
    if "values" in spec:
        return f"table of {count(len(spec['values']), 'size')}"
    return ", ".join([family, *(f"{key}={value:.4g}" for key, value in spec.items())])
