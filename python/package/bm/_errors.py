"""Errors and warnings, and the language's messages in Python's terms."""

from __future__ import annotations

import functools
import os
import re
import sys
import warnings
from collections.abc import Callable
from contextvars import ContextVar
from typing import ParamSpec, TypeVar

from . import _core

P = ParamSpec("P")
T = TypeVar("T")

_FOLDER = os.path.join(os.path.dirname(__file__), "")


class Error(ValueError):
    """Input that bm cannot use, or work that it cannot do."""

    __module__ = "bm"
    output: str = ""
    """What a script had shown before this error, if it is from `Session.run`."""


class MemoryLimitError(Error, MemoryError):
    """The work would not fit in `bm.options.max_memory`."""

    __module__ = "bm"


class DataWarning(UserWarning):
    """A doubt about the input, or a note on how it was read. The work goes on."""

    __module__ = "bm"


class MixedFieldsError(Error):
    """Values over two fields have met. To `==` that only means that they differ."""


MIXED_FIELDS = "a value keeps its field; bm.polynomial(f, field=...) takes one over Q into another"

# The phrases in which the library names positions. It counts them from 1. Each has a test.
_POSITIONS = re.compile(
    r"(?:points|positions) \d+ and \d+|\b(?:point|step|series|no column) \d+|^row \d+(?=, column)"
)
_FIELD_STATEMENT = re.compile(r"`field ([^`]+)`")
# Advice with one of these is about the syntax of scripts.
_SYNTAX = re.compile(r"`vars|`field`|`help|`forget|<\(|double quotes|\[1\]| for \w+ in |`t\.name`")


def in_python_terms(message: str, advice: str | None) -> str:
    """A message of the language, with positions from 0 and with advice that applies here."""

    def from_zero(phrase: re.Match[str]) -> str:
        return re.sub(r"\d+", lambda number: str(int(number[0]) - 1), phrase[0])

    message = _POSITIONS.sub(from_zero, message)
    if advice is not None and advice.startswith("name the variables with `vars`"):
        advice = "name the variables with variables=, or write the modulus in another letter"
    if advice is None or _SYNTAX.search(advice):
        return message
    advice = _FIELD_STATEMENT.sub(r'field="\1"', advice)
    advice = re.sub(r"(?<![`\w.])(points|recode|table)\(", r"bm.\1(", advice)
    return f"{message}\nhelp: {advice}"


def error_of(failure: _core.Failure, *, in_script: bool = False) -> Error:
    """The error of a call, or that of a script, which stays as the command would show it."""
    kind, message, advice, whole = failure.args
    if in_script:
        text = whole.removeprefix("error: ").rstrip()
    else:
        text = in_python_terms(message, MIXED_FIELDS if kind == "mixed fields" else advice)
    if kind == "memory":
        return MemoryLimitError(f"{text}\nhelp: try a smaller case, or raise bm.options.max_memory")
    return MixedFieldsError(text) if kind == "mixed fields" else Error(text)


def warn(message: str) -> None:
    """Gives a warning that points at the first caller outside this package."""
    level = 1
    frame = sys._getframe()
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_FOLDER):
        frame = frame.f_back
        level += 1
    warnings.warn(message, DataWarning, stacklevel=level)


# The topics that the present call has warned of.
_topics: ContextVar[set[str] | None] = ContextVar("topics", default=None)


def one_call(function: Callable[P, T]) -> Callable[P, T]:
    """Marks a function that reads several arguments or entries, and so may meet one doubt twice."""

    @functools.wraps(function)
    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        if _topics.get() is not None:
            return function(*arguments, **keywords)
        token = _topics.set(set())
        try:
            return function(*arguments, **keywords)
        finally:
            _topics.reset(token)

    return call


def warn_once(topic: str, message: str) -> None:
    """Warns, unless `one_call` has already done so on this topic."""
    topics = _topics.get()
    if topics is not None:
        if topic in topics:
            return
        topics.add(topic)
    warn(message)
