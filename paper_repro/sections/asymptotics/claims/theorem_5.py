"""Theorem 5, and the line of its proof that still has the term it loses."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import sympy
from flint import arb, ctx

from paper_repro.oracle import traces
from paper_repro.oracle.matrices import ball_parameters, determinant
from paper_repro.paper import determinant_expansion as printed
from paper_repro.paper import determinant_expansion_repairs as repairs
from paper_repro.paper.notation import Index, Notation, Number
from paper_repro.sections.asymptotics.claims.every_coefficient import U
from paper_repro.sections.asymptotics.claims.root_expansions import delta_of, series_notation
from paper_repro.sections.asymptotics.claims.roots import dense_roots
from paper_repro.sections.asymptotics.claims.samples import showing
from paper_repro.sections.asymptotics.claims.whitening import determinant_series
from paper_repro.verify.evidence import laurent, rate
from paper_repro.verify.evidence.branch_free import on_symbols
from paper_repro.verify.evidence.confirmation import confirmed, proof
from paper_repro.verify.evidence.identity import Range, Sides, proof_cases
from paper_repro.verify.evidence.laurent import W, same
from paper_repro.verify.evidence.read_back import REMAINDER
from paper_repro.verify.evidence.tridiagonal import derivation_cases
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.evidence.vocabulary import THETA
from paper_repro.verify.model import Check, Erratum, Finding
from paper_repro.verify.registry import claim, claim_with_parts
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

GEOMETRIC = "q^n"
N = sympy.Symbol("n", integer=True, positive=True)
Bracket = Callable[[Number, Number, Number], Number]

_PREFACTOR = r"""\frac{w^{3n-4}e^{-2(n-2)w}\sqrt3}{4}\Big[\frac{2(2+\sqrt3)}{3}\Big]^{n-1}"""
_SQUARE_TERM = r"\frac{(12+7\sqrt3)\,nw^2}{60+30\sqrt3}"
_AS_PRINTED = rf"""$$\lvert R_{{\theta,n}}\rvert = {_PREFACTOR}
\Big[1 + {_SQUARE_TERM} + O(<order>)\Big].$$"""

_TAYLOR = r"""The dominant term is $A(w)\lambda(w)^{n-2}$, where $A/w^2$ and $\lambda/w^3$ are
analytic and positive at $w = 0$. SymPy gives the logarithm of the first up to $O(w^2)$ and of the
second up to $O(w^3)$. As $nw$ stays in a compact interval of $(0,\infty)$, that fixes the bracket
up to $O(w^2)$."""

claim_with_parts(
    "theorem-5",
    section="asymptotics",
    title="The determinant for large n",
    statement=r"""As $n \to \infty$, uniformly for $\theta$ in a compact interval of $(0, \infty)$,
$\lvert R_{\theta,n}\rvert$ has the two forms below. Here $q = (2-\sqrt3)/(2+\sqrt3)$.""",
    uses=("theorem-1", "eq-21", "eq-22"),
)


@cache
def derived_expansion() -> tuple[sympy.Expr, sympy.Expr]:
    """The prefactor and the bracket, from amplitude · growth^(n-2) with nw = θ held bounded."""
    series = determinant_series()
    amplitude, growth = series.amplitude, series.growth
    log_amplitude, log_growth = ((part / part.leading()).log() for part in (amplitude, growth))
    first_growth = growth.below(growth.valuation + 1) * U ** -log_growth.coefficient(1)
    prefactor = amplitude.below(amplitude.valuation + 1) * first_growth ** (N - 2)
    return prefactor, 1 + log_amplitude.coefficient(1) * W + log_growth.coefficient(2) * N * W**2


def true_bracket(theta: float, n: int) -> arb:
    """The dense determinant divided by the printed prefactor."""
    with ctx.workprec(rate.BITS):
        prefactor = printed.prefactor(*ball_parameters(theta, n), n, arb(3).sqrt())
        return traces.log_determinant(theta, n).exp() / prefactor


def bracket_decay(settings: Settings, bracket: Bracket, order: int = 2) -> rate.Decay:
    def remainder(theta: float, n: int) -> arb:
        return true_bracket(theta, n) - bracket(arb(theta) / n, n, arb(3).sqrt())

    return rate.power_decay(remainder, rate.interval(settings.theta), rate.ladder(settings), order)


def is_identity(sides: Sides, where: Range) -> bool:
    """Whether the sides cancel in every symbolic case of the range."""
    return all(proof_cases(sides, where)) and all(derivation_cases())


def geometric_base() -> float:
    return float(printed.root_ratio(3**0.5))


def geometric_proof(
    settings: Settings,
    scope: Scope,
    remainder: rate.Remainder,
    proved: Callable[[], bool],
    method: str,
    dense: str,
) -> Check:
    """The remainder must stay bounded over the declared size; `proved` shows that it is O(qⁿ)."""

    def scaled(theta: float, n: int) -> arb:
        return remainder(theta, n) / scope.size(q=arb(geometric_base()), n=n, w=arb(theta) / n)

    points, sizes = rate.interval(settings.theta), rate.short_ladder(settings)
    decay = rate.geometric_decay(scaled, points, sizes, base=1)
    measured = decay.check(f"The dense {dense} must agree. {rate.GEOMETRIC_METHOD}")
    return proof(measured.passed and scope.order == GEOMETRIC and proved(), method, measured)


def _leading_members(p: Notation, n: int, root3: arb, scope: Scope) -> tuple[arb, arb]:
    return determinant(THETA, n), printed.leading_term(p, n) * (1 + REMAINDER)


@claim(
    "theorem-5/leading-term",
    title="The dominant term of Theorem 1",
    order=GEOMETRIC,
    shown=showing(_leading_members),
    statement=r"""$$\lvert R_{\theta,n}\rvert
