"""Polynomials from strings, from SymPy's expressions, and from those of another ring."""

from __future__ import annotations

import re
from typing import Any

from . import _core
from ._cells import convert
from ._engine import apply, check_floats, evaluate, floats_in, run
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


class Reader:
    """Makes values in a field and in some variables. Without those, the standard ones serve."""

    def __init__(self, name: str, field: _core.Field | None, variables: list[str] | None) -> None:
        self._name, self._field, self._variables = name, field, variables
        self._powers: dict[tuple[str, int], _core.Value] = {}

    def text(self, text: str) -> _core.Value:
        try:
            return evaluate(text, self._field, self._variables)
        except Error as error:
            if error._kind != "unknown name":
                raise
            known = ", ".join(self._variables[:20]) if self._variables else "x, y, z or x1, x2, ..."
            advice = f"the variables are {known}; bm.polynomial(f, variables=...) names others"
            raise Error(f"{error._message}\nhelp: {advice}") from None

    def polynomial(self, f: _core.Value) -> _core.Value:
        """A polynomial of another ring, whose variables are found by their names."""
        names = f.names()
        terms = []
        for factors, coefficient in f.terms():
            terms.append([coefficient, *(self._power(names[at], k) for at, k in factors)])
        return self._sum(terms)

    def sympy(self, expression: Any) -> _core.Value:
        if expression.is_Number or is_radical(expression):
            value = convert(expression, self._name, field=self._field)
            check_floats(self._field, floats_in([value]))
            return value
        if expression.is_Add or expression.is_Mul:
            terms = expression.args if expression.is_Add else [expression]
            return self._sum([self._factors(term) for term in terms])
        base, exponent = expression, 1
        if expression.is_Pow and expression.exp.is_Integer:
            base, exponent = expression.base, int(expression.exp)
        if base.is_Symbol and base.name.isidentifier():
            return self._power(base.name, exponent)
        if base is not expression:
            return apply(self.sympy(base), "**", convert(exponent, self._name))
        raise Error(f"{self._name}: {str(expression)[:40]} cannot be part of a polynomial")

    def _factors(self, term: Any) -> list[_core.Value]:
        if not term.is_Mul:
            return [self.sympy(term)]
        # The roots in a product are taken together.
        constants = [part for part in term.args if is_radical(part)]
        parts = [part for part in term.args if not is_radical(part)]
        parts += [term.func(*constants, evaluate=False)] if constants else []
        return [self.sympy(part) for part in parts]

    def _power(self, variable: str, exponent: int) -> _core.Value:
        key = variable, exponent
        if key not in self._powers:
            if exponent == 1:
                self._powers[key] = self.text(variable)
            else:
                base = self._power(variable, 1)
                self._powers[key] = apply(base, "**", convert(exponent, self._name))
        return self._powers[key]

    def _sum(self, terms: list[list[Any]]) -> _core.Value:
        """The sum of the products of some lists."""
        given = convert(terms, self._name)
        return run(lambda job: _core.sum_of_products(job, given))


def generators_of(given: Any, field: _core.Field | None) -> list[str] | None:
    """The variables of a SymPy `Poly`: its generators in their order, then those of its domain.

    Square roots and the field's generator are no variables.
    """
    if not is_a(given, "sympy", "Poly"):
        return None
    symbols = [*given.gens, *sorted(given.free_symbols_in_domain, key=str)]
    generator = field and field.generator()
    hidden = generator and generator.brief()
    return [symbol.name for symbol in symbols if symbol.is_Symbol and symbol.name != hidden] or None


def modulus_of(poly: Any) -> int | None:
    """The modulus of a SymPy `Poly`, also where its coefficients are polynomials."""
    ground = poly.domain.dom if poly.domain.is_PolynomialRing else poly.domain
    return int(ground.characteristic()) if ground.is_FiniteField else None
