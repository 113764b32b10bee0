"""The steps from the log-likelihood to Theorem 8: (23), (24), (26) and the displays after them."""

import sympy
from flint import arb, arb_mat, ctx

from paper_repro.oracle import traces
from paper_repro.oracle.derivatives import correlation_derivatives, covariance_derivatives
from paper_repro.oracle.information import covariance, dense_information
from paper_repro.paper import information as printed
from paper_repro.sections.fisher_information.claims.comparison import (
    PHI_VALUE,
    describe_grids,
    order_per_site,
    over_dimensions,
    small_grids,
)
from paper_repro.sections.fisher_information.claims.derivation import (
    THETA,
    D,
    H,
    inverse_derivative_trace,
    log_determinant_curvature,
    per_site,
    quadratic_form_derivative,
)
from paper_repro.sections.fisher_information.claims.trace_remainder import REMAINDER_ID, with_bound
from paper_repro.verify.evidence import rate
from paper_repro.verify.evidence.balls import TIGHT_BITS, agree
from paper_repro.verify.evidence.branch_free import on_symbols
from paper_repro.verify.evidence.confirmation import confirmed
from paper_repro.verify.evidence.laurent import same
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

_TRACES = r"""$T_t = \operatorname{tr}[(\partial R_{\theta_t,n}^{-1}/\partial\theta_t)
R_{\theta_t,n}]$"""


def _log_determinant_curvature(theta: float, n: int) -> arb:
    dense = traces.derivative_traces(theta, n)
    return dense.second - dense.first_squared


@claim(
    "eq-23",
    title="The log-likelihood, axis by axis",
    statement=r"""$$\begin{aligned}
2\log L_n &= -n^d\log(2\pi) - dn^d\log\frac\pi2 - dn^d\log\phi + 3n^d\sum_{t=1}^d\log\theta_t \\
&\quad - n^{d-1}\sum_{t=1}^d\log\lvert R_{\theta_t,n}\rvert
- \frac{2^d\theta_1^3\cdots\theta_d^3}{\pi^d\phi^d}
\tilde X_n'\Big(\bigotimes_{t=1}^d R_{\theta_t,n}\Big)^{-1}\tilde X_n.
\end{aligned}$$

This includes the rule
$\lvert\bigotimes_t R_{\theta_t,n}\rvert = \prod_t\lvert R_{\theta_t,n}\rvert^{n^{d-1}}$.""",
    uses=("eq-5",),
    equations=(23,),
)
def log_likelihood(settings: Settings) -> Check:
    def sides(theta: tuple[float, ...], n: int) -> tuple[arb, arb]:
        phi, balls, sites = arb(PHI_VALUE), [arb(value) for value in theta], n ** len(theta)
        sigma = arb_mat(covariance([phi, *balls], (n,) * len(theta)))
        x = arb_mat([[arb(site).cos()] for site in range(sites)])
        form = (x.transpose() * sigma.solve(x))[0, 0]
        true = -sites * (2 * arb.pi()).log() - sigma.det().log() - form
        by_axis = [traces.log_determinant(value, n) for value in theta]
        return printed.eq_23(phi, balls, n, by_axis, form * sigma[0, 0], arb.pi(), arb.log), true

    with ctx.workprec(2 * rate.BITS):
        values = [sides(theta, n) for theta, n in small_grids(settings)]
        passed = all(agree(*pair) for pair in values)
    return Check(
        passed,
        Evidence.CERTIFIED,
        "Against the Gaussian density with the whole covariance matrix, at the data "
        rf"$\cos 0, \cos 1, \ldots$, to {TIGHT_BITS} bits in ball arithmetic.",
        describe_grids(settings),
        {"value in three dimensions": Measurement(float(values[-1][1]))},
    )


