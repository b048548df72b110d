"""Results, against SymPy and NumPy, and with Python's habits."""

import itertools
import random
import re
from fractions import Fraction

import bm
import numpy as np
import pandas as pd
import pytest
import sympy


@pytest.mark.parametrize("order", ["lex", "grlex", "grevlex"])
@pytest.mark.parametrize("p", [None, 7, 2**89 - 1])
def test_sympy_certifies_a_basis(order, p):
    dice = random.Random(1)
    pts = dice.sample(list(itertools.product(range(5), repeat=3)), 9)
    r = bm.ideal(np.array(pts), order=order, field=p or "Q")
    symbols = sympy.symbols("x y z")
    options = {"modulus": p} if p else {"domain": "QQ"}
    basis = [sympy.Poly(sympy.sympify(g), *symbols, **options) for g in r.G]
    assert all(g(*point) == 0 for g in basis for point in pts)
    # Not as sets: beside python-flint, SymPy gives equal modular polynomials different hashes.
    reduced = sympy.groebner(basis, *symbols, order=order, **options).polys
    assert len(reduced) == len(basis) and all(g in basis for g in reduced)
    leads = [g.monoms(order)[0] for g in basis]
    cells = itertools.product(range(5), repeat=3)
    standard = [m for m in cells if not any(all(map(int.__le__, lead, m)) for lead in leads)]
    assert len(standard) == len(pts)
    assert r.N == standard and r.verify()


def test_a_fit_is_numpy_s_least_squares():
    dice = np.random.default_rng(1)
    frame = pd.DataFrame(dice.integers(0, 3, (40, 2)), columns=["temp", "ph"])
    frame["out"] = dice.normal(size=40).round(2)
    temp, ph = sympy.symbols("temp ph")
    f = bm.fit(frame[["temp", "ph"]], frame.out, [1, "temp", ph, temp * ph])
    design = np.column_stack([np.ones(40), frame.temp, frame.ph, frame.temp * frame.ph])
    expected = design @ np.linalg.lstsq(design, frame.out)[0]
    assert np.allclose(f(frame).astype(float), expected)


def test_the_text_is_that_of_print():
    session = bm.Session()
    printed = session.run("field GF(2^8); r = gpbm(random(9, 2, 1), tdlex); print(r.G); print(r.Q)")
    r = bm.gpbm(bm.random(9, seed=1, field="GF(2^8)"), bm.tdlex)
    assert [str(f) for f in r.G + r.Q] == printed.splitlines()
    assert r == session["r"] and f"{r}\n{r.Q}\n" == printed


def test_the_s_box_of_aes_is_an_affine_map_of_the_inverse():
    field = bm.Field("GF(2^8, a^8 + a^4 + a^3 + a + 1)")
    domain = bm.elements(field=field)
    inverses = bytes(int(1 / byte) if byte else 0 for byte in domain)
    assert inverses[0x53] == 0xCA
    assert str(bm.interpolate(domain, bm.elements(inverses, field=field))) == "x^254"


def test_evaluation_keeps_the_container_and_the_repeats():
    u, v = bm.variables("u v")
    f = u**2 / 2 - v
    rows, values = [(1, 0), (2, 5), (1, 0)], [Fraction(1, 2), -3, Fraction(1, 2)]
    array = np.array(rows)
    frame = pd.DataFrame({"note": "a", "v": array[:, 1], "u": array[:, 0]}).set_axis([7, 8, 9])
    assert f(2, 5) == f((2, 5)) == f([2, 5]) == f(array[1]) == f(v=5, u=2) == -3
    assert f({"v": 5, "u": 2}) == f(frame.loc[8]) == -3
    assert f(rows) == f(iter(rows)) == f(frame.to_dict("list")) == values
    assert f(array).tolist() == f(*array.T).tolist() == values
    assert f(frame).to_dict() == f(frame.u, frame.v).to_dict() == dict(zip([7, 8, 9], values))
    assert f(*np.ogrid[:3, :2]).tolist() == [[0, -1], [0.5, -0.5], [2, 1]]
    assert f(np.empty((0, 2))).shape == (0,)
    assert bm.eval([u, f], array).tolist() == [[1, 2, 1], values]
    assert bm.eval([u, f], frame)[1].tolist() == values
    assert bm.eval([u, f], (2, 5)) == [2, -3]

    g = bm.polynomial("t^2", field=7, variables="t")
    assert g(3) == 2 and g([3]) == [2] and g(np.arange(4)).dtype == np.int64
    assert g(pd.Series([3, 4], index=["a", "b"])).to_dict() == {"a": 2, "b": 2}


