"""What is understood is a closed list, and the same data give the same result in all of it."""

import array
import collections
import itertools
import random
import re
from decimal import Decimal
from fractions import Fraction

import bm
import galois
import narwhals as nw
import numpy as np
import pandas as pd
import passagemath_modules as sage
import passagemath_pari  # noqa: F401
import polars as pl
import pyarrow as pa
import pytest
import sympy

RUNS = {"temp": [20, 30, 20], "ph": [7.0, 7.0, 6.5]}
Row = collections.namedtuple("Row", "x y")


def typed(dtype):
    return lambda texts: np.array(texts).astype(dtype)


def each(number):
    return lambda texts: [number(text) for text in texts]


# Each makes a column from decimal texts.
FRACTIONAL = {
    "float": each(float),
    "Fraction": each(Fraction),
    "Decimal": each(Decimal),
    **{dtype: typed(dtype) for dtype in ("float16", "float32", "float64", "longdouble")},
    "sympy.Rational": each(sympy.Rational),
    "sympy.Float": each(sympy.Float),
    "sage.QQ": each(lambda text: sage.QQ(Fraction(text))),
    "sage.RDF": each(sage.RDF),
    "sage.RealField(24)": each(sage.RealField(24)),
    "sage.RealField(100)": each(sage.RealField(100)),
}
WHOLE = {
    "int": each(int),
    **{dtype: typed(dtype) for dtype in ("int8", "uint8", "int32", "int64", "uint64")},
    "sympy.Integer": each(sympy.Integer),
    "sage.ZZ": each(sage.ZZ),
}


def nullable(column):
    return pd.Series(column, dtype=column.dtype.name.capitalize().replace("Ui", "UI"))


def arrow_backed(column):
    return pd.Series(pd.arrays.ArrowExtensionArray(pa.array(column)))


# These hold every type of number.
PLAIN_COLUMNS = {
    "list": list,
    "tuple": tuple,
    "generator": lambda column: (cell for cell in column),
    "deque": collections.deque,
    "UserList": collections.UserList,
    "dict.values": lambda column: dict(enumerate(column)).values(),
    "objects": lambda column: np.fromiter(column, dtype=object),
}
# These are skipped for a type that their library does not hold.
TYPED_COLUMNS = {
    "array.array": lambda column: array.array(column.dtype.char, column),
    "memoryview": lambda column: memoryview(array.array(column.dtype.char, column)),
    "ndarray": lambda column: column.copy(),
    "masked": lambda column: np.ma.array(column.copy()),
    "pd.Series": pd.Series,
    "pd.Index": pd.Index,
    "pd.array": pd.array,
    "pd.Categorical": pd.Categorical,
    "pd nullable": nullable,
    "pd on Arrow": arrow_backed,
    "pl.Series": pl.Series,
    "pa.Array": pa.array,
    "pa.ChunkedArray": lambda column: pa.chunked_array([column[:1], column[1:]]),
    "pa dictionary": lambda column: pa.array(column).dictionary_encode(),
}
FRAMES = {
    "dict": dict,
    "rows": lambda own: list(zip(own["x"], own["y"])),
    "named tuples": lambda own: list(map(Row, own["x"], own["y"])),
    "dicts": lambda own: [{"x": x, "y": y} for x, y in zip(own["x"], own["y"])],
    "generator of dicts": lambda own: ({"x": x, "y": y} for x, y in zip(own["x"], own["y"])),
    "ndarray": lambda own: np.stack([own["x"].copy(), own["y"].copy()], axis=1),
    "recarray": lambda own: np.rec.fromarrays([own["x"], own["y"]], names="x,y"),
    "pd.DataFrame": pd.DataFrame,
    "pd.MultiIndex": lambda own: pd.MultiIndex.from_frame(pd.DataFrame(own)),
    "pl.DataFrame": pl.DataFrame,
    "pl rows": lambda own: pl.DataFrame(own).select(pl.concat_list("x", "y"))["x"],
    "pa.Table": pa.table,
    "pa.RecordBatch": pa.record_batch,
    "narwhals": lambda own: nw.from_native(pl.DataFrame(own)),
    "bm.Table": bm.table,
}
PLAIN_FRAMES = {"dict", "rows", "named tuples", "dicts", "generator of dicts", "bm.Table"}
NUMBERS = [(name, False) for name in FRACTIONAL] + [(name, True) for name in FRACTIONAL | WHOLE]


def decimals(is_whole, seed):
    """Distinct numbers of up to three digits, which every float holds."""
    drawn = random.Random(seed).sample(range(1, 120), 4)
    return [str(n) if is_whole else f"{n // 10}.{n % 10}" for n in drawn]


