"""The two facts of our own on which every symbolic proof rests."""

from dataclasses import replace
from typing import Any

from paper_repro.paper.determinant_steps import quadratic
from paper_repro.paper.notation import Index, Notation
from paper_repro.verify.evidence import tridiagonal
from paper_repro.verify.evidence.identity import identity
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.model import Check, Evidence
from paper_repro.verify.registry import claim
from paper_repro.verify.settings import Settings


@identity(lambda n, i, j: 1 <= i <= j <= n, prove=False)
def _closed_forms(p: Notation, r: Truth, n: Index, i: Index, j: Index) -> Any:
    derived = tridiagonal.Tridiagonal(r.w, r.u)
    return [
        (r.determinant(j), derived.determinant(j)),
        (r.tail_determinant(j), derived.tail_determinant(j)),
        (r.full_minor(n, i, j), derived.full_minor(n, i, j)),
    ]


@claim(
    "extension-tridiagonal",
    title="Two differences make R tridiagonal",
    statement=r"""Let $L$ send $x$ to $y_1 = x_1$, $y_2 = x_2-(1+w)u\,x_1$ and
$y_a = x_a-2u\,x_{a-1}+u^2x_{a-2}$ for $a \ge 3$. Then $T = LRL'$ is tridiagonal, for every size:
$$T = \begin{pmatrix}1&0\\0&v&\gamma_1\\&\gamma_1&\gamma_0&\gamma_1\\&&\ddots&\ddots&\ddots
\end{pmatrix},\qquad\begin{aligned}v &= 1-(1+w)^2u^2,\\ \gamma_0 &= a-2\tau_{-1}u,\\
\gamma_1 &= \tau_{-1}.\end{aligned}$$
So every minor of $R$ is a combination of powers of the roots of
$\lambda^2-\gamma_0\lambda+\gamma_1^2$.""",
    argument=r"""$L$ is unit lower triangular, so $R$ and $T$ have the same leading minors $D_m$,
and $\operatorname{adj}R = L'(\operatorname{adj}T)L$. Expanding a tridiagonal determinant along its
last row gives $D_m = \gamma_0D_{m-1}-\gamma_1^2D_{m-2}$ for $m \ge 3$, and a sequence with this
recurrence and the right first two values is $D_m$, by induction. For $2 \le a \le b \le n$, entry
$(a,b)$ of $\operatorname{adj}T$ is $(-\gamma_1)^{b-a}D_{a-1}U_{n-b}$, where the trailing minors
$U_k$ obey the same recurrence. These closed forms use nothing from the paper, and are the true side
of every symbolic proof.""",
)
def tridiagonal_form(settings: Settings) -> Check:
    compared, outcomes = _closed_forms(settings), tridiagonal.derivation_cases()
    r = tridiagonal.symbolic()
    p = Notation(r.w, r.u)
    named = (r.filtered(2, 2) - p.tau_star(0), r.gamma_0 - p.linear, r.gamma_1 - p.tau(-1))
    return replace(
        compared,
        passed=compared.passed and all(outcomes) and all(value.is_zero() for value in named),
        evidence=Evidence.PROVED,
        method="Entry $(a,b)$ of $LRL'$ is computed from the definition of $R$ with symbolic $a$ "
        "and $b$. For a symbolic size, the closed forms satisfy the recurrence and "
        r"$T\operatorname{adj}T = \lvert T\rvert I$. They are also compared with dense minors. "
        + compared.method,
        parameters={**compared.parameters, "symbolic cases": len(outcomes)},
    )


@identity(lambda n: n >= 1)
def _parametrisation(p: Notation, r: Truth, n: Index) -> Any:
    z, u = p.alpha_1, r.u
    slope = (1 + u**2) * (u**2 + z**2) - 4 * u**2 * z
    # The quadratic is linear in w, so two other values of w fix it.
    others = [Notation(r.w + shift, u) for shift in (1, 2)]
    return [
        ((1 + u**2) * slope, ((1 + u**2) * z - 2 * u**2) ** 2 + u**2 * (1 - u**2) ** 2),
        *(((other.w - r.w) * slope, quadratic(other, z)) for other in others),
        (u**2 / z, p.alpha_2),
        (r.w, (1 - u**2) * (z - 1) * (z - u**2) / slope),
    ]


claim(
    "extension-parametrisation",
    title="A parametrisation with no square root",
    uses=("step-discriminant",),
    shown=None,
    statement=r"""Write $z = \alpha_1$. Then $\alpha_2 = u^2/z$ and
$$w = \frac{(1-u^2)(z-1)(z-u^2)}{(1+u^2)(u^2+z^2)-4u^2z}.$$
An identity between rational functions of $z$ and $u$ on the domain $0 < u < 1$, $z < -u$ therefore
holds at every $\theta > 0$ and $n$.""",
    argument=r"""The quadratic that defines $\alpha_1$ is linear in $w$. Its slope is the
denominator above, which times $1+u^2$ is the sum of squares $((1+u^2)z-2u^2)^2+u^2(1-u^2)^2 > 0$.
So the true $w$ is this function of the true $(\alpha_1, u)$, and substituting them turns a symbolic
identity into the real one. That point is in the domain, because $\alpha_1 < \alpha_2 < 0$ and
$\alpha_1\alpha_2 = u^2$. The prover certifies that each denominator and radicand keeps one sign on
the whole domain, and stops if it cannot.""",
)(_parametrisation)


@claim(
    "step-discriminant",
    title="The two roots are real, distinct and negative",
    statement=r"""For $w > 0$, $(a-2\tau_{-1}u)^2 > 4\tau_{-1}u(b+\tau_{-1}u)$. The roots of
$\tau_{-1}u+(a-2\tau_{-1}u)z+(b+\tau_{-1}u)z^2$ are $\alpha_1$ and $\alpha_2$, with
$\alpha_1\alpha_2 = \tau_{-1}u/(b+\tau_{-1}u)$.""",
    argument=r"""With $s = \sinh w = (1/u-u)/2$ and $c = \cosh w$, the machine shows that the
discriminant is $16u^4s^2(s^2-w^2)$, that $b+\tau_{-1}u = \tau_{-1}/u = 2u(wc-s)$ and that
$a-2\tau_{-1}u = 4u^2(sc-w)$. All are positive because $\tanh w < w < \sinh w$. A quadratic with
positive coefficients has no root $\ge 0$, so $\alpha_1 < \alpha_2 < 0$ and
$(b+\tau_{-1}u)\alpha_l-\tau_{-1}u < 0$.""",
)
@identity(lambda n: n >= 1)
def discriminant(p: Notation, r: Truth, n: Index) -> Any:
    w, u = r.w, r.u
    s, c = (1 / u - u) / 2, (1 / u + u) / 2
    return [
        (0, quadratic(p, p.alpha_1), quadratic(p, p.alpha_2)),
        (u**2, p.alpha_1 * p.alpha_2, p.constant / p.leading),
        (2 * u * (w * c - s), p.leading, p.tau(-1) / u),
        (4 * u**2 * (s * c - w), p.linear),
        (16 * u**4 * s**2 * (s**2 - w**2), p.discriminant),
    ]
