"""Fields and their elements."""

from __future__ import annotations

import functools
import numbers
import operator
import sys
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsFloat, TypeAlias, cast

from . import _core
from ._arguments import polynomial_like
from ._base import Object, wrap
from ._cells import check_integer, operand
from ._engine import RATIONALS, Operator, apply, call, run
from ._errors import Error
from ._finite import foreign_field
from ._foreign import is_a, type_name
from ._formulas import formula

if sys.version_info >= (3, 11):
    from typing import Never, Self
elif TYPE_CHECKING:
    from typing_extensions import Never, Self
else:
    Never = Self = Any


class Field:
    """Q, a number field or a finite field.

    Wherever a field is asked for, its size or its name serves too, and so does a finite field of
    galois or Sage.

    >>> bm.Field(7), bm.Field("GF(2^8)").degree, bm.Field("Q(s^2 - 2)").generator ** 2
    (Field('F7'), 8, 2)
    """

    __module__ = "bm"
    __slots__ = ("_field",)

    def __init__(self, field: FieldLike = "Q") -> None:
        own = field_of(field)
        if own is None:
            raise Error("None is no field")
        self._field: _core.Field = own

    @classmethod
    def _of(cls, value: _core.Value) -> Field:
        own = value.field()
        assert own is not None
        field = cls.__new__(cls)
        field._field = own
        return field

    @property
    def characteristic(self) -> int:
        """The prime, or 0."""
        return self._field.characteristic()

    @property
    def degree(self) -> int:
        """The degree over Q or over the prime field."""
        return self._field.degree()

    @property
    def size(self) -> int | None:
        """The number of elements, if that is finite."""
        return self.characteristic**self.degree or None

    @property
    def generator(self) -> Element:
        """The root of an extension's modulus."""
        generator = self._field.generator()
        if generator is None:
            raise Error(f"{self} is no extension, and has no generator")
        return Element(generator)

    def __eq__(self, other: object) -> bool:
        return self._field == other._field if isinstance(other, Field) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.characteristic, self.degree))

    def __str__(self) -> str:
        return self._field.name()

    def __repr__(self) -> str:
        return f"Field({str(self)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Field, (str(self),)


FieldLike: TypeAlias = Field | int | str | type
"""The type is a field of galois. Those of Sage have no annotations."""


def field_of(field: FieldLike | None) -> _core.Field | None:
    if field is None:
        return None
    if isinstance(field, Field):
        return field._field
    if isinstance(field, str):
        return _parsed(f"GF({field})" if field[:1].isdigit() else field)
    if (foreign := foreign_field(field)) is not None:
        return foreign
    if is_a(field, "sage.rings.rational_field", "RationalField"):
        return RATIONALS
    # The polynomials of galois and the residues of Sage have an `__index__` too.
    is_scalar_array = is_a(field, "numpy", "ndarray") and getattr(field, "shape", None) == ()
    if hasattr(field, "__index__") and (isinstance(field, numbers.Number) or is_scalar_array):
        return _of_size(operator.index(cast(int, field)))
    raise Error(
        f"{field!r} is no field, being of type {type_name(field)}; "
        'write "Q", 7, "GF(2^8)" or "Q(s^2 - 2)"'
    )


# To find a modulus, or to prove it irreducible, can take long.
@functools.lru_cache(maxsize=64)
def _parsed(text: str) -> _core.Field:
    text = formula(text, "field", ("Q", "QQ", "F", "GF", "sqrt"))
    return run(lambda job: _core.Field.parse(job, text))


@functools.lru_cache(maxsize=64)
def _of_size(size: int) -> _core.Field:
    return run(lambda job: _core.Field.finite(job, size))


class Algebraic(Object):
    """The operators of elements and polynomials. A number enters the field when it meets one."""

    __slots__ = ()
    # SymPy leaves its operators to us too, since it would forget the field.
    _op_priority = 100.0

    @property
    def field(self) -> Field:
        """The field that it is over."""
        return Field._of(self._value)

    def _apply(self, sign: Operator, other: object, *, swapped: bool = False) -> Self:
        value = operand(other)
        if value is None and is_a(other, "sympy", "Expr"):
            value = polynomial_like(other, "the operand", self._value)
        if sign != "**":
            check_integer(other, self._value.field())
        if value is None:
            return cast("Self", NotImplemented)
        result = apply(value, sign, self._value) if swapped else apply(self._value, sign, value)
        # An element of a prime field would forget it as an `int`.
        return cast("Self", Element(result) if result.kind() == "element" else wrap(result))

    def __add__(self, other: Operand) -> Self:
        return self._apply("+", other)

    def __radd__(self, other: Operand) -> Self:
        return self._apply("+", other, swapped=True)

    def __sub__(self, other: Operand) -> Self:
        return self._apply("-", other)

    def __rsub__(self, other: Operand) -> Self:
        return self._apply("-", other, swapped=True)

    def __mul__(self, other: Operand) -> Self:
        return self._apply("*", other)

    def __rmul__(self, other: Operand) -> Self:
        return self._apply("*", other, swapped=True)

    def __truediv__(self, other: Operand) -> Self:
        return self._apply("/", other)

    def __rtruediv__(self, other: Operand) -> Self:
        return self._apply("/", other, swapped=True)

    def __pow__(self, exponent: int) -> Self:
        return self._apply("**", exponent)

    def __xor__(self, _: Never) -> Never:
        raise TypeError("in Python a power is written with **")

    def __neg__(self) -> Self:
        return self * -1

    def __pos__(self) -> Self:
        return self


class Element(Algebraic, kind="element"):
    """An element of a finite field, or an irrational one of a number field.

    Functions give the elements of a prime field as `int`, from 0 to p - 1. `bm.element` makes one
    that keeps its field.

    >>> a = bm.Field("GF(2^8)").generator
    >>> a**8, int(a**8), 1 / bm.element(3, field=7)
    (a^4 + a^3 + a^2 + 1, 29, 5)
    """

    __slots__ = ()

    @property
    def coefficients(self) -> list[int | Fraction]:
        """The coefficients of 1 and of the powers of the generator."""
        return self._value.coefficients()

    def __int__(self) -> int:
        """The integer that stands for it, as in `bm.elements`."""
        return int(call("integer", self._value).native())

    def __bool__(self) -> bool:
        return any(self.coefficients)

    def __hash__(self) -> int:
        constant, *rest = self.coefficients
        return hash((constant, *rest)) if any(rest) else hash(constant)

    def __repr__(self) -> str:
        return str(self)

    def _sympy_(self) -> Any:
        """A polynomial in the generator, as a symbol."""
        import sympy

        constant, *rest = map(sympy.Rational, self.coefficients)
        if not rest:
            return constant
        generator = sympy.Symbol(str(self.field.generator))
        return sympy.Add(constant, *(c * generator**k for k, c in enumerate(rest, 1)))


Scalar: TypeAlias = int | Fraction | Element
"""An element of any field, as functions give it."""
Operand: TypeAlias = Algebraic | SupportsFloat