def test_operators_agree_with_sympy():
    def formula(x, y):
        return 3 - (x - 2 * y) ** 3 / 4 + -y * (1 + x)

    x, y = bm.variables("x, y")
    f = formula(x, y)
    assert sympy.sympify(f) == sympy.expand(formula(*sympy.symbols("x y")))
    assert bm.polynomial(sympy.sympify(f)) == f == f * (x + 1) / (x + 1)
    assert np.int64(2) * x == 2.0 * x == x * sympy.Integer(2) == sum([x, x]) == Fraction(2) * x
    assert (x * y - 0.5).terms() == [((1, 1), 1), ((0, 0), -0.5)]
    assert len(f) == 7 and not f - f
    with pytest.raises(bm.Error, match="remainder"):
        x / y
    with pytest.raises(TypeError):
        x + "y"


def test_names_stay_plain_symbols_in_sympy():
    names = ["E", "I", "S", "gamma", "lambda"]
    total = sum(bm.variables(names))
    assert sympy.sympify(total) == sympy.Add(*map(sympy.Symbol, names))
    s = bm.Field("Q(s^2 - 2)").generator
    assert sympy.sympify(s * bm.polynomial("x", field=s.field) + 1) == sympy.sympify("s*x + 1")


def test_equal_objects_hash_alike_and_others_differ():
    x, y = bm.variables("x, y")
    y_first, x_last = bm.variables("y, x")
    assert len({x + y, x_last + y_first, x - x + 2, 2}) == 2
    assert x != bm.polynomial("x", field=7) and x != "x" and x != object()
    pts = [(0, 0), (1, 2), (3, 1)]
    assert bm.ideal(pts, "lex") == bm.ideal(pts[::-1]) != bm.ideal(pts[1:])
    assert bm.points(pts) == set(pts) and bm.Lx(1, 0) == {1, x, y}
    assert {cone.N for cone in bm.fan(pts)} <= set(bm.models(pts))
    assert bm.plot(pts) == bm.plot(pts) != bm.plot(pts[1:]) and bm.ideal(pts).stats != 1
    assert bm.Field(7) == bm.Field("F7") != bm.Field("GF(7^2)")


@pytest.mark.parametrize("field", ["Q", 101, 256, "Q(s^2 - 2)"])
def test_hashes_see_coefficients(field):
    x, y = bm.variables("x, y", field=field)
    y_first, x_last = bm.variables("y, x", field=field)
    coefficients = [c for (c,) in bm.random(100, 1, seed=1, field=field)]
    hashes = [hash(x * y + c * x) for c in coefficients]
    assert hashes == [hash(x_last * (c + y_first)) for c in coefficients]
    # Python gives -1 and -2 one hash.
    assert len(set(hashes)) >= 99


def test_sequences_count_from_0():
    r = bm.ideal([(0, 0), (1, 0), (0, 1)], field=7)
    x, y = r.variables
    assert r.G[0] == y**2 - y and r.G[-1] == x**2 - x and r.G[1:2] == [x * y]
    assert r.G == list(r.G) and r.G.index(x * y) == 1 and list(reversed(r.N)) == [x, y, 1]
    assert x * y in r.G and x**2 * y in r and x not in r and x in r.N
    assert (8, 0) in r.points and (1, 1) not in r.points and "a" not in r.points
    assert r.B == bm.eval(r.Q, r.points) and r.B.shape == (3, 3)
    with pytest.raises(IndexError):
        r.G[3]
    pts = [(0, 0), (1, 1)]
    for item in bm.fan(pts), bm.models(pts), bm.canonical_form(pts), bm.approximate(pts, 0.1):
        assert re.findall(r"^ *(\d)  \S", repr(item), re.MULTILINE)[:2] == ["0", "1"]
    assert np.array(bm.points([(2**63, -1)])).tolist() == [[2**63, -1]]


def test_matrices_agree_with_sympy():
    rows = np.random.default_rng(1).integers(-9, 9, (5, 5))
    M, peer = bm.matrix(rows), sympy.Matrix(rows)
    assert bm.det(rows) == peer.det() and sympy.sympify(bm.inverse(M)) == peer.inv()
    assert (np.array(rows @ M - 2 * M) == rows @ rows - 2 * rows).all()
    assert M @ bm.solve(M, rows[0]) == rows[0].tolist() and bm.solve(M, rows) == np.eye(5)


def test_a_session_lasts_and_outlives_errors():
    session = bm.Session()
    session["runs"] = pd.DataFrame({"dose": [0, 1], "pot": ["a", "b"]})
    session["f"] = bm.polynomial("t^2", variables="t")
    assert session.run('print(points(runs, "dose")); f + t; g(n) = n') == "(0)\n(1)\nt^2 + t\n"
    with pytest.raises(bm.Error, match="division by zero") as caught:
        session.run("k = [1/2, (1, true)]; print(7); k = 1/0")
    assert caught.value.output == "7\n" and "1/0" in str(caught.value)
    assert session["k"] == [Fraction(1, 2), (1, True)]
    with pytest.warns(bm.DataWarning, match="merged"):
        session.run("<1, 1>")
    del session["f"]
    assert list(dict(session)) == ["k", "runs"] and "f" not in session
    with pytest.raises(KeyError):
        session["g"]
