"""The constant of the trace's remainder, from Cauchy's estimate on the disc |w|, |w̃| ≤ 1/2."""

import itertools
import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpz_mpoly

from paper_repro.sections.fisher_information.claims.trace_form import (
    FIRST_SIZE,
    Coefficient,
    closed_form,
    polynomial_at,
)
from paper_repro.verify.evidence import tridiagonal
from paper_repro.verify.evidence.domain import RING
from paper_repro.verify.evidence.rational import Rational

RADIUS = fmpq(1, 2)
# More arcs would only lower the constant.
ARCS = 10
# No coefficient has a pole of higher order at w = 0.
POLE = 3
_Y, _U, _X = RING.gens()

Factors = list[tuple[fmpz_mpoly, int]]


def _odd_parts(w: Any, u: Any) -> tuple[Any, Any]:
    """sinh 2w − 2w and w cosh w − sinh w, over their first terms. No Taylor coefficient is < 0."""
    sinh, cosh = (1 / u - u) / 2, (1 / u + u) / 2
    return 3 * (sinh * cosh - w) / (2 * w**3), 3 * (w * cosh - sinh) / w**3


def _within(centre: int, distance: arb) -> acb:
    return acb(arb(centre, distance.upper()), arb(0, distance.upper()))


def _root() -> acb:
    """A box that holds y = z/u on the whole disc, where it is shown to be holomorphic."""
    r = tridiagonal.symbolic()
    top, bottom = _odd_parts(r.w, r.u)
    y = Rational(_Y) / r.u
    if not ((y + 1 / y) * bottom + 4 * top).is_zero():
        raise ArithmeticError("z/u does not solve its equation")
    top, bottom = (_within(1, part - 1) for part in _odd_parts(arb(RADIUS), arb(-RADIUS).exp()))
    half_sum = -2 * top / bottom
    radicand = 1 - 1 / half_sum**2
    if not radicand.real > 0:
        raise ArithmeticError("the disc may hold a branch point")
    return half_sum * (1 + radicand.sqrt())


def _factored(c: Rational) -> tuple[int, int, Factors]:
    """With y for z/u: the contents above and below, and each factor with its signed power."""
    top, bottom = (part.compose(_Y * _U, _U, _X) for part in (c.top, c.bottom))
    common = top.gcd(bottom)
    (above, zeros), (below, poles) = (top / common).factor(), (bottom / common).factor()
    return int(above), int(below), [*zeros, *((factor, -power) for factor, power in poles)]


class Torus:
    """Upper bounds on the disc, which the maximum principle takes from its edge."""

    def __init__(self) -> None:
        self.root = _root()
        angles = (arb(2 * k + 1, 1) / ARCS for k in range(ARCS))
        self.edge = [(-acb(angle).exp_pi_i() * RADIUS).exp() for angle in angles]
        self.inside = _within(0, arb(RADIUS)).exp()
        # |(1 − u)/w − 1| is at most its value at w = −RADIUS.
        self.pole = 1 / (2 - (arb(RADIUS).exp() - 1) / RADIUS)
        self._known: dict[str, list[acb]] = {}

    def _values(self, factor: fmpz_mpoly) -> list[acb]:
        if str(factor) not in self._known:
            cells = itertools.product(self.edge, repeat=2)
            self._known[str(factor)] = [polynomial_at(factor, self.root, *at) for at in cells]
        return self._known[str(factor)]

    def bound(self, c: Rational, power_of_w: int = 0) -> arb:
        """Of |w^power · c|. It raises unless that is holomorphic on the disc."""
        above, below, factors = _factored(c)
        scale = abs(arb(above) / below) * arb(RADIUS) ** power_of_w
        columns = []
        for factor, power in factors:
            if factor == _U - 1 and -power_of_w <= power < 0:
                scale *= (self.pole / RADIUS) ** -power
            elif power > 0:
                columns.append([box.abs_upper() ** power for box in self._values(factor)])
            elif acb(polynomial_at(factor, self.root, self.inside, self.inside)).contains(0):
                raise ArithmeticError(f"the denominator {factor} may vanish on the disc")
            else:
                columns.append([box.abs_lower() ** power for box in self._values(factor)])
        cells = ((scale * math.prod(cell)).upper() for cell in zip(*columns, strict=True))
        return _largest(cells) if columns else scale.upper()

    def scaled_bound(self, coefficient: Coefficient) -> arb:
        """Of |w³(c + c′w̃)|."""
        return self.bound(coefficient[0], POLE) + RADIUS * self.bound(coefficient[1], POLE)


def _largest(values: Iterator[arb]) -> arb:
    found = list(values)
    if not all(value.is_finite() for value in found):
        raise ArithmeticError("a bound is not finite")
    return max(value.upper() for value in found)


def _geometric_part(constant: arb, slope: arb, base: arb, power: int) -> arb:
    """The largest n^power (constant + k·slope) base^k over k = n − 6 ≥ 0."""
    if not base < 1:
        raise ArithmeticError("a geometric term may not fall")
    # From this k on, each term is below the one before.
    last = next(k for k in itertools.count(1) if (1 + arb(1) / k) ** (power + 1) * base < 1)
    return _largest(
        (k + FIRST_SIZE) ** power * (constant + k * slope) * base**k for k in range(last + 1)
    )


def rounded_up(value: arb) -> int:
    """An integer of two significant digits that is at least the value."""
    whole = int(value.upper().ceil().fmpz())
    unit = 10 ** max(len(str(whole)) - 2, 0)
    return -(-whole // unit) * unit


@cache
def remainder_constant(order: int) -> int:
    """The K of `extension-trace-remainder`, for an expansion that stops before n^(−order)."""
    form = closed_form()
    with ctx.workprec(64):
        torus = Torus()
        A, B = ([torus.scaled_bound(c) for c in of] for of in (form.constants, form.slopes))
        _, q, g = map(torus.bound, form.bases)
        P = torus.bound(form.P)
        if not P < 1:
            raise ArithmeticError("the determinant may vanish on the disc")
        # A term of degree j is at most (S/(n·RADIUS))^j ≤ 2^(−j) times the bound on the disc.
        tails = 2 * (B[0] / RADIUS + A[0] + FIRST_SIZE * B[0]) / RADIUS ** (order + 2)
        geometric = _geometric_part(A[1] + P * A[0], B[1] + P * B[0], q, order + 2)
        geometric += _geometric_part(A[2], B[2], g, order + 2)
        return rounded_up(tails + geometric / (1 - P))
