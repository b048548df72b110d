"""Making and combining point sets."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Any

from . import _core
from ._arguments import names_of, polynomials_of
from ._base import wrap
from ._cells import brought_field, convert, has_rows, items_of, listed, optional
from ._columns import reading
from ._containers import is_many
from ._engine import call, common_field
from ._errors import Error, one_call
from ._field import FieldLike, field_of
from ._finite import is_galois
from ._frames import check_rows, with_rows
from ._polynomial import PolynomialsLike
from ._rows import has_names, points_of, spelled
from ._sets import NamesLike, PointSet, PointsLike
from ._tables import ColumnsLike, Table, columns_named, keys_of


def points(
    pts: PointsLike,
    columns: ColumnsLike | None = None,
    *,
    field: FieldLike | None = None,
    variables: NamesLike | None = None,
) -> PointSet:
    """The set of some rows, of words of digits such as "011", or of some columns of a table.

    A flat list has points of a line. Repeats are merged, with a warning.

    >>> list(bm.points([(4.0, 9), (True, -1)], field=7)), list(bm.points(["01", "10"]))
    ([(4, 2), (1, 6)], [(0, 1), (1, 0)])
    """
    if columns is not None:
        if not isinstance(pts, Table):
            raise Error("only a bm.Table has columns to choose; for a frame, pass frame[columns]")
        keys = keys_of(columns)
        arguments = pts._value, columns_named(keys)
        chosen = reading(pts, keys, lambda: call("points", *arguments, field=field_of(field)))
        pts = with_rows(PointSet(chosen), pts)
    return with_rows(PointSet(points_of(spelled(pts), field_of(field), variables)), pts)


def random(
    n: int,
    dim: int | None = None,
    seed: int | None = None,
    *,
    field: FieldLike | None = None,
    variables: NamesLike | None = None,
) -> PointSet:
    """n distinct random points, by default in the plane. A seed gives the same on every machine.

    Over Q they are integers from -100 to 100, or to a higher power of ten if need be.

    >>> len(bm.random(49, seed=1, field=7) & bm.grid(range(7), range(7), field=7))
    49
    """
    names = names_of(variables)
    dimension = convert((len(names) if names else 2) if dim is None else dim, "dim")
    arguments = convert(n, "n"), dimension, optional(seed, "seed")
    return PointSet(call("random", *arguments, field=field_of(field), variables=names))


def grid(
    *lists: Iterable[Any], field: FieldLike | None = None, variables: NamesLike | None = None
) -> PointSet:
    """Every choice of one coordinate from each list. The last changes fastest.

    >>> list(bm.grid(range(2), [-1, 1]))
    [(0, -1), (0, 1), (1, -1), (1, 1)]
    """
    axes = [listed(levels, f"lists[{at}]", field_of(field)) for at, levels in enumerate(lists)]
    own = common_field(field_of(field), *axes)
    return PointSet(call("grid", *axes, field=own, variables=names_of(variables)))


@one_call
def zeros(
    polys: PolynomialsLike,
    dim: int | None = None,
    *,
    field: FieldLike | None = None,
    variables: NamesLike | None = None,
) -> PointSet:
    """The common zeros of polynomials over a finite field.

    >>> list(bm.zeros(["x^2 + y^2 - 1"], field=3))
    [(0, 1), (0, 2), (1, 0), (2, 0)]
    """
    own = field_of(field)
    given = polynomials_of(polys, "polys", own, names_of(variables))
    return PointSet(call("zeros", given, optional(dim, "dim"), field=common_field(own, given)))


@one_call
def alike(sets: Iterable[PointsLike], field: FieldLike | None) -> list[_core.Value]:
    """Some sets. Plain rows get the field and the variables of the first `PointSet` among them."""
    sets = list(sets)
    model = next((given._value for given in sets if isinstance(given, PointSet)), None)
    own = field_of(field) or (model and model.field()) or brought_field(sets, depth=3)
    values = []
    for at, given in enumerate(sets):
        names = model.names() if model and not has_names(given) else None
        values.append(points_of(given, own, names, name=f"set {at}"))
    return values


def union(a: PointsLike, *others: PointsLike, field: FieldLike | None = None) -> PointSet:
    """The points in any of the sets, each with its highest multiplicity.

    >>> list(bm.union([(0, 0)], [(1, 1), (0, 0)]))
    [(0, 0), (1, 1)]
    """
    return PointSet(call("union", *alike([a, *others], field)))


def intersection(a: PointsLike, *others: PointsLike, field: FieldLike | None = None) -> PointSet:
    """The points in all the sets, each with its lowest multiplicity.

    >>> list(bm.intersection([(0, 0), (1, 1)], [(1, 1), (5, 5)]))
    [(1, 1)]
    """
    return PointSet(call("intersection", *alike([a, *others], field)))


def difference(a: PointsLike, *others: PointsLike, field: FieldLike | None = None) -> PointSet:
    """The points of the first set that are in no other.

    >>> list(bm.difference([(0, 0), (1, 1)], [(1, 1)]))
    [(0, 0)]
    """
    return PointSet(call("difference", *alike([a, *others], field)))


def fat(
    pts: PointsLike,
    multiplicities: int | Iterable[int],
    *,
    field: FieldLike | None = None,
    variables: NamesLike | None = None,
) -> PointSet:
    """Points at which polynomials must vanish to the given orders. One number serves for all.

    >>> bm.ideal(bm.fat([(0, 0)], 2)).G
    [y^2, x*y, x^2]
    """
    plain = points_of(pts, field_of(field), variables)
    if is_many(multiplicities):
        check_rows(pts, multiplicities)
    return with_rows(PointSet(call("fat", plain, listed(multiplicities, "multiplicities"))), pts)


def projective(
    pts: PointsLike, *, field: FieldLike | None = None, variables: NamesLike | None = None
) -> PointSet:
    """The projective points with these homogeneous coordinates. Each is scaled to start with 1.

    >>> list(bm.projective([(2, 4, 6), (0, 3, 3)]))
    [(1, 2, 3), (0, 1, 1)]
    """
    return with_rows(PointSet(call("projective", points_of(pts, field_of(field), variables))), pts)


def elements(integers: int | Iterable[Any] | None = None, *, field: FieldLike) -> Any:
    """The elements of a finite field, or those that an integer, a list or rows stand for.

    In GF(p^k), the digits of an integer in base p are the element's coefficients, as in a byte.

    >>> bm.elements(field=4), bm.elements(0x13, field=256)
    ([0, 1, a, a + 1], a^4 + a + 1)
    """
    given = None if integers is None else listed(_as_integers(integers), "integers")
    if given is not None and has_rows(given):
        rows = [items_of(row, f"integers[{at}]") for at, row in enumerate(wrap(given))]
        cells = convert([cell for row in rows for cell in row], "integers")
        made = iter(wrap(call("elements", cells, field=field_of(field))))
        return [list(islice(made, len(row))) for row in rows]
    return wrap(call("elements", given, field=field_of(field)))


def _as_integers(given: Any, depth: int = 2) -> Any:
    """The arrays and the elements of galois as the integers that they are written as."""
    if is_galois(given):
        return given.tolist()
    if isinstance(given, list | tuple) and depth > 0:
        entries = [_as_integers(entry, depth - 1) for entry in given]
        return entries if isinstance(given, list) else tuple(entries)
    return given
