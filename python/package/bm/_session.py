"""Scripts in bm's own language."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, MutableMapping
from typing import Any

from . import _core
from ._base import wrap
from ._cells import convert
from ._containers import is_column
from ._engine import Job, run
from ._errors import Error, warn
from ._frames import columns_of
from ._tables import table

Show = Callable[[str, _core.Value | None], None]
"""Takes each text that a script shows, with its value if it has one."""


class _Script(Job):
    in_script = True

    def __init__(self, show: Show, *, is_live: bool) -> None:
        super().__init__()
        self._is_live = is_live
        self._show = show

    def receive(self, kind: str, text: str, value: _core.Value | None) -> None:
        is_warning = kind in ("warning", "repeats")
        if is_warning or kind == "remark" or self._is_live:
            self.clear_progress()
        if is_warning:
            if self._is_live:
                # The caller that `warnings` would name is IPython.
                print(f"warning: {text}", file=sys.stderr)
            else:
                warn(text)
        elif kind == "remark":
            print(text, end="", file=sys.stderr)
        else:
            self._show(text, value)


class Session(MutableMapping[str, Any]):
    r"""Runs scripts in bm's language, and keeps their names from one to the next.

    `s[name]` reads or sets a value. A statement that fails changes nothing. Inside a script,
    positions count from 1.

    >>> s = bm.Session()
    >>> s["n"] = 2
    >>> s.run("r = ideal(<(0, 0), (1, n)>); print(r.G)")
    'x - 1/2*y\ny^2 - 2*y\n'
    >>> s["r"].N, list(s)
    ([1, y], ['n', 'r'])
    """

    __module__ = "bm"
    __slots__ = ("_session",)

    def __init__(self) -> None:
        self._session = _core.Session()

    def run(self, code: str) -> str:
        """Runs a script, and gives what it shows and prints. After an error, that is its `output`."""
        if not isinstance(code, str):
            raise Error(f"code: expected a str, found {type(code).__name__}")
        texts: list[str] = []
        try:
            self._run(_Script(lambda text, _: texts.append(text), is_live=False), "<input>", code)
        except Error as error:
            error.output = "".join(texts)
            raise
        return "".join(texts)

    def _run(self, script: _Script, name: str, code: str) -> None:
        run(lambda job: self._session.run(job, name, code), script)

    def _get(self, name: str) -> _core.Value | None:
        return run(lambda _: self._session.get(name))

    def __getitem__(self, name: str) -> Any:
        value = self._get(name)
        if value is None:
            raise KeyError(name)
        return wrap(value)

    def __setitem__(self, name: str, given: object) -> None:
        """Names a value. A frame or a dict of columns becomes a table."""
        is_table = not is_column(given) and columns_of(given) is not None
        value = convert(table(given) if is_table else given, name, texts=True)
        run(lambda _: self._session.set(name, value))

    def __delitem__(self, name: str) -> None:
        if name not in self:
            raise KeyError(name)
        run(lambda _: self._session.forget(name))

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self._get(name) is not None

    def __iter__(self) -> Iterator[str]:
        """The names of the values, in order."""
        return (name for name in run(lambda _: self._session.names()) if name in self)

    def __len__(self) -> int:
        return len(list(iter(self)))

    def __repr__(self) -> str:
        return f"<bm.Session with {', '.join(self) or 'no values'}>"

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a session is not pickled; pickle its values, or run save(file) in it")
