"""The minors of R and of its row-reduced form, from the definition of R.

Indices are the paper's, from 1. The matrices have any number of sites at the spacing w.
"""

from abc import ABC, abstractmethod
from typing import Any

from paper_repro.oracle import matrices


class RowOperations:
    """At w = θ/n and u = exp(−w), in any number type."""

    def __init__(self, w: Any, u: Any) -> None:
        self.w, self.u = w, u

    def entry(self, i: Any, j: Any) -> Any:
        return matrices.correlation(self.w, self.u, i - j)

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


class Minors(RowOperations, ABC):
    """A subclass says how three kinds of determinant are computed."""

    @abstractmethod
    def determinant(self, m: Any) -> Any:
        """|R_{θ,n;m}|, which is 1 at m = 0."""

    @abstractmethod
    def full_minor(self, size: Any, i: Any, j: Any) -> Any:
        """The determinant of R_{θ,n;size} less row i and column j."""

    @abstractmethod
    def tail_determinant(self, m: Any) -> Any:
        """The determinant of rows and columns 3, …, m + 2 of the reduced R; 1 at m = 0."""

    def minor(self, i: Any, j: Any, m: Any) -> Any:
        """|R_{θ,n;−i,−j;m}|. The block involves the first m + 1 sites only."""
        if i > m and j > m:
            return self.determinant(m)
        return self.full_minor(m + 1, min(i, m + 1), min(j, m + 1))

    def inverse_entry(self, size: Any, i: Any, j: Any) -> Any:
        return (-1) ** (i + j) * self.full_minor(size, j, i) / self.determinant(size)
