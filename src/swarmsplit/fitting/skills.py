"""One curve for a task, and each type's skill, from teams that were each of a single type."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from swarmsplit.curves import Curve, Jury, MixedJury
from swarmsplit.files.wording import quoted
from swarmsplit.fitting.result import Fit
from swarmsplit.fitting.selection import fit_measurements
from swarmsplit.measurements.checked import Measurements


@dataclass(frozen=True)
class TypedFit:
    fit: Fit
    """Of all rows as if their skill were 1; for a jury, of the type that was measured most."""
    curve: Curve
    skill: Mapping[str, float]
    """Of the types for which the data determine it."""


def fit_types(
    data: Measurements,
    types: Sequence[str],
    stated: Mapping[str, float],
    family: str,
    quantile: float | None,
) -> TypedFit:
    """Fit measurements whose rows have these ``types``.

    ``stated`` skills set the scale. Without them, the type at the most sizes has skill 1.

    A type's skill is determined if it was measured within the sizes of those whose skills are
    known. Elsewhere, a higher skill cannot be told from a curve that rises more.
    """
    rows = {name: np.flatnonzero(np.array(types) == name) for name in dict.fromkeys(types)}
    parts = {name: data.take(own.tolist()) for name, own in rows.items()}
    first = max(parts, key=lambda name: (parts[name].performance.any(), len(parts[name].pooled[0])))
    if data.is_rate and family in ("auto", "jury"):
        fits = {name: fit_measurements(part, "jury", quantile) for name, part in parts.items()}
        accuracies = {k: fit.curve.p for k, fit in fits.items() if isinstance(fit.curve, Jury)}
        warnings = tuple(f"{name}: {text}" for name, fit in fits.items() for text in fit.warnings)
        fit = replace(fits[first], warnings=warnings)
        return TypedFit(fit, MixedJury(accuracies), dict.fromkeys(accuracies, 1.0))

    def pooled(skill: Mapping[str, float], quantile: float | None = None) -> Fit:
        factors = np.array([skill.get(name, 0.0) for name in types])
        kept, factors = data.take(np.flatnonzero(factors).tolist()), factors[factors > 0]
        spreads = None if kept.spreads is None else kept.spreads / factors[:, None] ** [1, 1, 0]
        scaled = replace(kept, performance=kept.performance / factors, spreads=spreads)
        return fit_measurements(
            scaled if list(skill.values()) == [1] else replace(scaled, trials=None),
            family,
            quantile,
        )

    skill, known = {first: 1.0}, 0
    while len(skill) > known:  # The last pass adds no type, but refines all on the pooled curve.
        fit, known = pooled(skill), len(skill)
        ratios = {name: _ratio(part, fit) for name, part in parts.items()}
        unit = ratios[first] or 1.0
        skill |= {
            k: float(f"{r / unit:.4g}") for k, r in ratios.items() if r is not None and k != first
        }
    if given := {k: stated[k] for k in skill if stated.get(k) and skill[k]}:
        scale = np.mean([given[k] / skill[k] for k in given])
        skill = {k: given.get(k, float(f"{each * scale:.4g}")) for k, each in skill.items()}
    usual = pooled(skill)
    fit = usual if quantile is None else pooled(skill, quantile)
    misfits = (_misfit(k, parts[k], each, usual.curve) for k, each in skill.items() if each)
    warnings = tuple(filter(None, misfits)) if len(skill) > 1 else ()
    return TypedFit(replace(fit, warnings=fit.warnings + warnings), fit.curve, skill)


def _misfit(name: str, data: Measurements, skill: float, curve: Curve) -> str:
    """Return a warning if one type's teams stray from the shared curve, beyond their noise."""
    sizes, means, _ = data.pooled
    expected = skill * curve.performance(np.minimum(sizes, curve.max_robots or np.inf))
    allowed = 0.05 * expected + (3 * data.noise.errors if data.noise else 0.15 * expected)
    worst = (np.abs(means - expected) - allowed).argmax()
    if abs(means[worst] - expected[worst]) <= allowed[worst]:
        return ""
    return (
        f"{quoted(name)} does not follow the shared curve at a skill of {skill:g}: that gives "
        f"{expected[worst]:.3g} for a team of {sizes[worst]:.4g}, and the data {means[worst]:.3g}"
    )


def _ratio(data: Measurements, fit: Fit) -> float | None:
    """Return the multiple of the curve that is nearest to the data within its sizes, if any are."""
    end = min(fit.measured[1], fit.curve.max_robots or np.inf)
    within = (fit.measured[0] <= data.sizes) & (data.sizes <= end)
    values = fit.curve.performance(data.sizes[within])
    return float(values @ data.performance[within] / (values @ values)) if values.any() else None
