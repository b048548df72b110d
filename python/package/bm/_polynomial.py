"""Polynomials, term orders and lower sets."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, SupportsFloat, TypeAlias, TypeVar

from . import _core
from ._arguments import order_of, polynomial_like
from ._base import Entries, HasPoints, Object, as_list, from_native
from ._cells import convert
from ._doubles import FloatEvaluation
from ._engine import call, member
from ._errors import Error
from ._evaluation import Evaluation
from ._field import Algebraic, Scalar
from ._to_sympy import poly_of

T = TypeVar("T")


class Polynomial(Algebraic, kind="polynomial"):
    """A polynomial. `len` counts its terms, `/` is exact division, and `sympy.sympify` takes it.

    Polynomials meet each other, and points, by the names of their variables.

    >>> x, y = bm.variables("x, y")
    >>> f = (x + y / 2) ** 2
    >>> f, f(1, 1), f([(0, 2), (3, 0)])
    (x^2 + x*y + 1/4*y^2, Fraction(9, 4), [1, 9])
    """

    __slots__ = ()

    @property
    def variables(self) -> tuple[Polynomial, ...]:
        """The variables of its ring, in the order in which a call takes them."""
        return variables_named(self._value.names(), self._value.field())

    def terms(self) -> list[tuple[tuple[int, ...], Scalar]]:
        """The exponents and the coefficient of each term, from the leading one down."""
        dimension = len(self._value.names())
        terms = []
        for factors, coefficient in self._value.terms():
            exponents = [0] * dimension
            for variable, exponent in factors:
                exponents[variable] = exponent
            terms.append((tuple(exponents), from_native(coefficient)))
        return terms

    def __call__(self, /, *at: Any, **named: Any) -> Any:
        """The value at a point, or the values on many.

        It takes a number or an array for each variable, in order or by name, or anything that
        `bm.eval` takes.
        """
        return Evaluation(self._value).called(at, named)

    def floats(self, /, *at: Any, **named: Any) -> Any:
        """What a call gives, as floats. It is much faster on arrays and frames, and only for Q.

        Each value is within one part in 10^9 of the exact one, however much the terms cancel.

        >>> bm.polynomial("x^2/4 + y").floats([(1, 0), (0.2, 1)])
        [0.25, 1.01]
        """
        return FloatEvaluation(self._value).called(at, named)

    def as_poly(self) -> Any:
        """The SymPy `Poly` in the same variables. It is made much faster than an expression.

        Its domain is ZZ, QQ or GF(p). Over an extension it is a ring in the generator, and SymPy
        does not learn of the modulus.

        >>> bm.polynomial("t^2 - u/2", variables="u, t").as_poly()
        Poly(-1/2*u + t**2, u, t, domain='QQ')
        """
        return poly_of(self._value)

    def __len__(self) -> int:
        length = self._value.length()
        assert length is not None
        return length

    def __hash__(self) -> int:
        terms = self._value.terms()
        if not any(factors for factors, _ in terms):
            return hash(from_native(terms[0][1]) if terms else 0)
        names = self._value.names()
        named = (
            (frozenset((names[at], power) for at, power in factors), from_native(coefficient))
            for factors, coefficient in terms
        )
        return hash(frozenset(named))

    def __repr__(self) -> str:
        return self._render(width=200, height=12)

    def _sympy_(self) -> Any:
        """The expression in plain symbols. SymPy does not learn of the field."""
        import sympy

        symbols = [sympy.Symbol(name) for name in self._value.names()]
        terms = []
        for factors, coefficient in self._value.terms():
            powers = [symbols[variable] ** exponent for variable, exponent in factors]
            terms.append(sympy.Mul(sympy.sympify(from_native(coefficient)), *powers))
        return sympy.Add(*terms)


def variables_named(names: list[str], field: _core.Field | None) -> tuple[Polynomial, ...]:
    no_points = call("points", convert([], "points"), field=field, variables=names)
    return tuple(as_list(member(no_points, "variables")))


class Listing(Entries[T], kind="list"):
    """A sequence of polynomials, results or lower sets, such as G or a fan.

    Its entries are stored compactly. `list` gives them all, and `==` compares it with a list.
    """

    __slots__ = ()

    def _entry(self, index: int) -> T:
        entry = super()._entry(index)
        if isinstance(entry, HasPoints):
            entry._origin = self._origin
        return entry

    def __repr__(self) -> str:
        if self._value.is_canonical_form() or (self and not isinstance(self[0], Polynomial)):
            return self._render()
        return self._listed()

    def __add__(self, other: list[T] | Listing[T]) -> list[T]:
        return [*self, *other] if isinstance(other, list | Listing) else NotImplemented

    def __radd__(self, other: list[T]) -> list[T]:
        return [*other, *self] if isinstance(other, list) else NotImplemented

    def _sympy_(self) -> Any:
        import sympy

        return [sympy.sympify(entry) for entry in self]


class LowerSet(Entries[Polynomial], kind="lower set"):
    """Monomials with all their divisors, such as N. It keeps its order, but `==` compares sets.

    >>> A = bm.Lx(2, 0)
    >>> A, "x^2" in A, (0, 2) in A
    ([1, x, x^2, y], True, False)
    """

    __slots__ = ()

    def __contains__(self, item: object) -> bool:
        if isinstance(item, str):
            item = Polynomial(polynomial_like(item, "the monomial", self._value))
        return super().__contains__(item)

    def __hash__(self) -> int:
        return hash(frozenset(map(hash, self)))

    def __repr__(self) -> str:
        return self._listed()

    def _sympy_(self) -> Any:
        return [monomial._sympy_() for monomial in self]


class TermOrder(Object, kind="order"):
    """A term order. Wherever one is asked for, its name serves too.

    >>> bm.tdinlex == "grevlex", bm.weights([2, 3])
    (True, weights([2, 3]))
    """

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            try:
                value = order_of(other)
            except Error:
                return False
            assert value is not None
            other = TermOrder(value)
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def __repr__(self) -> str:
        return str(self)


OrderLike: TypeAlias = TermOrder | str
PolynomialLike: TypeAlias = Algebraic | SupportsFloat | str | tuple[int, ...]
"""A polynomial, a number, a string such as "x^2 - 1", a tuple of exponents, or an expression of SymPy."""
PolynomialsLike: TypeAlias = PolynomialLike | Iterable[PolynomialLike]
