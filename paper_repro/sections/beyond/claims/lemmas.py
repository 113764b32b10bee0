"""The inequalities behind the consistency and the limit law of the MLE, for any smoothness."""

import itertools
import math

from flint import arb, arb_mat, ctx

from paper_repro.oracle import half_integer
from paper_repro.oracle.any_smoothness import axis_factor
from paper_repro.oracle.axis_covariance import is_positive_definite
from paper_repro.oracle.dense_grid import BITS
from paper_repro.simulation.any_design import design_sites
from paper_repro.verify.evidence import balls, rate
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, written_proof
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

# p = α + 1/2, for the smoothness 1/2 to 7/2.
POWERS = (1, 2, 3, 4)
SIZES = (1, 2, 3, 8)
# The proof of the limit law differentiates at most four times along one axis.
ORDERS = (2, 3, 4)
SHAPES = ((1,), (2,), (8,), (2, 2), (3, 4), (2, 3, 2))
FACTORS = (0.01, 0.9, 2.0, 100.0)


def derivative_factor(p: int, k: int, theta: arb) -> arb:
    return math.factorial(2 * p + k - 1) / (math.factorial(2 * p) * theta ** (k - 1))


def sandwich_factor(p: int, ratio: arb) -> arb:
    return ratio ** (2 * p)


def psi(p: int, y: arb) -> arb:
    correlation = axis_factor(p - 0.5, 1, 1, y) / axis_factor(p - 0.5, 1, 1, 0)
    return ((1 + correlation) / (1 - correlation)).log()


def _is_equation_2(p: int, theta: float, sites: tuple[float, ...]) -> bool:
    row = half_integer.covariance(p, theta, sites).tolist()[0]
    printed = [axis_factor(p - 0.5, 1, theta, arb(site) - sites[0]) for site in sites]
    return all(map(balls.agree, row, printed))


def _is_ordered(p: int, theta: float, sites: tuple[float, ...]) -> bool:
    """Whether the sandwich, at twice this θ, and the bounds on the derivatives hold strictly."""

    def matrix(order: int = 0, at: float = theta) -> arb_mat:
        return half_integer.covariance(p, at, sites, order)

    doubled, fall = matrix(at=2 * theta), -matrix(1)
    differences = [
        doubled,
        matrix() - doubled,
        doubled * sandwich_factor(p, arb(2)) - matrix(),
        fall,
    ]
    for k, sign in itertools.product(ORDERS, (1, -1)):
        differences.append(fall * derivative_factor(p, k, arb(theta)) + matrix(k) * sign)
    return all(map(is_positive_definite, differences))


@claim(
    "extension-derivative-bounds",
    title="The first derivative of the covariance bounds the others",
    range=r"n \ge 1",
    statement=r"""Take a whole number $p\ge1$, and <range> distinct sites $s_j$ in $[0,1]$. Let
$K=K_\theta$ be their covariance matrix under (2), with $d=1$, $\phi=1$ and the smoothness
$\alpha=p-\frac12$. Its entries are $\int e^{i\omega(s_j-s_l)}(\theta^2+\omega^2)^{-p}d\omega$, and
it is positive definite. With $r=\tilde\theta/\theta$, in the order of positive semidefinite
matrices,

$$\min(1,r^{2p})\,K_{\tilde\theta}\preceq K_\theta\preceq\max(1,r^{2p})\,K_{\tilde\theta}.$$

Let $K^{(k)}$ be the $k$th derivative in $\theta$, and $G=-K^{-1/2}K^{(1)}K^{-1/2}$. Then
$G\succeq0$, and for every $k\ge1$ and $\theta>0$,

$$\pm K^{(k)}\preceq-c_kK^{(1)},\qquad c_k=\frac{(2p+k-1)!}{(2p)!\,\theta^{k-1}}.$$""",
    uses=("eq-2",),
    written_proof=written_proof("beyond", "derivative_bounds"),
)
def derivative_bounds(settings: Settings, scope: Scope) -> Check:
    values, sizes = rate.interval(settings.theta), scope.sizes(SIZES)
    points = list(itertools.product(POWERS, values, (design_sites(n, False) for n in sizes)))
    with ctx.workprec(BITS):
        passed = all(_is_equation_2(*point) and _is_ordered(*point) for point in points)
        largest = half_integer.covariance(*points[-1]).det().log()
    return Check(
        passed,
        Evidence.CERTIFIED,
        "With dense matrices on uneven sites, in ball arithmetic, the first row of $K$, from the "
        "integral's closed form, must agree with (2). Every leading minor of "
        r"$K_{\tilde\theta}$, of $-K^{(1)}$ and of each difference must be positive. The sandwich "
        r"is tried at $\tilde\theta=2\theta$.",
        {"p": list(POWERS), "theta": list(values), "n": sizes, "k": list(ORDERS)},
        {"log-determinant of the last K": Measurement(float(largest))},
    )


