"""The Taylor expansions in the proof of Theorem 5: (21), the ratio of weights, and Δ_{1,w}."""

from collections.abc import Callable

from flint import arb

from paper_repro.paper import determinant_expansion as printed
from paper_repro.paper.notation import Notation, Number
from paper_repro.sections.asymptotics.claims.roots import dense_roots
from paper_repro.sections.asymptotics.claims.samples import showing
from paper_repro.sections.asymptotics.claims.whitening import whitening_series
from paper_repro.verify.evidence import laurent, rate
from paper_repro.verify.evidence.confirmation import proof
from paper_repro.verify.evidence.read_back import REMAINDER, Shown
from paper_repro.verify.methods import shared_method
from paper_repro.verify.model import Check
from paper_repro.verify.registry import claim
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

ANALYTIC = shared_method(
    "Analyticity at zero",
    r"""Once their leading powers of $w$ are divided out, the numerators, denominators and
radicands here are entire functions of $w$ that do not vanish at $0$. So the left side is analytic
at $0$, and its exact Taylor coefficients settle the statement. It depends on $\theta$ and $n$
only through $w \le \beta_1/n$, which makes it uniform.""",
)


def series_notation() -> Notation:
    return Notation(laurent.w, (-laurent.w).exp())


def delta_of(larger_root: Number, w: Number, root3: Number) -> Number:
    """Δ_{1,w}, by solving the last line of (22) for it."""
    return -larger_root / printed.eq_22_last_line(w, root3, 0) - 1


def _taylor_check(
    settings: Settings, scope: Scope, series: laurent.Laurent, remainder: rate.Remainder
) -> Check:
    """The same remainder as a series in w, and as a function of θ and n."""
    order = scope.power()
    decay = rate.power_decay(remainder, rate.interval(settings.theta), rate.ladder(settings), order)
    measured = decay.check(
        "The left side is also recovered from the dense determinants of one to four sites, and "
        "the order of its remainder is measured."
    )
    method = r"SymPy expands the left side in $w$, with exact coefficients in $\mathbb{Q}(\sqrt3)$."
    return proof(series.is_small(order), method, measured)


def _showing_ratio(ratio: Callable[[Notation], Number]) -> Shown:
    return showing(lambda p, n, root3, _: (ratio(p), printed.root_ratio(root3) * (1 + REMAINDER)))


@claim(
    "eq-21",
    title="The ratio of the two roots",
    order="w^2",
    statement=r"$$\frac{\alpha_2}{\alpha_1} = \frac{2-\sqrt3}{2+\sqrt3}\,[1 + O(<order>)]$$"
    f"\n{rate.UNIFORMLY}.",
    shown=_showing_ratio(lambda p: p.alpha_2 / p.alpha_1),
    uses=("theorem-1",),
    equations=(21,),
    argument=ANALYTIC,
)
def ratio_of_roots(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, n: int) -> arb:
        roots = dense_roots(theta, n)
        return roots.smaller / roots.larger - printed.root_ratio(arb(3).sqrt())

    p = series_notation()
    series = p.alpha_2 / p.alpha_1 - printed.root_ratio(laurent.root3)
    return _taylor_check(settings, scope, series, remainder)


@claim(
    "step-weight-ratio",
    title="The ratio of the weights in Theorem 1",
    order="w",
    shown=_showing_ratio(lambda p: p.weight(2) / p.weight(1)),
    statement=r"""$$\frac{\tilde a\alpha_2 + u^2\tilde b}{\tilde a\alpha_1 + u^2\tilde b}
= \frac{2-\sqrt3}{2+\sqrt3}\,[1 + O(<order>)]$$"""
    f"\n{rate.UNIFORMLY}.",
    uses=("theorem-1",),
    argument=ANALYTIC,
)
def ratio_of_weights(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, n: int) -> arb:
        return dense_roots(theta, n).weight_ratio - printed.root_ratio(arb(3).sqrt())

    p = series_notation()
    series = p.weight(2) / p.weight(1) - printed.root_ratio(laurent.root3)
    return _taylor_check(settings, scope, series, remainder)


@claim(
    "step-delta-expansion",
    title="The correction to the dominant root",
    order="w^3",
    shown=showing(
        lambda p, n, root3, _: (
            delta_of(p.growth(1), p.w, root3),
            printed.delta_expansion(p.w, root3) + REMAINDER,
        )
    ),
    statement=r"$$\Delta_{1,w} = -2w+\frac{(132+67\sqrt3)\,w^2}{60+30\sqrt3}+O(<order>)$$"
    f"\n{rate.UNIFORMLY}.",
    uses=("eq-22",),
    argument=ANALYTIC,
)
def delta_expansion(settings: Settings, scope: Scope) -> Check:
    def remainder(larger_root: Number, w: Number, root3: Number) -> Number:
        return delta_of(larger_root, w, root3) - printed.delta_expansion(w, root3)

    def dense_remainder(theta: float, n: int) -> arb:
        return remainder(dense_roots(theta, n).larger, arb(theta) / n, arb(3).sqrt())

    series = remainder(whitening_series().variance, laurent.w, laurent.root3)
    return _taylor_check(settings, scope, series, dense_remainder)
