"""Calls of the extension module, with their progress, warnings and errors."""

from __future__ import annotations

import decimal
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import TypeVar

from . import _core
from ._errors import MIXED_FIELDS, Error, error_of, in_python_terms, warn, warn_once
from ._options import options
from ._progress import Progress

T = TypeVar("T")

RATIONALS = _core.Field()


class Job:
    """What the extension module reads and calls during one piece of work."""

    in_script = False

    def __init__(self) -> None:
        self.threads = options.threads or 0
        self.max_memory = options.max_memory
        self._progress: Progress | None = None

    def watch(self, share: tuple[str, float] | None, count: tuple[str, int] | None) -> None:
        """Is called 20 times a second, so quick work never gets here."""
        if self._progress is None:
            self._progress = Progress()
        self._progress.show(share, count)

    def receive(self, kind: str, text: str, advice: str | None, value: _core.Value | None) -> None:
        assert kind == "warning", "only scripts have other output"
        self.clear_progress()
        warn(in_python_terms(text, advice))

    def clear_progress(self) -> None:
        if self._progress is not None:
            self._progress.clear()


def run(work: Callable[[Job], T], job: Job | None = None) -> T:
    job = job or Job()
    try:
        return work(job)
    except _core.Failure as failure:
        raise error_of(failure, in_script=job.in_script) from None
    finally:
        job.clear_progress()


def evaluate(
    expression: str,
    *values: _core.Value,
    field: _core.Field | None = None,
    variables: list[str] | None = None,
) -> _core.Value:
    """The value of an expression of the language, in which v0, v1, ... stand for the values.

    The field is by default that of the values.
    """
    scope = field or common_field(None, *values[:1])
    value = run(lambda job: _core.evaluate(job, expression, list(values), scope, variables))
    assert value is not None, f"{expression} has a value"
    if floats := floats_in(values):
        fields = [own for own in (scope, *(given.field() for given in values)) if own is not None]
        check_floats(max(fields, key=_core.Field.characteristic), floats)
    return value


def call(
    name: str,
    *arguments: _core.Value | None,
    field: _core.Field | None = None,
    variables: list[str] | None = None,
) -> _core.Value:
    """The value of a built-in. Optional arguments at the end may be `None`."""
    given = [argument for argument in arguments if argument is not None]
    listed = ", ".join(f"v{at}" for at in range(len(given)))
    return evaluate(f"{name}({listed})", *given, field=field, variables=variables)


def common_field(wanted: _core.Field | None, *values: _core.Value) -> _core.Field:
    """The field that is wanted, or else that of the values, or else Q. They must not differ."""
    for value in values:
        own = value.field()
        if wanted is None:
            wanted = own
        elif own is not None and own != wanted:
            mixed = f"cannot mix values over {own.name()} and over {wanted.name()}"
            raise Error(f"{mixed}\nhelp: {MIXED_FIELDS}")
    return wanted or RATIONALS


def floats_in(values: Iterable[_core.Value]) -> list[Fraction]:
    """For each value that was made from floats which are not all whole, the first such."""
    return [value.first() for value in values if isinstance(value, _core.FromFloats)]


def check_floats(field: _core.Field | None, floats: list[Fraction]) -> None:
    """Warns of floats that have entered a finite field. They are nearly always measurements."""
    if floats and field is not None and field.characteristic() > 0:
        shown = decimal.Context().divide(floats[0].numerator, floats[0].denominator)
        warn_once(
            "floats",
            f"floats such as {shown:g} are taken as exact fractions in {field.name()}\n"
            "help: for measurements, work over Q or round them to levels; "
            "a Fraction draws no warning",
        )
