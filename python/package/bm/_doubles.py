"""The values of a polynomial over Q as floats."""

from __future__ import annotations

import math
import sys
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from . import _core
from ._cells import placed
from ._containers import cells_of, is_column, is_many, is_ndarray
from ._engine import RATIONALS
from ._errors import Error
from ._evaluation import Evaluation
from ._finite import is_galois
from ._foreign import is_a

RELATIVE_ERROR = 1e-9
_ROUNDING = sys.float_info.epsilon / 2
# So many rows at a time keep the powers of their coordinates in the cache.
_BLOCK = 2**14


class FloatEvaluation(Evaluation):
    """Arrays of plain numbers are evaluated in double precision, with a bound on the error.

    Each row whose bound is too wide, and all other input, goes the exact way and is then rounded.
    That way also names whatever is wrong with the input.
    """

    def __init__(self, f: _core.Value) -> None:
        super().__init__(f)
        if self._field != RATIONALS:
            raise Error(f"the values of a polynomial over {self._field.name()} are no floats")

    def _array(self, values: Any) -> Any:
        return sys.modules["numpy"].asarray(values, dtype="float64")

    def _list(self, values: Any) -> Any:
        return values if isinstance(values, list) else values.tolist()

    def _on_set(self, points: _core.Value) -> Any:
        return [_rounded(value) for value in super()._on_set(points)]

    def _at_point(self, point: tuple[Any, ...]) -> Any:
        return _rounded(super()._at_point(point))

    def _on_runs(self, points: _core.Value) -> list[Any]:
        return [[_rounded(value) for value in row] for row in super()._on_runs(points)]

    def _on_rows(self, rows: Any) -> list[Any]:
        columns = _plain_columns(rows)
        if not columns or len(columns) != len(self._names):
            return super()._on_rows(rows)
        numpy = sys.modules["numpy"]
        try:
            with numpy.errstate(all="raise"):
                values, is_sure = _estimate(self._f, [_doubles(column) for column in columns])
        except (FloatingPointError, OverflowError):
            return super()._on_rows(rows)
        doubtful = numpy.flatnonzero(~is_sure)
        if len(doubtful) > 0:
            (values[doubtful],) = super()._on_rows(dict(enumerate(c[doubtful] for c in columns)))
        return [values]


def _rounded(value: int | Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _plain_columns(rows: Any) -> list[Any] | None:
    """The coordinates as arrays of one length, if all are integers or floats of 32 or 64 bits."""
    if "numpy" not in sys.modules:
        return None
    if isinstance(rows, Mapping):
        columns = list(rows.values())
    elif is_a(rows, "pandas", "DataFrame"):
        columns = [column for _, column in rows.items()]
    elif is_ndarray(rows) and rows.ndim == 2:
        columns = list(rows.T)
    elif isinstance(rows, list) and set(map(type, rows)) <= {tuple, list}:
        if len(set(map(len, rows))) != 1:
            return None
        columns = [[row[at] for row in rows] for at in range(len(rows[0]))]
    else:
        columns = [rows]
    arrays = [_plain_array(column) for column in columns]
    if any(array is None or len(array) != len(arrays[0]) for array in arrays):
        return None
    return arrays


def _plain_array(column: Any) -> Any:
    # Nothing else is sure to last for a second reading.
    can_last = isinstance(column, list | tuple | range) or is_ndarray(column) or is_column(column)
    if not can_last or not is_many(column):
        return None
    cells = placed(lambda: cells_of(column), lambda _: "at")
    if isinstance(cells, list):
        kinds = set(map(type, cells))
        if not kinds <= {int, float}:
            return None
        return sys.modules["numpy"].array(cells, dtype=float if kinds == {float} else object)
    if is_galois(cells) or is_a(cells, "numpy.ma", "MaskedArray") or cells.ndim != 1:
        return None
    return cells if cells.dtype.kind in "biu" or cells.dtype in ("float32", "float64") else None


def _doubles(column: Any) -> Any:
    """The doubles nearest to the exact numbers that a column stands for."""
    numpy = sys.modules["numpy"]
    if column.dtype == "float32":
        return _normal(numpy.frombuffer(_core.widened(column.tobytes())))
    return _normal(column.astype("float64"))


def _normal(doubles: Any) -> Any:
    """The same array, if it has only zeros and floats of full precision."""
    sizes = abs(doubles)
    if not ((sizes == 0) | ((sizes >= sys.float_info.min) & (sizes < math.inf))).all():
        raise FloatingPointError
    return doubles


def _estimate(f: _core.Value, columns: list[Any]) -> tuple[Any, Any]:
    """The values, and for each whether it is within `RELATIVE_ERROR` of the exact one.

    Without overflow and underflow, the error is at most the sum of the terms' sizes times the
    roundings that a term goes through. There is one for its coefficient and one for each addition.
    A power v^e adds e for v itself, 8 for NumPy's `power`, and one for the product.
    """
    numpy = sys.modules["numpy"]
    terms = f.terms()
    coefficients = _normal(numpy.array([_rounded(c) for _, c in terms]))  # type: ignore[arg-type]
    if not coefficients.all():
        raise FloatingPointError
    longest = max((sum(power + 9 for _, power in factors) for factors, _ in terms), default=0)
    # The last one allows for the terms of higher order.
    share = (1 + len(terms) + longest + 1) * _ROUNDING / RELATIVE_ERROR

    values, sizes = numpy.zeros((2, len(columns[0])))
    for start in range(0, len(values), _BLOCK):
        block = slice(start, start + _BLOCK)
        powers: dict[tuple[int, int], Any] = {}
        for (factors, _), term in zip(terms, coefficients, strict=True):
            for variable, power in factors:
                if (variable, power) not in powers:
                    powers[variable, power] = columns[variable][block] ** power
                term = term * powers[variable, power]
            values[block] += term
            sizes[block] += abs(term)
    return values, sizes * share <= abs(values)
