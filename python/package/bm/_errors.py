"""Errors and warnings. The extension module words those of the language."""

from __future__ import annotations

import functools
import os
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
    # For an error of the language: what it is about, and its text without the advice.
    _kind: str = "other"
    _message: str = ""


class MemoryLimitError(Error, MemoryError):
    """The work would not fit in `bm.options.max_memory`."""

    __module__ = "bm"


class DataWarning(UserWarning):
    """A doubt about the input, or a note on how it was read. The work goes on."""

    __module__ = "bm"


def error_of(failure: _core.Failure) -> Error:
    kind, message, whole = failure.args
    if kind == "memory":
        return MemoryLimitError(
            f"{whole}\nhelp: try a smaller case, or raise bm.options.max_memory"
        )
    error = Error(whole)
    error._kind, error._message = kind, message
    return error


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
