"""Our identities and bounds for every n, on which the proofs of Theorems 9 and 10 rest."""

import itertools
import math
from collections.abc import Iterator, Sequence

from flint import arb, ctx

from paper_repro.oracle import dense_grid, quadratic_forms
from paper_repro.oracle.axis_covariance import covariance_ratio
from paper_repro.oracle.expected_likelihood import Point, site_variance
from paper_repro.paper.divergence_repairs import h
from paper_repro.sections.estimators.claims.points import (
    BITS,
    EXACT_MOMENTS,
    agree,
    long_ladder,
    mismatches,
    small_grids,
    truth_and_rivals,
)
from paper_repro.sections.estimators.claims.theorem_9 import statistic_moments
from paper_repro.verify.evidence import rate
from paper_repro.verify.evidence.confirmation import confirmed
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, written_proof
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

# Each grid holds the sites of the one before.
NESTED_SIZES = (1, 2, 4, 12)


def log_det_limit(theta: arb, tilde: arb) -> arb:
    return 4 * (tilde / theta).log() + 2 * (tilde - theta)


def twice_log_ratio(n: int, s: arb, form: arb, true_form: arb, log_dets: Sequence[arb]) -> arb:
    cells = n ** len(log_dets)
    return s * form - true_form - cells * s.log() - cells * sum(log_dets, arb(0)) / n


def bias_bound(n: int, theta: Point, assumed: Point) -> arb:
    pairs = zip(theta, assumed, strict=True)
    return math.prod((1 + abs(h(arb(a), arb(b))) / n for a, b in pairs), start=arb(1)) - 1


def variance_bound(n: int, phi: arb, theta: Point, assumed: Point) -> arb:
    d, pairs = len(theta), zip(theta, assumed, strict=True)
    return 2 * phi ** (2 * d) / n**d * math.prod(((arb(b) / a) ** 8).max(1) for a, b in pairs)


def _rises_towards_h(theta: float, other: float, sizes: list[int]) -> bool:
    excesses = (covariance_ratio(theta, other, n).trace() - n for n in sizes)
    shares = [arb(0), *(excess / h(arb(theta), arb(other)) for excess in excesses), arb(1)]
    return all(coarse < fine for coarse, fine in itertools.pairwise(shares))


@claim(
    "extension-trace-excess",
    title="The trace and the determinant of A",
    range=r"n \ge 1",
    order="n^{-1}",
    statement=r"""Let $A=K_\theta^{1/2}K_{\tilde\theta}^{-1}K_\theta^{1/2}$, where
$K_\theta=\pi R_{\theta,n}/(2\theta^3)$. With $r=\tilde\theta/\theta$, let

$$h(\theta,\tilde\theta)=r^3+r-2-\frac{3\theta}4+\frac{\tilde\theta r}2+\frac{\tilde\theta r^3}4.$$

For every <range>, $\mathrm{tr}\,A-n$ lies between $0$ and $h$. As $n\to\infty$, uniformly for
$\theta$ and $\tilde\theta$ in a compact interval of $(0,\infty)$,

$$\mathrm{tr}\,A=n+h+O(<order>),\qquad\log\det A=4\log r+2(\tilde\theta-\theta)+O(<order>).$$""",
    uses=("extension-spectral-sandwich", "theorem-5", "lemma-A.5"),
    written_proof=written_proof("estimators", "trace_excess"),
)
def trace_excess(settings: Settings, scope: Scope) -> Check:
    def remainder(pair: tuple[float, float], n: int) -> arb:
        theta, tilde = map(arb, pair)
        trace = (tilde / theta) ** 3 * quadratic_forms.trace(*pair, n)
        true, assumed = (quadratic_forms.log_det(value, n) for value in pair)
        log_det = 3 * n * (tilde / theta).log() + true - assumed
        return abs(trace - n - h(theta, tilde)) + abs(log_det - log_det_limit(theta, tilde))

    pairs = [(settings.theta, other) for other in rate.interval(settings.theta)[::2]]
    decay = rate.power_decay(remainder, pairs, long_ladder(settings), scope.power())
    sizes = scope.sizes(NESTED_SIZES)
    with ctx.workprec(BITS):
        rises = all(_rises_towards_h(*pair, sizes) for pair in rate.pairs(settings.theta))
    method = f"{EXACT_MOMENTS} The two absolute remainders are added. "
    return confirmed(
        decay.check(method + rate.power_method(scope.power()), "θ, θ̃"),
        rises,
        rf"On the nested grids $n={str(sizes)[1:-1]}$, the dense $(\mathrm{{tr}}\,A-n)/h$ "
        "must rise, and stay between 0 and 1.",
    )


