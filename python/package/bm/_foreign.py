"""The classes of optional packages, which bm recognises without importing them."""

from __future__ import annotations

import sys


def is_a(given: object, module: str, name: str) -> bool:
    """`isinstance`. No object can be of a class whose module is not loaded."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(given, kind)


def package_of(given: object) -> str:
    """The package that defines an object's type."""
    return str(type(given).__module__).partition(".")[0]


def type_name(given: object) -> str:
    """The type's name, with its package unless that is Python's or the program's own."""
    name, package = type(given).__name__, package_of(given)
    return name if package in ("builtins", "__main__") else f"{name} (from {package})"
