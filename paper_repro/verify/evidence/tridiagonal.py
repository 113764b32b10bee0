"""Every minor of R in closed form, derived from the definition of R and not from the paper.

With L the unit lower triangular filter below, T = L R L′ is tridiagonal. So the leading minors of
R, which are those of T, obey a recurrence of order 2, and adj R = L′ (adj T) L has at most nine
terms in each entry.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from paper_repro.verify.evidence.expression import Expression
from paper_repro.verify.evidence.indices import cases, summed
from paper_repro.verify.evidence.rational import RING, Rational
from paper_repro.verify.evidence.truth import Truth


class Tridiagonal(Truth):
    """Runs on any number type that has `sqrt`; `series` needs symbolic numbers."""

    def __init__(self, w: Any, u: Any, z: Any = None) -> None:
        super().__init__(w, u, z)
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

    def adjugate_trace(self, size: Any, kernel: Callable[[Any], Any]) -> Any:
        """tr(adj R · M) = tr(adj T · L M L′), for M as in `filtered`."""

        def term(a: Any, b: Any) -> Any:
            return self._adjugate(size, a, b) * self.filtered(a, b, kernel)

        return summed(
            lambda b: term(b + 1, b + 1) + 2 * summed(lambda a: term(a + 1, b + 1), b), size
        )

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

    def series(self, coefficient: Callable[[Any], Any], first: Any) -> Expression:
        return summed(lambda k: coefficient(first + k) * self.z ** (first + k))

    def residuals(self, a: Any, b: Any) -> Iterator[Any]:
        """What must vanish, for all a, b ≥ 1, for the closed forms above to be right."""
        yield self.filtered(a, b) - self._expected(a, b)
        yield self._filtered_tail(a, b) - self._expected_tail(a, b)
        yield from (self._leading(0) - 1, self._trailing(0) - 1, self._trailing(1) - self.gamma_0)
        for y in (self._leading, self._trailing, self._tail):
            yield y(a + 1) - self.gamma_0 * y(a) + self.gamma_1**2 * y(a - 1)

    def adjugate_residual(self, size: Any, a: Any, b: Any) -> Any:
        """Entry (a, b) of T·adj T − |T|·I, which must vanish too."""
        row = [c for c in (a - 1, a, a + 1) if 1 <= c <= size]
        product = sum(self._expected(a, c) * self._adjugate(size, c, b) for c in row)
        return product - self.determinant(size) if a == b else product

    def _band(self, a: Any, b: Any) -> Any:
        return self.gamma_0 if a == b else self.gamma_1 if abs(a - b) == 1 else 0

    def _expected(self, a: Any, b: Any) -> Any:
        if a == 1 or b == 1:
            return int(a == b)
        return self._leading(1) if a == 2 and b == 2 else self._band(a, b)

    def _filtered_tail(self, a: Any, b: Any) -> Any:
        """The block of `tail_determinant`, once its columns have been through the filter too."""
        row = self._filter_row(b + 2)
        return sum(weight * self.reduced(a + 2, l) for l, weight in row if l >= 3)

    def _expected_tail(self, a: Any, b: Any) -> Any:
        if a == 1 and b == 2:
            return self._tail(0) * self.gamma_1
        return self._tail(1) if a == 1 and b == 1 else self._band(a, b)


@cache
def symbolic() -> Tridiagonal:
    """R over Q(z, u), with w chosen so that α₁ = z and α₂ = u²/z: no square root is left."""
    z, u, x = (Expression.of(Rational(generator)) for generator in RING.gens())
    w = (1 - u**2) * (z - 1) * (z - u**2) / ((1 + u**2) * (u**2 + z**2) - 4 * u**2 * z)
    return Tridiagonal(w, u, x)


@cache
def derivation_cases() -> tuple[bool, ...]:
    """For each case of the indices, whether the derivation's identities hold there."""

    def holds(a: Any, b: Any) -> bool:
        return all(Expression.of(r).is_zero() for r in symbolic().residuals(a + 1, b + 1))

    def inverts(size: Any, a: Any, b: Any) -> bool | None:
        if not (1 <= a <= size and 1 <= b <= size):
            return None
        return Expression.of(symbolic().adjugate_residual(size, a, b)).is_zero()

    return (*cases(holds, 2), *(found for found in cases(inverts, 3) if found is not None))
