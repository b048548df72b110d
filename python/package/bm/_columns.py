"""The floats and the missing values in a table from Python, which matter where a column is used."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from . import _core
from ._base import Object
from ._engine import check_floats, member
from ._errors import Error


def chosen_names(table: Object, keys: Sequence[str | int]) -> list[str]:
    """The names of the columns with some headers or positions. No keys are all columns."""
    names = table._value.members()
    chosen = []
    for key in keys:
        if not isinstance(key, str):
            chosen += names[key : key + 1]
            continue
        (own,) = _core.variable_names([key])
        chosen += [own] if own in names else [name for name in names if name.lower() == own.lower()]
    return chosen if keys else names


def reading(
    table: Object, keys: Sequence[str | int], read: Callable[[], _core.Value]
) -> _core.Value:
    """The points or the transitions that `read` makes of some columns of a table."""
    origin, chosen = table._origin, chosen_names(table, keys)
    try:
        made = read()
    except Error:
        for name in chosen:
            if name in origin.gaps:
                row, text = origin.gaps[name]
                raise Error(
                    f'row {row}, column "{name}": "{text}" is not a number: the value is missing\n'
                    "help: fill the cell, remove its row, or give it a value with bm.recode"
                ) from None
        raise
    if origin.floats:
        points = member(made, "before") if made.kind() == "transitions" else made
        # A time series leaves out its column of times.
        used = points.names() if set(points.names()) <= set(chosen) else chosen
        check_floats(
            points.field(), [origin.floats[name] for name in used if name in origin.floats]
        )
    return made
