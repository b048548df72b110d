"""Polynomials as SymPy's `Poly`, with no expression on the way."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from . import _core
from ._engine import common_field
from ._errors import Error

# A `Poly` is nested lists with a slot for every power, and SymPy walks them by recursion.
_MOST_SLOTS = 10**8
_MOST_VARIABLES = 200


def poly_of(f: _core.Value) -> Any:
    import sympy

    field, names, terms = common_field(None, f), f.names() or ["x"], f.terms()
    if len(names) > _MOST_VARIABLES:
        raise Error(f"SymPy's Poly cannot have {len(names)} variables; use sympy.sympify")
    domain, coefficients = _coefficients([coefficient for _, coefficient in terms], field)

    # For each exponent of the first variable, the same for the others.
    tree: dict[int, Any] = {}
    for (factors, _), coefficient in zip(terms, coefficients, strict=True):
        exponents = [0] * len(names)
        for variable, exponent in factors:
            exponents[variable] = exponent
        last = exponents.pop()
        branch = tree
        for exponent in exponents:
            branch = branch.setdefault(exponent, {})
        branch[last] = coefficient

    slots = 0

    def dense(branch: dict[int, Any], depth: int) -> list[Any]:
        """The coefficients from the highest power down, with `depth` variables inside them."""
        nonlocal slots
        if not branch:
            return [dense({}, depth - 1)] if depth > 0 else []
        powers = range(max(branch), -1, -1)
        slots += len(powers)
        if slots > _MOST_SLOTS:
            raise Error("SymPy's Poly is dense, and this one would be too large; use sympy.sympify")
        if depth > 0:
            return [dense(branch.get(power, {}), depth - 1) for power in powers]
        zero = domain.zero
        return [branch.get(power, zero) for power in powers]

    depth = len(names) - 1
    representation = sympy.polys.polyclasses.DMP(dense(tree, depth), domain, depth)
    return sympy.Poly.new(representation, *map(sympy.Symbol, names))


def _coefficients(coefficients: list[Any], field: _core.Field) -> tuple[Any, list[Any]]:
    """The domain that SymPy would choose, and the coefficients as its elements."""
    import sympy

    p, generator = field.characteristic(), field.generator()
    if generator is None and p == 0 and not any(type(c) is Fraction for c in coefficients):
        return sympy.ZZ, [sympy.ZZ.dtype(c) for c in coefficients]
    ground = sympy.GF(p) if p > 0 else sympy.QQ

    def number(c: int | Fraction) -> Any:
        return ground(c) if p > 0 else ground.dtype(c.numerator, c.denominator)

    if generator is None:
        return ground, [number(c) for c in coefficients]
    domain = ground[sympy.Symbol(generator.brief())]
    elements = []
    for c in coefficients:
        parts = c.coefficients() if isinstance(c, _core.Value) else [c]
        elements.append(domain.ring.from_dict({(k,): number(part) for k, part in enumerate(parts)}))
    return domain, elements
