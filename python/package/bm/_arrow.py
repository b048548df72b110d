"""The frames and columns of polars, Arrow and their like, through narwhals."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterable
from typing import Any

from . import _core
from ._errors import Error
from ._foreign import is_a, package_of, type_name


def arrow_frame(given: object) -> Any:
    """A frame that is held in memory, as one of narwhals. `None` for anything else."""
    wrapped = _wrapped(given)
    return wrapped if is_a(wrapped, "narwhals", "DataFrame") else None


def arrow_column(given: object) -> Any:
    """A column as a series of narwhals. `None` for anything else."""
    wrapped = _wrapped(given)
    return wrapped if is_a(wrapped, "narwhals", "Series") else None


def _wrapped(given: Any) -> object:
    kind = type(given)
    has_interface = hasattr(kind, "__arrow_c_stream__") or hasattr(kind, "__arrow_c_array__")
    # Those of pandas have their own route, which knows of indices and of columns of objects.
    if not has_interface or is_a(given, "pandas.core.generic", "NDFrame"):
        return None
    import narwhals

    if is_a(given, "pyarrow", "RecordBatch"):
        given = sys.modules["pyarrow"].Table.from_batches([given])
    elif is_a(given, "pyarrow", "Array"):
        given = sys.modules["pyarrow"].chunked_array([given])
    elif package_of(given) == "narwhals":
        return given
    try:
        return narwhals.from_native(given, pass_through=True, eager_only=True, allow_series=True)
    except narwhals.exceptions.DuplicateError:
        raise Error(f"two columns of this {type_name(given)} have one name") from None


def arrow_index(given: object) -> Any:
    """The row labels of a frame or a column, if its library has such."""
    wrapped = _wrapped(given)
    return None if wrapped is None else sys.modules["narwhals"].maybe_get_index(wrapped)


def arrow_cells(column: Any) -> list[Any]:
    """The cells of a series of narwhals. A null is `None`."""
    cells: list[Any] = _as_written(column.to_list(), column.dtype)
    return cells


def _as_written(cells: list[Any], dtype: Any) -> list[Any]:
    """The libraries widen each float to a double, which has other shortest digits."""
    narwhals = sys.modules["narwhals"]
    if dtype == narwhals.Float64 or dtype == narwhals.Object or dtype.is_integer():
        return cells
    if dtype == narwhals.Float32:
        doubles = widened(0.0 if cell is None else cell for cell in cells)
        return [None if old is None else new for old, new in zip(cells, doubles, strict=True)]
    if dtype == narwhals.List or dtype == narwhals.Array:
        # An array of several dimensions has the type of its innermost cells.
        def inner(row: list[Any]) -> Any:
            is_flat = dtype == narwhals.List or not any(isinstance(cell, list) for cell in row)
            return dtype.inner if is_flat else dtype

        return [None if row is None else _as_written(row, inner(row)) for row in cells]
    if any(isinstance(cell, float) for cell in cells):
        raise _core.BadCell([], f"bm does not take floats in a column of type {dtype}")
    return cells


def widened(singles: Iterable[float]) -> list[float]:
    """For floats of 32 bits, the doubles with the same shortest decimals."""
    return array("d", _core.widened(array("f", singles).tobytes())).tolist()
