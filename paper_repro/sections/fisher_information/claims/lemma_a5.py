"""Lemma A.5 and the entries of the diagonal that its proof adds up."""

from flint import arb

from paper_repro.oracle.traces import ratio_diagonals, ratio_trace
from paper_repro.paper import trace_expansions as printed
from paper_repro.sections.fisher_information.claims.comparison import (
    BOTH,
    HAT_AS_TILDE,
    ODD,
    over_pairs,
    with_derivation,
)
from paper_repro.sections.fisher_information.claims.derivation import (
    OTHER_THETA,
    THETA,
    H,
    exact_trace,
)
from paper_repro.sections.fisher_information.claims.diagonal import diagonal_series
from paper_repro.sections.fisher_information.claims.shown import OTHER, showing_trace
from paper_repro.sections.fisher_information.claims.trace_remainder import REMAINDER_ID, with_bound
from paper_repro.verify.evidence import laurent, rate, vocabulary
from paper_repro.verify.evidence.balls import agree
from paper_repro.verify.evidence.branch_free import on_symbols
from paper_repro.verify.evidence.confirmation import confirmed
from paper_repro.verify.model import Check
from paper_repro.verify.registry import claim
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

_SYMBOLS = (laurent.w, laurent.rho, laurent.root3)
_SETTING = (
    r"Write $M = R_{\tilde\theta,n}R_{\theta,n}^{-1}$, $\rho = \tilde\theta/\theta$ and "
    rf"$m_n = \lfloor (n+3)/2\rfloor$. Then {rate.UNIFORMLY_IN_BOTH},"
)
_ROW_TIMES_COLUMN = "The middle member, which writes the entry out as a row times a column."


def _w_and_rho(theta: float, other: float, n: int) -> tuple[arb, arb]:
    return arb(theta) / n, arb(other) / theta


def _entry(theta: float, other: float, n: int, i: int) -> arb:
    return ratio_diagonals(theta, other, n).plain[i - 1]


@claim(
    "lemma-A.5",
    title="The trace under a misspecified θ",
    statement=r"""With $\rho = \tilde\theta/\theta$, as $n \to \infty$ and uniformly for $\theta$
and $\tilde\theta$ in a compact interval of $(0,\infty)$,

$$\frac1n\operatorname{tr}(R_{\theta,n}^{-1}R_{\tilde\theta,n})
= \rho^3 - \frac w4(3\rho^4 - 2\rho^2 - 1) + \frac{1 + \rho^2 - 2\rho^3}{n} + O(<order>).$$""",
    reading=HAT_AS_TILDE,
    uses=("theorem-6", "theorem-7", "eq-34", "eq-36", "eq-37", "eq-38", "step-trace-assembly"),
    order="n^{-2}",
    shown=showing_trace(
        lambda n: ratio_trace(vocabulary.THETA, OTHER, n) / n,
        lambda theta, n: printed.lemma_a5(theta / n, OTHER / theta, n),
    ),
    argument=f"""The proof does not go through the entries of the diagonal: the printed terms cancel
against the series of the trace in closed form, whose [remainder](claim:{REMAINDER_ID}) is
uniform.""",
)
def trace(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, other: float, n: int) -> arb:
        return ratio_trace(theta, other, n) / n - printed.lemma_a5(*_w_and_rho(theta, other, n), n)

    expansion = on_symbols(printed.lemma_a5, THETA * H, OTHER_THETA / THETA, 1 / H)
    order = scope.power()
    return with_bound(
        over_pairs(settings, remainder, order, BOTH), exact_trace() - expansion, order
    )


@claim(
    "eq-34",
    title="The first and last entries of the diagonal",
    statement=_SETTING
    + r"""

$$\begin{aligned}
M_{n,n} = M_{1,1} &= \frac{3(70226 + 40545\sqrt3)}{(664626 + 383722\sqrt3)\,w}(1 - \rho^2) \\
&\quad + \frac{1713 + 989\sqrt3 + (989 + 571\sqrt3)\rho^2 + (2702 + 1560\sqrt3)\rho^3}
{4(26 + 15\sqrt3)^2} + O(<order>).
\end{aligned}$$""",
    uses=("theorem-6",),
    equations=(34,),
    reading=HAT_AS_TILDE,
    unchecked=_ROW_TIMES_COLUMN,
    order="n^{-1}",
)
def end_entry(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, other: float, n: int) -> arb:
        value = printed.eq_34(*_w_and_rho(theta, other, n), arb(3).sqrt())
        first, last = (_entry(theta, other, n, i) for i in (1, n))
        if not agree(first, last):
            raise ArithmeticError("the first and last entries differ")
        return abs(first - value)

    identical = (diagonal_series().first - printed.eq_34(*_SYMBOLS)).is_small(scope.power())
    return with_derivation(over_pairs(settings, remainder, scope.power()), identical)


