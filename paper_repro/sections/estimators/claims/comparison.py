"""Exact moments of the likelihood ratio in Theorem 10, on the sieve of the counterexample."""

import bisect
import itertools
import math
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np
from flint import ctx

from paper_repro.oracle.expected_likelihood import Point, Truth
from paper_repro.paper import divergence, divergence_repairs, sieve
from paper_repro.sections.estimators.claims.points import BITS
from paper_repro.simulation.design import Counterexample
from paper_repro.verify.settings import Settings

TRUTH: Point = (Counterexample.phi, *Counterexample.theta)
NU, EPSILON, D = Counterexample.nu, Counterexample.epsilon, len(Counterexample.theta)
SETTING = {"(phi, theta)": list(TRUTH), "nu": NU, "epsilon": EPSILON, "box": Counterexample.box}
WITNESSED_AT = {"(phi, theta)": list(TRUTH), "ν": NU, "ε": EPSILON}
SETTING_TEXT = (
    rf"$d={D}$, $\nu={NU}$, $\phi={TRUTH[0]}$, $\theta={Counterexample.theta}$ and "
    rf"$\varepsilon={EPSILON}$"
)
_STEPS = (4, 6, 9, 13, 16, 20, 24)


def least_g() -> float:
    """What a θ̃_t that is ε too large costs in n·D_n, in the limit. None can be ε too small."""
    return divergence.g(TRUTH[1], TRUTH[1] + EPSILON, math.log)


def lopsided_sizes(settings: Settings) -> list[int]:
    """Sizes m⁵ at which φ lies just above a sieve point; from m = 21, a twentieth of a step."""
    return [m**5 for m in (2, 3, 21, 41, 61, 81, 101)[: settings.rungs]]


def size_at(steps: float) -> int:
    """The size at which φ is this many steps of the sieve from zero."""
    return round((steps / TRUTH[0]) ** (1 / NU))


def midway_sizes(settings: Settings) -> list[int]:
    """Sizes at which φ is halfway between two sieve points."""
    return [size_at(m + 0.5) for m in _STEPS[: settings.rungs]]


def _repaired_phi(n: int) -> float:
    axis = sieve.sieve_axis(n, NU, *Counterexample.box)
    return divergence_repairs.comparison_phi(TRUTH[0], D, axis)


def tie_sizes(settings: Settings) -> list[int]:
    """The sizes on both sides of two ties, where the repair's φ̄ jumps to the next sieve point.

    Any rule for φ̄ is at its worst beside its own jump, so the jump is found from the rule.
    """
    found = []
    for m in _STEPS[: settings.rungs][-2:]:
        sizes = range(size_at(m + 0.02), size_at(m + 0.98))
        after = sizes[0] + bisect.bisect(sizes, False, key=lambda n: _repaired_phi(n) > TRUTH[0])
        found += [after - 1, after]
    return found


@dataclass(frozen=True)
class Ratio:
    """log [L(rival)/L(bar)]."""

    n: int
    rival: Point
    bar: Point

    @cached_property
    def moments(self) -> tuple[float, float]:
        law = Truth(TRUTH, self.n)
        with ctx.workprec(BITS):
            mean = law.log_ratio_mean(self.rival, self.bar)
            return float(mean), float(law.log_ratio_variance(self.rival, self.bar))

    @property
    def is_allowed(self) -> bool:
        """Whether the theorem admits `bar`, and counts `rival` in Ω_{n,ε}."""
        near = (sieve.is_near(*pair, self.n, NU) for pair in zip(self.bar, TRUTH, strict=True))
        far = (sieve.is_far(*pair, EPSILON) for pair in zip(self.rival, TRUTH, strict=True))
        axis = sieve.sieve_axis(self.n, NU, *Counterexample.box)
        on_sieve = (np.isclose(axis, value, rtol=1e-12).any() for value in (*self.rival, *self.bar))
        return all(near) and any(far) and all(on_sieve)

    @property
    def most_chance_below_epsilon(self) -> float:
        """Cantelli's upper bound on P(ratio ≤ ε)."""
        mean, variance = self.moments
        return variance / (variance + max(mean - math.log(EPSILON), 0.0) ** 2)


def against_farther_neighbour(n: int) -> Ratio:
    """A rival with the nearer φ and a wrong θ, against the farther φ with the true θ."""
    axis = sieve.sieve_axis(n, NU, *Counterexample.box)
    nearer, farther = sorted(axis, key=lambda value: abs(value - TRUTH[0]))[:2]
    return Ratio(n, (nearer, *Counterexample.rival_theta), (farther, *Counterexample.theta))


def lopsided_ratios(settings: Settings) -> list[Ratio]:
    return list(map(against_farther_neighbour, lopsided_sizes(settings)))


def diverges(ratios: list[Ratio]) -> bool:
    """Whether the theorem admits them all, and the chance of a ratio below ε falls to nothing."""
    *earlier, last = (ratio.most_chance_below_epsilon for ratio in ratios)
    return all(ratio.is_allowed for ratio in ratios) and last < min(1e-6, *earlier)


def place_of(ratios: list[Ratio]) -> dict[str, Any]:
    """Where a witness along these ratios lies."""
    last = {"last point of comparison": list(ratios[-1].bar), "last rival": list(ratios[-1].rival)}
    return {"n": [ratio.n for ratio in ratios], **last, **WITNESSED_AT}


class WholeSieve:
    """Every point of Ω_{n,ε} at once, in float64."""

    def __init__(self, n: int) -> None:
        self.n, self._law = n, Truth(TRUTH, n)
        self.axis = sieve.sieve_axis(n, NU, *Counterexample.box)
        self._grid = [self.axis] * (D + 1)
        far = [sieve.is_far(np.array(self.axis), value, EPSILON) for value in TRUTH]
        self._is_rival = reduce(np.logical_or.outer, far)

    @cached_property
    def repaired_bar(self) -> Point:
        """The φ̄ of the repair, with the least likely θ̄ that the theorem admits."""
        phi = _repaired_phi(self.n)
        near = [
            [v for v in self.axis if sieve.is_near(v, value, self.n, NU)] for value in TRUTH[1:]
        ]
        with ctx.workprec(BITS):
            losses = self._law.divergences([[phi], *near])
        return list(itertools.product([phi], *near))[losses.argmax()]

    def gaps(self, bar: Point) -> np.ndarray:
        """Minus the expression in braces in (28), for each rival."""
        with ctx.workprec(BITS):
            losses = self._law.divergences(self._grid)[self._is_rival]
            return losses - float(self._law.divergence(bar)) + 2 * math.log(EPSILON) / self.n**D

    def _variances(self, bar: Point) -> tuple[np.ndarray, float]:
        with ctx.workprec(BITS):
            own = self._law.scaled_form_variances([[value] for value in bar]).item()
            return self._law.scaled_form_variances(self._grid)[self._is_rival], own

    def printed_sum(self, bar: Point) -> float:
        """The right-hand side of (28), whatever the signs of the gaps."""
        with ctx.workprec(BITS):
            shared = self._law.scaled_form_covariances(self._grid, bar)[self._is_rival]
        variances, own = self._variances(bar)
        return float(sieve.chebyshev_term(variances + own - 2 * shared, self.gaps(bar)).sum())

    def chebyshev_bound(self, bar: Point) -> float:
        """On P(sup ratio > ε), from (28) and (30); 1 if a rival is expected to exceed ε."""
        gaps = self.gaps(bar)
        if gaps.min() <= 0:
            return 1.0
        terms = sieve.chebyshev_term(sieve.variance_bound(*self._variances(bar)), gaps)
        return min(1.0, float(terms.sum()))
