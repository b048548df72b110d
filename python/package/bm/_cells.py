"""Numbers, lists, arrays and columns as values, with the place of whatever is none."""

from __future__ import annotations

import numbers
import operator
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from . import _core
from ._containers import cells_of, is_array, is_many, is_ndarray
from ._engine import RATIONALS
from ._errors import Error, error_of, warn
from ._finite import (
    field_of_entries,
    is_galois,
    is_sage_element,
    is_sage_matrix,
    is_sage_vector,
    sage_integer,
)
from ._foreign import is_a, type_name
from ._handle import Handle
from ._roots import element_of, is_radical

T = TypeVar("T")
Place = Callable[[list[int]], str]
"""Names an entry by the positions that lead to it."""

INT64_BOUND = 2**63
_GLANCE = 8


def indexed(name: str) -> Place:
    return lambda positions: name + "".join(f"[{at}]" for at in positions)


def placed(make: Callable[[], T], place: Place) -> T:
    """What `make` gives, or an error that names the bad entry."""
    try:
        return make()
    except _core.BadCell as bad:
        positions, reason = bad.args
        raise Error(f"{place(positions)}: {reason}") from None
    except _core.Failure as failure:
        raise error_of(failure) from None


def convert(
    given: object, place: str | Place, *, texts: bool = False, field: _core.Field | None = None
) -> _core.Value:
    """An object as a value. `place` is the argument's name. Strings are refused unless `texts`.

    The field is that in which SymPy's square roots are taken.
    """

    def simpler(inner: object) -> object:
        if texts and isinstance(inner, str):
            return _core.Value.string(inner)
        return _simpler(inner, field)

    place = indexed(place) if isinstance(place, str) else place
    return placed(lambda: _core.convert(given, simpler), place)


def optional(given: object, name: str) -> _core.Value | None:
    return None if given is None else convert(given, name)


def listed(given: object, name: str, field: _core.Field | None = None) -> _core.Value:
    """A sequence as a list: not as a tuple, which is a point, and `bytes` not as text."""
    return convert(list(given) if isinstance(given, tuple | bytes) else given, name, field=field)


def check_integer(given: object, field: _core.Field | None) -> None:
    """Warns of an integer that an extension takes modulo p, although it may be meant as an element."""
    if field is None or field.degree() == 1 or not isinstance(given, numbers.Integral):
        return
    if (warning := field.entering(int(given))) is not None:
        warn(warning)


def operand(given: object) -> _core.Value | None:
    """The other side of an operator, if it is a number or one of bm's objects."""
    if isinstance(given, Handle):
        return given._value
    return convert(given, "the operand") if _is_number(given) else None


def comparable(given: object, field: _core.Field | None) -> _core.Value | None:
    """The other side of `==` or `in`. `None` if it is like nothing here."""
    if not (
        isinstance(given, Handle | list | tuple | set | frozenset)
        or _is_number(given)
        or is_array(given)
        or is_sage_vector(given)
        or is_sage_matrix(given)
        or (is_a(given, "sympy", "Expr") and is_radical(given))
    ):
        return None
    try:
        ordered = list(given) if isinstance(given, set | frozenset) else given
        return convert(ordered, "the operand", field=field)
    except Error:
        return None


def has_rows(value: _core.Value) -> bool:
    """Whether a list starts with a list or a tuple."""
    first = value.entry(0)
    return first is not None and (first.kind() == "list" or is_many(first.native()))


def items_of(given: object, name: str) -> list[Any]:
    """The entries of a sequence, as they are. `list` would take the keys of a frame or a dict."""
    if not is_many(given):
        raise Error(f"{name}: expected a list, found {type_name(given)}{advice_on(given)}")
    return list(placed(lambda: cells_of(given), indexed(name)))


def advice_on(unknown: object) -> str:
    """What may be done with an object that is no container of bm's list."""
    if isinstance(unknown, str | bytes) or not isinstance(unknown, Iterable):
        return ""
    return "\nhelp: if going through it gives the numbers or the rows that you mean, pass list(...)"


def brought_field(given: Any, depth: int = 2) -> _core.Field | None:
    """The field that data bring, as far as their first entries tell. Nothing is used up."""
    if isinstance(given, int | float | str):
        return None
    if isinstance(given, Handle):
        return given._value.field()
    if isinstance(given, Mapping):
        given = list(given.values())
    if not isinstance(given, list | tuple):
        return field_of_entries(given)
    fields = (brought_field(entry, depth - 1) for entry in given[:_GLANCE] if depth > 0)
    return next(filter(None, fields), None)


def _is_number(given: Any) -> bool:
    if isinstance(given, numbers.Number) or is_a(given, "numpy", "bool_"):
        return True
    return is_sage_element(given) or (is_galois(given) and given.ndim == 0)


