"""The steps of the paper's proofs of Theorem 1 and Lemma A.1."""

from typing import Any

from paper_repro.paper import determinant_steps as steps
from paper_repro.paper.notation import Index, Notation
from paper_repro.verify.evidence import generating
from paper_repro.verify.evidence.identity import identity
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.registry import claim


def _determinants(r: Truth, m: Index) -> Any:
    """The series whose coefficient of z^(m−2) should be |R_m|."""
    return generating.scaled(r, lambda k: r.determinant(k + 2), 0, m - 2)


@claim(
    "eq-6",
    title="The starred sequence",
    equations=(6,),
    statement=r"""Let $\tau_k^*$ be zero for negative $k$, and
$$\tau_k^* = (1+kw)u^k-(1+w)[1+(k+1)w]u^{k+2},\qquad k \ge 0.$$
Then $\lvert R_{\theta,n;2}\rvert = \tau_0^*$.""",
    argument=r"We check more: $\tau_k^*$ is the minor of $R$ on rows $1, 2$ and columns $1, k+2$.",
)
@identity(lambda n, l: 1 <= l <= n)
def eq_6(p: Notation, r: Truth, n: Index, l: Index) -> Any:
    corner = r.entry(2, l) - r.entry(2, 1) * r.entry(1, l) if l >= 2 else 0
    return [(corner, p.tau_star(l - 2)), (r.determinant(2), p.tau_star(0))]


@claim(
    "eq-7",
    title="The recurrence as a convolution",
    equations=(7,),
    uses=("proposition-1", "eq-6"),
    range=r"2 \le m \le n",
    statement=r"""For <range>,
$$\lvert R_{\theta,n;m}\rvert = \tau^*_{m-2}(-\tau_{-1})^{m-2}
+\sum_{k=2}^{m-1}\tau_{m-k-1}(-\tau_{-1})^{m-k-1}\lvert R_{\theta,n;k}\rvert.$$""",
)
@identity()
def eq_7(p: Notation, r: Truth, n: Index, m: Index) -> Any:
    return r.determinant(m), steps.eq_7(p, m, r.determinant)


@claim(
    "step-substitution",
    title="The convolution put into itself",
    uses=("eq-7",),
    range=r"3 \le m \le n",
    statement=r"""Write $c = -\tau_{-1}$. For <range>,
$$\begin{aligned}\lvert R_{\theta,n;m}\rvert &= \tau^*_{m-2}c^{m-2}+\tau_{m-3}\tau^*_0c^{m-3}
+\sum_{k=3}^{m-1}\tau_{m-k-1}c^{m-k-1}\lvert R_{\theta,n;k}\rvert\\
&= \tau^*_{m-2}c^{m-2}+\tau_{m-3}\tau^*_0c^{m-3}+\sum_{k=3}^{m-1}\tau_{m-k-1}c^{m-k-1}\\
&\qquad\times\Bigl\{\tau^*_{k-2}c^{k-2}+\tau_{k-3}\tau^*_0c^{k-3}
+\sum_{l=3}^{k-1}\tau_{k-l-1}c^{k-l-1}\lvert R_{\theta,n;l}\rvert\Bigr\}.\end{aligned}$$""",
    reading=r"The paper states no range for these two lines. We take $m \ge 3$, where the sum in "
    "(7) has the first term that they split off.",
)
@identity()
def substitution(p: Notation, r: Truth, n: Index, m: Index) -> Any:
    return r.determinant(m), *steps.substitution(p, m, r.determinant)


@claim(
    "step-double-sum",
    title="The double sum that results",
    uses=("step-substitution",),
    range=r"2 \le m \le n",
    statement=r"""Write $c = -\tau_{-1}$. For <range>,
$$\begin{aligned}\lvert R_{\theta,n;m}\rvert ={}& c^{m-2}\tau^*_{m-2}
+c^{m-3}\sum_{k=2}^{m-1}\tau_{m-k-1}\tau^*_{k-2}\\
&+\sum_{k=3}^{m-1}\sum_{l=2}^{k-1}\tau_{m-k-1}\tau_{k-l-1}c^{m-l-2}\lvert R_{\theta,n;l}\rvert.
\end{aligned}$$""",
)
@identity()
def double_sum(p: Notation, r: Truth, n: Index, m: Index) -> Any:
    return r.determinant(m), steps.substituted_once(p, m, r.determinant)


@claim(
    "eq-8",
    title="The recurrence unrolled",
    equations=(8,),
    uses=("step-double-sum",),
    range=r"2 \le m \le n",
    shown=None,
    statement=r"""For <range>, with $k_0 = m$,
$$\lvert R_{\theta,n;m}\rvert = \sum_{r=0}^{m-2}(-\tau_{-1})^{m-2-r}\sum_{m>k_1>\cdots>k_r\ge2}
\tau_{m-k_1-1}\,\tau_{k_1-k_2-1}\cdots\tau_{k_{r-1}-k_r-1}\,\tau^*_{k_r-2}.$$""",
    argument=generating.NESTED,
)
@identity(prove=False)
def eq_8(p: Notation, r: Truth, n: int, m: int) -> Any:
    return r.determinant(m), steps.eq_8(p, m)


