"""SymPy's numbers with square roots, as elements of a field.

SymPy rewrites `sqrt(2)*sqrt(3)` as `sqrt(6)`, so the signs of roots cannot be chosen one by one. In
a number field the generator is taken for one complex root of the modulus, and then each square root
is the principal one, as in SymPy. In a finite field, the root of a product is the product of the
roots of its primes. Both choices depend on the field alone, so all calls agree.
"""

from __future__ import annotations

import functools
import math
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from . import _core
from ._engine import apply, call
from ._errors import Error

Convert = Callable[[object], _core.Value]
"""Makes a value of a rational number, or of a list of values."""

# A larger number could take SymPy for ever to factor.
_LARGEST_FACTORED = 10**30


def is_radical(number: Any) -> bool:
    """Whether an expression is made of rational numbers by arithmetic and square roots."""
    if number.is_Add or number.is_Mul:
        return all(map(is_radical, number.args))
    if number.is_Pow:
        return bool(number.exp.is_Rational and number.exp.q <= 2 and is_radical(number.base))
    return bool(number.is_Number or number is sys.modules["sympy"].I)


def element_of(number: Any, field: _core.Field, convert: Convert) -> _core.Value:
    """The value of an expression that `is_radical`."""
    if number.is_Number:
        return convert(number)
    if number.is_Add:
        terms = [element_of(term, field, convert) for term in number.args]
        return call("sum", convert(terms), field=field)
    if number.is_Pow and number.exp != Fraction(1, 2):
        base = number.base
        root = _root(base, field, convert) if number.exp.q == 2 else None
        value = root or element_of(base, field, convert)
        return apply(value, "**", convert(number.exp.p))
    # A field may have the root of -2, which SymPy writes as `sqrt(2)*I`, and neither factor.
    sympy = sys.modules["sympy"]
    radicand, factors = sympy.Integer(1), []
    for factor in sympy.Mul.make_args(number):
        is_root = factor.is_Pow and factor.exp == Fraction(1, 2)
        if factor is sympy.I:
            factors += [convert(-1)] if radicand < 0 else []
            radicand = -radicand
        elif is_root and factor.base.is_Rational and factor.base > 0:
            radicand *= factor.base
        elif is_root:
            factors.append(_root(factor.base, field, convert))
        else:
            factors.append(element_of(factor, field, convert))
    return call("product", convert([_root(radicand, field, convert), *factors]), field=field)


def _root(radicand: Any, field: _core.Field, convert: Convert) -> _core.Value:
    root = call("sqrt", element_of(radicand, field, convert), field=field)
    if root.kind() != "element":
        # It is rational, and not negative.
        return root
    if field.characteristic() > 0:
        return _finite_root(radicand, field, convert)
    if _is_principal(root, radicand, field):
        return root
    return call("product", convert([-1, root]), field=field)


def _finite_root(radicand: Any, field: _core.Field, convert: Convert) -> _core.Value:
    """The root of a square. With a fixed non-square g, that of any other prime q is sqrt(q/g) sqrt(g).

    Such primes come in pairs, so only the square of sqrt(g) is needed.
    """
    if not radicand.is_Rational or abs(radicand.p * radicand.q) > _LARGEST_FACTORED:
        raise Error(
            f"the root of {str(radicand)[:40]} has two values in {field.name()}\n"
            "help: bm.sqrt gives one of them"
        )
    p = field.characteristic()

    def is_square(n: int) -> bool:
        return p == 2 or field.degree() % 2 == 0 or pow(n, (p - 1) // 2, p) != p - 1

    def root_of(n: object) -> _core.Value:
        return call("sqrt", convert(n), field=field)

    factors: list[object] = [Fraction(1, radicand.q)]
    others = []
    for prime, power in sys.modules["sympy"].factorint(radicand.p * radicand.q).items():
        if is_square(int(prime)):
            factors += [root_of(prime)] * power
        else:
            others += [int(prime)] * power
    if others:
        g = next(n for n in range(2, p) if not is_square(n))
        factors += [root_of(Fraction(prime, g)) for prime in others] + [g] * (len(others) // 2)
    return call("product", convert(factors), field=field)


def _is_principal(root: _core.Value, radicand: Any, field: _core.Field) -> bool:
    sympy = sys.modules["sympy"]
    generator, digits = _complex_generator(tuple(field.modulus()))
    value = sympy.Integer(0)
    for coefficient in reversed(root.coefficients()):
        value = (value * generator + sympy.Rational(coefficient)).expand().evalf(digits)
    # The quotient is exactly 1 or -1, unless digits were lost.
    quotient = complex((value / sympy.sqrt(radicand).evalf(digits)).expand())
    if min(abs(quotient - 1), abs(quotient + 1)) > 1e-6:
        raise Error(f"cannot tell the sign of the root of {str(radicand)[:40]} in {field.name()}")
    return quotient.real > 0


@functools.lru_cache(maxsize=64)
def _complex_generator(modulus: tuple[int | Fraction, ...]) -> tuple[Any, int]:
    """The greatest real root, or else the one farthest right and then farthest up; and its digits."""
    sympy = sys.modules["sympy"]
    height = max(abs(c.numerator) * c.denominator for c in modulus)
    digits = 50 + 2 * len(modulus) * math.ceil(math.log10(height + 1))
    polynomial = sympy.Poly([sympy.Rational(c) for c in reversed(modulus)], sympy.Dummy())
    try:
        roots = polynomial.nroots(n=digits, maxsteps=2000)
    except sys.modules["mpmath.libmp"].NoConvergence:
        raise Error("cannot find a complex root of this modulus, to take square roots at") from None

    def rank(root: Any) -> tuple[bool, Any, Any]:
        # Rounding makes equal parts tie.
        real, imaginary = ((part * 10 ** (digits // 2)).round() for part in root.as_real_imag())
        return imaginary == 0, real, imaginary

    return max(roots, key=rank), digits
