"""The two estimators as defined, held against the dense likelihood and the library."""

import itertools
import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from flint import arb, ctx

import paper_repro as pr
from paper_repro.oracle import dense_grid
from paper_repro.oracle.expected_likelihood import Point, Truth
from paper_repro.paper import scale, sieve
from paper_repro.sections.estimators.claims.points import (
    BITS,
    agree,
    candidate,
    expected,
    small_grids,
    truth_and_rivals,
)
from paper_repro.simulation.design import NU, PHI, THETA
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim
from paper_repro.verify.settings import Settings


@cache
def _data(truth: Point, n: int, seed: int = 0) -> np.ndarray:
    """Any data would do for an identity, so these do not follow the reader's seed."""
    return pr.MaternField(truth[0], truth[1:]).sample((n,) * (len(truth) - 1), seed=seed)


def _dense_slope(phi: arb, theta: Point, n: int, x: tuple[float, ...]) -> arb:
    """The derivative of 2 log L in φ, by a central difference good to 1e-36."""
    step = arb(2) ** -64
    above, below = (dense_grid.log_likelihood((phi + h, *theta), n, x) for h in (step, -step))
    return (above - below) / step


def _scale_estimates(settings: Settings) -> Iterator[tuple[bool, float]]:
    for d, n in small_grids(settings):
        truth, (rival, *_) = truth_and_rivals(settings, d)
        data = _data(truth, n)
        x, assumed = tuple(data.ravel().tolist()), list(map(arb, rival[1:]))
        form = dense_grid.quadratic_form(rival[1:], n, x)
        estimate = scale.estimate(arb.pi(), n, assumed, form)
        slope = scale.likelihood_slope(arb.pi(), n, arb(rival[0]), assumed, form)
        left, right = (_dense_slope(estimate * (1 + h), rival[1:], n, x) for h in (-1e-12, 1e-12))
        yield (
            agree(slope, _dense_slope(arb(rival[0]), rival[1:], n, x))
            and left > 0 > right
            and agree(estimate, pr.estimate_scale(data, rival[1:]), 1e-9),
            float(estimate),
        )


@claim(
    "step-scale-estimator",
    title="The scale estimator maximises the likelihood in φ",
    statement=r"""Fix $\tilde\theta$, and write
$Q_{\tilde\theta}=\tilde X_n'\bigl(\bigotimes_t R_{\tilde\theta_t,n}\bigr)^{-1}\tilde X_n$ and
$T_{\tilde\theta}=2^d\tilde\theta_1^3\cdots\tilde\theta_d^3\,Q_{\tilde\theta}/(\pi^dn^d)$. Then

$$\frac{d}{d\phi}\,2\log L_n(\phi,\tilde\theta)=-\frac{dn^d}{\phi}
+\frac{d\,2^d\tilde\theta_1^3\cdots\tilde\theta_d^3}{\pi^d\phi^{d+1}}\,Q_{\tilde\theta},$$

so the likelihood is largest at $\hat\phi_{\tilde\theta}=T_{\tilde\theta}^{1/d}$.""",
    uses=("eq-23",),
)
def scale_estimator(settings: Settings) -> Check:
    with ctx.workprec(BITS):
        agreements, estimates = zip(*_scale_estimates(settings), strict=True)
    return Check(
        all(agreements),
        Evidence.CERTIFIED,
        "On small grids the printed derivative is compared with a difference quotient of the dense "
        r"normal density in ball arithmetic. That quotient must change sign within $10^{-12}$ of "
        r"$\hat\phi$, and the library's `estimate_scale` must return $\hat\phi$ to $10^{-9}$.",
        {"(d, n)": small_grids(settings)},
        {"estimate at d = 3": Measurement(estimates[2], 1e-7)},
    )


