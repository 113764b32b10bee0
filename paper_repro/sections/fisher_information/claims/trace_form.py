"""tr(R_θ⁻¹ R_θ̃) in closed form, summed by the prover for symbolic n."""

import itertools
from dataclasses import dataclass
from functools import cache
from typing import Any

from flint import arb, ctx, fmpz_mpoly

from paper_repro.oracle import traces
from paper_repro.oracle.matrices import ball_parameters
from paper_repro.paper.notation import Notation
from paper_repro.sections.asymptotics.claims.whitening import Whitening
from paper_repro.sections.fisher_information.claims.diagonal import diagonal
from paper_repro.sections.fisher_information.claims.shown import OTHER, one_axis
from paper_repro.verify.evidence import domain, rate, tridiagonal, vocabulary
from paper_repro.verify.evidence.balls import TIGHT_BITS, agree
from paper_repro.verify.evidence.expression import Expression
from paper_repro.verify.evidence.indices import cases, require_unbounded
from paper_repro.verify.evidence.rational import ONE, Rational
from paper_repro.verify.evidence.read_back import Sample
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

# From here on no sum changes its form, so one symbolic case covers every n.
FIRST_SIZE = 6

# (c, c′) stands for c + c′w̃. Both are rational in z = α₁, u and x = exp(−w̃).
Coefficient = tuple[Rational, Rational]


@dataclass(frozen=True)
class ClosedForm:
    """The trace is Σ (constant + k·slope)·base^k / (1 + P·q^k) over the bases 1, q and g.

    `is_derived` says that the term of base 1 is the one that `diagonal` sums in another way.
    """

    bases: tuple[Rational, Rational, Rational]
    constants: tuple[Coefficient, ...]
    slopes: tuple[Coefficient, ...]
    P: Rational
    is_derived: bool


def _summed(size: Any, other_w: Any) -> ClosedForm:
    if size.offset != FIRST_SIZE or other_w.offset:
        raise ArithmeticError("the sum splits into cases")
    (k,), (t,) = size.slopes, other_w.slopes
    r, other_w = tridiagonal.symbolic(), Expression.of(other_w)
    (large, small), x = r.roots, r.z
    bases = (ONE, (small / large).rational(), (-r.gamma_1 * x / large).rational())

    def by_term(expression: Expression) -> dict[tuple[Rational, int, int], Rational]:
        """Its coefficients over large^k, by base, power of k and power of w̃."""
        found = {}
        for monomial, c in (expression / large ** (size - FIRST_SIZE)).terms.items():
            powers = {k: (0, ONE), t: (0, ONE)} | {v: (d, base) for v, d, base in monomial}
            (of_k, base), (of_w, unit) = powers.values()
            if base not in bases or unit != ONE or max(of_k, of_w) > 1:
                raise ArithmeticError("the sum has a term that the closed form lacks")
            found[base, of_k, of_w] = c
        return found

    determinant = by_term(r.determinant(size))
    scale = determinant.pop((ONE, 0, 0)) ** -1
    P = determinant.pop((bases[1], 0, 0)) * scale
    if determinant:
        raise ArithmeticError("the determinant has a term that the closed form lacks")
    top = by_term(r.adjugate_trace(size, lambda lag: (1 + other_w * lag) * x**lag))
    constants, slopes = (
        tuple(
            (
                top.get((b, power, 0), Rational(0)) * scale,
                top.get((b, power, 1), Rational(0)) * scale,
            )
            for b in bases
        )
        for power in (0, 1)
    )
    constant, slope = (other_w * c[1] + c[0] for c in (constants[0], slopes[0]))
    limit = diagonal(Whitening(r.w, r.u, large, r.gamma_1 / large), other_w, x)
    gaps = slope - limit.interior, constant - FIRST_SIZE * slope - 2 * limit.excess
    return ClosedForm(bases, constants, slopes, P, all(gap.is_zero() for gap in gaps))


@cache
def closed_form() -> ClosedForm:
    """w̃ enters as an index: a polynomial identity at every whole number holds everywhere."""
    (form,) = cases(lambda k, other_w: _summed(k + FIRST_SIZE, other_w), 2)
    return form


