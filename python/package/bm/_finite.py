"""The finite fields of galois and Sage, and their elements. Each brings its modulus."""

from __future__ import annotations

import functools
import re
from typing import Any

from . import _core
from ._engine import run
from ._foreign import is_a

# The generator of galois has no name, and that of Sage may have the name of a standard variable.
_GENERATOR = "a"
_STANDARD_VARIABLE = re.compile(r"[xyz]|x\d+")


def is_galois(given: object) -> bool:
    """Whether it is an array of galois. One without dimensions is an element."""
    return is_a(given, "galois", "FieldArray")


def is_sage_field(given: Any) -> bool:
    """Whether it is a finite field, which the integers modulo a prime are too."""
    if is_a(given, "sage.rings.finite_rings.finite_field_base", "FiniteField"):
        return True
    is_modular = is_a(given, "sage.rings.finite_rings.integer_mod_ring", "IntegerModRing_generic")
    return is_modular and bool(given.order().is_pseudoprime())


def is_sage_element(given: Any) -> bool:
    return is_a(given, "sage.structure.element", "Element") and is_sage_field(given.parent())


def is_sage_vector(given: object) -> bool:
    return is_a(given, "sage.modules.free_module_element", "FreeModuleElement")


def is_sage_matrix(given: object) -> bool:
    return is_a(given, "sage.structure.element", "Matrix")


def foreign_field(given: Any) -> _core.Field | None:
    """The field that a class of galois or a finite field of Sage is."""
    if is_a(given, "galois._fields._meta", "FieldArrayMeta"):
        modulus = tuple(reversed(given.irreducible_poly.coeffs.tolist()))
        return _field(int(given.characteristic), modulus, _GENERATOR)
    return _sage_field(given) if is_sage_field(given) else None


def field_of_entries(given: Any) -> _core.Field | None:
    """The finite field of an element, an array, a vector or a matrix of galois or Sage."""
    if is_galois(given):
        return foreign_field(type(given))
    if is_sage_vector(given) or is_sage_matrix(given):
        return foreign_field(given.base_ring())
    return foreign_field(given.parent() if is_sage_element(given) else given)


@functools.lru_cache(maxsize=64)
def _sage_field(field: Any) -> _core.Field:
    p = int(field.characteristic())
    if field.order() == p:
        return _field(p, (), _GENERATOR)
    name = str(field.variable_name())
    modulus = tuple(int(coefficient) for coefficient in field.modulus().list())
    return _field(p, modulus, _GENERATOR if _STANDARD_VARIABLE.fullmatch(name) else name)


@functools.lru_cache(maxsize=64)
def _field(p: int, modulus: tuple[int, ...], generator: str) -> _core.Field:
    """The modulus starts with its constant. A prime field has none, or a linear one."""
    if len(modulus) <= 2:
        return run(lambda job: _core.Field.finite(job, p))
    return run(lambda job: _core.Field.extension(job, p, list(modulus), generator))


def sage_integer(element: Any) -> int:
    """The integer whose digits in base p are an element's coefficients, as in galois and bm."""
    p = int(element.parent().characteristic())
    if element.parent().order() == p:
        return int(element.lift())
    return sum(int(digit) * p**power for power, digit in enumerate(element.polynomial().list()))
