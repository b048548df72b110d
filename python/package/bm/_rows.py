"""Point sets from lists of rows, arrays and frames."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from . import _core
from ._arguments import names_of
from ._base import Object
from ._cells import (
    Place,
    advice_on,
    brought_field,
    convert,
    indexed,
    items_of,
    placed,
)
from ._columns import reading
from ._containers import is_array, is_column, is_many, is_ndarray
from ._engine import RATIONALS, call, check_floats, common_field, floats_in, run
from ._errors import Error, warn
from ._finite import is_galois
from ._foreign import is_a, type_name
from ._frames import are_names, cell_place, check_lengths, column_of, columns_of, names_for

# The dimension of an empty list without variables.
_PLANE = 2


def points_of(
    pts: Any,
    field: _core.Field | None = None,
    variables: str | Iterable[object] | None = None,
    *,
    beside: _core.Value | None = None,
    name: str = "pts",
    has_runs: bool = False,
) -> _core.Value:
    """The points of an argument. Those of a result are in input order.

    Without a field, elements in the points or in a value `beside` them decide it. If the points
    are runs, repeats draw no warning.
    """
    names = names_of(variables)
    points = _ready(pts, field)
    is_new = points is None or pts._value.kind() == "table"
    if points is None:
        field = common_field(field, beside) if beside and beside.field() else field
        points, names = _read(pts, field, name, names)
    if is_new and not has_runs and (repeats := points.repeats()) is not None:
        warn(repeats)
    common_field(field, points)
    if names is None:
        return points
    return placed(lambda: _core.renamed(points, names), indexed(name))


def points_or_result(
    pts: Any,
    field: _core.Field | None,
    variables: str | Iterable[object] | None,
    values: _core.Value | None,
    *,
    has_runs: bool = False,
) -> _core.Value:
    """As `points_of`, but a result stays one, so that it can lend its work."""
    if isinstance(pts, Object) and pts._value.kind() == "ideal" and variables is None:
        common_field(field, pts._value)
        return pts._value
    return points_of(pts, field, variables, beside=values, has_runs=has_runs)


def spelled(pts: Any) -> Any:
    """A list of words of digits as the list of their points. Anything else stays as it is."""
    if not (isinstance(pts, list | tuple) or is_array(pts) or is_column(pts)) or not is_many(pts):
        return pts
    words = pts if isinstance(pts, list | tuple) or is_array(pts) else items_of(pts, "pts")
    if len(words) > 0 and all(isinstance(w, str) and w.isascii() and w.isdigit() for w in words):
        return [[int(digit) for digit in word] for word in words]
    return pts


def has_names(pts: Any) -> bool:
    """Whether an argument names its coordinates itself."""
    if isinstance(pts, Object):
        return pts._value.kind() in ("points", "ideal", "table")
    return are_names(columns_of(pts) or [])


def _ready(pts: object, field: _core.Field | None) -> _core.Value | None:
    """The points of one of bm's own objects, if it has them."""
    if not isinstance(pts, Object):
        return None
    value = pts._value
    if value.kind() == "table":
        return runs_of_table(pts, [], field)
    return value if value.kind() == "points" else value.input_points()


def runs_of_table(table: Object, names: Sequence[str], field: _core.Field | None) -> _core.Value:
    """The rows of a table as points, without the warning of repeats. No names are all columns."""
    arguments, own = (table._value, convert(list(names), "columns", texts=True)), field or RATIONALS
    return reading(table, names, lambda: call("points", *arguments, field=own, has_runs=True))


def _read(
    pts: Any, field: _core.Field | None, name: str, names: list[str] | None
) -> tuple[_core.Value, list[str] | None]:
    """The points of some data, and the names that are given or that the data have."""
    field = field or brought_field(pts)
    # Over an extension, integers may need a warning.
    if _is_integer_matrix(pts) and (field is None or field.degree() == 1):
        cells = pts.astype("int64", copy=False).tobytes()
        own = field or RATIONALS
        return run(lambda job: _core.integer_points(job, cells, pts.shape[1], own)), names
    if isinstance(pts, Iterator | set | frozenset):
        pts = list(pts)
    headed = columns_of(pts)
    if headed is None:
        columns, floats = _columns_of_rows(pts, name, field)
        columns = columns or [convert([], name)] * len(names or range(_PLANE))
        return _from_columns(columns, floats, field, indexed(name)), names

    def place(cell: list[int]) -> str:
        return cell_place(name, cell[0], headed[cell[1]][0])

    columns = [column_of(column, name, header, field=field) for header, column in headed]
    check_lengths(headed, columns, name)
    points = _from_columns(columns, floats_in(columns), field, place)
    return points, names_for(headed) if names is None else names


def _is_integer_matrix(pts: Any) -> bool:
    if not is_ndarray(pts) or is_galois(pts) or is_a(pts, "numpy.ma", "MaskedArray"):
        return False
    return bool(pts.ndim == 2 and sys.modules["numpy"].can_cast(pts.dtype, "int64"))


def _columns_of_rows(
    pts: Any, name: str, field: _core.Field | None
) -> tuple[list[_core.Value], list[Fraction]]:
    """The columns, and the floats that `floats_in` finds in the rows."""
    if not is_many(pts):
        is_file = isinstance(pts, str | os.PathLike)
        advice = "\nhelp: bm.load reads a file" if is_file else advice_on(pts)
        raise Error(f"{name}: expected points, found {type_name(pts)}{advice}")
    if is_ndarray(pts) and pts.ndim == 2:
        array = sys.modules["numpy"].asarray(pts) if is_a(pts, "numpy", "matrix") else pts
        columns = [_array_column(array, name, at, field) for at in range(array.shape[1])]
        return columns, floats_in(columns)
    rows = convert(pts, name, field=field)
    return placed(lambda: _core.rows_to_columns(rows), indexed(name)), floats_in([rows])


def _array_column(array: Any, name: str, at: int, field: _core.Field | None) -> _core.Value:
    return convert(array[:, at], lambda row: indexed(name)([*row, at]), field=field)


def _from_columns(
    columns: list[_core.Value], floats: list[Fraction], wanted: _core.Field | None, place: Place
) -> _core.Value:
    field = common_field(wanted, *columns)
    points, reduced = placed(lambda: run(lambda job: _core.points(job, columns, field)), place)
    check_floats(field, floats)
    if reduced is not None:
        cell, warning = reduced
        warn(f"{place(cell)}: {warning}")
    return points
