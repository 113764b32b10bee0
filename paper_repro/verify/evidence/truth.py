"""What the printed formulas are compared with. Nothing here comes from `paper`.

Indices are the paper's, from 1. The matrices have any number of sites at the spacing w.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cache
from typing import Any

from flint import arb, arb_mat, arb_series, ctx

from paper_repro.oracle import matrices

SERIES_TERMS = 6


class Truth(ABC):
    """R and its minors. `z` is the variable of generating functions."""

    def __init__(self, w: Any, u: Any, z: Any) -> None:
        self.w, self.u, self.z = w, u, z

    @abstractmethod
    def determinant(self, m: Any) -> Any:
        """|R_{θ,n;m}|, which is 1 at m = 0."""

    @abstractmethod
    def full_minor(self, size: Any, i: Any, j: Any) -> Any:
        """The determinant of R_{θ,n;size} less row i and column j."""

    @abstractmethod
    def tail_determinant(self, m: Any) -> Any:
        """The determinant of rows and columns 3, …, m + 2 of the reduced R; 1 at m = 0."""

    @abstractmethod
    def series(self, coefficient: Callable[[Any], Any], first: Any) -> Any:
        """Σ coefficient(k)·z^k over k ≥ first."""

    def entry(self, i: Any, j: Any) -> Any:
        return matrices.correlation(self.w, self.u, i - j)

    def minor(self, i: Any, j: Any, m: Any) -> Any:
        """|R_{θ,n;−i,−j;m}|. The block involves the first m + 1 sites only."""
        if i > m and j > m:
            return self.determinant(m)
        return self.full_minor(m + 1, min(i, m + 1), min(j, m + 1))

    def reduced(self, k: Any, l: Any, i: Any = None, j: Any = None) -> Any:
        """Entry (k, l) of R less row i and column j, after row operations that keep every minor.

        From the third on, each row gains the multiples of the two rows above it that cancel any
        sequence (c + c′·row)·u^row.
        """
        column = l + 1 if j is not None and l >= j else l
        far, near, row = (s + 1 if i is not None and s >= i else s for s in (k - 2, k - 1, k))
        if k <= 2:
            return self.entry(row, column)
        return self.entry(row, column) + (
            (row - near) * self.u ** (row - far) * self.entry(far, column)
            - (row - far) * self.u ** (row - near) * self.entry(near, column)
        ) / (near - far)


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
