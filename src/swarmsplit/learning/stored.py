"""Posteriors as JSON, exactly. Only the classes listed here are ever built from a file."""

from base64 import b64decode, b64encode
from dataclasses import fields
from typing import Any

import numpy as np

from swarmsplit.curves import Curve, from_spec
from swarmsplit.learning.accuracy import Accuracy, Sampling
from swarmsplit.learning.grid import Grid, GridAxis
from swarmsplit.learning.posterior import Observations
from swarmsplit.learning.report_posterior import PerformanceReport, ReportPosterior
from swarmsplit.learning.report_screen import ReportScreen
from swarmsplit.learning.teamwork import Teamwork, Timeouts
from swarmsplit.learning.vote_posterior import VotePosterior
from swarmsplit.learning.vote_result import VoteResult

_CLASSES: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        *(Accuracy, Sampling, Grid, GridAxis, Observations, Teamwork, Timeouts),
        *(PerformanceReport, ReportScreen, ReportPosterior, VotePosterior, VoteResult),
    )
}


def dump(value: Any) -> object:
    if isinstance(value, Curve):
        return {"curve": value.to_spec()}
    if isinstance(value, np.ndarray):
        return {"array": b64encode(value.astype("<f8").tobytes()).decode(), "shape": value.shape}
    if isinstance(value, tuple | list):
        return list(map(dump, value))
    if (name := type(value).__name__) in _CLASSES:
        return {"class": name, "of": [dump(getattr(value, f.name)) for f in fields(value)]}
    return int(value) if isinstance(value, int | np.integer) else repr(float(value))


def load(entry: Any) -> Any:
    if isinstance(entry, list):
        return tuple(map(load, entry))
    if not isinstance(entry, dict):
        return float(entry) if isinstance(entry, str) else entry
    if "curve" in entry:
        return from_spec(entry["curve"])
    if "array" in entry:
        return np.frombuffer(b64decode(entry["array"]), "<f8").reshape(entry["shape"])
    return _CLASSES[entry["class"]](*load(entry["of"]))
