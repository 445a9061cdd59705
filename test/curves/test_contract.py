"""What every family in the registry must do."""

import dataclasses
import math
import pickle

import numpy as np
import pytest

from swarmsplit.curves import FAMILIES, USL, CurveError, Jury, Linear, Table, from_spec
from swarmsplit.curves.formula import Formula

EXAMPLES = {
    "linear": [Linear(0), Linear(0.3), Linear(1), Linear(0.3, k=12)],
    "jury": [
        Jury(0.7, 0.1, k=30),
        Jury(0),
        Jury(0.3),
        Jury(0.5),
        Jury(0.6),
        Jury(1),
        Jury(0.7, 0.1),
        Jury(0.7, 1),
    ],
    "usl": [USL(0.02, 0.003), USL(0.6, 0, k=0.5), USL(0, 0.01), USL(-0.1, 0.01), USL(1.5, 0.1)],
    "table": [Table([0, 0.5, 0.4, *range(40)]), Table([1, 5, 4], sizes=[2, 8, 50])],
}
CURVES = [curve for family in FAMILIES for curve in EXAMPLES[family]]
FORMULAS = [curve for curve in CURVES if isinstance(curve, Formula)]


@pytest.mark.parametrize("curve", CURVES, ids=repr)
class TestEveryCurve:
    def test_arrays_agree_with_numbers(self, curve):
        sizes = np.arange(1, 13).reshape(3, 4)
        numbers = [curve.performance(int(n)) for n in sizes.flat]
        assert {type(number) for number in numbers} == {float}
        assert curve.performance(sizes).shape == (3, 4)
        assert curve.performance(sizes).ravel() == pytest.approx(numbers, rel=1e-15)

    def test_log_performance_is_its_logarithm(self, curve):
        sizes = [1, 2, 2.5, 9]
        assert np.exp(curve.log_performance(sizes)) == pytest.approx(curve.performance(sizes))

    def test_nobody_performs_nothing(self, curve):
        assert (curve.performance(0), curve.log_performance(0)) == (0, -math.inf)

    def test_it_survives_a_file_and_a_pickle(self, curve):
        assert from_spec(curve.to_spec()) == curve == pickle.loads(pickle.dumps(curve))
        assert hash(from_spec(curve.to_spec())) == hash(curve)

    def test_it_is_frozen(self, curve):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(curve, dataclasses.fields(curve)[0].name, 0.5)


def test_a_table_runs_straight_between_its_sizes_and_from_nobody():
    table = Table([1, 7, 4], sizes=[2, 8, 11])
    assert table.performance([1, 2, 5, 10]).tolist() == [0.5, 1, 4, 5] and table.max_robots == 11


@pytest.mark.parametrize("relative", [True, False])
@pytest.mark.parametrize("curve", FORMULAS, ids=repr)
def test_gains_and_peak_follow_from_the_performance(curve, relative):
    sizes = np.arange(1.0, 40, curve.stride)
    parameters = np.array(curve.parameters)[:, None].repeat(len(sizes), axis=1)
    rising = sizes < curve.peaks(parameters)
    before, after = curve.performance(sizes), curve.performance(sizes + curve.stride)
    assert (rising == (after > before + 1e-13)).all()
    before, after = before[rising], after[rising]
    gains = np.exp(curve.log_gains(parameters[:, rising], sizes[rising], relative))
    assert gains == pytest.approx(np.log(after / before) if relative else after - before, rel=1e-9)


@pytest.mark.parametrize(
    ("spec", "parameter", "words"),
    [
        ({"p": 0.6}, "type", "is missing"),
        ({"type": "juri"}, "type", "linear, jury, usl, table"),
        ({"type": "jury"}, "p", "is missing"),
        ({"type": "jury", "p": 0.6, "beta": 1}, "beta", "takes p, rho, k"),
        ({"type": "jury", "p": 0.6, "k": 0}, "k", "above 0"),
        ({"type": "jury", "p": {"cart": 0.6}, "k": 2}, "k", "a p for each type"),
        ({"type": "jury", "p": 60}, "p", "did you mean 0.6?"),
        ({"type": "jury", "p": math.nan}, "p", "finite"),
        ({"type": "jury", "p": True}, "p", "must be a number"),
        ({"type": "jury", "p": "0.6"}, "p", "must be a number"),
        ({"type": "jury", "p": 0.6, "rho": -0.1}, "rho", "between 0 and 1"),
        ({"type": "linear", "lambda": 1.1}, "lambda", "between 0 and 1"),
        ({"type": "usl", "alpha": 10**400, "beta": 0}, "alpha", "finite"),
        ({"type": "usl", "alpha": 0, "beta": -1}, "beta", "0 or more"),
        ({"type": "usl", "alpha": 0, "beta": 0, "k": 0}, "k", "above 0"),
        ({"type": "table", "values": []}, "values", "is empty"),
        ({"type": "table", "values": {1: 0.5}}, "values", "list the performance"),
        ({"type": "table", "values": [1, -1]}, "values[1]", "0 or more"),
        ({"type": "table", "values": [1, None]}, "values[1]", "must be a number"),
    ],
)
def test_errors_name_the_key(spec, parameter, words):
    with pytest.raises(CurveError) as caught:
        from_spec(spec)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.parameter == parameter
    assert words in error.reason
    assert str(error) == f"{parameter} {error.reason}"


def test_numpy_parameters_become_plain_floats():
    assert repr(Jury(np.float64(0.5))) == "Jury(p=0.5, rho=0.0)"
    assert repr(Table(np.array([1, 2]))) == "Table(values=(1.0, 2.0))"


def test_a_table_ends_with_its_values():
    table = Table([1, 3])
    assert (table.max_robots, table.performance(1.5)) == (2, 2)
    assert math.isnan(table.performance(3))
