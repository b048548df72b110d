"""Names, orders, polynomials and values, from the ways in which they may be given."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import Any

from . import _core
from ._base import Object
from ._cells import brought_field, convert, items_of, listed
from ._containers import is_frame, is_many, is_ndarray
from ._engine import call, common_field, evaluate, run
from ._errors import Error, one_call
from ._finite import is_sage_matrix
from ._foreign import is_a, type_name
from ._formulas import Reader, formula, generators_of, modulus_of
from ._frames import check_rows, column_of, columns_of, is_record

_ORDER_NAMES = ("lex", "inlex", "tdinlex", "tdlex")
ORDERS = dict(zip(_ORDER_NAMES, _core.Value.named_orders(), strict=True))
_ORDER_ALIASES = {"grevlex": "tdinlex", "degrevlex": "tdinlex", "grlex": "tdlex", "deglex": "tdlex"}


def names_of(variables: str | Iterable[object] | None) -> list[str] | None:
    """Names from one string with commas or spaces, or from strings, variables or symbols."""
    if variables is None:
        return None
    if isinstance(variables, str):
        return variables.replace(",", " ").split()
    if not is_many(variables):
        raise Error(f'variables: expected names such as "x, y", found {type_name(variables)}')
    return [str(name) for name in items_of(variables, "variables")]


def order_of(order: object) -> _core.Value | None:
    if order is None:
        return None
    if isinstance(order, Object) and order._value.kind() == "order":
        return order._value
    if isinstance(order, str):
        named = ORDERS.get(_ORDER_ALIASES.get(order, order))
        if named is not None:
            return named
        if order.startswith(("weights(", "matrix_order(")):
            return evaluate(formula(order, "term order", ("weights", "matrix_order")))
    raise Error(f"{order!r} is no term order; use lex, inlex, tdinlex, tdlex or bm.weights([...])")


@one_call
def polynomial_of(
    given: Any, name: str, field: _core.Field | None, variables: list[str] | None
) -> _core.Value:
    """A polynomial, a number or a tuple of exponents. Text and SymPy's are read in the variables."""
    if is_a(given, "sympy", "Poly"):
        field = _field_of_poly(given, field)
        given = given.as_expr()
    elif is_a(given, "sympy", "Number"):
        return convert(given, name)
    if is_a(given, "sympy", "Expr"):
        value = Reader(name, field, variables).sympy(given)
    elif isinstance(given, str):
        value = Reader(name, field, variables).text(formula(given, "polynomial", ("sqrt",)))
    else:
        return convert(given, name)
    return call("polynomial", value, field=field, variables=variables)


def _field_of_poly(poly: Any, wanted: _core.Field | None) -> _core.Field | None:
    p = modulus_of(poly)
    if p is None or (wanted is not None and wanted.characteristic() == p):
        return wanted
    own = run(lambda job: _core.Field.finite(job, p))
    if own.degree() > 1:
        raise Error(f"this Poly is over the integers modulo {p}, which are no field")
    return common_field(wanted, own.elements(convert([0], "zero")))


def own_variables(polys: list[Any], field: _core.Field | None) -> list[str] | None:
    """The generators that some `Poly`s of SymPy share, unless the standard variables serve."""
    names = generators_of(polys[0], field) if polys else None
    if names is None or any(generators_of(poly, field) != names for poly in polys):
        return None
    # As text in x alone does, a polynomial that ends in x stays open to y and z.
    is_standard = names in (["x"], ["x", "y"]) or names == [f"x{k + 1}" for k in range(len(names))]
    reaches_last = all(names[-1] in map(str, poly.free_symbols) for poly in polys)
    return None if is_standard and reaches_last else names


def polynomial_like(given: object, name: str, model: _core.Value) -> _core.Value:
    """The same, in the field and the variables of points, a result or a polynomial."""
    if isinstance(given, Object):
        return given._value
    return polynomial_of(given, name, model.field(), model.names() or None)


@one_call
def polynomials_of(
    given: Any, name: str, field: _core.Field | None, variables: list[str] | None
) -> _core.Value:
    """One polynomial, a list of them or a lower set."""
    if isinstance(given, Object) or not is_many(given):
        return polynomial_of(given, name, field, variables or own_variables([given], field))
    # No values are matched with these, so a set will do.
    items = list(given) if isinstance(given, set | frozenset) else items_of(given, name)
    variables = variables or own_variables(items, field)
    entries = [polynomial_of(f, f"{name}[{at}]", field, variables) for at, f in enumerate(items)]
    return convert(entries, name)


def polynomials_like(given: object, name: str, model: _core.Value) -> _core.Value:
    if isinstance(given, Object):
        return given._value
    return polynomials_of(given, name, model.field(), model.names() or None)


def values_of(values: Any, pts: Any, field: _core.Field | None = None) -> _core.Value:
    """A list of values, or several lists. `pts` are the points as the caller gave them."""
    field = field or brought_field(pts)
    if isinstance(values, Iterator):
        values = list(values)
    are_lists = isinstance(values, list | tuple) and len(values) > 0 and is_many(values[0])
    check_rows(pts, *(values if are_lists else [values]))
    if is_frame(values) or (are_lists and is_record(values[0])):
        headed = columns_of(values) or []
        return convert([column_of(own, "values", name, field=field) for name, own in headed], "")
    is_sage = is_sage_matrix(values)
    if is_sage or (is_ndarray(values) and values.ndim == 2):
        if (values.ncols() if is_sage else values.shape[1]) != 1:
            raise Error(
                "values: either the rows or the columns of this array may be the lists of values\n"
                "help: pass list(values) for its rows, or list(values.T) for its columns"
            )
        values = values.column(0) if is_sage else values[:, 0]
    return listed(values, "values", field)


def path_of(file: str | os.PathLike[str]) -> _core.Value:
    return _core.Value.string(os.fspath(file))
