"""Polynomials at a point, or on many points at once."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from typing import Any

from . import _core
from ._base import Object, as_list, wrap
from ._cells import INT64_BOUND, convert, indexed, items_of, placed
from ._containers import (
    cells_of,
    is_array,
    is_column,
    is_frame,
    is_many,
    is_pandas_frame,
    is_series,
    is_set,
)
from ._engine import call, common_field
from ._errors import Error, warn
from ._finite import is_galois
from ._foreign import is_a
from ._frames import Headed, columns_of, index_of, record_of, select
from ._rows import has_names, points_of, runs_of_table


class Evaluation:
    """Of one polynomial or of a list. Values come in the kind of container that the points did."""

    def __init__(self, f: _core.Value) -> None:
        self._f = f
        self._is_list = f.kind() in ("list", "lower set")
        self._field = common_field(None, f)
        members = f.entries() if self._is_list else [f]
        rings = [member.names() for member in members if isinstance(member, _core.Value)]
        self._names: list[str] = max(rings, key=len, default=[])

    def called(self, at: tuple[Any, ...], named: dict[str, Any]) -> Any:
        """For the arguments of a polynomial's call."""
        if named:
            if at or set(named) != set(self._names):
                raise Error(f"name each of the variables {', '.join(self._names)}, or none")
            return self._on_coordinates(tuple(named[name] for name in self._names))
        if not at:
            raise Error("a polynomial is called with a point")
        return self.at(at[0]) if len(at) == 1 else self._on_coordinates(at)

    def at(self, at: Any) -> Any:
        if isinstance(at, Object) and at._value.kind() == "points":
            return self._on_set(at._value)
        if isinstance(at, Object) and at._value.kind() == "table":
            return self._one_or_all(self._on_table(at))
        if isinstance(at, Iterator):
            at = list(at)
        if (record := self._labelled_point(at)) is not None:
            rows = self._on_columns([(label, [cell]) for label, cell in record])
            return self._one_or_all([row[0] for row in rows])
        if self._is_plain_point(at):
            return self._at_point(tuple(items_of(at, "at")) if is_many(at) else (at,))
        if is_set(at) and len(at) > 1:
            warn("a set has no order for these values to follow\nhelp: give the points as a list")
        if has_names(at) and not is_column(at):
            values = self._one_or_all(self._on_columns(columns_of(at) or []))
        else:
            values = self._one_or_all(self._on_rows(at))
        if is_series(at) or is_pandas_frame(at):
            pandas = sys.modules["pandas"]
            kind = pandas.DataFrame if self._is_list else pandas.Series
            return kind(self._array(values).T, index=at.index)
        if is_galois(at):
            return self._galois_array(values, at)
        return self._array(values) if is_array(at) else self._list(values)

    def _on_coordinates(self, coordinates: tuple[Any, ...]) -> Any:
        """For an argument for each variable. Arrays are broadcast."""
        if not any(map(is_many, coordinates)):
            return self._at_point(coordinates)
        if not any(map(is_array, coordinates)):
            raise Error("give a number or a NumPy array for each variable, or one list of points")
        index = index_of(*coordinates)
        if any(is_a(given, "numpy.ma", "MaskedArray") for given in coordinates):
            raise Error("a masked array cannot be broadcast; fill it, or pass one array of rows")
        numpy = sys.modules["numpy"]
        try:
            arrays = numpy.broadcast_arrays(*map(_as_array, coordinates), subok=True)
        except ValueError as error:
            raise Error(str(error)) from None
        (row,) = self._on_rows({at: array.ravel() for at, array in enumerate(arrays)})
        model = next(filter(is_galois, coordinates), None)
        flat = self._array(row) if model is None else self._galois_array(row, model)
        values = flat.reshape(arrays[0].shape)
        return values if index is None else sys.modules["pandas"].Series(values, index=index)

    def _labelled_point(self, at: Any) -> Headed | None:
        """The labels and the coordinates of a row of a frame, a named tuple or a dict of numbers."""
        if isinstance(at, Mapping):
            return None if any(map(is_many, at.values())) else list(at.items())
        record = record_of(at)
        if record is not None and is_series(at) and len(self._names) == 1:
            # It may as well be a column, of a frame whose rows have names.
            labels = _core.variable_names([str(label) for label, _ in record])
            return record if self._names[0] in labels else None
        return record

    def _is_plain_point(self, at: Any) -> bool:
        """A flat tuple is a point. So is a flat list or array, unless there is only one variable."""
        if not is_many(at):
            return True
        if isinstance(at, Mapping) or is_frame(at) or getattr(at, "ndim", 1) > 1:
            return False
        cells = list(at) if is_set(at) else placed(lambda: cells_of(at), indexed("at"))
        if len(cells) == 0:
            return False
        is_flat = not is_many(cells[0]) and not is_a(cells[0], "numpy", "void")
        return is_flat and (isinstance(at, tuple) or len(self._names) != 1)

    def _on_set(self, points: _core.Value) -> Any:
        return wrap(call("eval", self._f, points))

    def _at_point(self, point: tuple[Any, ...]) -> Any:
        return wrap(call("eval", self._f, convert(point, "at", field=self._field)))

    def _on_columns(self, headed: Headed) -> list[list[Any]]:
        return self._on_rows(select(headed, self._names) or dict(headed))

    def _on_table(self, table: Object) -> list[list[Any]]:
        return self._on_runs(runs_of_table(table, self._names, self._field))

    def _on_rows(self, rows: Any) -> list[list[Any]]:
        """For each polynomial, its value on each row. The coordinates are its variables in turn."""
        return self._on_runs(points_of(rows, self._field, name="at", has_runs=True))

    def _on_runs(self, points: _core.Value) -> list[list[Any]]:
        first = points.entry(0)
        if first is None:
            return [[] for _ in self._f.entries()] if self._is_list else [[]]
        if len(points.names()) == len(self._names):
            points = _core.renamed(points, self._names)
        else:
            # This is an error, unless the variables are open to any dimension, as a typed x is.
            self._at_point(wrap(first))
        values = call("eval", self._f, points)
        lists: list[list[Any]] = as_list(values) if self._is_list else [as_list(values)]
        written = points.as_written()
        if written is None:
            return lists
        return [[row[point] for point in written] for row in lists]

    def _one_or_all(self, answers: list[Any]) -> Any:
        return answers if self._is_list else answers[0]

    def _list(self, values: Any) -> Any:
        return values

    def _galois_array(self, values: list[Any], model: Any) -> Any:
        if self._is_list:
            return type(model)([[int(value) for value in row] for row in values])
        return type(model)([int(value) for value in values])

    def _array(self, values: list[Any]) -> Any:
        """Residues that fit are `int64`. All other elements stay exact, as objects."""
        fits = self._field.degree() == 1 and 0 < self._field.characteristic() < INT64_BOUND
        return sys.modules["numpy"].array(values, dtype="int64" if fits else object)


def _as_array(given: Any) -> Any:
    """A coordinate for broadcasting."""
    if is_galois(given):
        return given
    return sys.modules["numpy"].asarray(given) if is_array(given) else _as_objects(given)


def _as_objects(given: Any, depth: int = 32) -> Any:
    """An array in which each number keeps its type. NumPy would take apart whatever is iterable."""
    numpy = sys.modules["numpy"]
    if is_many(given) and depth > 0:
        parts = [_as_objects(item, depth - 1) for item in items_of(given, "at")]
        return numpy.stack(parts) if parts else numpy.empty(0, dtype=object)
    return numpy.fromiter([given], dtype=object).reshape(())
