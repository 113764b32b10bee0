"""Section 1: the covariance function, its Kronecker form and the likelihood."""

import math
from functools import cache, reduce
from types import SimpleNamespace
from typing import Any

import numpy as np
import sympy
from flint import arb, arb_mat, ctx

from paper_repro.field import MaternField
from paper_repro.oracle import density
from paper_repro.paper import covariance
from paper_repro.verify.evidence import balls
from paper_repro.verify.evidence.library import error, library_check
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim
from paper_repro.verify.settings import Settings

BITS = 512
PHI = 0.75
X, Y = (0.125, 0.875, 0.5), (0.75, 0.25, 0.5625)


def ball_functions() -> Any:
    """The special functions on balls, under SymPy's names."""
    return SimpleNamespace(
        pi=arb.pi(),
        exp=arb.exp,
        log=arb.log,
        sqrt=arb.sqrt,
        gamma=arb.gamma,
        besselk=lambda order, x: x.bessel_k(order),
    )


def _thetas(settings: Settings, d: int) -> tuple[float, ...]:
    return tuple(settings.theta * factor for factor in (1.0, 2.0, 3.0)[:d])


def _grids(settings: Settings) -> list[tuple[tuple[float, ...], int]]:
    """(θ, n) for d = 1, 2, 3, small enough for a dense covariance."""
    return [(_thetas(settings, d), n) for d, n in ((1, settings.n), (2, 4), (3, 3))]


def _grid_parameters(settings: Settings) -> dict[str, Any]:
    grids = _grids(settings)
    return {"phi": PHI, "theta": [list(t) for t, _ in grids], "n": [n for _, n in grids]}


@cache
def _true_covariance(theta: tuple[float, ...], n: int) -> arb_mat:
    with ctx.workprec(BITS):
        return density.grid_covariance(PHI, theta, n)


def _kronecker_product(theta: tuple[float, ...], n: int) -> arb_mat:
    sites, fn = range(1, n + 1), ball_functions()
    factors = [
        np.array(
            [[covariance.correlation_entry(fn, arb(t), n, i, j) for j in sites] for i in sites]
        )
        for t in theta
    ]
    return arb_mat(reduce(np.kron, factors).tolist())


def _against_spectrum(settings: Settings, power: int, formula: Any) -> tuple[bool, float]:
    """Whether formula(θ, x, y) is the spectral integral for d = 1, 2, 3, and its last value."""
    for d in (1, 2, 3):
        theta, x, y = ([arb(v) for v in vector[:d]] for vector in (_thetas(settings, d), X, Y))
        axes = zip(theta, x, y, strict=True)
        true = math.prod(density.axis_covariance(power, PHI, t, s - r) for t, s, r in axes)
        if not balls.agree(formula(theta, x, y), true):
            return False, float(true)
    return True, float(true)


@claim(
    "eq-2",
    title="The product Matérn covariance",
    equations=(2,),
    statement=r"""The field has covariance
$$\prod_{t=1}^d \frac{\pi^{1/2}\phi}{2^{\alpha-1}\Gamma(\alpha+1/2)\theta_t^{2\alpha}}
(\theta_t\lvert x_t-y_t\rvert)^\alpha K_\alpha(\theta_t\lvert x_t-y_t\rvert).$$
This is a definition. We check its normalisation: each factor should be the Fourier transform of
$\phi\,(\theta_t^2+\omega^2)^{-\alpha-1/2}$.""",
    argument=r"Only half-integer $\alpha$ is tried, where the integral is one residue.",
)
def eq_2(settings: Settings) -> Check:
    def at(power: int) -> tuple[bool, float]:
        alpha, fn = arb(2 * power - 1) / 2, ball_functions()
        return _against_spectrum(
            settings, power, lambda *sites: covariance.matern(fn, alpha, arb(PHI), *sites)
        )

    with ctx.workprec(BITS):
        outcomes = [at(power) for power in (1, 2, 3)]
    return Check(
        all(passed for passed, _ in outcomes),
        Evidence.CERTIFIED,
        "The Bessel form and the residue of the spectral integral, in ball arithmetic, at one pair "
        "of sites for each of $d = 1, 2, 3$.",
        {"phi": PHI, "theta": list(_thetas(settings, 3)), "alpha": [0.5, 1.5, 2.5]},
        {"covariance at alpha = 5/2": Measurement(outcomes[-1][1])},
    )


@claim(
    "eq-3",
    title="The covariance at smoothness 3/2",
    equations=(3,),
    uses=("eq-2", "step-bessel"),
    statement=r"""At $\alpha = 3/2$, (2) becomes
$$\frac{\pi^d\phi^d}{2^d\theta_1^3\cdots\theta_d^3}\prod_{t=1}^d
(1+\theta_t\lvert x_t-y_t\rvert)\,e^{-\theta_t\lvert x_t-y_t\rvert}.$$""",
    reading="Where $x_t = y_t$, we read (2) as its limit.",
    argument="Both sides are products of one factor per axis, so the identity on one axis gives "
    "every $d$.",
)
def eq_3(settings: Settings) -> Check:
    phi, theta, gap = sympy.symbols("phi theta gap", positive=True)
    general = covariance.matern(sympy, sympy.Rational(3, 2), phi, [theta], [gap], [0])
    special = covariance.once_differentiable(sympy, phi, [theta], [gap], [0])
    proved = sympy.expand(sympy.besselsimp(general) - special) == 0
    with ctx.workprec(BITS):
        fn = ball_functions()
        passed, value = _against_spectrum(
            settings, 2, lambda *sites: covariance.once_differentiable(fn, arb(PHI), *sites)
        )
    return Check(
        proved and passed,
        Evidence.PROVED,
        r"SymPy expands $K_{3/2}$ and cancels (2) against (3) on one axis. In ball arithmetic, (3) "
        "also matches the spectral integral for $d = 1, 2, 3$.",
        {"phi": PHI, "theta": list(_thetas(settings, 3))},
        {"covariance": Measurement(value)},
    )