def _sieve_problems() -> Iterator[tuple[np.ndarray, list[tuple[float, float]], float]]:
    """Boxes around the truth, and far to either side of it, where the bounds decide."""
    for (d, n), seed in itertools.product([(3, 3), (4, 2)], range(2)):
        truth = (PHI, *THETA[:d])
        for low, high in [(-0.8, 0.9), (2.1, 3.7)]:
            yield _data(truth, n, seed), [(v + low, v + high) for v in truth], NU[d]
        yield 30 * _data(truth, n, seed), [(v - 0.8, v + 0.9) for v in truth], NU[d]


def _library_accepts(d: int, nu: float) -> bool:
    try:
        pr.sieve_mle(_data((PHI, *[2.0] * d), 2), [(1.0, 2.0)] * (d + 1), nu)
    except ValueError:
        return False
    return True


def _is_the_maximum(data: np.ndarray, bounds: list[tuple[float, float]], nu: float) -> bool:
    n, x = len(data), tuple(data.ravel().tolist())
    found = pr.sieve_mle(data, bounds, nu)
    axes = [sieve.sieve_axis(n, nu, *pair) for pair in bounds]
    for axis, (low, high) in zip(axes, bounds, strict=True):
        if not axis[0] - n**-nu < low <= axis[0] <= axis[-1] <= high < axis[-1] + n**-nu:
            return False
    best = max(itertools.product(*axes), key=lambda p: float(dense_grid.log_likelihood(p, n, x)))
    return all(map(math.isclose, best, (found.phi, *found.theta)))


@claim(
    "step-sieve-estimator",
    title="The sieve and its maximum likelihood estimator",
    statement=r"""For $d\ge3$, $0<\nu<(d-2)/(d+1)$ and known bounds around the truth, the sieve is

$$\Omega_n=\Bigl\{\Bigl(\frac{i_0}{n^\nu},\dots,\frac{i_d}{n^\nu}\Bigr):
\beta_{0,t}\le\frac{i_t}{n^\nu}\le\beta_{1,t},\ i_t\text{ an integer},\ 0\le t\le d\Bigr\},$$

and the estimator $(\hat\phi,\hat\theta)$ is its most likely point. $\Omega_{n,\varepsilon}$ holds
the points that miss the truth by $\varepsilon$ or more in some coordinate.""",
    reading=r"We read the upper bound of $\phi$, printed as $\beta_{0,1}$, as $\beta_{1,0}$.",
    uses=("eq-5",),
    argument="This is a definition. The check shows that the estimator simulated below is this "
    "one.",
)
def sieve_estimator(settings: Settings) -> Check:
    limits = {d: sieve.nu_limit(d) for d in (3, 4, 5)}
    same_range = all(
        _library_accepts(d, 0.999 * limit) and not _library_accepts(d, limit)
        for d, limit in limits.items()
    )
    return Check(
        same_range and all(itertools.starmap(_is_the_maximum, _sieve_problems())),
        Evidence.CERTIFIED,
        "The dense normal density is evaluated in ball arithmetic at every point of the printed "
        "sieve, with boxes that hold the maximum inside and on their edges. The library's "
        r"`sieve_mle` must return the best point, and accept the printed range of $\nu$ and no "
        r"more.",
        {"(d, n)": [[3, 3], [4, 2]], "nu": list(NU.values())},
    )


def _log_ratios(settings: Settings) -> Iterator[tuple[arb, arb]]:
    for d, n in small_grids(settings):
        truth, rivals = truth_and_rivals(settings, d)
        x = tuple(_data(truth, n).ravel().tolist())
        bar, tilde = (candidate(p, n, dense_grid.quadratic_form(p[1:], n, x)) for p in rivals[:2])
        above, below = (dense_grid.log_likelihood(p, n, x) for p in rivals[:2])
        yield sieve.scaled_log_ratio(arb.pi(), n, bar, tilde), 2 * (above - below) / n**d


