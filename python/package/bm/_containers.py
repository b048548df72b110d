"""The closed list of the types that hold several things.

To be iterable is not enough: the polynomials of NumPy and Sage are, and so are Sage's integers as
a ring, and its elements of GF(p^k).
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Callable, Iterator, Mapping, MappingView, Sequence
from typing import Any

from . import _core
from ._arrow import arrow_cells, arrow_column, arrow_frame, widened
from ._finite import is_galois, is_sage_field, is_sage_matrix, is_sage_vector
from ._foreign import is_a, package_of, type_name

# Sage makes the elements of a field one by one, in Python.
_MOST_ELEMENTS = 2**24


def is_many(given: object) -> bool:
    """Whether it is a sequence, a set, a mapping or a frame."""
    if isinstance(given, list | tuple):
        return True
    if isinstance(given, int | float | str):
        return False
    if isinstance(given, Mapping | set | frozenset):
        return True
    return is_frame(given) or _reader(given) is not None


def is_set(given: object) -> bool:
    return isinstance(given, set | frozenset) or is_a(given, "sympy", "FiniteSet")


def is_ndarray(given: object) -> bool:
    """Other packages' subclasses may mean more than their numbers, as those with units do."""
    return is_a(given, "numpy", "ndarray") and (package_of(given) == "numpy" or is_galois(given))


def is_series(given: object) -> bool:
    return is_a(given, "pandas", "Series")


def is_array(given: object) -> bool:
    return is_ndarray(given) or is_series(given)


def is_column(given: object) -> bool:
    """Whether it is a column that may have a name."""
    if is_a(given, "pandas", "Index"):
        return not is_a(given, "pandas", "MultiIndex")
    column = arrow_column(given)
    # One of lists holds rows.
    return is_series(given) or (column is not None and not column.dtype.is_nested())


def is_pandas_frame(given: object) -> bool:
    return is_a(given, "pandas", "DataFrame")


def is_frame(given: object) -> bool:
    return is_pandas_frame(given) or arrow_frame(given) is not None


def cells_of(given: Any) -> Any:
    """The entries of a sequence, as a list or a NumPy array. No float changes its digits."""
    if isinstance(given, set | frozenset):
        raise _core.BadCell([], "a set has no order; give a list")
    read = _reader(given)
    if read is None:
        raise _core.BadCell([], f"expected a number or a list, found {type_name(given)}")
    return read(given)


def _reader(given: Any) -> Callable[[Any], Any] | None:
    """What gives the entries of a sequence. `None` for any other object."""
    if isinstance(given, list | tuple):
        return list
    if is_ndarray(given):
        return None if given.ndim == 0 else _as_it_is
    if is_a(given, "pandas", "MultiIndex"):
        return _rows_of_levels
    if is_series(given) or is_a(given, "pandas", "Index"):
        return _to_numpy
    if is_a(given, "pandas.api.extensions", "ExtensionArray"):
        return _to_numpy
    if arrow_column(given) is not None:
        return lambda column: arrow_cells(arrow_column(column))
    if is_a(given, "sympy", "MatrixBase") or is_a(given, "sympy", "NDimArray"):
        return lambda matrix: list(matrix.tolist())
    if is_a(given, "sympy", "Tuple") or is_a(given, "sympy", "FiniteSet"):
        return list
    if is_sage_vector(given) or is_sage_matrix(given):
        return list
    if is_sage_field(given):
        return _elements
    if isinstance(given, array):
        return widened if given.typecode == "f" else list
    if isinstance(given, memoryview):
        return widened if given.format == "f" else list
    if isinstance(given, Sequence | Iterator | MappingView) and not isinstance(given, str):
        return list
    return None


def _as_it_is(given: Any) -> Any:
    return given


def _to_numpy(column: Any) -> Any:
    # Going through the column itself would widen its floats.
    return sys.modules["numpy"].asarray(column.to_numpy())


def _rows_of_levels(index: Any) -> list[Any]:
    levels = [_to_numpy(index.get_level_values(at)) for at in range(index.nlevels)]
    return list(zip(*levels, strict=True))


def _elements(field: Any) -> list[Any]:
    if field.order() > _MOST_ELEMENTS:
        raise _core.BadCell([], "this field has too many elements to list them")
    return list(field)