@claim(
    "step-kronecker",
    title="The covariance matrix is a Kronecker product",
    uses=("eq-3",),
    statement=r"""With the $n^d$ sites in lexicographic order,
$$\Sigma = \frac{\pi^d\phi^d}{2^d\theta_1^3\cdots\theta_d^3}\bigotimes_{t=1}^d R_{\theta_t,n},\qquad
(R_{\theta,n})_{i,j} =
\Bigl(1+\frac{\theta\lvert i-j\rvert}{n}\Bigr)e^{-\theta\lvert i-j\rvert/n}.$$""",
    argument="This restates (3) entry by entry, so we check the ordering on small grids and "
    "attempt no symbolic proof.",
)
def kronecker(settings: Settings) -> Check:
    def holds(theta: tuple[float, ...], n: int) -> bool:
        scale = covariance.variance(ball_functions(), arb(PHI), [arb(t) for t in theta])
        printed, true = scale * _kronecker_product(theta, n), _true_covariance(theta, n)
        return all(map(balls.agree, printed.entries(), true.entries()))

    with ctx.workprec(BITS):
        passed = all(holds(*grid) for grid in _grids(settings))
    variance = float(_true_covariance(*_grids(settings)[-1])[0, 0])
    return Check(
        passed,
        Evidence.CERTIFIED,
        "Every entry, in ball arithmetic, against the covariance from the spectral integral.",
        _grid_parameters(settings),
        {"variance at d = 3": Measurement(variance)},
    )


def _observations(theta: tuple[float, ...], n: int) -> list[float]:
    """Fixed data, rounded to 2⁻²⁰ so that every machine has the same."""
    return [round(2**20 * math.sin(k + k * k / 7)) / 2**20 for k in range(n ** len(theta))]


@cache
def _true_log_density(theta: tuple[float, ...], n: int) -> arb:
    with ctx.workprec(BITS):
        return density.log_density(_true_covariance(theta, n), _observations(theta, n))


@claim(
    "eq-5",
    title="The log-likelihood",
    equations=(5,),
    uses=("step-kronecker",),
    statement=r"""$$\begin{aligned}
2\log L_n ={}& -n^d\log(2\pi) - n^d\log\frac{\pi^d\phi^d}{2^d\theta_1^3\cdots\theta_d^3}
- \log\Bigl\lvert\bigotimes_t R_{\theta_t,n}\Bigr\rvert\\
&- \frac{2^d\theta_1^3\cdots\theta_d^3}{\pi^d\phi^d}\,
\tilde X_n'\Bigl(\bigotimes_t R_{\theta_t,n}\Bigr)^{-1}\tilde X_n.\end{aligned}$$""",
    argument="This is the Gaussian density with the scale taken out of the determinant and the "
    "inverse. We check it on small grids and attempt no symbolic proof.",
)
def eq_5(settings: Settings) -> Check:
    def holds(theta: tuple[float, ...], n: int) -> bool:
        product = _kronecker_product(theta, n)
        form = density.quadratic_form(product, _observations(theta, n))
        printed = covariance.twice_log_likelihood(
            ball_functions(), arb(PHI), [arb(t) for t in theta], n, product.det(), form
        )
        return balls.agree(printed, 2 * _true_log_density(theta, n))

    with ctx.workprec(BITS):
        passed = all(holds(*grid) for grid in _grids(settings))
    return Check(
        passed,
        Evidence.CERTIFIED,
        "On fixed data, in ball arithmetic, against the dense Gaussian density whose covariance "
        "comes from the spectral integral.",
        _grid_parameters(settings),
        {"log-likelihood at d = 3": Measurement(float(_true_log_density(*_grids(settings)[-1])))},
    )


@claim(
    "extension-library-likelihood",
    title="The library's log-likelihood",
    uses=("eq-5",),
    statement="`MaternField.log_likelihood` evaluates (5) in float64 without forming a matrix.",
)
def library_likelihood(settings: Settings) -> Check:
    def one(theta: tuple[float, ...], n: int) -> float:
        x = np.reshape(_observations(theta, n), (n,) * len(theta))
        return error(MaternField(PHI, theta).log_likelihood(x), _true_log_density(theta, n), x.size)

    return library_check(
        (one(*grid) for grid in _grids(settings)),
        "Against the dense Gaussian density in ball arithmetic, on the data used for (5); the "
        "error is taken relative to the size of the value plus the number of sites.",
        _grid_parameters(settings),
        {"log-likelihood at d = 2": float(_true_log_density(*_grids(settings)[1]))},
    )
