"""Lemma A.7 and the displays of its proof."""

from flint import arb, ctx

from paper_repro.oracle import traces
from paper_repro.paper import trace_expansions as printed
from paper_repro.sections.fisher_information.claims.comparison import (
    BOTH,
    HAT_AS_TILDE,
    ODD,
    over_pairs,
)
from paper_repro.verify.evidence import rate, vocabulary
from paper_repro.verify.evidence.confirmation import confirmed
from paper_repro.verify.evidence.read_back import REMAINDER, Sample
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, written_proof
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

_SETTING = (
    r"Write $Q = (R_{\theta,n}^{-1}R_{\tilde\theta,n})^2$ and $\rho = \tilde\theta/\theta$. "
    f"Then {rate.UNIFORMLY_IN_BOTH},"
)


def _entries(theta: float, other: float, n: int, first: int, last: int) -> arb:
    """The sum of the entries (i, i) of the square, for first ≤ i ≤ last."""
    return sum(traces.ratio_diagonals(theta, other, n).squared[first - 1 : last], arb(0))


def square_bound(rho: arb) -> arb:
    """Our bound on the trace of the square over n, for every n."""
    return (rho**6).max(rho**-2)


def _shown(scope: Scope) -> list[Sample]:
    other, n = 1.25, vocabulary.N
    scaled = traces.squared_ratio_trace(vocabulary.THETA, other, n) / n
    return [Sample({**vocabulary.basics(), r"\tilde\theta": arb(other)}, [(scaled, REMAINDER)])]


@claim(
    "lemma-A.7",
    title="The trace of the square stays bounded",
    order="1",
    shown=_shown,
    statement=r"""As $n \to \infty$, uniformly for $\theta$ and $\tilde\theta$ in a compact interval
of $(0,\infty)$,

$$\frac1n\operatorname{tr}[(R_{\theta,n}^{-1}R_{\tilde\theta,n})^2] = O(<order>).$$""",
    uses=("step-product-symmetry", "step-square-centre", "step-square-bounds"),
    argument=r"""A bounded quantity may still be climbing to its limit at these sizes. So what is
measured is the stronger statement that it is $(\tilde\theta/\theta)^6 + O(n^{-1})$.""",
    written_proof=written_proof("fisher_information", "lemma_a7"),
)
def squared_trace(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, other: float, n: int) -> arb:
        scaled = traces.squared_ratio_trace(theta, other, n) / n / scope.size(n=n)
        return scaled - (arb(other) / theta) ** 6

    return confirmed(
        over_pairs(settings, remainder, 1, BOTH),
        all(
            traces.squared_ratio_trace(theta, other, n) / n < square_bound(arb(other) / theta)
            for theta, other in rate.pairs(settings.theta)
            for n in (1, 2, 3, *rate.ladder(settings))
        ),
        r"The proof's bound, $\max(\rho^6,\rho^{-2})$ with $\rho=\tilde\theta/\theta$, must hold "
        "at $n=1,2,3$ and at the even sizes.",
    )


@claim(
    "step-product-symmetry",
    title="Symmetries of the product",
    statement=r"""With $M = R_{\tilde\theta,n}R_{\theta,n}^{-1}$ and
$Q = (R_{\theta,n}^{-1}R_{\tilde\theta,n})^2$, for all $i$ and $j$,

$$(R_{\theta,n}^{-1}R_{\tilde\theta,n})_{i,j} = M_{j,i}, \qquad M_{i,j} = M_{n-i+1,n-j+1},
\qquad Q_{i,i} = Q_{n-i+1,n-i+1}.$$""",
)
def symmetries(settings: Settings) -> Check:
    theta, other, n = settings.theta, 2 * settings.theta, settings.n
    with ctx.workprec(traces.BITS):
        inverse, misspecified = traces.inverse(theta, n, traces.BITS), traces.matrix(other, n)
        product = misspecified * inverse
        entries = product.entries()
        squared = traces.ratio_diagonals(theta, other, n).squared
        gaps = (inverse * misspecified - product.transpose()).entries() + [
            value - mirrored
            for values in (entries, squared)
            for value, mirrored in zip(values, reversed(values), strict=True)
        ]
    return Check(
        all(abs(gap) < 1e-25 for gap in gaps),
        Evidence.CERTIFIED,
        "Every entry of the dense products must match its image to $10^{-25}$, in ball arithmetic.",
        {"θ, θ̃": [theta, other], "n": n},
        {"entry (1, 1) of M": Measurement(float(entries[0]))},
    )


@claim(
    "step-square-centre",
    title="The central entry of the square",
    order="n^{-1}",
    statement=_SETTING
    + r""" $Q_{(n+1)/2,(n+1)/2} = \rho^6 + O(<order>)$ for odd $n$. So, with $\mathcal I$ the
indicator of $m_n = (n+3)/2$,

$$\frac1n\operatorname{tr}Q = \frac2n\sum_{i=m_n}^n Q_{i,i}
+ \frac{\rho^6\mathcal I + O(<order>)}{n}.$$""",
    uses=("theorem-6", "theorem-7", "step-product-symmetry"),
    reading=HAT_AS_TILDE,
)
def square_centre(settings: Settings, scope: Scope) -> Check:
    def centre(theta: float, other: float, n: int) -> arb:
        i = (n + 1) // 2
        return _entries(theta, other, n, i, i) - printed.squared_centre_limit(arb(other) / theta)

    def folded(theta: float, other: float, n: int) -> arb:
        upper = _entries(theta, other, n, printed.upper_half_start(n), n)
        value = printed.folded_trace(upper, printed.squared_centre_limit(arb(other) / theta), n)
        return traces.squared_ratio_trace(theta, other, n) / n - value

    return confirmed(
        over_pairs(settings, centre, scope.power(), ODD),
        over_pairs(settings, folded, scope.power() + 1, BOTH).passed,
        "The display is tested in the same way, at its own order.",
    )


@claim(
    "step-square-bounds",
    title="The ends and the interior of the square",
    order="1",
    statement=_SETTING
    + r"""

$$\frac1nQ_{n-1,n-1} = O(<order>), \qquad \frac1nQ_{n,n} = O(<order>), \qquad
\frac2n\sum_{i=m_n}^{n-2} Q_{i,i} = O(<order>).$$""",
    uses=("theorem-6", "theorem-7"),
    reading=HAT_AS_TILDE,
    argument="The three absolute values are added and tested as one.",
)
def square_bounds(settings: Settings, scope: Scope) -> Check:
    def total(theta: float, other: float, n: int) -> arb:
        penultimate, last = (abs(_entries(theta, other, n, j, j)) for j in (n - 1, n))
        interior = 2 * abs(_entries(theta, other, n, printed.upper_half_start(n), n - 2))
        return (penultimate + last + interior) / n

    return over_pairs(settings, total, scope.power())
