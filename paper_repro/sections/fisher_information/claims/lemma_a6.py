"""Lemma A.6, which (25) repeats, and the identities (39) to (41) of its proof."""

from collections.abc import Callable

import sympy
from flint import arb, ctx

from paper_repro.oracle import traces
from paper_repro.oracle.derivatives import correlation_derivatives
from paper_repro.oracle.matrices import ball_parameters, correlation
from paper_repro.paper import trace_expansions as printed
from paper_repro.paper.notation import Number
from paper_repro.sections.fisher_information.claims.comparison import measured
from paper_repro.sections.fisher_information.claims.derivation import (
    THETA,
    H,
    inverse_derivative_trace,
)
from paper_repro.sections.fisher_information.claims.shown import showing_trace
from paper_repro.sections.fisher_information.claims.trace_remainder import REMAINDER_ID, with_bound
from paper_repro.verify.evidence import rate, vocabulary
from paper_repro.verify.evidence.balls import TIGHT_BITS, agree
from paper_repro.verify.evidence.branch_free import on_symbols
from paper_repro.verify.evidence.laurent import same
from paper_repro.verify.evidence.read_back import Shown
from paper_repro.verify.methods import shared_method
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim, claim_with_parts
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

_BY_ELIMINATION = shared_method(
    "Inversion as a power series",
    r"The left side comes from inverting the dense matrix as a power series in the step of "
    rf"$\theta$, with no rule of matrix calculus. The sides must agree to {TIGHT_BITS} bits.",
)

claim_with_parts(
    "lemma-A.6",
    section="fisher_information",
    title="Traces of the derivatives of the inverse",
    statement=r"""For $\theta > 0$ and $n \to \infty$, the two expansions below hold. Equation (25)
restates them for the last axis.""",
    uses=("theorem-6", "theorem-7", "eq-39", "eq-40", "eq-41"),
    equations=(25,),
    argument=rf"""Each trace is a derivative in $\theta$ of
$\operatorname{{tr}}(R_{{\theta,n}}^{{-1}}R_{{\tilde\theta,n}})$ at $\tilde\theta = \theta$, and
[the remainder of that trace](claim:{REMAINDER_ID}) may be differentiated.""",
)


def _expansion_check(
    settings: Settings, scope: Scope, formula: Callable[[Number, Number], Number], times: int
) -> Check:
    def remainder(theta: float, n: int) -> arb:
        true = traces.derivative_traces(theta, n).of_inverse()[times - 1]
        return true / n - formula(arb(theta), n)

    order = scope.power()
    decay = rate.power_decay(remainder, rate.interval(settings.theta), rate.ladder(settings), order)
    derived = inverse_derivative_trace(times) - on_symbols(formula, THETA, 1 / H)
    return with_bound(measured(decay, order, "theta"), derived, order)


def _showing(formula: Callable[[Number, Number], Number], times: int) -> Shown:
    return showing_trace(
        lambda n: traces.derivative_traces(vocabulary.THETA, n).of_inverse()[times - 1] / n,
        formula,
    )


@claim(
    "lemma-A.6/first-derivative",
    title="First derivative",
    statement=r"""$$\frac1n\operatorname{tr}\Big[\Big(\frac{\partial}{\partial\theta}
R_{\theta,n}^{-1}\Big)R_{\theta,n}\Big] = -\frac3\theta + \frac{2(\theta + 2)}{\theta n}
+ O(<order>).$$""",
    order="n^{-2}",
    uses=("theorem-6", "theorem-7", "eq-39", "eq-41"),
    shown=_showing(lambda theta, n: printed.lemma_a6_first(theta, n), 1),
)
def first_derivative(settings: Settings, scope: Scope) -> Check:
    return _expansion_check(settings, scope, printed.lemma_a6_first, 1)


@claim(
    "lemma-A.6/second-derivative",
    title="Second derivative",
    statement=r"""$$\frac1n\operatorname{tr}\Big[\Big(\frac{\partial^2}{\partial\theta^2}
R_{\theta,n}^{-1}\Big)R_{\theta,n}\Big] = \frac{12}{\theta^2} - \frac{2(4\theta + 9)}{\theta^2n}
+ O(<order>).$$""",
    order="n^{-2}",
    uses=("theorem-6", "theorem-7", "eq-40", "eq-41"),
    shown=_showing(lambda theta, n: printed.lemma_a6_second(theta, n), 2),
)
def second_derivative(settings: Settings, scope: Scope) -> Check:
    return _expansion_check(settings, scope, printed.lemma_a6_second, 2)


