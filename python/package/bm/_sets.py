"""Point sets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeAlias

from ._base import Entries, HasPoints, as_list
from ._cells import convert
from ._engine import apply, call
from ._field import Field, Scalar
from ._polynomial import Polynomial


class PointSet(Entries[tuple[Scalar, ...]], kind="points"):
    """Distinct points over a field, in the order of their input. `bm.points` makes one.

    `==` compares sets. `|`, `&` and `-` combine them, and `*` and `**` are cartesian products.

    >>> square = bm.points([0, 1]) ** 2
    >>> list(square - bm.points([(1, 1)])), (1, 1) in square
    ([(0, 0), (0, 1), (1, 0)], True)
    """

    __slots__ = ()

    @property
    def field(self) -> Field:
        """The field of the coordinates."""
        return Field._of(self._value)

    @property
    def dimension(self) -> int:
        """The number of coordinates."""
        return len(self._value.names())

    @property
    def variables(self) -> tuple[Polynomial, ...]:
        """A variable for each coordinate."""
        return tuple(as_list(self._member("variables")))

    @property
    def multiplicities(self) -> list[int]:
        """The multiplicity of each point."""
        return as_list(self._member("multiplicities"))

    @property
    def is_projective(self) -> bool:
        """Whether the coordinates are homogeneous."""
        return self._value.is_projective()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self._array((len(self), self.dimension), dtype)

    def __or__(self, other: PointSet) -> PointSet:
        if not isinstance(other, PointSet):
            return NotImplemented
        return PointSet(call("union", self._value, other._value))

    def __and__(self, other: PointSet) -> PointSet:
        if not isinstance(other, PointSet):
            return NotImplemented
        return PointSet(call("intersection", self._value, other._value))

    def __sub__(self, other: PointSet) -> PointSet:
        if not isinstance(other, PointSet):
            return NotImplemented
        return PointSet(call("difference", self._value, other._value))

    def __mul__(self, other: PointSet) -> PointSet:
        if not isinstance(other, PointSet):
            return NotImplemented
        return PointSet(apply(self._value, "*", other._value))

    def __pow__(self, copies: int) -> PointSet:
        return PointSet(apply(self._value, "**", convert(copies, "the exponent")))


class Frame(Protocol):
    """A frame of pandas, polars or Arrow, as a type checker tells it from an array or a series."""

    @property
    def columns(self) -> Any: ...
    @property
    def shape(self) -> tuple[int, int]: ...


PointsLike: TypeAlias = Iterable[Any] | Mapping[str, Any] | Frame | HasPoints
"""A point set, a result, a list of rows, a NumPy array, a frame, or a dict of columns."""
NamesLike: TypeAlias = str | Iterable[object]
"""Names in a list, or in one string such as "temp, ph"."""
