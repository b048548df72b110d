"""`floats` agrees with the exact values, also where double precision does not."""

from fractions import Fraction

import bm
import numpy as np
import pandas as pd
import polars as pl
import pytest


def close(found, exact):
    return all(abs(Fraction(a) - b) <= abs(b) / 10**9 for a, b in zip(found, exact, strict=True))


@pytest.mark.parametrize(
    "text", ["x^2/3 - 2*x*y + y^2 + 0.1", "(x - y)^12", "(x - 1)^20*y", "x*y^0"]
)
@pytest.mark.parametrize("dtype", ["float64", "float32", "int64"])
def test_floats_are_near_the_exact_values(text, dtype):
    f = bm.polynomial(text, variables="x, y")
    dice = np.random.default_rng(1)
    for scale in 1e-3, 1, 1e3:
        rows = (1 + scale * dice.normal(size=(300, 2))).astype(dtype)
        assert close(f.floats(rows), f(rows))


def test_floats_survive_cancellation_overflow_and_underflow():
    x, y = bm.variables("x, y")
    assert (x + y - 0.3).floats(np.array([[0.1, 0.2]])).tolist() == [0]
    assert (x - y).floats(np.array([[2**62 + 1, 2**62]])).tolist() == [1]
    assert (x**2 * y**2).floats(np.array([[1e-200, 1e200]])).tolist() == [1]
    assert (x * y).floats(np.array([[5e-324, 1e300]])).tolist() == [5e-24]
    assert (x * y / 10**400).floats(np.array([[1e150, 1e150]])).tolist() == [1e-100]
    assert (x * y).floats(np.array([[1e200, -1e200]])).tolist() == [-np.inf]


def test_floats_take_what_a_call_takes():
    u, v = bm.variables("u, v")
    f = u**2 / 2 - v
    frame = pd.DataFrame({"note": "a", "v": [0.0, 5.0], "u": [1, 2]}, index=[7, 9])
    assert f.floats(frame).to_dict() == f.floats(frame.u, frame.v).to_dict() == {7: 0.5, 9: -3}
    assert f.floats(frame).dtype == f.floats(np.empty((0, 2))).dtype == np.float64
    for at in (
        pl.from_pandas(frame),
        bm.table(frame),
        bm.points(frame[["u", "v"]]),
        [(1, 0), (2, 5)],
    ):
        assert f.floats(at) == [0.5, -3] and type(f.floats(at)[1]) is float
    assert f.floats(1, 0) == f.floats(u=1, v=0) == 0.5
    assert f.floats(*np.ogrid[:2, :2]).tolist() == [[0, -1], [0.5, -0.5]]
    assert (f - f).floats(np.eye(2)).tolist() == [0, 0]
    with pytest.raises(bm.Error, match=r"at\[1\]\[0\]: NaN"):
        f.floats(np.array([[0, 1], [np.nan, 1]]))
    with pytest.raises(bm.Error, match="has 3 coordinates"):
        f.floats(np.eye(3))
    with pytest.raises(bm.Error, match="over F7"):
        bm.polynomial("x", field=7).floats(1)