@claim(
    "eq-24",
    title="Second derivatives of the deterministic terms",
    statement=r"""With $R = R_{\theta_t,n}$ and $w_t = \theta_t/n$,

$$\begin{aligned}
\frac{\partial^2}{\partial\theta_t^2}[3n^d\log\theta_t] &= -\frac{3n^d}{\theta_t^2}, \\
\frac{\partial^2}{\partial\theta_t^2}(n^{d-1}\log\lvert R\rvert)
&= \frac{n^{d-3}}{\lvert R\rvert}\frac{\partial^2\lvert R\rvert}{\partial w_t^2}
- \frac{n^{d-3}}{\lvert R\rvert^2}\Big(\frac{\partial\lvert R\rvert}{\partial w_t}\Big)^2.
\end{aligned}$$""",
    equations=(24,),
    unchecked="The middle member of the second line, which has taken one derivative of two.",
    argument=r"""A second derivative sees only the first three Taylor coefficients of
$\lvert R\rvert$. These are symbols, as are $n$ and $d$.""",
)
def deterministic_terms(settings: Settings) -> Check:
    value, slope, curvature, step, n = sympy.symbols("D_0 D_1 D_2 epsilon n", positive=True)
    taylor = value + slope * step / n + curvature * (step / n) ** 2 / 2
    proved = same(
        (3 * n**D * sympy.log(THETA)).diff(THETA, 2), on_symbols(printed.eq_24_scale, THETA, n, D)
    ) and same(
        (n ** (D - 1) * sympy.log(taylor)).diff(step).diff(step).subs(step, 0),
        on_symbols(printed.eq_24_determinant, value, slope, curvature, n, D),
    )
    size, d = settings.n, 4
    with ctx.workprec(rate.BITS):
        jet = correlation_derivatives(settings.theta, size).determinant
        true = size ** (d - 1) * _log_determinant_curvature(settings.theta, size)
        in_w = (jet[0], jet[1] * size, 2 * jet[2] * size**2)
        agrees = agree(printed.eq_24_determinant(*in_w, size, d), true)
    return Check(
        proved and agrees,
        Evidence.PROVED,
        "SymPy differentiates both left sides. With the derivatives of the dense determinant, the "
        f"second line must also match the dense traces to {TIGHT_BITS} bits.",
        {"theta": settings.theta, "n": size, "d": d},
        {"value": Measurement(float(true))},
    )


@claim(
    "step-product-rule",
    title="The quadratic form, differentiated twice",
    statement=r"""Write $c = \theta_1^3\cdots\theta_{d-1}^3$ and
$Q = \tilde X_n'\bigl(\bigotimes_tR_{\theta_t,n}\bigr)^{-1}\tilde X_n$. Let $Q_1$ and $Q_2$ be $Q$
with the first and second derivative of $R_{\theta_d,n}^{-1}$ as its last factor. Then

$$\frac{\partial^2}{\partial\theta_d^2}[c\,\theta_d^3Q]
= \frac{\partial}{\partial\theta_d}[3c\,\theta_d^2Q + c\,\theta_d^3Q_1]
= 6c\,\theta_dQ + 6c\,\theta_d^2Q_1 + c\,\theta_d^3Q_2.$$""",
    argument=r"""The inverse of a Kronecker product is the Kronecker product of the inverses. So $Q$
is linear in $R_{\theta_d,n}^{-1}$, the only factor that depends on $\theta_d$, and $Q_1$ and $Q_2$
are its derivatives in $\theta_d$.""",
)
def product_rule(settings: Settings) -> Check:
    others, form = sympy.Symbol("c", positive=True), sympy.Function("Q")(THETA)
    slope, curvature = form.diff(THETA), form.diff(THETA, 2)
    members = (
        printed.form_slope(others, THETA, form, slope).diff(THETA),
        printed.form_curvature(others, THETA, form, slope, curvature),
    )
    true = (others * THETA**3 * form).diff(THETA, 2)
    return Check(
        all(sympy.expand(member - true) == 0 for member in members),
        Evidence.PROVED,
        "SymPy differentiates the left side, with an unknown function for $Q$.",
    )


@claim(
    "eq-26",
    title="The expected curvature of the quadratic form",
    statement=r"""With $R = R_{\theta_d,n}$ and a prime on it for $\partial/\partial\theta_d$,

$$\begin{aligned}
&E\frac{\partial^2}{\partial\theta_d^2}\Big[\frac{2^d\theta_1^3\cdots\theta_d^3}{\pi^d\phi^d}
\tilde X_n'\Big(\bigotimes_{t=1}^d R_{\theta_t,n}\Big)^{-1}\tilde X_n\Big] \\
&\quad = \frac{6n^d}{\theta_d^2} + \frac{6n^{d-1}}{\theta_d}\operatorname{tr}[(R^{-1})'R]
+ n^{d-1}\operatorname{tr}[(R^{-1})''R]
= \frac{2n^{d-1}(2\theta_d + 3)}{\theta_d^2} + O(<order>).
\end{aligned}$$""",
    uses=("lemma-A.6", "step-product-rule"),
    unchecked="The member before the traces of one axis, which has traces over the whole grid.",
    equations=(26,),
    order="n^{d-2}",
)
def quadratic_form_curvature(settings: Settings, scope: Scope) -> Check:
    def by_traces(theta: float, n: int, d: int) -> arb:
        dense = traces.derivative_traces(theta, n).of_inverse()
        return printed.eq_26_traces(arb(theta), *dense, n, d)

    def remainder(theta: float, n: int, d: int) -> arb:
        return by_traces(theta, n, d) - printed.eq_26_expansion(arb(theta), n, d)

    with ctx.workprec(rate.BITS):
        exact = all(
            agree(
                by_traces(theta[-1], n, len(theta)),
                2 * covariance_derivatives(PHI_VALUE, theta, n).trace[2],
            )
            for theta, n in small_grids(settings)
        )
    first, second = (inverse_derivative_trace(times) / H for times in (1, 2))
    in_traces = per_site(on_symbols(printed.eq_26_traces, THETA, first, second, 1 / H, D))
    derived = in_traces - per_site(on_symbols(printed.eq_26_expansion, THETA, 1 / H, D))
    order = order_per_site(scope)
    return confirmed(
        with_bound(over_dimensions(settings, remainder, order), derived, order, "d"),
        exact and same(in_traces, quadratic_form_derivative(2)),
        "The form in traces must follow in SymPy, and match the whole covariance matrix to "
        f"{TIGHT_BITS} bits on small grids.",
    )