def _refuse(reason: str) -> _core.BadCell:
    return _core.BadCell([], reason)


def _simpler(given: Any, field: _core.Field | None) -> object:
    """A step from any object towards the numbers, lists and tuples that the extension takes."""
    if isinstance(given, Handle):
        return given._value
    if isinstance(given, str | bytes):
        text = str(given) if isinstance(given, str) else bytes(given)
        advice = "bm.points(bm.table(frame)) reads levels such as low and high; see bm.recode too"
        raise _refuse(f"the text {text[:40]!r} is not a number\nhelp: {advice}")
    if is_ndarray(given):
        return _simpler_array(given)
    if is_a(given, "numpy", "generic"):
        return _simpler_numpy_scalar(given)
    if is_a(given, "sympy", "Basic") and not is_many(given):
        return _simpler_sympy(given, field)
    if is_a(given, "decimal", "Decimal"):
        return _core.decimal(str(given))
    if isinstance(given, numbers.Integral):
        return operator.index(given)
    if isinstance(given, numbers.Rational):
        # In Sage these two are methods.
        parts: list[Any] = [given.numerator, given.denominator]
        return _core.fraction(*(int(part() if callable(part) else part) for part in parts))
    if is_sage_element(given):
        return _elements(given, [sage_integer(given)]).entry(0)
    if is_a(given, "sage.rings.real_double", "RealDoubleElement"):
        return float(given)
    if is_a(given, "sage.rings.real_mpfr", "RealNumber"):
        return _simpler_sage_real(given)
    if is_many(given):
        return cells_of(given)
    if given is None:
        raise _refuse("None is not a number: the value is missing")
    shown = repr(given).split("\n")[0][:40]
    unknown = f"bm does not take the type {type_name(given)}"
    raise _refuse(f"{shown} is not a number: {unknown}{advice_on(given)}")


def _elements(source: object, integers: object) -> _core.Value:
    """The elements that some integers stand for, in the field of an object of galois or Sage."""
    field = field_of_entries(source)
    assert field is not None
    return field.elements(convert(integers, "the elements"))


def _simpler_sage_real(given: Any) -> object:
    if given.is_NaN() or given.is_infinity():
        return float(given)
    # Each binary digit takes less than a third of a decimal one.
    texts = (given.str(digits=digits) for digits in range(2, given.prec() // 3 + 3))
    return _core.decimal(next(text for text in texts if given.parent()(text) == given))


def _simpler_array(given: Any) -> object:
    numpy = sys.modules["numpy"]
    if is_galois(given):
        if given.ndim > 1:
            return list(given)
        elements = _elements(given, given.view(numpy.ndarray).reshape(-1))
        return elements if given.ndim == 1 else elements.entry(0)
    if is_a(given, "numpy.ma", "MaskedArray") and numpy.ma.is_masked(given):
        raise _core.BadCell(numpy.argwhere(given.mask)[0].tolist(), "this cell is masked")
    array = numpy.asarray(given)
    if array.ndim == 0:
        return array[()]
    if array.ndim == 1 and len(array) > 0:
        kind = array.dtype.kind
        if kind in "bi" or (kind == "u" and int(array.max()) < INT64_BOUND):
            return _core.unpack("int64", array.astype("int64", copy=False).tobytes())
        if array.dtype == numpy.float64:
            return _core.unpack("float64", array.tobytes())
        if array.dtype == numpy.float32:
            return _core.unpack("float32", array.tobytes())
    return list(array)


def _simpler_numpy_scalar(given: Any) -> object:
    if given.dtype.kind in "biu":
        return given.item()
    if given.dtype.kind == "f":
        # These are the shortest digits for its own width, whatever the options for printing are.
        return _core.decimal(sys.modules["numpy"].format_float_scientific(given, trim="-"))
    raise _refuse(f"the {given.dtype} {str(given)[:40]} is not a number")


def _simpler_sympy(given: Any, field: _core.Field | None) -> object:
    if given.is_Rational:
        return _core.fraction(int(given.p), int(given.q))
    if given.is_Float:
        is_double = given._prec == sys.float_info.mant_dig and given == float(given)
        return float(given) if is_double else _core.decimal(str(given))
    if is_a(given, "sympy.logic.boolalg", "BooleanAtom"):
        return bool(given)
    refusal = f"{str(given)[:40]} is not a rational number"
    if given.is_Number or not is_radical(given):
        raise _refuse(f"{refusal}: its type is {type_name(given)}")
    try:
        return element_of(given, field or RATIONALS, lambda part: convert(part, "a number"))
    except Error as error:
        if field is not None and field != RATIONALS:
            raise _refuse(str(error)) from None
        advice = 'give a field that has it, as in field="Q(s^2 - 2)"'
        raise _refuse(f"{refusal}\nhelp: {advice}") from None
