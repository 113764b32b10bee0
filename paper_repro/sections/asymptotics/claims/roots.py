"""The two geometric parts of |R_m|, recovered from four dense determinants."""

from dataclasses import dataclass
from functools import cache

from flint import arb, ctx

from paper_repro.oracle.matrices import bits_for, determinant


@dataclass(frozen=True)
class Roots:
    """|R_m| is proportional to larger^(m-2) − weight_ratio · smaller^(m-2)."""

    larger: arb
    smaller: arb
    weight_ratio: arb


@cache
def dense_roots(theta: float, n: int) -> Roots:
    """Prony's method: four terms of a sequence fix its recurrence of order two."""
    d1, d2, d3, d4 = (determinant(theta, n, size) for size in range(1, 5))
    with ctx.workprec(bits_for(n)):
        hankel = d2**2 - d1 * d3
        total, product = (d2 * d3 - d1 * d4) / hankel, (d3**2 - d2 * d4) / hankel
        spread = (total**2 - 4 * product).sqrt()
        larger, smaller = (total + spread) / 2, (total - spread) / 2
        return Roots(larger, smaller, (d3 - larger * d2) / (d3 - smaller * d2))
