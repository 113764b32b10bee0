"""The two inequalities behind the consistency and the limit law of the MLE."""

import itertools
import math

from flint import arb, arb_mat, ctx

from paper_repro.oracle.axis_covariance import axis_covariance, is_positive_definite
from paper_repro.oracle.dense_grid import BITS, grid_correlation
from paper_repro.oracle.information import dense_information
from paper_repro.oracle.matrices import tight_inverse
from paper_repro.verify.evidence import rate
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, written_proof
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

SIZES = (1, 2, 3, 12)
# The proof of the limit law differentiates at most four times along one axis.
ORDERS = (2, 3, 4)
GRIDS = ((1, 1), (1, 2), (1, 8), (2, 2), (2, 3), (3, 2))
FACTORS = (0.01, 0.9, 2.0, 100.0)


def derivative_factor(k: int, theta: arb) -> arb:
    return math.factorial(k + 3) / (24 * theta ** (k - 1))


def slope_trace_bound(theta: arb) -> arb:
    return 2 + 4 / theta


def psi(y: arb) -> arb:
    c = (1 + y) * (-y).exp()
    return ((1 + c) / (1 - c)).log()


def separation_bound(n: int, d: int, theta: arb, tilde: arb) -> arb:
    x = 1 - 1 / arb(n)
    return (abs(psi(x * tilde) - psi(x * theta)) / 4).cosh() ** (2 * n ** (d - 1))


def _slope(theta: float, n: int) -> arb_mat:
    """−K⁻¹K′, which is similar to G."""
    return -tight_inverse(axis_covariance(theta, n)) * axis_covariance(theta, n, 1)


def _is_dominated(theta: float, n: int) -> bool:
    fall = -axis_covariance(theta, n, 1)
    pairs = [
        (fall * derivative_factor(k, arb(theta)), axis_covariance(theta, n, k)) for k in ORDERS
    ]
    differences = [bound + higher * sign for bound, higher in pairs for sign in (1, -1)]
    return all(map(is_positive_definite, [fall, *differences]))


@claim(
    "extension-derivative-bounds",
    title="The first derivative of the covariance bounds the others",
    range=r"n \ge 1",
    statement=r"""Let $K^{(k)}$ be the $k$th derivative in $\theta$ of
$K=\pi R_{\theta,n}/(2\theta^3)$, and $G=-K^{-1/2}K^{(1)}K^{-1/2}$. For every <range>, $k\ge1$ and
$\theta>0$,

$$\pm K^{(k)}\preceq-\frac{(k+3)!}{24\,\theta^{k-1}}\,K^{(1)},\qquad G\succeq0,
\qquad\mathrm{tr}\,G\le2+\frac4\theta.$$

With $G$ taken at $\theta_t$, the information is
$I_{\theta_t\theta_t}=\frac12n^{d-1}\mathrm{tr}\,G^2$.""",
    uses=("extension-spectral-sandwich", "extension-trace-excess"),
    written_proof=written_proof("beyond", "derivative_bounds"),
)
def derivative_bounds(settings: Settings, scope: Scope) -> Check:
    values, side = rate.interval(settings.theta), 3
    points = list(itertools.product(values, scope.sizes(SIZES)))
    with ctx.workprec(BITS):
        dominated = all(itertools.starmap(_is_dominated, points))
        shares = [_slope(theta, n).trace() / slope_trace_bound(arb(theta)) for theta, n in points]
        slope = _slope(values[0], side)
        information = dense_information(1.0, values[:2], (side, side))[1, 1]
        is_information = abs(side * (slope * slope).trace() / 2 / information - 1) < 1e-20
    return Check(
        dominated and all(share < 1 for share in shares) and is_information,
        Evidence.CERTIFIED,
        "With dense matrices in ball arithmetic, every leading minor of $-K^{(1)}$ and of each "
        "difference must be positive, and the trace below its bound. The information is compared "
        rf"to 20 digits with that of the whole covariance on a ${side}\times{side}$ grid.",
        {"theta": list(values), "n": scope.sizes(SIZES), "k": list(ORDERS)},
        {"largest trace over its bound": Measurement(max(map(float, shares)))},
    )


def _half_sum_determinant(theta: tuple[float, ...], tilde: tuple[float, ...], n: int) -> arb:
    """det((I + M)/2), from the correlations of the whole grid scaled to one determinant."""
    true, assumed = grid_correlation(theta, n), grid_correlation(tilde, n)
    scale = (assumed.det() / true.det()) ** (1 / arb(true.nrows()))
    return ((assumed + true * scale) / 2).det() / assumed.det()


@claim(
    "extension-separation",
    title="No scale makes up for a wrong θ",
    range=r"n \ge 2, d \ge 1",
    statement=r"""With the $A_t$ of the whitened likelihood, let
$M=\bigotimes_t[A_t/(\det A_t)^{1/n}]$. Put $c(y)=(1+y)e^{-y}$, $\psi=\log[(1+c)/(1-c)]$ and
$x=1-1/n$. For every <range>, each axis $t$ and all $\theta,\tilde\theta\in(0,\infty)^d$,

$$\det\frac{I+M}2\ge\Bigl(\cosh\frac{\Delta_t}4\Bigr)^{2n^{d-1}},\qquad
\Delta_t=\lvert\psi(x\tilde\theta_t)-\psi(x\theta_t)\rvert.$$""",
    uses=("extension-spectral-sandwich",),
    written_proof=written_proof("beyond", "separation"),
)
def separation(settings: Settings, scope: Scope) -> Check:
    grids, margins = scope.grids(GRIDS), {}
    with ctx.workprec(BITS):
        for (d, n), factor in itertools.product(grids, FACTORS):
            theta = rate.interval(settings.theta)[:d]
            tilde = (factor * theta[0], *(1.25 * value for value in theta[1:]))
            pairs = zip(theta, tilde, strict=True)
            bounds = (separation_bound(n, d, arb(a), arb(b)) for a, b in pairs)
            determinant = _half_sum_determinant(theta, tilde, n)
            margins[d, n, factor] = min(float(determinant / bound - 1) for bound in bounds)
    sharp = [margins.pop((1, 2, factor)) for factor in FACTORS]
    return Check(
        all(margin > 0 for margin in margins.values()) and max(map(abs, sharp)) < 1e-20,
        Evidence.CERTIFIED,
        "The determinant is computed from the correlations of the whole grid, in ball arithmetic, "
        r"with $\theta_1$ off by each factor and the others by a quarter. It must exceed the bound "
        "of every axis, except on two sites, where it must equal the bound to 20 digits.",
        {"(d, n)": [list(grid) for grid in grids], "factor": list(FACTORS)},
        {"least relative margin": Measurement(min(margins.values()))},
    )
