"""galois and Sage bring their fields, and floats that enter one draw a warning."""

import pickle
import random
import warnings
from decimal import Decimal
from fractions import Fraction

import bm
import galois
import numpy as np
import pandas as pd
import passagemath_modules as sage
import passagemath_pari  # noqa: F401
import polars as pl
import pytest
import sympy


def galois_field(*arguments, **keywords):
    return galois.GF(*arguments, **keywords, compile="python-calculate")


def test_galois_arrays_bring_their_field():
    F = galois_field(7)
    assert str(bm.interpolate(F([1, 2, 3]), F([1, 4, 3]))) == "5*x^2 + 2*x + 1"
    assert str(bm.interpolate([1, 2, 3], F([1, 4, 3]))) == "5*x^2 + 2*x + 1"
    assert bm.rank(F([[1, 3], [3, 2]])) == 1
    assert bm.solve([[1, 2], [3, 4]], F([1, 0])) == [5, 5]
    rows = F([[0, 0], [1, 3]])
    for pts in rows, list(rows), [tuple(row) for row in rows], {"u": rows[:, 0], "v": rows[:, 1]}:
        assert bm.ideal(pts).field == bm.transitions(pts).before.field == bm.Field(7)
    assert bm.ideal(rows[:0]).field == bm.Field(F) == bm.Field(7)
    with pytest.raises(bm.Error, match="over F7 and over F5"):
        bm.ideal(rows, field=5)
    with pytest.raises(bm.Error, match="cannot mix"):
        bm.polynomial("x + y")(rows)


def test_galois_arrays_bring_their_modulus():
    F = galois_field(9)
    f = bm.interpolate(F([1, 3, 5]), F([2, 7, 4]))
    assert [bm.integer(bm.coefficient(f, m)) for m in ("x^2", "x", "1")] == [8, 4, 2]
    # Conway's polynomial is not bm's default.
    assert f.field == bm.Field("GF(3^2, a^2 + 2*a + 2)") != bm.Field(9)
    with pytest.raises(bm.Error, match="cannot mix"):
        bm.points(F([1, 3]), field=9)
    assert bm.elements(F([1, 3]), field=9) == bm.elements([1, 3], field=9)


@pytest.mark.parametrize(
    ("size", "modulus"),
    [(2, None), (101, None), (25, None), (256, "x^8 + x^4 + x^3 + x + 1"), (2**70, None)],
)
def test_results_are_those_of_galois(size, modulus):
    F = galois_field(size, irreducible_poly=modulus)
    dice = random.Random(1)
    xs = F(dice.sample(range(min(size, 2**60)), min(size, 4)))
    ys, M = F.Random(len(xs), seed=1), F.Random((3, 3), seed=2)
    f = bm.interpolate(xs, ys)
    assert type(f(xs)) is F and np.array_equal(f(xs), ys) and int(f(xs[1])) == int(ys[1])
    assert bm.integer(bm.det(M)) == int(np.linalg.det(M))
    assert np.array_equal(bm.eval("x*y + x^3", M[:, :2]), M[:, 0] * M[:, 1] + M[:, 0] ** 3)
    x, y = bm.variables("x, y", field=F)
    assert np.array_equal((x * y)(xs, list(ys)), xs * ys)
    assert np.array_equal((ys[0] * x + y * ys[1])(M, xs[1]), ys[0] * M + xs[1] * ys[1])


def sage_fields():
    cubic = sage.GF(2)["t"]([1, 0, 1, 1])
    return [
        *(
            sage.GF(7),
            sage.Zmod(11),
            sage.GF(2**89 - 1),
            sage.GF(9),
            sage.GF(8, "b", modulus=cubic),
        ),
        *(sage.GF(2**8, "x"), sage.GF(5**30, "w")),
    ]


@pytest.mark.parametrize("F", sage_fields(), ids=str)
def test_results_are_those_of_sage(F):
    g = F.gen() + 2 if F.order() == F.characteristic() else F.gen()
    xs, ys = [F(0), F(1), g, g**2], [g + 1, g**5, F(1), g]
    peer = F["t"].lagrange_polynomial(list(zip(xs, ys)))
    for pts, values in (xs, ys), (sage.vector(xs), sage.vector(ys)), (sage.matrix(xs).T, ys):
        f = bm.interpolate(pts, values)
        assert f.field == bm.Field(F) and f.field.size == F.order()
        (x,) = f.variables
        assert f == sum(c * x**k for k, c in enumerate(peer.list()))
    M = sage.matrix(F, [xs[1:], ys[:3], ys[1:]])
    assert bm.element(bm.det(M), field=F) == M.det()
    assert bm.matrix(M) @ sage.vector(ys[:3]) == bm.matrix([M * sage.vector(ys[:3])])[0]
    assert pickle.loads(pickle.dumps(f.field)) == f.field


