"""Times one operation of FLINT on polynomials or on integer matrices.

The file holds bm's call, the characteristic, each operand and bm's answer. The time is that of a
second run, so that it leaves out what FLINT prepares once.
"""

import json
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from flint import fmpz, fmpz_mat, fmpz_mpoly_ctx, fmpz_poly, nmod_mpoly_ctx, nmod_poly
from flint_solve import read_polynomial

VARIABLES = ["x", "y", "z"]


def tree(factors: Sequence[Any]) -> Any:
    """The product as a balanced tree."""
    if len(factors) == 1:
        return factors[0]
    half = len(factors) // 2
    return tree(factors[:half]) * tree(factors[half:])


def polynomial(text: str, characteristic: int, is_univariate: bool) -> Any:
    """A polynomial with integer coefficients, in FLINT's quickest type for it."""
    terms = {monomial: int(c.p) for monomial, c in read_polynomial(text, VARIABLES).items()}
    if is_univariate:
        dense = [terms.get((k, 0, 0), 0) for k in range(max(terms)[0] + 1)]
        return nmod_poly(dense, characteristic) if characteristic else fmpz_poly(dense)
    if characteristic:
        return nmod_mpoly_ctx.get(VARIABLES, modulus=characteristic).from_dict(terms)
    return fmpz_mpoly_ctx.get(VARIABLES).from_dict(terms)


def main() -> None:
    text = Path(sys.argv[1]).read_text().strip()
    [call], [characteristic], *operands, answer = (part.splitlines() for part in text.split("\n\n"))

    def matrix(lines: list[str]) -> fmpz_mat:
        return fmpz_mat([json.loads(line) for line in lines])

    def polynomials(lines: list[str]) -> list[Any]:
        return [polynomial(line, int(characteristic), "y" not in answer[0]) for line in lines]

    run: Callable[[], object]
    expected: object
    if call == "det(A)":
        run, expected = matrix(operands[0]).det, fmpz(answer[0])
    elif call == "A * B":
        a, b = map(matrix, operands)
        run, expected = lambda: a * b, matrix(answer)
    elif call == "product(factors)":
        factors = polynomials(operands[0])
        run, [expected] = lambda: tree(factors), polynomials(answer)
    else:
        [f], [g], [expected] = map(polynomials, [*operands, answer])
        run = {"f * g": lambda: f * g, "h / f": lambda: f / g}[call]

    if run() != expected:
        sys.exit("the results differ")
    start = time.perf_counter()
    run()
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
