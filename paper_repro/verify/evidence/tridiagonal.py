"""The closed forms of `oracle.tridiagonal` on symbolic numbers, and the proof that they hold."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from paper_repro.oracle.tridiagonal import TridiagonalMinors
from paper_repro.verify.evidence.expression import Expression
from paper_repro.verify.evidence.indices import cases, summed
from paper_repro.verify.evidence.rational import RING, Rational
from paper_repro.verify.evidence.truth import Truth


class Tridiagonal(Truth, TridiagonalMinors):
    """Runs on any number type that has `sqrt`; `series` needs symbolic numbers."""

    def __init__(self, w: Any, u: Any, z: Any = None) -> None:
        super().__init__(w, u, z)

    def adjugate_trace(self, size: Any, kernel: Callable[[Any], Any]) -> Any:
        """tr(adj R · M) = tr(adj T · L M L′), for M as in `filtered`."""

        def term(a: Any, b: Any) -> Any:
            return self._adjugate(size, a, b) * self.filtered(a, b, kernel)

        return summed(
            lambda b: term(b + 1, b + 1) + 2 * summed(lambda a: term(a + 1, b + 1), b), size
        )

    def series(self, coefficient: Callable[[Any], Any], first: Any) -> Expression:
        return summed(lambda k: coefficient(first + k) * self.z ** (first + k))

    def residuals(self, a: Any, b: Any) -> Iterator[Any]:
        """What must vanish, for all a, b ≥ 1, for the closed forms to be right."""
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