@claim(
    "step-log-likelihood-ratio",
    title="The log-likelihood ratio of two sieve points",
    statement=r"""$$\begin{aligned}
\frac2{n^d}\log\frac{L_n(\bar\phi,\bar\theta)}{L_n(\tilde\phi,\tilde\theta)}
={}&\log\frac{\tilde\phi^d}{\bar\phi^d}
+\log\frac{\bar\theta_1^3\cdots\bar\theta_d^3}{\tilde\theta_1^3\cdots\tilde\theta_d^3}\\
&+\frac1n\sum_{t=1}^d\log\frac{\lvert R_{\tilde\theta_t,n}\rvert}{\lvert R_{\bar\theta_t,n}\rvert}
+\frac{T_{\tilde\theta}}{\tilde\phi^d}-\frac{T_{\bar\theta}}{\bar\phi^d}.
\end{aligned}$$""",
    uses=("eq-23",),
)
def log_likelihood_ratio(settings: Settings) -> Check:
    with ctx.workprec(BITS):
        sides = list(_log_ratios(settings))
        passed = all(itertools.starmap(agree, sides))
    return Check(
        passed,
        Evidence.CERTIFIED,
        "Compared to 20 digits with the dense normal density, in ball arithmetic.",
        {"(d, n)": small_grids(settings)},
        {"value at d = 3": Measurement(float(sides[2][1]), 1e-7)},
    )


def _centred_events(settings: Settings) -> Iterator[tuple[arb, arb]]:
    """By how much the printed event fails, and by how much the first does, in the same unit."""
    for d, n in small_grids(settings):
        truth, rivals = truth_and_rivals(settings, d)
        x, law = tuple(_data(truth, n).ravel().tolist()), Truth(truth, n)
        seen = [candidate(p, n, dense_grid.quadratic_form(p[1:], n, x)) for p in rivals[:2]]
        bar, tilde = (expected(law, p) for p in rivals[:2])
        centred = sieve.centred_difference(arb.pi(), n, seen[0], seen[1], bar, tilde)
        above, below = (dense_grid.log_likelihood(p, n, x) for p in rivals[:2])
        epsilon = arb(1) / 8
        excess = centred - sieve.brace(arb.pi(), n, bar, tilde, epsilon)
        yield excess, 2 * (above - below + epsilon.log()) / n**d


@claim(
    "step-union-bound",
    title="The union bound over the sieve",
    statement=r"""With $V=T_{\tilde\theta}/\tilde\phi^d-T_{\bar\theta}/\bar\phi^d$,
$\Lambda=\log[L_n(\tilde\phi,\tilde\theta)/L_n(\bar\phi,\bar\theta)]$ and $B$ as in (28),

$$\begin{aligned}P\Bigl\{\sup_{\Omega_{n,\varepsilon}}\Lambda\ge\log\varepsilon\Bigr\}
&=P\Bigl\{\bigcup_{\Omega_{n,\varepsilon}}\{\Lambda\ge\log\varepsilon\}\Bigr\}
\le\sum_{\Omega_{n,\varepsilon}}P\{-\Lambda\le-\log\varepsilon\}\\
&=\sum_{\Omega_{n,\varepsilon}}P\{V-E\,V\le B\}.\end{aligned}$$""",
    uses=("step-log-likelihood-ratio",),
    written_proof=r"""The sieve is finite, so the supremum reaches $\log\varepsilon$ exactly if one
point does. The probability of a union is at most the sum of the probabilities. By the
[formula for the ratio](claim:step-log-likelihood-ratio),
$V-E\,V-B=2n^{-d}(\log\varepsilon-\Lambda)$, so the last two sums are over the same events.
$\square$""",
)
def union_bound(settings: Settings) -> Check:
    with ctx.workprec(BITS):
        sides = list(_centred_events(settings))
        passed = all(itertools.starmap(agree, sides))
    return Check(
        passed,
        Evidence.CERTIFIED,
        r"Only the last equality has something to compute. On fixed data, $V-E\,V-B$ must equal "
        r"$2n^{-d}(\log\varepsilon-\Lambda)$ from the dense normal density, to 20 digits.",
        {"(d, n)": small_grids(settings)},
        {"value at d = 3": Measurement(float(sides[2][1]), 1e-7)},
    )
