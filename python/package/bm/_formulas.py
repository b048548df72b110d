"""Strings and SymPy's expressions as text for the language."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _core
from ._cells import convert
from ._engine import check_floats, floats_in, run
from ._errors import Error
from ._foreign import is_a
from ._roots import is_radical

_CALL = re.compile(r"([^\W\d]\w*)\s*\(")
_FORMULA = re.compile(r"[\w\s+\-*/^().,\[\]]*")


def formula(text: str, what: str, functions: tuple[str, ...]) -> str:
    """Text that only does arithmetic. It may be data, so it must reach no file."""
    if not text.strip() or not _FORMULA.fullmatch(text):
        raise Error(f"{text[:60]!r} is no {what}")
    for name in _CALL.findall(text):
        if name not in functions:
            raise Error(f"{text[:60]!r} is no {what}: it calls `{name}`")
    return " ".join(text.split())


def sympy_text(expression: Any, name: str, field: _core.Field | None) -> str:
    """The exact text of a polynomial. SymPy's own would round floats, and take any name."""
    if expression.is_Symbol and expression.name.isidentifier():
        return str(expression.name)
    if expression.is_Number or is_radical(expression):
        return _constant_text(convert(expression, name, field=field), field)
    if expression.is_Add:
        return "(" + " + ".join(sympy_text(part, name, field) for part in expression.args) + ")"
    if expression.is_Mul:
        # The roots in a product are taken together.
        constants = [part for part in expression.args if is_radical(part)]
        parts = [part for part in expression.args if not is_radical(part)]
        parts += [expression.func(*constants, evaluate=False)] if constants else []
        return "(" + "*".join(sympy_text(part, name, field) for part in parts) + ")"
    if expression.is_Pow and expression.exp.is_Integer:
        return f"({sympy_text(expression.base, name, field)}^({expression.exp.p}))"
    raise Error(f"{name}: {str(expression)[:40]} cannot be part of a polynomial")


def _constant_text(value: _core.Value, field: _core.Field | None) -> str:
    check_floats(field, floats_in([value]))
    constant, *rest = value.coefficients() if value.kind() == "element" else [value.native()]
    if not rest:
        return _rational_text(constant)
    assert field is not None
    generator = field.generator()
    assert generator is not None
    name = run(generator.plain).strip()
    terms = (f"{_rational_text(c)}*{name}^{power}" for power, c in enumerate([constant, *rest]))
    return "(" + " + ".join(terms) + ")"


def _rational_text(number: int | Fraction) -> str:
    # An `int` refuses to write more than 4,300 digits, and a `Decimal` does not.
    return f"({Decimal(number.numerator):f}/{Decimal(number.denominator):f})"


def generators_of(given: Any, field: _core.Field | None) -> list[str] | None:
    """The variables of a SymPy `Poly`: its generators in their order, then those of its domain.

    Square roots and the field's generator are no variables.
    """
    if not is_a(given, "sympy", "Poly"):
        return None
    symbols = [*given.gens, *sorted(given.free_symbols_in_domain, key=str)]
    generator = field and field.generator()
    hidden = generator and run(generator.plain).strip()
    return [symbol.name for symbol in symbols if symbol.is_Symbol and symbol.name != hidden] or None


def modulus_of(poly: Any) -> int | None:
    """The modulus of a SymPy `Poly`, also where its coefficients are polynomials."""
    ground = poly.domain.dom if poly.domain.is_PolynomialRing else poly.domain
    return int(ground.characteristic()) if ground.is_FiniteField else None