@claim(
    "eq-36",
    title="The sum over half of the interior",
    statement=_SETTING
    + r"""

$$\begin{aligned}
\sum_{i=m_n}^{n-2} M_{i,i}
&= (n - m_n - 1)\Big\{\rho^3 - \frac w4(3\rho^4 - 2\rho^2 - 1) + O(n^{-2})\Big\} \\
&\quad + \frac{3(36810643322 + 21252634831\sqrt3)}{(1300170624726 + 750653860178\sqrt3)\,w}
(1 - \rho^2) \\
&\quad - \frac{(6322680 + 3650401\sqrt3)(1 - \rho^2)
+ (39176289 + 22618441\sqrt3)(1 - \rho)\rho^2}{128934018 + 74440090\sqrt3} \\
&\quad + O(<order>).
\end{aligned}$$""",
    uses=("eq-35",),
    equations=(36,),
    order="n^{-1}",
)
def interior_sum(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, other: float, n: int) -> arb:
        indices = range(printed.upper_half_start(n), n - 1)
        value = printed.eq_36(*_w_and_rho(theta, other, n), arb(3).sqrt(), n)
        return sum(_entry(theta, other, n, i) for i in indices) - value

    end_terms = diagonal_series().beyond_second - printed.eq_36_end_terms(*_SYMBOLS)
    identical = _interior_is_derived(scope.power() + 1) and end_terms.is_small(scope.power())
    return with_derivation(over_pairs(settings, remainder, scope.power(), BOTH), identical)


def _interior_is_derived(order: int) -> bool:
    difference = diagonal_series().interior - printed.interior_entry(laurent.w, laurent.rho)
    return bool(difference.is_small(order))


@claim(
    "eq-37",
    title="The central entry of the diagonal",
    statement=_SETTING
    + r""" for odd $n$,

$$M_{(n+1)/2,(n+1)/2} = \rho^3 - \frac w4(3\rho^4 - 2\rho^2 - 1) + O(<order>).$$""",
    uses=("eq-35",),
    equations=(37,),
    order="n^{-2}",
)
def central_entry(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, other: float, n: int) -> arb:
        value = printed.interior_entry(*_w_and_rho(theta, other, n))
        return _entry(theta, other, n, (n + 1) // 2) - value

    return with_derivation(
        over_pairs(settings, remainder, scope.power(), ODD), _interior_is_derived(scope.power())
    )


@claim(
    "eq-38",
    title="The entry next to the end of the diagonal",
    statement=_SETTING
    + r"""

$$\begin{aligned}
M_{n-1,n-1} &= \frac{3(3351044259 + 1934726305\sqrt3)}{(25012534866 + 14440993738\sqrt3)\,w}
(\rho^2 - 1) + \frac{8016837 + 4628523\sqrt3}{34547766 + 19946162\sqrt3} \\
&\quad + \frac{3(6584767 + 3801717\sqrt3)\rho^2 + 4(1694157 + 978122\sqrt3)\rho^3}
{34547766 + 19946162\sqrt3} + O(<order>).
\end{aligned}$$""",
    uses=("theorem-6", "theorem-7"),
    equations=(38,),
    unchecked=_ROW_TIMES_COLUMN,
    order="n^{-1}",
)
def penultimate_entry(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, other: float, n: int) -> arb:
        value = printed.eq_38(*_w_and_rho(theta, other, n), arb(3).sqrt())
        return _entry(theta, other, n, n - 1) - value

    identical = (diagonal_series().second - printed.eq_38(*_SYMBOLS)).is_small(scope.power())
    return with_derivation(over_pairs(settings, remainder, scope.power()), identical)


@claim(
    "step-trace-assembly",
    title="Adding up the diagonal",
    statement=_SETTING
    + r""" with $\mathcal I$ the indicator of $m_n = (n+3)/2$,

$$\begin{aligned}
\frac1n\sum_{i=1}^n M_{i,i}
&= \frac2n\sum_{i=m_n}^n M_{i,i} + \frac{\rho^3\mathcal I}{n} + O(<order>) \\
&= \frac{2(n - m_n - 1)}{n}\Big\{\rho^3 - \frac w4(3\rho^4 - 2\rho^2 - 1)\Big\}
+ \frac{1 + \rho^2 + 2\rho^3}{n} + \frac{\rho^3\mathcal I}{n} + O(<order>).
\end{aligned}$$""",
    uses=("eq-34", "eq-36", "eq-37", "eq-38"),
    order="n^{-2}",
)
def assembly(settings: Settings, scope: Scope) -> Check:
    def folded(theta: float, other: float, n: int) -> arb:
        upper = sum(_entry(theta, other, n, i) for i in range(printed.upper_half_start(n), n + 1))
        value = printed.folded_trace(upper, printed.centre_limit(arb(other) / theta), n)
        return ratio_trace(theta, other, n) / n - value

    def assembled(theta: float, other: float, n: int) -> arb:
        value = printed.assembled_trace(*_w_and_rho(theta, other, n), n)
        return ratio_trace(theta, other, n) / n - value

    return confirmed(
        over_pairs(settings, assembled, scope.power(), BOTH),
        over_pairs(settings, folded, scope.power(), BOTH).passed,
        "Both lines are tested; the numbers are those of the second.",
    )