def _whitened_sides(settings: Settings, grids: list[tuple[int, int]]) -> Iterator[tuple[arb, arb]]:
    for d, n in grids:
        truth, (rival, *_) = truth_and_rivals(settings, d)
        x = tuple(math.sin(site**2) for site in range(n**d))  # any data would do
        ratios = [covariance_ratio(a, b, n) for a, b in zip(truth[1:], rival[1:], strict=True)]
        true_phi = (truth[0], *rival[1:])
        forms = (
            dense_grid.quadratic_form(point[1:], n, x) / site_variance(point)
            for point in (true_phi, truth)
        )
        s, log_dets = (arb(truth[0]) / rival[0]) ** d, [ratio.det().log() for ratio in ratios]
        above, below = (dense_grid.log_likelihood(point, n, x) for point in (truth, rival))
        yield twice_log_ratio(n, s, next(forms), next(forms), log_dets), 2 * (above - below)
        mean, variance = dense_grid.form_moments(truth, true_phi, n)
        yield math.prod((ratio.trace() for ratio in ratios), start=arb(1)), mean
        yield 2 * math.prod(((ratio * ratio).trace() for ratio in ratios), start=arb(1)), variance


@claim(
    "extension-whitened-likelihood",
    title="The likelihood ratio in whitened data",
    range=r"n \ge 1, d \ge 1",
    statement=r"""Let $N=n^d$, $s=\phi^d/\tilde\phi^d$, $K_\theta=\pi R_{\theta,n}/(2\theta^3)$,
$A_t=K_{\theta_t}^{1/2}K_{\tilde\theta_t}^{-1}K_{\theta_t}^{1/2}$ and
$Q(\tilde\theta)=\phi^{-d}\tilde X_n'(\bigotimes_tK_{\tilde\theta_t})^{-1}\tilde X_n$. For every
<range>,

$$2\log\frac{L_n(\phi,\theta)}{L_n(\tilde\phi,\tilde\theta)}
=sQ(\tilde\theta)-Q(\theta)-N\log s-\frac Nn\sum_{t=1}^d\log\det A_t.$$

One standard normal vector $Z$ gives $Q(\tilde\theta)=Z'(\bigotimes_tA_t)Z$ for all $\tilde\theta$.
So $Q(\tilde\theta)$ has mean $\prod_t\mathrm{tr}\,A_t$ and variance
$2\prod_t\mathrm{tr}\,A_t^2$.""",
    uses=("step-kronecker", "extension-spectral-sandwich"),
    written_proof=written_proof("estimators", "whitened_likelihood"),
)
def whitened_likelihood(settings: Settings, scope: Scope) -> Check:
    grids = scope.grids([*small_grids(settings)[1:], (1, 3), (2, 1)])
    with ctx.workprec(BITS):
        sides = list(_whitened_sides(settings, grids))
        passed = all(itertools.starmap(agree, sides))
    return Check(
        passed,
        Evidence.CERTIFIED,
        "The ratio and the two moments are compared to 20 digits with those of the whole "
        r"$n^d\times n^d$ covariance, in ball arithmetic. $Z$ itself is not formed.",
        {"(d, n)": grids},
        {"mean of Q at d = 2": Measurement(float(sides[1][1]))},
    )


@claim(
    "extension-scale-bounds",
    title="The bias and variance of the scale estimator, for every n",
    range=r"n \ge 1, d \ge 1",
    statement=r"""Let $r_t=\tilde\theta_t/\theta_t$, and let $h$ be the limit of
$\mathrm{tr}\,A-n$. For every <range>, the statistic of Theorem 9 has

$$\Bigl\lvert\frac{E\,T_{\tilde\theta}}{\phi^d}-1\Bigr\rvert
\le\prod_{t=1}^d\Bigl(1+\frac{\lvert h(\theta_t,\tilde\theta_t)\rvert}n\Bigr)-1,\qquad
\mathrm{Var}\,T_{\tilde\theta}\le\frac{2\phi^{2d}}{n^d}\prod_{t=1}^d\max(1,r_t^8).$$""",
    uses=("extension-whitened-likelihood", "extension-trace-excess", "extension-spectral-sandwich"),
    written_proof=written_proof("estimators", "scale_bounds"),
)
def scale_bounds(settings: Settings, scope: Scope) -> Check:
    grids = scope.grids(itertools.product((1, 2, 3, 4), (1, 2, 5, long_ladder(settings)[-1])))
    dimensions, sizes = (sorted(set(values)) for values in zip(*grids, strict=True))
    pairs = mismatches(settings, dimensions)
    biases, variances = [], []
    with ctx.workprec(BITS):
        for (truth, rival), n in itertools.product(pairs, sizes):
            phi, theta, assumed = arb(truth[0]), truth[1:], rival[1:]
            mean, variance = statistic_moments(truth, assumed, n)
            biases.append(abs(mean / phi ** len(theta) - 1) / bias_bound(n, theta, assumed))
            variances.append(variance / variance_bound(n, phi, theta, assumed))
    return Check(
        all(share < 1 for share in biases + variances),
        Evidence.CERTIFIED,
        f"{EXACT_MOMENTS} Both must be below their bounds at every size and pair.",
        {"(truth, assumed)": pairs, "n": sizes},
        {
            "largest bias over its bound": Measurement(max(map(float, biases))),
            "largest variance over its bound": Measurement(max(map(float, variances))),
        },
    )
