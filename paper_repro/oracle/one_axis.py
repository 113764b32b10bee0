"""R_{θ,n} at the caller's working precision, by two routes: dense, or in closed form for any n."""

from collections.abc import Callable
from functools import cache
from math import factorial
from typing import Any

from flint import arb, arb_mat, arb_series

from paper_repro.oracle.matrices import correlation, correlation_matrix, tight_inverse
from paper_repro.oracle.minors import Minors
from paper_repro.oracle.traces import DerivativeTraces
from paper_repro.oracle.tridiagonal import TridiagonalMinors

# The entry of a symmetric Toeplitz matrix at each lag.
Kernel = Callable[[int], arb]
# From this size on, the closed form of a trace holds.
_FIRST_REGULAR_SIZE = 6


def _spacing(theta: Any, n: int) -> tuple[Any, Any]:
    return theta / n, (-theta / n).exp()


def _kernel(theta: arb, n: int, order: int = 0) -> Kernel:
    """That of R_{θ,n}, or of its derivative of that order in θ."""
    w, u = _spacing(arb_series([theta, 1], prec=order + 1), n)
    return lambda lag: correlation(w, u, lag)[order] * factorial(order)


class DenseAxis(Minors):
    def __init__(self, theta: arb, n: int) -> None:
        super().__init__(*_spacing(theta, n))
        self.theta, self.n = theta, n
        self._matrix = cache(lambda size: correlation_matrix(self.w, self.u, size))
        self._inverse = cache(lambda size: tight_inverse(self._matrix(size)))
        self._determinant = cache(lambda size: self._matrix(size).det())

    def determinant(self, m: int) -> arb:
        return self._determinant(m) if m else arb(1)

    def full_minor(self, size: int, i: int, j: int) -> arb:
        return (-1) ** (i + j) * self._inverse(size)[j - 1, i - 1] * self.determinant(size)

    def tail_determinant(self, m: int) -> arb:
        block = range(3, m + 3)
        return arb_mat([[self.reduced(k, l) for l in block] for k in block]).det() if m else arb(1)

    def solved(self, kernel: Kernel, size: int) -> arb_mat:
        """R⁻¹M on that many sites."""
        by_lag = [kernel(lag) for lag in range(size)]
        other = arb_mat([[by_lag[abs(i - j)] for j in range(size)] for i in range(size)])
        return self._inverse(size) * other

    def ratio_trace(self, other: arb) -> arb:
        """tr(R_θ⁻¹ R_other)."""
        return self.solved(_kernel(other, self.n), self.n).trace()

    def squared_ratio_trace(self, other: arb) -> arb:
        """tr((R_θ⁻¹ R_other)²)."""
        return (self.solved(_kernel(other, self.n), self.n) ** 2).trace()

    def derivative_traces(self) -> DerivativeTraces:
        first, second = (self.solved(_kernel(self.theta, self.n, k), self.n) for k in (1, 2))
        return DerivativeTraces(first.trace(), (first**2).trace(), second.trace())


class ClosedAxis(TridiagonalMinors):
    """The traces take the form that the claim `extension-trace-closed-form` proves."""

    def __init__(self, theta: arb, n: int) -> None:
        super().__init__(*_spacing(theta, n))
        self.theta, self.n = theta, n
        self._dense = DenseAxis(theta, n)

    def ratio_trace(self, other: arb) -> arb:
        return self._trace(other, order=0)

    def derivative_traces(self) -> DerivativeTraces:
        """The second derivative of log|R| is tr(R⁻¹R″) − tr((R⁻¹R′)²)."""
        moving = TridiagonalMinors(*_spacing(arb_series([self.theta, 1], prec=3), self.n))
        log_determinant = moving.determinant(self.n).log()
        second = self._trace(self.theta, order=2)
        return DerivativeTraces(log_determinant[1], second - 2 * log_determinant[2], second)

    def _trace(self, other: arb, order: int) -> arb:
        """tr(R⁻¹M), where M is R_other or its derivative of that order.

        As the sites grow in number k at a fixed spacing, |R| times the trace is a sum of three
        geometric sequences, each times a polynomial in k. A few small dense matrices fix the
        polynomials.
        """
        large, small = self.roots
        third = -self.gamma_1 * _spacing(other, self.n)[1]
        degrees = ((arb(1), 1), (small / large, 1), (third / large, 1 + order))

        def terms(size: int) -> list[arb]:
            k = size - _FIRST_REGULAR_SIZE
            return [k**power * base**k for base, degree in degrees for power in range(degree + 1)]

        def scale(size: int) -> arb:
            return self.determinant(size) / large**size

        kernel = _kernel(other, self.n, order)
        sizes = range(_FIRST_REGULAR_SIZE, _FIRST_REGULAR_SIZE + 6 + order)
        known = [[self._dense.solved(kernel, size).trace() * scale(size)] for size in sizes]
        coefficients = arb_mat([terms(size) for size in sizes]).solve(arb_mat(known))
        return (arb_mat([terms(self.n)]) * coefficients)[0, 0] / scale(self.n)
