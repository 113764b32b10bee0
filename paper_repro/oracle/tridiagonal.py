"""Every minor of R in closed form, derived from the definition of R and not from the paper.

With L the unit lower triangular filter below, T = L R L′ is tridiagonal. So the leading minors of
R, which are those of T, obey a recurrence of order 2, and adj R = L′ (adj T) L has at most nine
terms in each entry. The claim `extension-tridiagonal` proves these forms for every size.
"""

from collections.abc import Callable
from typing import Any

from paper_repro.oracle.minors import Minors


class TridiagonalMinors(Minors):
    """Runs on any number type that has `sqrt`."""

    def __init__(self, w: Any, u: Any) -> None:
        super().__init__(w, u)
        self.gamma_0, self.gamma_1 = self.filtered(3, 3), self.filtered(3, 4)
        spread = (self.gamma_0**2 - 4 * self.gamma_1**2).sqrt()
        self.roots = (self.gamma_0 + spread) / 2, (self.gamma_0 - spread) / 2
        self._leading = self._solution(1, self.filtered(2, 2))
        self._trailing = self._solution(1, self.gamma_0)
        # Entry (1, 2) of the filtered tail is (1 − u²)γ₁, which starts the recurrence at 1 − u².
        self._tail = self._solution(1 - u**2, self.reduced(3, 3))

    def _solution(self, first: Any, second: Any) -> Callable[[Any], Any]:
        """k ↦ y_k, where y₀ = `first`, y₁ = `second` and y_k = γ₀y_{k−1} − γ₁²y_{k−2}."""
        large, small = self.roots
        share = (second - small * first) / (large - small)
        rest = first - share
        return lambda k: share * large**k + rest * small**k

    def _filter_row(self, a: Any) -> list[tuple[Any, Any]]:
        """Row a of L, as (column, entry)."""
        if a >= 3:
            return [(a, 1), (a - 1, -2 * self.u), (a - 2, self.u**2)]
        return [(2, 1), (1, -self.entry(1, 2))] if a == 2 else [(1, 1)]

    def _filter_column(self, i: Any, size: Any) -> list[tuple[Any, Any]]:
        rows = [a for a in (i, i + 1, i + 2) if a <= size]
        return [(a, entry) for a in rows for column, entry in self._filter_row(a) if column == i]

    def filtered(self, a: Any, b: Any, kernel: Callable[[Any], Any] | None = None) -> Any:
        """Entry (a, b) of T, or of L M L′ if M has the entry kernel(k) at lag k."""
        return sum(
            left * right * (kernel(abs(i - j)) if kernel else self.entry(i, j))
            for i, left in self._filter_row(a)
            for j, right in self._filter_row(b)
        )

    def _adjugate(self, size: Any, a: Any, b: Any) -> Any:
        """Entry (a, b) of adj T. The first row of T is (1, 0, …, 0)."""
        a, b = min(a, b), max(a, b)
        if a == 1:
            return self.determinant(size) if b == 1 else 0
        return (-self.gamma_1) ** (b - a) * self.determinant(a - 1) * self._trailing(size - b)

    def determinant(self, m: Any) -> Any:
        return self._leading(m - 1) if m >= 1 else self.u**0

    def full_minor(self, size: Any, i: Any, j: Any) -> Any:
        return (-1) ** (i + j) * sum(
            left * right * self._adjugate(size, a, b)
            for a, left in self._filter_column(i, size)
            for b, right in self._filter_column(j, size)
        )

    def tail_determinant(self, m: Any) -> Any:
        return self._tail(m) if m >= 1 else self.u**0
