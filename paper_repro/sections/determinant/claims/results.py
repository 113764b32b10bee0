"""Proposition 1, Theorem 1 and Lemma A.1."""

from typing import Any

from flint import ctx

from paper_repro.field import log_det
from paper_repro.oracle import matrices
from paper_repro.paper import determinant
from paper_repro.paper.notation import Index, Notation
from paper_repro.verify.evidence.identity import identity, sizes
from paper_repro.verify.evidence.library import error, library_check
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.model import Check
from paper_repro.verify.registry import claim
from paper_repro.verify.settings import Settings


@claim(
    "step-row-reduction",
    title="Row operations leave one subdiagonal",
    range=r"1 \le k \le n, 1 \le l \le n",
    statement=r"""Row operations turn $R_{\theta,n}$ into the matrix $A$ in which, for <range>,
$$A_{k,l} = \begin{cases}(1+\lvert l-k\rvert w)u^{\lvert l-k\rvert}, & k \le 2,\\
\tau_{l-k}, & k \ge 3.\end{cases}$$
Here $\tau_{-1} = (w-1)u+(1+w)u^3$, every earlier $\tau$ is zero, and
$$\tau_k = (1+kw)u^k-2[1+(k+1)w]u^{k+2}+[1+(k+2)w]u^{k+4},\qquad k \ge 0.$$""",
    argument="The paper does not name the operations. We take row $k$, less $2u$ times row $k-1$, "
    "plus $u^2$ times row $k-2$, which keeps every leading minor.",
)
@identity(symbols=lambda p, r, *indices: {"A_#,#": r.reduced})
def row_reduction(p: Notation, r: Truth, n: Index, k: Index, l: Index) -> Any:
    return r.reduced(k, l), determinant.reduced_entry(p, k, l)


@claim(
    "proposition-1",
    title="A recurrence for the determinant",
    uses=("step-row-reduction",),
    range=r"2 \le m \le n",
    statement=r"""$\lvert R_{\theta,n;1}\rvert = 1$ and, for <range>,
$$\begin{aligned}\lvert R_{\theta,n;m}\rvert ={}& (-1)^{m-2}\{[1+(m-2)w]-(1+w)[1+(m-1)w]u^2\}\,
u^{m-2}\tau_{-1}^{m-2}\\
&+\sum_{k=0}^{m-3}(-1)^k\tau_k\,\lvert R_{\theta,n;m-k-1}\rvert\,\tau_{-1}^k.\end{aligned}$$""",
    argument=r"""The tridiagonal form gives $\lvert R_{\theta,n;m}\rvert$ as a combination of two
$m$th powers. Each summand is then a polynomial in $k$ times a $k$th power, so the sum telescopes
to a closed form in a symbolic $m$. What is left cancels with the powers as indeterminates.""",
)
@identity()
def proposition_1(p: Notation, r: Truth, n: Index, m: Index) -> Any:
    return [(r.determinant(k), determinant.recurrence(p, k, r.determinant)) for k in (1, m)]


@claim(
    "theorem-1",
    title="The determinant in closed form",
    uses=("proposition-1", "lemma-A.1", "eq-9", "step-partial-fractions", "step-coefficient"),
    range=r"2 \le m \le n",
    statement=r"""For <range>,
$$\lvert R_{\theta,n;m}\rvert = \frac{(\tilde a\alpha_1+u^2\tilde b)[-(b+\tau_{-1}u)\alpha_1]^{m-2}
-(\tilde a\alpha_2+u^2\tilde b)[-(b+\tau_{-1}u)\alpha_2]^{m-2}}{\alpha_1-\alpha_2},$$
where
$$\begin{aligned}a &= 1-2u^2+u^4-2u^2w+2u^4w, & \tilde a &= 1-u^2-2u^2w-u^2w^2,\\
b &= 2u^2-u^4+w-u^4w-1, & \tilde b &= u^2+w+u^2w-1,\end{aligned}$$
$$\begin{aligned}
\alpha_1 &= \frac{-(a-2\tau_{-1}u)-\sqrt{(a-2\tau_{-1}u)^2-4\tau_{-1}u(b+\tau_{-1}u)}}
{2(b+\tau_{-1}u)},\\
\alpha_2 &= \frac{-(a-2\tau_{-1}u)+\sqrt{(a-2\tau_{-1}u)^2-4\tau_{-1}u(b+\tau_{-1}u)}}
{2(b+\tau_{-1}u)}.\end{aligned}$$""",
    argument=r"""By the tridiagonal form the determinant is $c_1\lambda_1^m+c_2\lambda_2^m$ for
every $m \ge 1$. The printed formula, run with a symbolic $m$, has the same two bases and the same
two coefficients as rational functions of $(\alpha_1, u)$. This does not rely on the paper's
proof.""",
)
@identity()
def theorem_1(p: Notation, r: Truth, n: Index, m: Index) -> Any:
    return r.determinant(m), determinant.closed_form(p, m)


@claim(
    "lemma-A.1",
    title="Two generating functions",
    uses=("step-tau-differences",),
    statement=r"""$$G_\tau(z) = \sum_{k=0}^\infty\frac{\tau_kz^k}{u^k} = \frac{a+bz}{(1-z)^2},\qquad
G_{\tau^*}(z) = \sum_{k=0}^\infty\frac{\tau^*_kz^k}{u^k} = \frac{\tilde a+\tilde bz}{(1-z)^2}.$$""",
    argument=r"""With a symbolic $k$, $\tau_k/u^k$ and $\tau_k^*/u^k$ are linear in $k$. The machine
sums each as a formal power series and finds the printed rational function. Both series converge for
$\lvert z\rvert < 1$. The ball comparison takes the first few coefficients.""",
)
@identity(lambda n: n >= 1)
def lemma_a1(p: Notation, r: Truth, n: Index) -> Any:
    return [
        (r.series(lambda k: p.tau(k) / r.u**k, 0), determinant.G_tau(p, r.z)),
        (r.series(lambda k: p.tau_star(k) / r.u**k, 0), determinant.G_tau_star(p, r.z)),
    ]


@claim(
    "extension-library-log-det",
    title="The library's log-determinant",
    uses=("extension-tridiagonal",),
    statement=r"`paper_repro.log_det(theta, n)` is $\log\lvert R_{\theta,n}\rvert$ in float64.",
)
def library_log_det(settings: Settings) -> Check:
    theta = settings.theta
    with ctx.workprec(256):
        true = {n: matrices.determinant(theta, n).log() for n in sizes(settings)}
    return library_check(
        (error(log_det(theta, n), value, 1) for n, value in true.items()),
        "Against the dense determinant in ball arithmetic; the error is taken relative to the "
        "size of the value plus one.",
        {"theta": theta, "n": sizes(settings)},
        {"log-determinant at the largest n": float(true[max(true)])},
    )