= \frac{\tilde a\alpha_1 + u^2\tilde b}{\alpha_1 - \alpha_2}
[-(b + \tau_{-1}u)\alpha_1]^{n-2}\,[1 + O(<order>)].$$""",
    uses=("theorem-1", "eq-21", "step-weight-ratio"),
    argument=r"""The factor in the last bracket is exactly
$1 - \frac{\tilde a\alpha_2 + u^2\tilde b}{\tilde a\alpha_1 + u^2\tilde b}
(\alpha_2/\alpha_1)^{n-2}$. The first quotient is bounded, and by (21) the power is
$q^{n-2}[1 + O(w^2)]^{n-2} = O(q^n)$, since $nw$ is bounded.""",
)
def leading_term(settings: Settings, scope: Scope) -> Check:
    def sides(p: Notation, truth: Truth, n: Index) -> tuple[Number, Number]:
        factor = 1 - p.weight(2) / p.weight(1) * (p.alpha_2 / p.alpha_1) ** (n - 2)
        return truth.determinant(n), printed.leading_term(p, n) * factor

    def remainder(theta: float, n: int) -> arb:
        p = Notation(*ball_parameters(theta, n))
        return determinant(theta, n) / printed.leading_term(p, n) - 1

    method = "The exact form of the factor is proved for symbolic $n$."
    proved = partial(is_identity, sides, lambda n: n >= 2)
    return geometric_proof(settings, scope, remainder, proved, method, "determinant")


def _dominant_term_is_derived(order: int) -> bool:
    """The paper's two factors have the derived series, as far as the expansions use them."""
    p, derived = series_notation(), determinant_series()
    amplitude, growth = printed.leading_term(p, 2) / derived.amplitude, p.growth(1) / derived.growth
    return (amplitude - 1).is_small(order) and (growth - 1).is_small(order + 1)


@cache
def _bracket_series() -> laurent.Laurent:
    """The dominant term over the derived prefactor, with `laurent.rho` standing for θ = nw."""
    series, n = determinant_series(), laurent.rho / laurent.w
    amplitude, growth = (
        (part / part.leading()).log() for part in (series.amplitude, series.growth)
    )
    return (amplitude + (n - 2) * (growth - growth.leading())).exp()


def _prefactor_is_derived() -> bool:
    """If both are geometric in n, two values of n decide."""
    ratio = on_symbols(printed.prefactor, W, U, N, sympy.sqrt(3)) / derived_expansion()[0]
    is_geometric = sympy.expand_log(sympy.log(ratio), force=True).diff(N, 2) == 0
    return is_geometric and all(same(ratio.subs(N, n), sympy.Integer(1)) for n in (2, 3))


def _bracket(scope: Scope) -> Bracket:
    return repairs.bracket if scope.is_repair else printed.bracket


def _expansion_members(p: Notation, n: int, root3: arb, scope: Scope) -> tuple[arb, arb]:
    bracket = _bracket(scope)(p.w, n, root3) + REMAINDER
    return determinant(THETA, n), printed.prefactor(p.w, p.u, n, root3) * bracket