def holds(container, data):
    try:
        container(data)
    except (AttributeError, TypeError, ValueError, NotImplementedError, pa.ArrowException):
        return False
    return True


def may_be_refused(container, number):
    is_arrow = container.startswith(("pl", "pa", "narwhals"))
    return container == "pa dictionary" or (is_arrow and number == "float16")


@pytest.mark.parametrize(("number", "is_whole"), NUMBERS)
def test_every_container_and_type_of_number_gives_one_result(number, is_whole):
    make = (FRACTIONAL | WHOLE)[number]
    texts = {"x": decimals(is_whole, 1), "y": decimals(is_whole, 2)}
    given = {name: make(own) for name, own in texts.items()}
    exact = {name: list(map(Fraction, own)) for name, own in texts.items()}
    rows = list(zip(exact["x"], exact["y"]))
    x, y = bm.variables("x, y")
    square = bm.polynomial("x^2")

    on_a_column = [
        (lambda c: [cell for (cell,) in bm.points(c)], exact["x"]),
        (lambda c: [cell for (cell,) in bm.points({"t": c})], exact["x"]),
        (lambda c: [cell for (cell,) in bm.grid(c)], exact["x"]),
        (lambda c: bm.table({"t": c})["t"], exact["x"]),
        (lambda c: bm.interpolate(range(4), c)([0, 1, 2, 3]), exact["x"]),
        (lambda c: bm.hermite(range(4), c)([0, 1, 2, 3]), exact["x"]),
        (lambda c: bm.matrix([c])[0], exact["x"]),
        (lambda c: bm.mean(c), sum(exact["x"]) / 4),
        (lambda c: list(square({"x": c})), [a * a for a in exact["x"]]),
        (
            lambda c: list(square.floats({"x": c})),
            pytest.approx([a * a for a in exact["x"]], 1e-12),
        ),
    ]
    products = [a * b for a, b in rows]
    on_a_frame = [
        (lambda f: list(bm.points(f)), rows),
        (lambda f: list((x * y)(f)), products),
        (lambda f: list(bm.eval("x*y", f)), products),
        (lambda f: list((x * y).floats(f)), pytest.approx(products, 1e-12)),
        (lambda f: list(bm.transitions(f).before), rows[:-1]),
        (lambda f: bm.fit(f, products, [x * y]), x * y),
    ]
    # The libraries of frames are given only what they hold as it is.
    is_native = isinstance(given["x"], np.ndarray) or number in ("int", "float", "Decimal")
    is_native = is_native and number != "longdouble"
    columns = PLAIN_COLUMNS | (TYPED_COLUMNS if is_native else {"pd.Series": pd.Series})
    frames = {name: own for name, own in FRAMES.items() if is_native or name in PLAIN_FRAMES}
    tried = 0
    for containers, data, calls in (columns, given["x"], on_a_column), (frames, given, on_a_frame):
        for (name, container), (call, expected) in itertools.product(containers.items(), calls):
            if not holds(container, data):
                continue
            try:
                assert call(container(data)) == expected, name
                tried += 1
            except bm.Error as error:
                assert may_be_refused(name, number), f"{name}: {error}"
    assert tried > 100


class Countdown:
    def __iter__(self):
        return iter([3, 2, 1])


class Metres(np.ndarray):
    pass


UNKNOWN = [
    np.poly1d([1, 2, 3]),
    np.polynomial.Polynomial([1, 2, 3]),
    galois.Poly([1, 0, 1]),
    sage.QQ["x"]([1, 2, 3]),
    sage.GF(7)["x"]([1, 2, 3]),
    sage.QQ["x, y"].gen(),
    sage.Zmod(6)(5),
    sage.ZZ,
    pl.LazyFrame(RUNS),
    np.arange(3).view(Metres),
    Countdown(),
]


@pytest.mark.parametrize("given", UNKNOWN, ids=lambda given: type(given).__name__)
def test_anything_else_is_refused_by_the_name_of_its_type(given):
    r, (x,) = bm.ideal([1, 2, 3]), bm.variables("x")
    for call in [
        lambda: bm.ideal(given),
        lambda: bm.ideal([given, given]),
        lambda: bm.ideal({"t": given}),
        lambda: bm.table({"t": given}),
        lambda: bm.table(given),
        lambda: bm.grid(given),
        lambda: bm.transitions(given),
        lambda: r.interpolate(given),
        lambda: r.reduce(given),
        lambda: bm.hermite([1, 2, 3], given),
        lambda: bm.polynomial(given),
        lambda: bm.degree(given),
        lambda: bm.zeros([given], field=7),
        lambda: bm.rank(given),
        lambda: bm.rank([given]),
        lambda: bm.product(given),
        lambda: bm.element(given, field=7),
        lambda: bm.ideal([0], field=given),
        lambda: bm.ideal([0], variables=given),
        lambda: bm.Session().__setitem__("v", given),
        lambda: x(given),
        lambda: x.floats(given),
        lambda: bm.polynomial("x*y")(np.arange(3), given),
        lambda: bm.polynomial("x*y")(np.arange(3), [given]),
    ]:
        with pytest.raises(bm.Error, match=re.escape(type(given).__name__)):
            call()


