"""What the printed formulas are compared with. Nothing here comes from `paper`.

Indices are the paper's, from 1. The matrices have any number of sites at the spacing w.
"""

from abc import abstractmethod
from collections.abc import Callable
from functools import cache
from typing import Any

from flint import arb, arb_mat, arb_series, ctx

from paper_repro.oracle import matrices
from paper_repro.oracle.minors import Minors

SERIES_TERMS = 6


class Truth(Minors):
    """R and its minors. `z` is the variable of generating functions."""

    def __init__(self, w: Any, u: Any, z: Any) -> None:
        super().__init__(w, u)
        self.z = z

    @abstractmethod
    def series(self, coefficient: Callable[[Any], Any], first: Any) -> Any:
        """Σ coefficient(k)·z^k over k ≥ first."""


class Dense(Truth):
    """Balls from the dense oracle at w = θ/n. Use it at the precision `matrices.bits_for(n)`."""

    def __init__(self, theta: float, n: int) -> None:
        self.theta, self.n = theta, n
        self.order = n + SERIES_TERMS + 1
        super().__init__(*matrices.ball_parameters(theta, n), arb_series([0, 1], prec=self.order))

    def determinant(self, m: int) -> arb:
        return matrices.determinant(self.theta, self.n, m) if m else arb(1)

    def full_minor(self, size: int, i: int, j: int) -> arb:
        return matrices.minor(self.theta, self.n, size, i - 1, j - 1)

    def tail_determinant(self, m: int) -> arb:
        return _tail_determinant(self.theta, self.n, m) if m else arb(1)

    def series(self, coefficient: Callable[[int], Any], first: int) -> arb_series:
        """The first few terms; a comparison stops where they do."""
        last = first + SERIES_TERMS
        return arb_series([0] * first + [coefficient(k) for k in range(first, last)], prec=last)


@cache
def _tail_determinant(theta: float, n: int, m: int) -> arb:
    with ctx.workprec(matrices.bits_for(n)):
        truth, block = Dense(theta, n), range(3, m + 3)
        return arb_mat([[truth.reduced(k, l) for l in block] for k in block]).det()
