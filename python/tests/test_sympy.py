"""SymPy's polynomials and square roots come in, and a `Poly` goes out."""

import itertools
import random

import bm
import numpy as np
import pandas as pd
import pytest
import sympy
from sympy import I, sqrt

x, y, z, t = sympy.symbols("x y z t")


@pytest.mark.parametrize("generators", list(itertools.permutations([x, y, z, t], 2)), ids=str)
def test_a_poly_keeps_its_generators(generators):
    u, v = generators
    for expression in u * v**2 + 3 * u, u**2, v + 1:
        poly = sympy.Poly(expression, *generators)
        f = bm.polynomial(poly)
        assert list(map(str, f.variables)) == [u.name, v.name]
        assert f(2, 3) == bm.eval(poly, (2, 3)) == bm.eval([poly], (2, 3))[0] == poly(2, 3)
        assert f.as_poly() == poly


def test_a_poly_needs_a_field_but_no_evaluation():
    assert str(bm.polynomial(sympy.Mul(2, 3, x, evaluate=False))) == "6*x"
    with pytest.raises(bm.Error, match="modulo 9, which are no field"):
        bm.polynomial(sympy.Poly(x + 3, modulus=9))


def test_a_poly_meets_other_variables_by_name():
    poly = sympy.Poly(x * y**2, y, x)
    assert bm.polynomial(poly, variables="x, y")(2, 3) == 18
    assert str(bm.ideal([(2, 3)]).reduce(poly)) == "18"
    assert str(bm.polynomial(sympy.Poly(x**2)) + bm.polynomial("z")) == "x^2 + z"
    assert bm.polynomial(sympy.Poly(t * y**2, y))(2, 3) == 12
    assert list(bm.zeros([sympy.Poly(y - 1), sympy.Poly(x)], field=3)) == [(0, 1)]


@pytest.mark.parametrize(
    ("field", "roots"),
    [
        ("Q(s^4 - 10*s^2 + 1)", [sqrt(2), sqrt(3), sqrt(6), sqrt(5 + 2 * sqrt(6))]),
        ("Q(s^4 + 1)", [I, sqrt(2), sqrt(-2)]),
        ("Q(s^4 - s^2 + 1)", [I, sqrt(3), sqrt(-3)]),
        ("Q(s^4 + 10*s^2 + 1)", [sqrt(-2), sqrt(-3), sqrt(6)]),
        ("Q(s^8 - 40*s^6 + 352*s^4 - 960*s^2 + 576)", [sqrt(n) for n in (2, 3, 5, 6, 10, 15, 30)]),
        ("F23", [sqrt(2), sqrt(3), sqrt(6), sqrt(35), sqrt(-5), sqrt(-7), sqrt(55)]),
        ("F73", [I, sqrt(2), sqrt(3), sqrt(6), sqrt(-2), sqrt(35), sqrt(65), sqrt(91)]),
        ("GF(7^2)", [I, sqrt(2), sqrt(3), sqrt(5), sqrt(15), sqrt(-6)]),
    ],
)
def test_square_roots_are_taken_in_one_embedding(field, roots):
    for a, b in itertools.combinations_with_replacement(roots, 2):
        product = (x - a) * (y - b)
        apart = bm.polynomial(x - a, field=field) * bm.polynomial(y - b, field=field)
        assert bm.polynomial(product, field=field) == apart
        assert bm.polynomial(sympy.expand(product), field=field) == apart, (a, b)
        assert apart(a, 1) == apart(1, b) == 0


def test_a_nested_root_is_the_positive_one():
    K = bm.Field("Q(s^4 - 10*s^2 + 1)")
    for root in sqrt(5 + 2 * sqrt(6)), sqrt(2) + sqrt(3), 1 / sqrt(5 - 2 * sqrt(6)):
        assert bm.element(root, field=K) == K.generator
    with pytest.raises(bm.Error, match="two values"):
        bm.element(sqrt(3 + 2 * sqrt(2)), field=7)


def test_a_square_root_serves_as_a_number():
    K, root = bm.Field("Q(s^2 - 2)"), sqrt(2)
    s, pair = K.generator, [root, -root]
    for pts in pair, np.array(pair), pd.DataFrame({"x": pair}), sympy.Matrix(pair):
        assert str(bm.ideal(pts, field=K).G[0]) == "x^2 - 2"
    assert list(bm.grid([1 / (1 + root)], field=K)) == [(s - 1,)]
    assert s == root and (root,) in bm.points(pair, field=K)
    assert bm.det([[root, 1], [1, root]], field=K) == 1
    line = bm.points([0, 1], field=K)
    assert str(bm.interpolate(line, [0, root])) == str(bm.hermite(line, [0, root])) == "s*x"
    assert str(bm.ideal(line).interpolate([0, root])) == "s*x"
    with pytest.raises(bm.Error, match=r"pts\[1\]: .*3"):
        bm.ideal([root, sqrt(3)], field=K)
    with pytest.raises(bm.Error, match="give a field"):
        bm.ideal(pair)


@pytest.mark.parametrize("field", ["Q", 7, 2**89 - 1, "GF(3^2)", "Q(s^2 - 2)"])
@pytest.mark.parametrize("dimension", [1, 2, 4])
def test_as_poly_is_the_poly_of_the_expression(field, dimension):
    pts = bm.random(6, dimension, seed=random.Random(dimension).randrange(99), field=field)
    r = bm.ideal(pts)
    symbols = [sympy.Symbol(str(variable)) for variable in r.variables]
    for f in [*r.G, *r.N, r.G[0] * 0]:
        poly = f.as_poly()
        assert poly == sympy.Poly(sympy.sympify(f), *symbols, domain=poly.domain)
        assert poly.domain.characteristic() == r.field.characteristic
        assert bm.polynomial(poly, field=field) == f
    with pytest.raises(bm.Error, match="dense"):
        bm.polynomial("x^1000000000").as_poly()