def _expansion_check(settings: Settings, scope: Scope) -> Check:
    bracket, order = _bracket(scope), scope.power()
    error = bracket(laurent.w, laurent.rho / laurent.w, laurent.root3) - _bracket_series()
    identical = error.is_small(order) and _prefactor_is_derived()
    measured = bracket_decay(settings, bracket, order).check(
        f"The bracket is compared with the dense determinant over the prefactor. "
        f"{rate.power_method(order)}"
    )
    method = "The prefactor and the bracket must equal those that SymPy derives."
    if not identical:
        return confirmed(measured, False, method)
    return proof(_dominant_term_is_derived(order), method, measured)


@claim(
    "theorem-5/expansion",
    title="Its expansion in w",
    order="w^2",
    statement=_AS_PRINTED,
    shown=showing(_expansion_members),
    uses=("theorem-5/leading-term", "step-delta-expansion", "step-determinant-before-last"),
    argument=_TAYLOR,
    erratum=Erratum(
        "substantive",
        printed=_AS_PRINTED,
        repaired=rf"""$$\begin{{aligned}}\lvert R_{{\theta,n}}\rvert &= {_PREFACTOR} \\
&\quad\times\Big[1 - \Big(2 - \frac{{2}}{{\sqrt3}}\Big)w + {_SQUARE_TERM} + O(<order>)\Big].
\end{{aligned}}$$""",
        consequence=r"""The proof has this term one line earlier; without it the remainder is
$O(w)$. No later conclusion changes. The proof of Theorem 10 divides
$\log\lvert R_{\theta,n}\rvert$ by $n$, which puts the term within the $O(n^{-2})$ there. The proof
of Theorem 8 takes a second derivative in $\theta$, which the term changes only within the stated
remainder. That step has [a gap of its own](claim:step-determinant-curvature).""",
        summary=r"The bracket lacks the term $-(2-2/\sqrt3)w$, so its remainder is $O(w)$, "
        "not $O(w^2)$.",
        order="w^2",
    ),
)
def expansion(settings: Settings, scope: Scope) -> Finding:
    theta = settings.theta
    witness = bracket_decay(settings, printed.bracket).witness(
        theta, {"theta": theta}, "the bracket's remainder divided by $w$", lambda n: n / theta
    )
    as_printed = replace(_expansion_check(settings, scope), witness=witness)
    return Finding(as_printed, _expansion_check(settings, scope.repaired or scope))


def _penultimate_members(p: Notation, n: int, root3: arb, scope: Scope) -> tuple[arb, arb]:
    prefactor = printed.penultimate_prefactor(p.w, n, root3, delta_of(p.growth(1), p.w, root3))
    return determinant(THETA, n), prefactor * (printed.penultimate_bracket(p.w, root3) + REMAINDER)


@claim(
    "step-determinant-before-last",
    title="The line before the last in the proof of Theorem 5",
    order="w^2",
    shown=showing(_penultimate_members),
    statement=r"""$$\lvert R_{\theta,n}\rvert = \frac{(2+\sqrt3)\,w^{3n-4}}{2\sqrt3}
\Big[\frac{2(2+\sqrt3)(1 + \Delta_{1,w})}{3}\Big]^{n-2}
\Big[1 - \frac{2(3+\sqrt3)\,w}{3(2+\sqrt3)} + O(<order>)\Big]$$
"""
    + f"{rate.UNIFORMLY}.",
    uses=("theorem-1", "eq-22"),
    argument=r"""By (22) the power is exactly that of the dominant term, so the last bracket is the
Taylor expansion of that term's first factor, up to $O(q^n)$.""",
)
def line_before_last(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, n: int) -> arb:
        w, root3 = arb(theta) / n, arb(3).sqrt()
        delta = delta_of(dense_roots(theta, n).larger, w, root3)
        prefactor = printed.penultimate_prefactor(w, n, root3, delta)
        true = traces.log_determinant(theta, n).exp() / prefactor
        return true - printed.penultimate_bracket(w, root3)

    w, root3, order = laurent.w, laurent.root3, scope.power()
    derived = determinant_series().amplitude / printed.penultimate_prefactor(w, 2, root3, 0)
    decay = rate.power_decay(remainder, rate.interval(settings.theta), rate.ladder(settings), order)
    return proof(
        (derived - printed.penultimate_bracket(w, root3)).is_small(order)
        and _dominant_term_is_derived(order),
        "The bracket must equal the one that SymPy derives.",
        decay.check(f"The dense determinant must agree. {rate.power_method(order)}"),
    )
