"""The point at which a side of a formula is computed, in ball arithmetic."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import Any

from flint import arb, ctx, fmpq, fmpq_mpoly_ctx

from paper_repro.oracle.minors import RowOperations
from paper_repro.oracle.one_axis import ClosedAxis, DenseAxis
from paper_repro.paper.notation import Notation

DENSE, CLOSED = "dense", "closed form"
DENSE_UP_TO = 100


def ball(value: Fraction | int) -> arb:
    return arb(fmpq(value.numerator, value.denominator))


@lru_cache(maxsize=16)
def _axis(route: str, theta: Fraction, n: int, bits: int) -> Any:
    """Kept, so that many entries of one matrix cost one inversion. `bits` is only a key."""
    return (DenseAxis if route == DENSE else ClosedAxis)(ball(theta), n)


class Point:
    """A formula's arguments as attributes, and what its sides need, at the working precision."""

    def __init__(self, arguments: Mapping[str, Any], route: str = CLOSED) -> None:
        self.indices = self._arguments = arguments
        self._route = route
        self.root3 = arb(3).sqrt()

    def __getattr__(self, name: str) -> Any:
        value = self._arguments[name]
        if isinstance(value, tuple):
            return tuple(map(ball, value))
        return ball(value) if isinstance(value, Fraction) or name == "phi" else value

    @cached_property
    def p(self) -> Notation:
        w = self.theta / self.n
        return Notation(w, (-w).exp())

    @property
    def rho(self) -> arb:
        return self.theta_tilde / self.theta

    @property
    def theta_t(self) -> arb:
        return self.theta[self.t - 1]

    @property
    def smaller(self) -> Any:
        """The smaller minors on the right side of a recurrence."""
        return _axis(CLOSED, self._arguments["theta"], self.n, ctx.prec)

    def named_matrix(self, name: str, entry: Callable[[int, int], Any]) -> Callable[..., Any]:
        return cache(entry)

    @property
    def truth(self) -> Any:
        return self._true_axis(self._arguments["theta"])

    @property
    def axes(self) -> list[Any]:
        return list(map(self._true_axis, self._arguments["theta"]))

    @property
    def assumed_axes(self) -> list[Any]:
        return list(map(self._true_axis, self._arguments["theta_tilde"]))

    def _true_axis(self, theta: Fraction) -> Any:
        return _axis(self._route, theta, self.n, ctx.prec)

    def reduced_entry(self) -> arb:
        """Worked out as a polynomial in w and u first, since balls cannot show that it is 0."""
        w, u = fmpq_mpoly_ctx.get(("w", "u")).gens()
        polynomial = RowOperations(w, u).reduced(self.k, self.l, self.i, self.j)
        terms = (c * self.p.w**a * self.p.u**b for (a, b), c in polynomial.terms())
        return sum(terms, arb(0))
