"""What Dask tells values apart by."""

from __future__ import annotations

from . import _core
from ._engine import member, run


def fingerprint(value: _core.Value) -> object:
    """All that can be seen of a value, but for the times that a result holds.

    That is finer than `==`: one ideal has another G under another order, and Dask would hand out
    the one for the other.
    """
    kind, field = value.kind(), value.field()
    if kind == "ideal":
        points = value.input_points()
        assert points is not None
        return _digest(points), _digest(member(value, "order")), value.algorithm()
    if kind == "list":
        entries = (value.entry(at) for at in range(value.length() or 0))
        return [fingerprint(entry) for entry in entries if entry is not None]
    if kind == "seed":
        return [fingerprint(member(value, name)) for name in value.members()]
    if kind in ("matrix", "picture", "other"):
        # A Betti table, a diagram and an explanation hold the result that they are of.
        preview = run(lambda job: value.preview(job, 0))
        return field and field.name(), run(value.plain), preview
    return _digest(value)


def _digest(value: _core.Value) -> str:
    import hashlib

    return hashlib.sha256(run(value.to_bytes)).hexdigest()
