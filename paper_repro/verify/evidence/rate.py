"""Evidence for an O(·) statement: the order of its remainder, measured on a ladder of n."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

import numpy as np
from flint import arb, ctx

from paper_repro.verify.methods import shared_method
from paper_repro.verify.model import Check, Evidence, Measurement, Witness
from paper_repro.verify.settings import Settings

BITS = 320
# Well under the whole power of n that a wrong term costs, and over the drift of a short ladder.
ORDER_SLACK = 0.4
# Two extrapolations this close have found a limit that is not zero, if a third is near them too.
SETTLED = 0.05
# An extrapolation below this share of the values that it comes from has found zero.
VANISHING = 0.02
# Dense inverses beyond this size take seconds each, so a long ladder gets closer rungs instead.
LARGEST_DENSE_SIZE = 280

GEOMETRIC_METHOD = shared_method(
    "Test of a geometric remainder",
    "The relative error over $q^n$ must stay bounded: the power of $n$ fitted to it may not "
    f"exceed ${ORDER_SLACK}$.",
)

# Called as remainder(point, n), where a point is a theta, a pair of them, or any JSON-like value.
Remainder = Callable[[Any, int], arb | float]
Scale = Callable[[int], float]

# How a statement says what `interval` and `pairs` stand for.
UNIFORMLY = r"as $n \to \infty$, uniformly for $\theta$ in a compact interval of $(0,\infty)$"
UNIFORMLY_IN_BOTH = UNIFORMLY.replace(r"$\theta$", r"$\theta$ and $\tilde\theta$")


def interval(theta: float) -> tuple[float, ...]:
    """The values that stand for "uniformly over an interval" around theta."""
    return (theta / 2, theta, 2 * theta)


def pairs(theta: float) -> tuple[tuple[float, float], ...]:
    """Every ordered pair of different values from `interval`."""
    values = interval(theta)
    return tuple((first, second) for first in values for second in values if first != second)


def ladder(settings: Settings) -> tuple[int, ...]:
    """Even sizes in geometric progression, from where w = theta/n is small on all of `interval`."""
    start = max(settings.n, 24, 5 * max(interval(settings.theta)))
    step = min(math.sqrt(2), (LARGEST_DENSE_SIZE / start) ** (1 / (settings.rungs - 1)))
    return tuple(2 * math.ceil(round(start * step**rung) / 2) for rung in range(settings.rungs))


def short_ladder(settings: Settings) -> tuple[int, ...]:
    """Sizes of alternating parity, close together, for a remainder that falls geometrically."""
    start = max(settings.n, 12, math.ceil(4 * max(interval(settings.theta))))
    return tuple(start + 5 * rung for rung in range(settings.rungs))


@dataclass(frozen=True)
class Decay:
    """A remainder at each point and size, and whether it falls as fast as claimed.

    `order` is the measured p in n^(-p), as a median over the points. It is None if the remainder
    is zero at all of them.
    """

    points: tuple[Any, ...]
    sizes: tuple[int, ...]
    remainders: tuple[tuple[float, ...], ...]
    order: float | None
    passed: bool
    quantity: str = "remainder"

    @property
    def envelope(self) -> list[float]:
        """The largest absolute remainder at each size."""
        return [max(map(abs, column)) for column in zip(*self.remainders, strict=True)]

    def check(self, method: str, over: str = "theta", witness: Witness | None = None) -> Check:
        """The outcome as a `Check`; `over` names the points in its parameters."""
        largest = Measurement(self.envelope[-1], rtol=1e-6)
        measurements = {f"largest {self.quantity} at the last n": largest}
        if self.order is not None:
            measurements["median order"] = Measurement(self.order, rtol=0.0, atol=1e-4)
        points = [list(point) if isinstance(point, tuple) else point for point in self.points]
        parameters = {over: points, "n": list(self.sizes)}
        return Check(self.passed, Evidence.RATE, method, parameters, measurements, witness)

    def witness(self, point: Any, at: Mapping[str, Any], name: str, scale: Scale) -> Witness:
        """Against the order of the remainder at one of the points, which `at` describes.

        The remainder times scale(n), called `name`, would tend to 0 if the order were right.
        """
        row = self.remainders[self.points.index(point)]
        first, *_, last = (value * scale(n) for value, n in zip(row, self.sizes, strict=True))
        quantity = f"the limit of {name}, against its value at the last n (at first {first:.3g})"
        return Witness({**at, "n": list(self.sizes)}, 0.0, last, quantity)


def power_method(order: int) -> str:
    """What `power_decay` asks, as a sentence for a check's method."""
    scaled = {0: "remainder divided by $n$", 1: "remainder"}.get(
        order, f"remainder times $n^{{{order - 1}}}$"
    )
    return shared_method(
        f"Test of a remainder of order {order}",
        f"At each point the {scaled} must not extrapolate to a limit other than zero. The order "
        f"between the last two sizes must be at least ${order - ORDER_SLACK:g}$, unless that "
        "extrapolation clearly vanishes.",
    )