@claim(
    "step-geometric-sum",
    title="The unrolled recurrence as a geometric sum",
    uses=("eq-8", "lemma-A.1"),
    range=r"2 \le m \le n",
    statement=r"""Write $c = -\tau_{-1}u$. For <range>, $\lvert R_{\theta,n;m}\rvert$ is the
coefficient of $z^{m-2}$ in
$$\sum_{k=0}^{m-2}c^{m-2-k}z^kG_\tau^k(z)G_{\tau^*}(z)
= c^{m-2}G_{\tau^*}(z)\,\frac{c^{-m+1}z^{m-1}G_\tau^{m-1}(z)-1}{c^{-1}zG_\tau(z)-1}.$$""",
    argument=r"""Both sides equal $\sum_k\lvert R_{\theta,n;k+2}\rvert c^{m-2-k}z^k$ times
$1-(zG_\tau/c)^{m-1}$, a factor that changes no coefficient up to $z^{m-2}$.""",
)
@identity()
def geometric_sum(p: Notation, r: Truth, n: Index, m: Index) -> Any:
    true = _determinants(r, m) * generating.truncation(r, m - 1)
    return true, *steps.geometric_sum(p, m, r.z)


@claim(
    "eq-9",
    title="A rational generating function",
    equations=(9,),
    uses=("step-geometric-sum",),
    range=r"2 \le m \le n",
    statement=r"""For <range>, $\lvert R_{\theta,n;m}\rvert$ is the coefficient of $z^{m-2}$ in
$$\begin{aligned}\frac{(-\tau_{-1}u)^{m-2}G_{\tau^*}(z)}{(\tau_{-1}u)^{-1}zG_\tau(z)+1}
&= \frac{(-\tau_{-1}u)^{m-2}(\tilde a+\tilde bz)}{(\tau_{-1}u)^{-1}z(a+bz)+(1-z)^2}\\
&= \frac{(-1)^m(\tau_{-1}u)^{m-1}(\tilde a+\tilde bz)}
{\tau_{-1}u+(a-2\tau_{-1}u)z+(b+\tau_{-1}u)z^2}.\end{aligned}$$""",
    argument=r"""Each member equals the whole series
$\sum_{k\ge0}\lvert R_{\theta,n;k+2}\rvert(-\tau_{-1}u)^{m-2-k}z^k$.""",
)
@identity()
def eq_9(p: Notation, r: Truth, n: Index, m: Index) -> Any:
    return _determinants(r, m), *steps.eq_9(p, m, r.z)


@claim(
    "step-partial-fractions",
    title="Its partial fractions",
    uses=("eq-9", "step-discriminant"),
    range=r"2 \le m \le n",
    statement=r"""With $N(z) = (-1)^m(\tau_{-1}u)^{m-1}(\tilde a+\tilde bz)/(b+\tau_{-1}u)$ and
<range>, (9) equals
$$\frac{N(z)}{(\alpha_1-z)(\alpha_2-z)} = \frac{N(\alpha_1)}{(\alpha_1-z)(\alpha_2-\alpha_1)}
+\frac{N(\alpha_2)}{(\alpha_1-\alpha_2)(\alpha_2-z)},$$
and also the form with $1/(\alpha_l-z)$ expanded as a geometric series.""",
)
@identity()
def partial_fractions(p: Notation, r: Truth, n: Index, m: Index) -> Any:
    return _determinants(r, m), *steps.partial_fractions(p, m, r.z, r.series)


@claim(
    "step-coefficient",
    title="The coefficient, read off",
    uses=("step-partial-fractions",),
    range=r"2 \le m \le n",
    statement=r"""For <range>,
$$\lvert R_{\theta,n;m}\rvert =
\frac{(-1)^m(b+\tau_{-1}u)^{m-2}[\tilde a(\alpha_2^{m-1}-\alpha_1^{m-1})
+\tilde b\alpha_1\alpha_2(\alpha_2^{m-2}-\alpha_1^{m-2})]}{\alpha_2-\alpha_1},$$
and so is the sum of two fractions from which the paper obtains it.""",
)
@identity()
def coefficient(p: Notation, r: Truth, n: Index, m: Index) -> Any:
    return r.determinant(m), *steps.extracted_coefficient(p, m)


@claim(
    "step-tau-differences",
    title="The differences behind the generating functions",
    uses=("eq-6",),
    range=r"k \ge 1",
    statement=r"""For <range>,
$$\frac{\tau_k^*}{u^k}-\frac{\tau^*_{k-1}}{u^{k-1}} = w-wu^2-w^2u^2,\qquad
\frac{\tau_k}{u^k}-\frac{\tau_{k-1}}{u^{k-1}} = w-2wu^2+wu^4.$$
With its first value, each generating function is $\text{(first value)}/(1-z)
+\text{(difference)}\,z/(1-z)^2$.""",
    unchecked="The two displays between, which subtract each shifted series from itself.",
)
@identity()
def tau_differences(p: Notation, r: Truth, n: Index, k: Index) -> Any:
    u = r.u
    return [
        (p.tau_star(0), steps.tau_star_difference(p, 0)),
        (p.tau(0), steps.tau_difference(p, 0)),
        (r.series(lambda t: p.tau_star(t) / u**t, 0), steps.G_tau_star_summed(p, r.z)),
        (r.series(lambda t: p.tau(t) / u**t, 0), steps.G_tau_summed(p, r.z)),
        (p.tau_star(k) / u**k - p.tau_star(k - 1) / u ** (k - 1), steps.tau_star_difference(p, k)),
        (p.tau(k) / u**k - p.tau(k - 1) / u ** (k - 1), steps.tau_difference(p, k)),
    ]
