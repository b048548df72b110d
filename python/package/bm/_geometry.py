"""Lines, cartesian sets, lower sets and their pictures."""

from __future__ import annotations

from collections.abc import Iterable

from . import _core
from ._arguments import names_of, order_of, polynomials_of
from ._base import Picture, as_list
from ._cells import convert
from ._engine import call
from ._errors import one_call
from ._field import FieldLike, Scalar, field_of
from ._points import alike
from ._polynomial import Listing, LowerSet, OrderLike, Polynomial, PolynomialLike
from ._results import Approximation, Ideal
from ._rows import points_of
from ._sets import NamesLike, PointSet, PointsLike


def mcs(
    pts: PointsLike, *, field: FieldLike | None = None, variables: NamesLike | None = None
) -> PointSet:
    """The maximal cartesian subset that the paper's greedy algorithm finds. It need not be largest.

    >>> list(bm.mcs([(0, 0), (1, 0), (0, 1), (2, 2)]))
    [(0, 0), (1, 0), (0, 1)]
    """
    return PointSet(call("mcs", points_of(pts, field_of(field), variables)))


def is_cartesian(
    pts: PointsLike, *, field: FieldLike | None = None, variables: NamesLike | None = None
) -> bool:
    """Whether the points are a lower set on some grid, in any dimension.

    >>> bm.is_cartesian([(5, 1), (7, 1), (5, 3)])
    True
    """
    return bool(call("is_cartesian", points_of(pts, field_of(field), variables)).native())


def sx(
    pts: PointsLike, *, field: FieldLike | None = None, variables: NamesLike | None = None
) -> LowerSet:
    """The lower set S_x: the rows of the points, longest first, pushed to the axes.

    >>> bm.sx([(0, 0), (1, 0), (2, 2)])
    [1, x, y]
    """
    return LowerSet(call("sx", points_of(pts, field_of(field), variables)))


def sy(
    pts: PointsLike, *, field: FieldLike | None = None, variables: NamesLike | None = None
) -> LowerSet:
    """The lower set S_y: the same for the columns.

    >>> bm.sy([(0, 0), (1, 0), (2, 2)])
    [1, x, x^2]
    """
    return LowerSet(call("sy", points_of(pts, field_of(field), variables)))


def rows(
    pts: PointsLike, *, field: FieldLike | None = None, variables: NamesLike | None = None
) -> list[list[Scalar]]:
    """The sets H_j: the abscissae on each row, longest row first.

    >>> bm.rows([(0, 0), (1, 0), (2, 2)])
    [[0, 1], [2]]
    """
    return as_list(call("rows", points_of(pts, field_of(field), variables)))


def columns(
    pts: PointsLike, *, field: FieldLike | None = None, variables: NamesLike | None = None
) -> list[list[Scalar]]:
    """The sets V_i: the ordinates on each column, longest column first.

    >>> bm.columns([(0, 0), (0, 1), (2, 2)])
    [[0, 1], [2]]
    """
    return as_list(call("columns", points_of(pts, field_of(field), variables)))


def Lx(*tops: int, field: FieldLike | None = None, variables: NamesLike | None = None) -> LowerSet:
    """The lower set whose row j runs from x^0 to x to the power `tops[j]`.

    >>> bm.Lx(1, 0)
    [1, x, y]
    """
    given = [convert(top, "tops") for top in tops]
    return LowerSet(call("Lx", *given, field=field_of(field), variables=names_of(variables)))


def Ly(*tops: int, field: FieldLike | None = None, variables: NamesLike | None = None) -> LowerSet:
    """The lower set whose column i runs from y^0 to y to the power `tops[i]`.

    >>> bm.Ly(2, 1, 1, 0) == bm.Lx(3, 2, 0)
    True
    """
    given = [convert(top, "tops") for top in tops]
    return LowerSet(call("Ly", *given, field=field_of(field), variables=names_of(variables)))


def lower_set(
    monomials: Iterable[PolynomialLike],
    *,
    field: FieldLike | None = None,
    variables: NamesLike | None = None,
) -> LowerSet:
    """The lower set of some monomials or tuples of exponents.

    >>> bm.lower_set([(0, 0), (0, 1)], variables="temp, ph")
    [1, ph]
    """
    own, names = field_of(field), names_of(variables)
    given = polynomials_of(monomials, "monomials", own, names)
    return LowerSet(call("lower_set", given, field=own, variables=names))


def _lower(A: object) -> _core.Value:
    return polynomials_of(A, "A", None, None)


def border(A: LowerSet | Ideal, order: OrderLike | None = None) -> Listing[Polynomial]:
    """The multiples of a lower set's members by one variable that lie outside it, increasing.

    >>> bm.border(bm.Lx(1))
    [y, x*y, x^2]
    """
    return Listing(call("border", _lower(A), order_of(order)))


def corners(A: LowerSet | Ideal, order: OrderLike | None = None) -> Listing[Polynomial]:
    """The least monomials outside a lower set, increasing.

    >>> bm.corners(bm.Lx(1))
    [y, x^2]
    """
    return Listing(call("corners", _lower(A), order_of(order)))


def diagram(v: Ideal | Approximation | LowerSet | Iterable[Ideal]) -> Picture:
    """The staircase of a result or a lower set, or the map of a fan in two or three variables.

    >>> "2 corners" in str(bm.diagram(bm.Lx(1)))
    True
    """
    return Picture(call("diagram", _lower(v)))


@one_call
def plot(
    pts: PointsLike, subset: PointsLike | None = None, *, field: FieldLike | None = None
) -> Picture:
    """The points of the plane, with a subset marked.

    >>> "1 in the subset" in str(bm.plot([(0, 0), (1, 2)], [(1, 2)]))
    True
    """
    whole = PointSet(points_of(pts, field_of(field)))
    return Picture(call("plot", *alike([whole] if subset is None else [whole, subset], field)))