def _separation_margins(
    powers: tuple[int, ...],
    theta: tuple[float, ...],
    tilde: tuple[float, ...],
    shape: tuple[int, ...],
) -> list[arb]:
    """By what share det((I + M)/2) exceeds the bound of each axis."""
    sites = [design_sites(n, is_even=False) for n in shape]
    true, assumed = (
        half_integer.kronecker(*map(half_integer.covariance, powers, values, sites))
        for values in (theta, tilde)
    )
    scale = (assumed.det() / true.det()) ** (1 / arb(true.nrows()))
    determinant = ((assumed + true * scale) / 2).det() / assumed.det()
    margins = []
    for p, first, second, axis in zip(powers, theta, tilde, sites, strict=True):
        span = arb(axis[-1]) - axis[0]
        gap = abs(psi(p, span * second) - psi(p, span * first))
        bound = (gap / 4).cosh() ** (2 * true.nrows() // len(axis))
        margins.append(determinant / bound - 1)
    return margins


@claim(
    "extension-separation",
    title="No scale makes up for a wrong θ",
    range=r"n \ge 2, d \ge 1",
    statement=r"""Take $d$ axes, each with its own $p_t$ and its own number $n=n_t$ of sites, where
<range>. Let $N=\prod_tn_t$, $A_t=K_{\theta_t}^{1/2}K_{\tilde\theta_t}^{-1}K_{\theta_t}^{1/2}$ and
$M=\bigotimes_t[A_t/(\det A_t)^{1/n_t}]$. On axis $t$, let the first and last sites be $x_t$ apart,
let $\rho_t(\theta h)$ be the correlation at the distance $h$, and put
$\psi_t=\log[(1+\rho_t)/(1-\rho_t)]$. For each axis and all $\theta,\tilde\theta\in(0,\infty)^d$,

$$\det\frac{I+M}2\ge\Bigl(\cosh\frac{\Delta_t}4\Bigr)^{2N/n_t},\qquad
\Delta_t=\lvert\psi_t(x_t\tilde\theta_t)-\psi_t(x_t\theta_t)\rvert.$$""",
    uses=("extension-derivative-bounds",),
    written_proof=written_proof("beyond", "separation"),
)
def separation(settings: Settings, scope: Scope) -> Check:
    shapes = [shape for shape in SHAPES if scope.covers("d", "n")(len(shape), min(shape))]
    strict: list[arb] = []
    sharp: list[arb] = []
    with ctx.workprec(2 * BITS):
        for shape, first, factor in itertools.product(shapes, POWERS, FACTORS):
            powers = (first, 3, 1)[: len(shape)]
            theta = rate.interval(settings.theta)[: len(shape)]
            tilde = (factor * theta[0], *(1.25 * value for value in theta[1:]))
            margins = _separation_margins(powers, theta, tilde, shape)
            (sharp if shape == (2,) else strict).extend(margins)
    return Check(
        all(margin > 0 for margin in strict) and all(abs(margin) < 1e-20 for margin in sharp),
        Evidence.CERTIFIED,
        "The determinant is computed from the covariances of the whole uneven grid, in ball "
        r"arithmetic, with $\theta_1$ off by each factor and the others by a quarter. It must "
        "exceed the bound of every axis, except on a line of two sites, where it must equal the "
        "bound to 20 digits. The first axis takes each $p$, and the next two take 3 and 1.",
        {"shape": [list(shape) for shape in shapes], "p": list(POWERS), "factor": list(FACTORS)},
        {"least relative margin": Measurement(min(map(float, strict)))},
    )
