"""The sums behind Lemma A.3 and the first minors of Theorem 4."""

from functools import partial
from typing import Any

from paper_repro.paper import inverse_steps, sum_steps
from paper_repro.paper.notation import Index, Notation
from paper_repro.verify.evidence.identity import identity
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.registry import claim

_RANGE = r"i \ge 3, i-1 \le m \le n-1"


def _symbols(p: Notation, r: Truth, *indices: Index) -> dict[str, Any]:
    """What the later statements take over from the first two."""
    return {
        "S_#,#,#": partial(sum_steps.S, p),
        r"\beta_#": lambda k: p.w * (k - 2 * (k + 1) * p.u**2 + (k + 2) * p.u**4),
        r"\mu_#": lambda l: -p.growth(l),
    }


@claim(
    "step-telescoping",
    title="A sum that telescopes",
    range=r"i \ge 4, i-1 \le m \le n-1, 1 \le l \le 2",
    statement=r"""Write $\beta_k = w[k-2(k+1)u^2+(k+2)u^4]$, $\mu_l = (b+\tau_{-1}u)\alpha_l$ and
$e_{k,l} = u^{m-k}\tau_{-1}^{-k}\mu_l^{k-2}$. For <range>, the sum
$S_{i,m,l} = \sum_{k=2}^{i-2}\beta_{m-k}e_{k,l}$ satisfies
$$\Bigl(1-\frac{\mu_l}{u\tau_{-1}}\Bigr)S_{i,m,l} = \beta_{m-2}e_{2,l}-\beta_{m-i+2}e_{i-1,l}
-w(1-u^2)^2\sum_{k=3}^{i-2}e_{k,l}.$$""",
    reading=r"The paper states no range of $i$ for this display. We take $i \ge 4$, where its last "
    r"sum is an ordinary one. At $i = 3$ it holds if $\sum_{k=3}^{1}e_{k,l}$ means $-e_{2,l}$, "
    "which is how (31) treats it.",
    unchecked="The middle member, which writes both sums out.",
)
@identity()
def telescoping(p: Notation, r: Truth, n: Index, i: Index, m: Index, l: int) -> Any:
    return sum_steps.telescoped(p, i, m, l)


@claim(
    "eq-31",
    title="That sum in closed form",
    equations=(31,),
    uses=("step-telescoping",),
    range=rf"{_RANGE}, 1 \le l \le 2",
    statement=r"""For <range>, with $g_l = \mu_l-\tau_{-1}u$,
$$\frac{S_{i,m,l}}{u^m} = \Bigl\{\frac{\beta_{m-i+2}}{\tau_{-1}ug_l}+\frac{w(1-u^2)^2}{g_l^2}\Bigr\}
\Bigl[\frac{\mu_l}{\tau_{-1}u}\Bigr]^{i-3}-\frac{\beta_{m-2}}{\tau_{-1}ug_l}
-\frac{w(1-u^2)^2\mu_l}{\tau_{-1}ug_l^2}.$$""",
    unchecked="The middle member, which has the same four terms before two are put in braces.",
)
@identity(symbols=_symbols)
def eq_31(p: Notation, r: Truth, n: Index, i: Index, m: Index, l: int) -> Any:
    return sum_steps.S(p, i, m, l) / r.u**m, sum_steps.eq_31(p, i, m, l) / r.u**m


@claim(
    "eq-33",
    title="A weighted sum of determinants",
    equations=(33,),
    uses=("theorem-1", "eq-31"),
    range=_RANGE,
    statement=r"""For <range>, with $W_l = \tilde a\alpha_l+u^2\tilde b$ and
$g_l = \mu_l-\tau_{-1}u$,
$$\begin{aligned}\sum_{k=2}^{i-2}(-1)^{-k}\tau_{m-k}\tau_{-1}^{-k}\lvert R_{\theta,n;k}\rvert
={}& \frac{u^{m-1}(1-u^2)^2}{\tau_{-1}(\alpha_1-\alpha_2)}\sum_{l=1}^2(-1)^{l-1}\frac{W_l}{g_l}
\Bigl\{\Bigl[\frac{\mu_l}{\tau_{-1}u}\Bigr]^{i-3}-1\Bigr\}\\
&+\frac{W_1S_{i,m,1}-W_2S_{i,m,2}}{\alpha_1-\alpha_2}.\end{aligned}$$""",
)
@identity(symbols=_symbols)
def eq_33(p: Notation, r: Truth, n: Index, i: Index, m: Index) -> Any:
    return sum_steps.eq_33(p, i, m, r.determinant)


@claim(
    "eq-32",
    title="The minor just past row i, expanded",
    equations=(32,),
    uses=("proposition-2", "eq-33"),
    range=r"3 \le i \le j-2 \le n-2",
    statement=r"""For <range>,
$$\begin{aligned}\lvert R_{\theta,n;-i,-j;i+1}\rvert ={}&
\hat\tau_{-2}\tilde\tau_{-2}\Bigl[(-1)^{i-1}
\tau^*_{i-1}\tau_{-1}^{i-3}+\sum_{k=2}^{i-2}(-1)^{i-k}\tau_{i-k}\lvert R_{\theta,n;k}\rvert
\tau_{-1}^{i-k-2}\Bigr]\\
&-\hat\tau_0\tilde\tau_{-2}\lvert R_{\theta,n;i-1}\rvert
+\tilde\tau_{-1}\lvert R_{\theta,n;-i,-(i+1);i}\rvert,\end{aligned}$$
and likewise once (33) has replaced the sum.""",
    unchecked="The two members before these, which write Proposition 2 out for this minor.",
)
@identity()
def eq_32(p: Notation, r: Truth, n: Index, i: Index, j: Index) -> Any:
    return r.minor(i, j, i + 1), *sum_steps.eq_32(p, i, r.determinant, r.minor(i, i + 1, i))


@claim(
    "step-first-minors",
    title="The minors at row i, expanded",
    uses=("proposition-2", "eq-33"),
    range=r"3 \le i \le n-1, 0 \le s \le 1",
    statement=r"""For <range>,
$$\begin{aligned}\lvert R_{\theta,n;-i,-(i+s);i}\rvert ={}& (-1)^{i-2}\tau^*_{i-1-s}\tau_{-1}^{i-3}
\hat\tau_{-2}+\hat\tau_{-s}\lvert R_{\theta,n;i-1}\rvert\\
&+\sum_{k=2}^{i-2}(-1)^{i-k-1}\tau_{i-k-s}\tau_{-1}^{i-k-2}\hat\tau_{-2}\lvert R_{\theta,n;k}\rvert,
\end{aligned}$$
and likewise once (33) has replaced the sum. These lead to (12) and (14).""",
    unchecked="The members before these, which write Proposition 2 out for each minor: one on the "
    "way to (12), and two on the way to (14).",
)
@identity()
def first_minors(p: Notation, r: Truth, n: Index, i: Index, s: int) -> Any:
    expansion = inverse_steps.superdiagonal_expansion if s else inverse_steps.diagonal_expansion
    return r.minor(i, i + s, i), *expansion(p, i, r.determinant)
