"""Times the general and the quick route to floats and to a SymPy `Poly`, for `python.rs`.

Each line of output is a job and the seconds of CPU time of the two routes, parted by tabs.
"""

import gc
import statistics
import time
from collections.abc import Callable
from typing import Any

import bm
import numpy as np
import sympy  # type: ignore[import-untyped]

TURNS = 3


def timed(route: Callable[[], Any]) -> tuple[float, Any]:
    seconds = []
    for _ in range(TURNS):
        sympy.core.cache.clear_cache()
        gc.collect()
        start = time.process_time()
        result = route()
        seconds.append(time.process_time() - start)
    return statistics.median(seconds), result


def main() -> None:
    rows = np.random.default_rng(1).normal(size=(10**6, 2))
    quadratic = bm.polynomial("x^2/3 - 2*x*y + 0.7*y^2 + 5*x - y + 1.25")
    general, expected = timed(lambda: quadratic(rows).astype(float))
    quick, found = timed(lambda: quadratic.floats(rows))
    assert np.allclose(found, expected, rtol=1e-9, atol=0)
    print("A quadratic on a million rows of floats: a call, and `floats`", general, quick, sep="\t")

    f = bm.polynomial("(x + y + 1)^299/7")
    general, expression = timed(lambda: sympy.sympify(f))
    quick, poly = timed(f.as_poly)
    assert poly.as_expr() == expression
    print(f"{len(f)} terms over Q: `sympify`, and `as_poly`", general, quick, sep="\t")


if __name__ == "__main__":
    main()
