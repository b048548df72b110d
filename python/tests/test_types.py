"""The annotations resolve when a program runs, and say what a call gives."""

import inspect
import typing
from pathlib import Path

import bm
from mypy import api

CALLS = """
from typing import Any

import bm
import numpy as np
import numpy.typing as npt
import pandas as pd
import polars as pl
from typing_extensions import assert_type

def calls(frame: pd.DataFrame, other: pl.DataFrame, array: npt.NDArray[Any], r: bm.Ideal) -> None:
    assert_type(bm.degree(r.G[0]), int)
    assert_type(bm.degree("x*y", "x"), int)
    assert_type(bm.degree(r.G), list[int])
    assert_type(bm.degree(["x", "y"]), list[int])
"""
ONE = ["[1, 2.5]", "range(3)", "array", "np.arange(3)", "frame.out", 'frame["out"]', 'other["out"]']
SEVERAL = [
    "[[1], [2]]",
    "frame",
    "other",
    "[array, array]",
    "bm.transitions(frame).after",
    "zip([1], [2])",
]


def test_annotations_resolve():
    for name in bm.__all__:
        item = getattr(bm, name)
        members = inspect.getmembers(item) if inspect.isclass(item) else [(name, item)]
        for _, member in members:
            function = member.fget if isinstance(member, property) else member
            if inspect.isfunction(function) and function.__module__.startswith("bm."):
                assert "return" in typing.get_type_hints(function), function
    for function in bm.interpolate, bm.fit, bm.degree, bm.Ideal.interpolate:
        assert typing.get_type_hints(function)["return"] is not typing.Any


def test_a_type_checker_knows_what_calls_give():
    lines = [CALLS]
    for start in "bm.interpolate(frame, ", "bm.fit(array, ", "bm.fit(r, ", "r.interpolate(":
        lines += [f"    assert_type({start}{own}), bm.Polynomial)" for own in ONE]
        lines += [f"    assert_type({start}{own}), bm.Listing[bm.Polynomial])" for own in SEVERAL]
    Path("calls.py").write_text("\n".join(lines))
    report, _, status = api.run(["--strict", "calls.py"])
    assert status == 0, report
