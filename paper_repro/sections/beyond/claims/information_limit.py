"""The limit of the information on θ, for every half-integer smoothness and any dense design."""

import itertools
from functools import cache
from typing import Any

import sympy
from flint import arb, ctx

from paper_repro.oracle import half_integer
from paper_repro.oracle.dense_grid import BITS
from paper_repro.oracle.matrices import tight_inverse
from paper_repro.sections.beyond.claims.lemmas import POWERS
from paper_repro.simulation.any_design import design_sites
from paper_repro.verify.evidence import balls
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, written_proof
from paper_repro.verify.settings import Settings

SIZES = (16, 32, 64)
# The limit is approached like 1/n, so two rounds of extrapolation leave about this much.
TOLERANCE = 0.01
# Beyond it, these sizes are too coarse for an extrapolation.
LARGEST_THETA = 4.0
STATE_POWERS = range(1, 7)


def trace_limits(p: Any, theta: Any) -> tuple[Any, Any]:
    """T₁ and T₂."""
    return p + p**2 / theta, p**2 * (2 * theta + 3 * p - 1) / (2 * theta**2)


def state_matrix(p: int) -> sympy.Matrix:
    """At θ = 1."""
    return sympy.Matrix(p, p, lambda j, k: {0: p, 1: sympy.Rational(p, 2)}.get(abs(j - k), 0))


def state_traces(p: Any) -> tuple[Any, Any]:
    """At θ = 1."""
    return p**2, sympy.Rational(p**2 * (3 * p - 1), 2)


def _compressed_convolution(p: int) -> sympy.Matrix:
    """In the basis s^j·exp(−s), s = −t > 0, from the integrals that define it, at θ = 1."""
    factorial = sympy.factorial

    def below_diagonal(j: int, k: int) -> sympy.Rational:
        """The integral of s^j r^k exp(−s − r − |s − r|) over 0 < r < s."""
        return factorial(j + k + 1) / ((k + 1) * 2 ** (j + k + 2))

    gram = sympy.Matrix(p, p, lambda j, k: factorial(j + k) / 2 ** (j + k + 1))
    form = sympy.Matrix(p, p, lambda j, k: p * (below_diagonal(j, k) + below_diagonal(k, j)))
    return gram.LUsolve(form)


@claim(
    "extension-state-traces",
    title="The share of the field's state at the start of the axis",
    statement=r"""Let $B$ be the $p\times p$ matrix with $p/\theta$ on its diagonal, $p/(2\theta)$
beside it, and zeros elsewhere. For every whole number $p\ge1$,

$$\mathrm{tr}\,B=\frac{p^2}\theta,\qquad\mathrm{tr}\,B^2=\frac{p^2(3p-1)}{2\theta^2}.$$""",
    argument=r"""The proof of the limit of the information finds $B$ as the matrix of a convolution
on a space $E$. For each $p$ that it tries, the check confirms that the two have the same
eigenvalues. As $\theta$ only scales $B$, it takes $\theta=1$.""",
    written_proof=written_proof("beyond", "state_traces"),
)
def state_block(settings: Settings) -> Check:
    def holds(p: int) -> bool:
        matrix = state_matrix(p)
        is_similar = matrix.charpoly() == _compressed_convolution(p).charpoly()
        return is_similar and (matrix.trace(), (matrix**2).trace()) == state_traces(p)

    return Check(
        all(map(holds, STATE_POWERS)),
        Evidence.CERTIFIED,
        "In rational arithmetic, $B$ must have these traces, and the characteristic polynomial of "
        "the convolution, computed from its integrals in another basis of $E$.",
        {"p": list(STATE_POWERS)},
    )


@cache
def slope_traces(p: int, theta: float, n: int, is_even: bool) -> tuple[arb, arb]:
    with ctx.workprec(BITS):
        return half_integer.slope_traces(p, theta, design_sites(n, is_even))


def shares_of_limits(p: int, theta: float, is_even: bool) -> list[tuple[float, float]]:
    """tr G over T₁ and tr G² over T₂, at each of `SIZES`."""
    with ctx.workprec(BITS):
        first, second = trace_limits(p, arb(theta))
        found = [slope_traces(p, theta, n, is_even) for n in SIZES]
        return [(float(trace / first), float(square / second)) for trace, square in found]


def _information_factorises(theta: float) -> bool:
    powers, thetas = (1, 3), (theta, 2.0)
    sites = design_sites(3, is_even=False), design_sites(4, is_even=False)
    whole, slope = (
        half_integer.kronecker(*map(half_integer.covariance, powers, thetas, sites, orders))
        for orders in ((0, 0), (0, 1))
    )
    score = tight_inverse(whole) * slope
    by_axis = len(sites[0]) * half_integer.slope_traces(powers[1], thetas[1], sites[1])[1]
    return balls.agree((score * score).trace(), by_axis)


@claim(
    "extension-information-limit",
    title="The limit of the information, for every half-integer smoothness",
    statement=r"""Let the smoothness be $\alpha=p-\frac12$ for a whole number $p\ge1$. On any
distinct sites in $[0,1]$, let $K$ be the covariance matrix of one axis at $\phi=1$, and
$G=-K^{-1/2}(\partial K/\partial\theta)K^{-1/2}$. Then $\mathrm{tr}\,G\le T_1$ and
$\mathrm{tr}\,G^2\le T_2$, where

$$T_1=p+\frac{p^2}\theta,\qquad T_2=\frac{p^2(2\theta+3p-1)}{2\theta^2}.$$

Say that the sites *become dense* if the longest interval of $[0,1]$ without a site shrinks to
length 0. If they do, both traces tend to these bounds. On any product design, with $N$ cells and
$n_t$ sites on axis $t$, the diagonal entry of the Fisher information for $\theta_t$ is
$\frac12(N/n_t)\,\mathrm{tr}\,G_t^2$.""",
    argument=r"""At $p=2$ this gives the leading term $n^{d-1}(2\theta_t+5)/\theta_t^2$ of Theorem
8, by a proof that can be followed by hand. It does not give that theorem's order for the
remainder.""",
    uses=("extension-derivative-bounds", "extension-state-traces"),
    written_proof=written_proof("beyond", "information_limit"),
)
def information_limit(settings: Settings) -> Check:
    theta = min(settings.theta, LARGEST_THETA)
    approaches, misses = True, []
    for p, is_even in itertools.product(POWERS, (True, False)):
        for coarse, middle, fine in zip(*shares_of_limits(p, theta, is_even), strict=True):
            approaches &= coarse < middle < fine < 1 and 1 - fine < 0.4 * (1 - coarse)
            if is_even:
                misses.append(abs((8 * fine - 6 * middle + coarse) / 3 - 1))
    with ctx.workprec(BITS):
        factorises = _information_factorises(theta)
    return Check(
        approaches and max(misses) < TOLERANCE and factorises,
        Evidence.RATE,
        "Both traces come from dense matrices in ball arithmetic, on even and on uneven sites. "
        "They must rise, stay below their bounds, and close 60% of the gap as $n$ grows fourfold. "
        "On the even sites, their extrapolation to infinite $n$ must meet the bounds to "
        f"{TOLERANCE:.0%}. "
        r"The information is compared with that of the whole covariance of a $3\times4$ grid.",
        {"p": list(POWERS), "theta": theta, "n": list(SIZES)},
        {"largest relative miss of an extrapolation": Measurement(max(misses), 1e-6)},
    )