def test_a_field_of_sage_is_also_the_list_of_its_elements():
    assert str(bm.ideal(sage.GF(9, "i")).G[0]) == "x^9 + 2*x"
    assert len(bm.grid(sage.GF(3), sage.GF(3))) == 9
    assert str(bm.Field(sage.GF(9, "i"))) == "GF(3^2, i^2 + 2*i + 2)"
    assert bm.Field(sage.GF(9, "a")) == bm.Field(galois_field(9))
    assert bm.det(sage.matrix(sage.QQ, [[1, 2], [3, 4]]) / 2, field=sage.QQ) == Fraction(-1, 2)
    with pytest.raises(bm.Error, match="too many elements"):
        bm.points(sage.GF(2**89 - 1))


def routes(h):
    """Calls in which h enters F7, most of them more than once."""
    x, y = bm.variables("x, y", field=7)
    r = bm.ideal([(0, 0), (1, 0)], field=7)
    M = bm.matrix([[1, 2], [3, 4]], field=7)
    rows, column = [(h, 1), (0, h)], [h, 0]
    frame = pd.DataFrame(rows, columns=["x", "y"])
    table = bm.table(frame)
    of_points = [bm.points, bm.ideal, bm.bm, bm.spbm, bm.gpbm, bm.projective, bm.fan, bm.models]
    of_points += [bm.separators, bm.mcs, bm.sx, bm.rows, bm.plot, bm.transitions]
    of_matrices = [bm.matrix, bm.rank, bm.det, bm.inverse, bm.kernel, bm.transpose]
    containers = [rows, np.array(rows), frame, frame.to_dict("records"), dict(frame)]
    return [
        *(lambda f=f, c=c: f(c, field=7) for f in of_points for c in [*containers, table]),
        *(lambda f=f, c=c: f(c, field=7) for f in of_matrices for c in containers[:4]),
        *(lambda c=c: (x + y)(c) for c in [*containers, table, (h, h), {"x": h, "y": h}]),
        *(lambda f=f: f(rows, column, field=7) for f in (bm.interpolate, bm.hermite, bm.minsets)),
        *(lambda f=f: f(rows, rows, field=7) for f in (bm.union, bm.difference, bm.plot, bm.solve)),
        lambda: bm.points(table, ["y"], field=7),
        lambda: bm.points(pickle.loads(pickle.dumps(table)), field=7),
        lambda: bm.points(bm.recode(bm.table({"p": ["a"]}), "p", {"a": h}), field=7),
        lambda: bm.points(bm.transpose(bm.table(frame.set_axis(["p", "q"]))), field=7),
        lambda: bm.points([(bm.element(1, field=7), h)]),
        lambda: bm.interpolate(column, bm.element([1, 2], field=7)),
        lambda: bm.grid(column, column, field=7),
        lambda: bm.vandermonde(rows, [h, x], field=7),
        lambda: bm.element([h, h], field=7),
        lambda: bm.sqrt([h, h], field=7),
        lambda: bm.polynomial(h, field=7),
        lambda: bm.subs(x, x, h),
        lambda: bm.product([x, h]),
        lambda: bm.mulmatrix(h, r),
        lambda: bm.eval([x, h], rows),
        lambda: r.interpolate(column),
        lambda: r.interpolate([column, column]),
        lambda: r.reduce([h, h]),
        lambda: (x * y)(np.array(column), h),
        lambda: x * h,
        lambda: h - x,
        lambda: x == h,
        lambda: (h, 0) in r.points,
        lambda: M * h,
        lambda: M @ column,
        lambda: rows @ M,
    ]


def heard(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = call()
    return str(result), [str(warning.message) for warning in caught]


@pytest.mark.parametrize("half", [0.5, Decimal("0.50"), np.float32(0.5), np.float16(0.5)], ids=repr)
def test_floats_enter_a_finite_field_as_they_did_with_one_warning(half):
    for at, (call, exact) in enumerate(zip(routes(half), routes(Fraction(1, 2)), strict=True)):
        (text, messages), (expected, none) = heard(call), heard(exact)
        assert text == expected and none == [], at
        assert len(messages) == 1 and "such as 0.5 " in messages[0] and "F7" in messages[0], at


def test_the_floats_of_other_libraries_warn_too():
    x = sympy.Symbol("x")
    for call in [
        lambda: bm.polynomial(0.5 * x + 1.5, field=7),
        lambda: bm.zeros([0.5 * x, x - 1.5], field=7),
        lambda: bm.points(pl.DataFrame({"u": [1.0, 0.5]}), field=7),
        lambda: bm.points(sage.vector(sage.RDF, [1, 0.5]), field=49),
        lambda: bm.points([sympy.Float("0.5", 40)], field=7),
    ]:
        with pytest.warns(bm.DataWarning, match="floats such as") as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("two", [2.0, Decimal("2.00"), np.float32(2)], ids=repr)
def test_whole_floats_and_floats_that_enter_no_finite_field_do_not_warn(two):
    assert [heard(call) for call in routes(two)] == [(heard(call)[0], []) for call in routes(2)]
    table = bm.table({"level": [1, 2], "weight": [0.5, 1.5]})
    assert list(bm.points(table, "level", field=7)) == [(1,), (2,)]
    assert list(bm.points([0.5], field="Q(s^2 - 2)")) == [(0.5,)]
