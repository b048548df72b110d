"""What conversions need to know of bm's objects, whose operators in turn need conversions."""

from . import _core


class Handle:
    """An object that holds a value of the language."""

    __slots__ = ("_value",)
    _value: _core.Value
