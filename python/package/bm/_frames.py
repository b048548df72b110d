"""Data with labels: headers that name variables, and indices that say which rows belong together."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any, TypeVar

from . import _core
from ._arrow import arrow_column, arrow_frame, arrow_index
from ._base import Object
from ._cells import advice_on, convert
from ._containers import is_column, is_many, is_ndarray, is_pandas_frame, is_series, is_set
from ._errors import Error, warn
from ._foreign import is_a, type_name
from ._origin import Origin, same_labels

Headed = list[tuple[Any, Any]]
"""Each header with its column."""
Labelled = TypeVar("Labelled", bound=Object)


def is_record(given: object) -> bool:
    """Whether it is a dict that is one row. A dict of nothing but columns is a frame."""
    return isinstance(given, Mapping) and not all(map(is_many, given.values()))


def record_of(given: Any) -> Headed | None:
    """The labels and the cells of a named tuple, or of a series that is a row of a frame."""
    if isinstance(given, tuple) and hasattr(given, "_fields"):
        return list(zip(given._fields, given, strict=True))
    if is_series(given) and any(isinstance(label, str) for label in given.index):
        return list(zip(given.index, given.to_numpy(), strict=True))
    return None


def columns_of(given: Any) -> Headed | None:
    """The columns of a frame, a mapping, a column, an array with fields or a list of records."""
    if isinstance(given, list | tuple):
        if given and is_record(given[0]):
            return _columns_of_dicts(given)
        first = record_of(given[0]) if given else None
        return _columns_of_records(given, [label for label, _ in first]) if first else None
    if isinstance(given, Mapping):
        index_of(given)
        return list(given.items())
    if is_pandas_frame(given):
        return list(given.items())
    if (frame := arrow_frame(given)) is not None:
        return [(column.name, column) for column in frame.iter_columns()]
    if is_column(given):
        column = arrow_column(given)
        name = given.name if column is None else column.name
        return [(name if isinstance(name, str) and name else 0, given)]
    if is_a(given, "pandas", "MultiIndex"):
        names = [at if name is None else name for at, name in enumerate(given.names)]
        levels = given.set_names([None] * given.nlevels)
        return [(name, levels.get_level_values(at)) for at, name in enumerate(names)]
    if is_ndarray(given) and given.dtype.names is not None:
        return [(header, given[header]) for header in given.dtype.names]
    return None


def _columns_of_dicts(rows: list[Any] | tuple[Any, ...]) -> Headed:
    """Keys are matched by name. One that a row lacks is an error only where its column is used."""
    keys: dict[Any, object] = {}
    for at, row in enumerate(rows):
        if not isinstance(row, Mapping):
            raise Error(f"row {at} is of type {type_name(row)}, but row 0 is a dict")
        keys.update(row)
    return [(key, [row.get(key) for row in rows]) for key in keys]


def _columns_of_records(rows: list[Any] | tuple[Any, ...], labels: list[Any]) -> Headed:
    columns: Headed = [(label, []) for label in labels]
    for at, row in enumerate(rows):
        record = record_of(row) or []
        if [label for label, _ in record] != labels:
            raise Error(f"row {at} has other labels than row 0, or has them in another order")
        for (_, column), (_, cell) in zip(columns, record, strict=True):
            column.append(cell)
    return columns


def are_names(headed: Headed) -> bool:
    """Whether the headers say more than the positions 0, 1, 2, ... do."""
    return any(header != at for at, (header, _) in enumerate(headed))


def names_for(headed: Headed) -> list[str] | None:
    """The variables that the headers name, if they do."""
    if not are_names(headed):
        return None
    names = _core.variable_names([str(header) for header, _ in headed])
    stems = _stems(headed)
    counts = Counter(stems)
    shared = [at for at, stem in enumerate(stems) if counts[stem] > 1]
    if shared:
        pairs = ", ".join(f"{headed[at][0]!r} is {names[at]}" for at in shared[:6])
        warn(f"some headers would have one name, so {pairs}\nhelp: rename these columns")
    return names


def select(headed: Headed, names: list[str]) -> dict[str, Any]:
    """The column of each variable. The other columns may hold anything."""
    own = _core.variable_names([str(header) for header, _ in headed])
    stems = _stems(headed)
    counts = Counter(stems)
    positions = {name: at for at, name in enumerate(own)}
    for name in names:
        if name not in positions:
            raise Error(
                f"there is no column for the variable {name} among {', '.join(own[:20])}\n"
                "help: pass the values alone, as from to_numpy(), to go by position"
            )
        stem = stems[positions[name]]
        if counts[stem] > 1:
            rivals = [repr(headed[at][0]) for at, other in enumerate(stems) if other == stem]
            raise Error(f"the variable {name} may be {' or '.join(rivals)}\nhelp: rename these")
    return {name: headed[positions[name]][1] for name in names}


def _stems(headed: Headed) -> list[str]:
    """The name that each header would have by itself."""
    return [_core.variable_names([str(header)])[0] for header, _ in headed]


def cell_place(name: str, row: int, header: object) -> str:
    return f"{name}, row {row}, column {header!r}"


def column_of(
    column: object,
    name: str,
    header: object,
    *,
    texts: bool = False,
    field: _core.Field | None = None,
) -> _core.Value:
    def place(positions: list[int]) -> str:
        return cell_place(name, positions[0], header) if positions else f"{name}[{header!r}]"

    if is_many(column):
        cells = list(column) if isinstance(column, tuple) else column
        value = convert(cells, place, texts=texts, field=field)
        if value.kind() == "list":
            return value
    raise Error(f"{place([])}: expected a column, found {type_name(column)}{advice_on(column)}")


def check_lengths(headed: Headed, columns: list[_core.Value], name: str) -> None:
    for (header, _), column in zip(headed, columns, strict=True):
        if column.length() != columns[0].length():
            raise Error(
                f"{name}: the column {header!r} has length {column.length()}, "
                f"but the first has length {columns[0].length()}"
            )


def index_of(*arguments: Any) -> Any:
    """The pandas index of the rows in some arguments, if they have one. Two are an error.

    An argument may be a frame, a series, a dict of series, or an object that was made from such.
    """
    indices = []
    for given in arguments:
        if isinstance(given, Object):
            indices.append(given._origin.labels)
        elif isinstance(given, Mapping):
            indices += [column.index for column in given.values() if is_series(column)]
        elif is_pandas_frame(given) or is_series(given):
            indices.append(given.index)
        else:
            indices.append(arrow_index(given))
    indices = [index for index in indices if index is not None]
    if not all(same_labels(index, indices[0]) for index in indices[1:]):
        raise Error(
            "these data have different indices, so their rows may not match\n"
            "help: align them, or pass to_numpy() of one to go by position"
        )
    return indices[0] if indices else None


def check_rows(pts: Any, *values: Any) -> None:
    """Checks that some lists of values can follow the rows of points."""
    if _has_no_order(pts):
        warn(
            "the points are from a set, which has no order for values to follow\n"
            "help: give the points as a list"
        )
    index_of(pts, *values)


def _has_no_order(pts: Any) -> bool:
    return pts._origin.is_set if isinstance(pts, Object) else is_set(pts) and len(pts) > 1


def with_rows(made: Labelled, source: object) -> Labelled:
    """An object that remembers the rows of its source, so that later values are checked."""
    made._origin = Origin(labels=index_of(source), is_set=_has_no_order(source))
    return made