@pytest.mark.parametrize(
    "frame",
    [
        pl.DataFrame(RUNS),
        pa.table(RUNS),
        pa.record_batch(RUNS),
        pd.DataFrame(RUNS).to_dict("records"),
    ],
)
def test_the_headers_of_any_frame_name_the_variables(frame):
    f = bm.interpolate(frame, [1.5, 2, 1])
    assert str(f) == "1/20*temp + ph - 13/2"
    assert f(frame) == [1.5, 2, 1] and bm.eval("temp*ph", frame) == [140, 210, 130]
    assert list(map(str, bm.interpolate(frame, frame))) == ["temp", "ph"]
    assert bm.matrix(frame).tolist() == [[20, 7], [30, 7], [20, 6.5]]
    assert dict(bm.table(frame)) == RUNS


def test_the_keys_of_dicts_are_matched_by_name_and_unused_ones_may_hold_anything():
    rows = [{"u": 1, "v": 2, "tags": ["a"]}, {"v": 5, "u": 3}]
    assert bm.eval("u - v", rows) == [-1, -2]
    with pytest.raises(bm.Error, match="row 1, column 'v': None is not a number: .* missing"):
        bm.points([{"u": 1, "v": 2}, {"u": 3}])
    with pytest.raises(bm.Error, match="row 1 is of type tuple"):
        bm.points([{"u": 1, "v": 2}, (3, 4)])


def test_a_string_takes_the_names_of_labelled_data():
    frame = pd.DataFrame(RUNS).assign(note="a")
    for at in frame, bm.table(frame), dict(frame):
        assert list(bm.eval("temp*ph", at)) == [140, 210, 130]
    assert bm.eval("ph^2", frame.iloc[0]) == bm.eval(sympy.Symbol("ph") ** 2, {"ph": 7}) == 49
    assert list(bm.eval("ph + 1", frame.ph)) == list(bm.eval("x + 1", frame.ph)) == [8, 8, 7.5]
    with pytest.raises(bm.Error, match="the variables are temp, ph, note"):
        bm.eval("dose", frame)


def test_the_levels_of_an_index_are_matched_by_name():
    frame = pd.DataFrame(RUNS)
    f = bm.interpolate(frame, [1, 2, 3])
    assert f(frame.set_index(["ph", "temp"]).index) == [1, 2, 3]


@pytest.mark.parametrize(
    "pts", [{30, 10, 20}, frozenset([30, 10, 20]), sympy.FiniteSet(30, 10, 20)]
)
def test_a_set_has_no_order_for_values_to_follow(pts):
    r = bm.ideal(pts)
    for call in [
        *(lambda f=f: f(pts, [3, 1, 2]) for f in (bm.interpolate, bm.fit, bm.hermite, bm.minsets)),
        lambda: bm.fat(pts, [3, 1, 2]),
        lambda: r.interpolate([3, 1, 2]),
        lambda: bm.polynomial("x")(pts),
    ]:
        with pytest.warns(bm.DataWarning, match="no order"):
            call()
    assert len(bm.fat(pts, 2)) == 3


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"heat": ["low", None, "high"], "t": [1, 2, 3]}),
        pd.DataFrame({"heat": ["low", None, "high"], "t": [1, 2, 3]}).convert_dtypes(),
        pd.DataFrame({"heat": pd.Categorical(["low", None, "high"]), "t": [1, 2, 3]}),
        pl.DataFrame({"heat": ["low", None, "high"], "t": [1, 2, 3]}),
        pa.table({"heat": [0.5, None, 1.5], "t": [1, 2, 3]}),
        [{"heat": "low", "t": 1}, {"t": 2}, {"heat": "high", "t": 3}],
    ],
)
def test_a_missing_level_is_named_as_missing(frame):
    table = bm.table(frame)
    for call in bm.points, bm.transitions, lambda t: bm.points(t, "HEAT"), bm.variables("heat")[0]:
        with pytest.raises(bm.Error, match='row 1, column "heat": .* missing'):
            call(table)
    assert list(bm.points(table, "t")) == [(1,), (2,), (3,)]