def power_decay(
    remainder: Remainder, points: Sequence[Any], sizes: Sequence[int], order: int
) -> Decay:
    """Test remainder = O(n^(-order)) at every point. Order 0 means bounded."""
    with ctx.workprec(BITS):
        rows = tuple(tuple(_number(remainder(point, n)) for n in sizes) for point in points)
    slopes = [_slope(sizes, row) for row in rows if row[-1] and row[-2]]
    passed = all(_falls(sizes, row, order) for row in rows)
    return Decay(tuple(points), tuple(sizes), rows, median(slopes) if slopes else None, passed)


def geometric_decay(
    remainder: Remainder, points: Sequence[Any], sizes: Sequence[int], base: float
) -> Decay:
    """Test remainder = O(base^n) at every point, with no power of n to spare.

    The rows hold remainder / base^n, and `order` is the power of 1/n left in them.
    """
    rows = []
    for point in points:
        row = []
        for n in sizes:
            with ctx.workprec(geometric_bits(n)):
                row.append(_number(remainder(point, n) / arb(base) ** n))
        rows.append(tuple(row))
    orders = [_limiting_order(sizes, row) for row in rows if all(row)]
    passed = all(order >= -ORDER_SLACK for order in orders) and all(
        all(row) or row[-1] == 0 for row in rows
    )
    typical = median(orders) if orders else None
    return Decay(tuple(points), tuple(sizes), tuple(rows), typical, passed, "scaled remainder")


def geometric_bits(n: int) -> int:
    """Enough to see (2 - √3)^(2n) of the corner of the inverse, itself (2 - √3)^n in size."""
    return BITS + 6 * n


def _number(value: arb | float) -> float:
    """A ball's midpoint. One that is too wide to tell its size is an error, not a small number."""
    if isinstance(value, arb) and value.rel_accuracy_bits() < 40:
        if value.abs_upper() < 1e-20:
            return 0.0
        raise ArithmeticError(f"the remainder {value} is not known accurately enough")
    if not math.isfinite(float(value)):
        raise ArithmeticError(f"the remainder is {value}")
    return float(value)


def _extrapolate(sizes: Sequence[int], values: Sequence[float]) -> float:
    """The value at 1/n = 0 of the polynomial in 1/n through the data."""
    return sum(
        value * math.prod(n / (n - other) for other in sizes if other != n)
        for n, value in zip(sizes, values, strict=True)
    )


def _slope(sizes: Sequence[int], values: Sequence[float]) -> float:
    return math.log(abs(values[-2] / values[-1])) / math.log(sizes[-1] / sizes[-2])


def _falls(sizes: Sequence[int], values: Sequence[float], order: int) -> bool:
    """The slope alone would err both ways, so the term one order too large is also extrapolated.

    A slightly wrong coefficient hides under the true remainder at these sizes, and a true
    remainder that changes sign near the ladder can show any slope.
    """
    if values[-1] == 0:
        return True
    scaled = [value * n ** (order - 1) for value, n in zip(values, sizes, strict=True)]
    limit, coarser, coarsest = (_extrapolate(sizes[skip:], scaled[skip:]) for skip in range(3))
    if abs(limit - coarser) < SETTLED * abs(limit) and abs(limit - coarsest) < abs(limit):
        return False
    vanishes = abs(limit) < VANISHING * max(map(abs, scaled[-3:]))
    return vanishes or (values[-2] != 0 and _slope(sizes, values) >= order - ORDER_SLACK)


def _limiting_order(sizes: Sequence[int], values: Sequence[float]) -> float:
    """The p in log|value| = c₀ - p log n + c₁/n + c₂/n², through the last four sizes."""
    n = np.array(sizes[-4:], dtype=float)
    terms = np.column_stack([-np.log(n), np.ones(4), 1 / n, 1 / n**2])
    return float(np.linalg.solve(terms, np.log(np.abs(values[-4:])))[0])
