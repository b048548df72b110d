"""Computing ideals, and computing modulo them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._arguments import order_of, polynomial_like
from ._base import Text, value_of
from ._cells import listed
from ._engine import call
from ._errors import Error
from ._field import FieldLike, field_of
from ._frames import record_of, with_rows
from ._matrix import Matrix
from ._polynomial import OrderLike, PolynomialLike, PolynomialsLike, TermOrder
from ._results import Approximation, Ideal
from ._rows import points_of
from ._sets import NamesLike, PointsLike


def ideal(
    pts: PointsLike,
    order: OrderLike = "tdinlex",
    *,
    field: FieldLike | None = None,
    variables: NamesLike | None = None,
) -> Ideal:
    """The vanishing ideal of the points, by the fastest method.

    The field is by default that of the points, which for plain numbers is Q. The columns of a
    frame name the variables, and otherwise they are x, y, z or x1, x2, ...

    >>> bm.ideal([(0, 0), (1, 0), (2, 2)], order="lex", variables="u, v").G
    [v^2 - 2*v, u*v - 2*v, u^2 - u - v]
    """
    points = points_of(pts, field_of(field), variables)
    return with_rows(Ideal(call("ideal", points, order_of(order))), pts)


def bm(
    pts: PointsLike,
    order: OrderLike = "tdinlex",
    *,
    field: FieldLike | None = None,
    variables: NamesLike | None = None,
) -> Ideal:
    """The same G and N as `ideal`, by the Buchberger-Möller algorithm.

    >>> bm.bm([(0, 0, 1), (1, 2, 0)]).N
    [1, z]
    """
    points = points_of(pts, field_of(field), variables)
    return with_rows(Ideal(call("bm", points, order_of(order))), pts)


def spbm(
    pts: PointsLike,
    order: OrderLike = "lex",
    *,
    field: FieldLike | None = None,
    variables: NamesLike | None = None,
) -> Ideal:
    """BM with all of N and Q in closed form: in the plane, under lex or inlex.

    >>> bm.spbm([(0, 0), (1, 0), (0, 1)]).Q
    [1, x, y]
    """
    points = points_of(pts, field_of(field), variables)
    return with_rows(Ideal(call("spbm", points, order_of(order))), pts)


def gpbm(
    pts: PointsLike,
    order: OrderLike = "tdinlex",
    *,
    field: FieldLike | None = None,
    variables: NamesLike | None = None,
) -> Ideal:
    """BM started from a maximal cartesian subset: in the plane, under any order.

    >>> bm.gpbm([(0, 0), (1, 0), (2, 3)]).stats.preprocessed
    2
    """
    points = points_of(pts, field_of(field), variables)
    return with_rows(Ideal(call("gpbm", points, order_of(order))), pts)


def _result(r: Ideal) -> Ideal:
    if isinstance(r, Approximation):
        raise Error("an approximation is no exact ideal: its G only almost vanishes")
    return Ideal(value_of(r, Ideal, "r"))


def verify(r: Ideal) -> bool:
    """Proves G and N right, and Q once it is computed. A fault is an error.

    >>> bm.verify(bm.ideal(bm.random(50, 3, seed=1, field=101)))
    True
    """
    return _result(r).verify()


def explain(r: Ideal) -> Text:
    """The run step by step, under the paper's labels.

    >>> "MCS" in str(bm.explain(bm.gpbm([(0, 0), (1, 0), (2, 3)])))
    True
    """
    return Text(call("explain", _result(r)._value))


def reduce(f: PolynomialsLike, r: Ideal) -> Any:
    """The normal form of a polynomial, or of each in a list.

    >>> bm.reduce("x^1000000", bm.ideal([0, 1]))
    x
    """
    return _result(r).reduce(f)


def hilbert(r: Ideal, degree: int | None = None) -> Any:
    """The Hilbert function from degree 0 until it is constant, or its value in one degree.

    For affine points it counts the independent polynomials of at most that degree.

    >>> bm.hilbert(bm.ideal(bm.grid(range(3), range(3))))
    [1, 3, 6, 8, 9]
    """
    return _result(r).hilbert(degree)


def mulmatrix(f: PolynomialLike, r: Ideal) -> Matrix:
    """The matrix of multiplication by f: column j holds the coefficients over N of `f * r.N[j]`.

    >>> bm.mulmatrix("x", bm.ideal([2, 3])).tolist()
    [[0, -6], [1, 5]]
    """
    result = _result(r)._value
    return Matrix(call("mulmatrix", polynomial_like(f, "f", result), result))


def weights(weights: Iterable[int]) -> TermOrder:
    """The order by weighted degree, then by tdinlex. No weight may be negative.

    >>> bm.lm("x^2 + y", bm.weights([1, 3]))
    y
    """
    if record_of(weights) is not None:
        raise Error(
            "weights go by position, not by label; give a list in the order of the variables"
        )
    return TermOrder(call("weights", listed(weights, "weights")))


def matrix_order(rows: Iterable[Iterable[int]]) -> TermOrder:
    """The order by the weights in each row in turn. It is refused unless it is a term order.

    >>> bm.lm("x + y", bm.matrix_order([[1, 1], [0, 1]]))
    y
    """
    return TermOrder(call("matrix_order", listed(rows, "rows")))