def has_no_real_pole(c: Rational) -> bool:
    """For every w, w̃ > 0: below, the powers of x in each factor have coefficients of one sign."""

    def signs(factor: fmpz_mpoly) -> set[int]:
        by_power: dict[Any, dict[Any, Any]] = {}
        for (i, j, l), coefficient in factor.terms():
            by_power.setdefault(l, {})[i, j, 0] = coefficient
        return {domain.sign(domain.RING.from_dict(terms)) for terms in by_power.values()}

    return all(len(signs(factor)) == 1 for factor, _ in c.bottom.factor()[1])


def polynomial_at(polynomial: fmpz_mpoly, z: Any, u: Any, x: Any) -> Any:
    return sum(
        int(c) * z ** int(i) * u ** int(j) * x ** int(l) for (i, j, l), c in polynomial.terms()
    )


def _at(theta: float, other: float, n: int) -> tuple[arb, dict[str, Any]]:
    """The closed form in balls, and the values of the letters in which it is displayed."""
    form, p, k = closed_form(), Notation(*ball_parameters(theta, n)), n - FIRST_SIZE
    other_w, x = ball_parameters(other, n)

    def number(c: Rational) -> arb:
        top, bottom = (polynomial_at(part, p.alpha_1, p.u, x) for part in (c.top, c.bottom))
        return arb(top) / bottom

    A, B = (
        [number(c) + other_w * number(d) for c, d in of] for of in (form.constants, form.slopes)
    )
    bases, P = list(map(number, form.bases)), number(form.P)
    top = sum((a + k * b) * base**k for a, b, base in zip(A, B, bases, strict=True))
    letters = {"A_#": A.__getitem__, "B_#": B.__getitem__, "P": P, "x": x, "z": p.alpha_1, "u": p.u}
    return top / (1 + P * bases[1] ** k), letters


def _shown(scope: Scope) -> list[Sample]:
    value, letters = _at(vocabulary.THETA, OTHER, vocabulary.N)
    return [Sample(one_axis() | letters, [(value,)])]


@claim(
    "extension-trace-closed-form",
    title="The trace in closed form",
    range=rf"n \ge {FIRST_SIZE}",
    statement=r"""Write $z$ for $\alpha_1$ and $x$ for $e^{-\tilde\theta/n}$. For <range>, with
$k = n-6$, $q = u^2/z^2$ and $g = ux/z$,

$$\operatorname{tr}(R_{\theta,n}^{-1}R_{\tilde\theta,n})
= \frac{A_0 + kB_0 + (A_1 + kB_1)q^k + (A_2 + kB_2)g^k}{1 + Pq^k}.$$

Here $P$ is a rational function of $z$ and $u$, and each $A_i$ and $B_i$ is affine in
$\tilde\theta/n$ with coefficients that are rational in $z$, $u$ and $x$. None holds $k$.""",
    shown=_shown,
    uses=("extension-tridiagonal",),
    argument=r"""$R^{-1} = L'T^{-1}L$ with $T$ tridiagonal, so the trace is a double sum of
polynomials times geometric terms. The prover carries it out with $n$ a symbol. No denominator of a
coefficient vanishes where $z < -u$ and $0 < u, x < 1$, and $1 + Pq^k$ is a multiple of
$\lvert R\rvert$ by a factor that is never 0. So the form holds for all
$\theta, \tilde\theta > 0$.""",
)
def trace_closed_form(settings: Settings, scope: Scope) -> Check:
    covers = scope.covers("n")
    require_unbounded(covers, 1)
    is_covered = all(cases(lambda n: not covers(n) or n >= FIRST_SIZE, 1))
    form = closed_form()
    coefficients = (form.P, *form.bases, *itertools.chain(*form.constants, *form.slopes))
    is_proved = form.is_derived and all(map(has_no_real_pole, coefficients))
    sizes = [n for n in sorted({*range(1, 10), settings.n}) if covers(n)]
    pairs = rate.pairs(settings.theta)
    with ctx.workprec(rate.BITS):
        values = [(_at(*pair, n)[0], traces.ratio_trace(*pair, n)) for pair in pairs for n in sizes]
        agrees = all(agree(*sides) for sides in values)
    return Check(
        agrees and is_covered and is_proved and all(tridiagonal.derivation_cases()),
        Evidence.PROVED,
        r"The prover derives the coefficients, and $A_0 + kB_0$ must cancel against a second "
        "derivation from the limiting whitening filter. The form must match dense traces to "
        f"{TIGHT_BITS} bits.",
        {"θ, θ̃": [list(pair) for pair in pairs], "n": sizes},
        {"trace at the last pair and the last n": Measurement(float(values[-1][1]))},
    )