@claim(
    "step-determinant-curvature",
    title="The curvature of the log-determinant",
    statement=r"""$$\frac12\frac{\partial^2}{\partial\theta_d^2}
(n^{d-1}\log\lvert R_{\theta_d,n}\rvert)
= -\Big(\frac{3n^d}{2\theta_d^2} - \frac{2n^{d-1}}{\theta_d^2}\Big) + O(<order>).$$""",
    uses=("theorem-5/expansion", "eq-24"),
    gap=r"""For this term, the proof of Theorem 8 cites (24) and Theorem 5. That theorem bounds its
remainders, but not their derivatives, so it does not justify differentiating twice in $\theta$. The
step needs the remainder of $\log\lvert R_{\theta,n}\rvert$ to have a second derivative of $O(1/n)$.
With $w = \theta/n$, the function $w^2\sin(1/w)$ is $O(w^2)$, yet its second derivative in $\theta$
is $-\theta^{-2}\sin(n/\theta) + O(1/n)$. The step is true all the same, and so is Theorem 8.""",
    argument=f"""The check does not go through Theorem 5. It uses
[a remainder that may be differentiated](claim:{REMAINDER_ID}).""",
    order="n^{d-2}",
)
def determinant_curvature(settings: Settings, scope: Scope) -> Check:
    def remainder(theta: float, n: int, d: int) -> arb:
        true = n ** (d - 1) * _log_determinant_curvature(theta, n) / 2
        return true - printed.determinant_curvature(arb(theta), n, d)

    derived = log_determinant_curvature() / 2 - per_site(
        on_symbols(printed.determinant_curvature, THETA, 1 / H, D)
    )
    order = order_per_site(scope)
    return with_bound(over_dimensions(settings, remainder, order), derived, order, "d")


@claim(
    "step-information-traces",
    title="The off-diagonal information in traces",
    statement=f"With {_TRACES},"
    + r"""

$$\begin{aligned}
I_{\phi\theta_t} &= -\frac{3dn^d}{2\phi\theta_t} - \frac{dn^{d-1}}{2\phi}T_t, \\
I_{\theta_s\theta_t} &= \frac{9n^d}{2\theta_s\theta_t} + \frac{3n^{d-1}}{2\theta_t}T_s
+ \frac{3n^{d-1}}{2\theta_s}T_t + \frac{n^{d-2}}{2}T_sT_t.
\end{aligned}$$""",
    uses=("eq-23",),
    unchecked="The members before these, which still have an expectation or a trace over the whole "
    "grid: two for the first entry, and one for the second.",
)
def information_traces(settings: Settings) -> Check:
    def holds(theta: tuple[float, ...], n: int) -> bool:
        d, balls = len(theta), [arb(value) for value in theta]
        dense = dense_information(PHI_VALUE, theta, (n,) * d)
        first = [traces.derivative_traces(value, n).of_inverse()[0] for value in theta]
        return all(
            agree(
                printed.phi_theta_traces(arb(PHI_VALUE), balls[t], first[t], n, d), dense[0, t + 1]
            )
            for t in range(d)
        ) and all(
            agree(
                printed.mixed_theta_traces(balls[s], balls[t], first[s], first[t], n, d),
                dense[s + 1, t + 1],
            )
            for t in range(d)
            for s in range(t)
        )

    with ctx.workprec(rate.BITS):
        passed = all(holds(theta, n) for theta, n in small_grids(settings))
    return Check(
        passed,
        Evidence.CERTIFIED,
        f"Against the information of the whole covariance matrix, to {TIGHT_BITS} bits.",
        describe_grids(settings),
    )