def _identity_check(settings: Settings, times: int, forms: Callable[[int], list[arb]]) -> Check:
    sizes = sorted({2, 3, 7, settings.n})
    with ctx.workprec(rate.BITS):
        true = {
            n: times * correlation_derivatives(settings.theta, n).trace[times] / n for n in sizes
        }
        passed = all(agree(form, true[n]) for n in sizes for form in forms(n))
    return Check(
        passed,
        Evidence.CERTIFIED,
        _BY_ELIMINATION,
        {"theta": settings.theta, "n": sizes},
        {"value at the largest n": Measurement(float(true[sizes[-1]]))},
    )


@claim(
    "eq-39",
    title="The first derivative of the inverse, traced",
    statement=r"""With $R = R_{\theta,n}$ and a prime for $\partial/\partial\theta$,

$$\frac1n\operatorname{tr}[(R^{-1})'R] = -\frac1n\operatorname{tr}(R^{-1}R')
= \frac1n\sum_{i,j}\frac{(i-j)^2we^{-\lvert i-j\rvert w}}{n}(R^{-1})_{j,i}.$$""",
    uses=("eq-41",),
    equations=(39,),
    unchecked="The member between the last two, which writes the trace out as a double sum.",
)
def first_identity(settings: Settings) -> Check:
    def forms(n: int) -> list[arb]:
        w, u = ball_parameters(settings.theta, n)
        inverse = traces.inverse(settings.theta, n, traces.BITS)
        terms = (
            printed.eq_39_term(w, u, n, abs(i - j), inverse[j, i])
            for i in range(n)
            for j in range(n)
        )
        slope = traces.derivative_traces(settings.theta, n).first
        return [printed.eq_39_trace_form(slope, n), sum(terms, arb(0))]

    return _identity_check(settings, 1, forms)


@claim(
    "eq-40",
    title="The second derivative of the inverse, traced",
    statement=r"""With $R = R_{\theta,n}$ and a prime for $\partial/\partial\theta$,

$$\frac1n\operatorname{tr}[(R^{-1})''R]
= \frac2n\operatorname{tr}(R^{-1}R'R^{-1}R') - \frac1n\operatorname{tr}(R^{-1}R'').$$""",
    equations=(40,),
    unchecked="The middle member, which writes the trace out as the sum of the diagonal.",
)
def second_identity(settings: Settings) -> Check:
    def forms(n: int) -> list[arb]:
        dense = traces.derivative_traces(settings.theta, n)
        return [printed.eq_40(dense.first_squared, dense.second, n)]

    return _identity_check(settings, 2, forms)


@claim(
    "eq-41",
    title="The derivatives of the correlation matrix",
    statement=r"""With $k = \lvert i-j\rvert$,

$$\Big(\frac{\partial}{\partial\theta}R_{\theta,n}\Big)_{i,j} = -\frac{k^2we^{-kw}}{n}, \qquad
\Big(\frac{\partial^2}{\partial\theta^2}R_{\theta,n}\Big)_{i,j}
= -\frac{k^2(1 - wk)e^{-kw}}{n^2}.$$""",
    uses=("eq-3",),
    equations=(41,),
    argument=r"$\theta$, $n$ and $k \ge 0$ are symbols, so the identity covers every entry.",
)
def entry_derivatives(settings: Settings) -> Check:
    lag = sympy.Symbol("k", nonnegative=True)
    w = THETA * H
    entry = correlation(w, sympy.exp(-w), lag)
    forms = on_symbols(printed.eq_41, w, sympy.exp(-w), 1 / H, lag)
    proved = all(same(entry.diff(THETA, times), forms[times - 1]) for times in (1, 2))
    n = settings.n
    with ctx.workprec(rate.BITS):
        jets = traces.correlation_jets(settings.theta, n)
        agrees = all(
            printed.eq_41(*ball_parameters(settings.theta, n), n, k)[times - 1].overlaps(
                times * jet[times]
            )
            for k, jet in enumerate(jets)
            for times in (1, 2)
        )
    return Check(
        proved and agrees,
        Evidence.PROVED,
        "SymPy differentiates the definition. Ball arithmetic on power series must agree.",
        {"theta": settings.theta, "n": n},
    )
