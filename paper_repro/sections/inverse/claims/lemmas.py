"""Lemmas A.2–A.4 and the constants of Appendix B."""

from functools import partial
from typing import Any

from paper_repro.formulas.constants import constant_from_minors
from paper_repro.paper import appendix_b, inverse, inverse_steps
from paper_repro.paper.notation import Index, Notation
from paper_repro.paper.sums import Sequence
from paper_repro.sections.inverse.claims.trailing_block import SLIP_IN_11, identity_in_block
from paper_repro.verify.evidence.identity import Identity, Sides, identity
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.registry import claim, claim_with_parts


@claim(
    "appendix-B",
    title="The fourteen constants",
    statement=r"""These are the constants that Theorem 4 needs, two in each line: $l$ is $1$ or
$2$. With $g = (b+\tau_{-1}u)\alpha_l-\tau_{-1}u$, $q = w(1-u^2)^2$, $s = 2-3u^2+u^6$,
$s' = 1-3u^4+2u^6$ and $B_r = w[r-2(r+1)u^2+(r+2)u^4]+(1-u^2)^2$, they read
$$\begin{aligned}
C_{1,l} &=
\frac{\hat\tau_{-2}\tilde\tau_0B_2}{\tau_{-1}u^2g}+\frac{q\hat\tau_{-2}\tilde\tau_0}{ug^2}
+\frac{\hat\tau_0\tilde\tau_0-\hat\tau_1\tilde\tau_{-1}}{\tau_{-1}u^4}
-\frac{\hat\tau_{-2}\tilde\tau_{-1}B_3}{\tau_{-1}ug}-\frac{q\hat\tau_{-2}\tilde\tau_{-1}}{g^2},\\
C_{2,l} &= \frac{ws\hat\tau_{-2}B_2}{2\tau_{-1}u^2g}+\frac{wqs\hat\tau_{-2}}{2ug^2}
+\frac{ws\hat\tau_0}{2\tau_{-1}u^4}-\frac{q\hat\tau_{-2}\tilde\tau_{-1}}{\tau_{-1}ug}
-\frac{ws'\tilde\tau_{-1}}{\tau_{-1}u^3},\\
C_{3,l} &= \hat\tau_{-1}+\frac{\hat\tau_{-2}uB_1}{g}+\frac{q\tau_{-1}u^2\hat\tau_{-2}}{g^2},\\
C_{4,l} &= \frac{\hat\tau_{-1}\tilde\tau_0-\hat\tau_1\tilde\tau_{-2}}{\tau_{-1}u^4}
+\frac{\hat\tau_{-2}\tilde\tau_0B_1}{\tau_{-1}u^3g}+\frac{q\hat\tau_{-2}\tilde\tau_0}{u^2g^2}
-\frac{\hat\tau_{-2}\tilde\tau_{-2}B_3}{\tau_{-1}ug}-\frac{q\hat\tau_{-2}\tilde\tau_{-2}}{g^2},\\
C_{5,l} &= \frac{ws\hat\tau_{-1}}{2\tau_{-1}u^4}+\frac{ws\hat\tau_{-2}B_1}{2\tau_{-1}u^3g}
+\frac{wqs\hat\tau_{-2}}{2u^2g^2}-\frac{q\hat\tau_{-2}\tilde\tau_{-2}}{\tau_{-1}ug}
-\frac{ws'\tilde\tau_{-2}}{\tau_{-1}u^3},\\
C_{6,l} &= \hat\tau_{-1}\tilde\tau_{-1}-\hat\tau_0\tilde\tau_{-2}
+\frac{\hat\tau_{-2}u(\tilde\tau_{-1}B_1-u\tilde\tau_{-2}B_2)}{g}
+\frac{q\tau_{-1}u^2\hat\tau_{-2}(\tilde\tau_{-1}-u\tilde\tau_{-2})}{g^2},\\
C_{7,l} &= \frac{\hat\tau_{-2}u^2B_2}{g}+\frac{q\tau_{-1}\hat\tau_{-2}u^3}{g^2}+\hat\tau_0.
\end{aligned}$$""",
    argument=r"""Each formula of Theorem 4 is linear in its constants, so a few true minors at
$i = 3$ and $4$ determine them. We solve for each constant in that way and compare it, alone, with
the printed one. Errors in two constants cannot hide each other.""",
)
@identity(lambda n: n >= 7)
def constants(p: Notation, r: Truth, n: Index) -> Any:
    return [
        (constant_from_minors(p, r, k, l), appendix_b.C(p, k, l))
        for k in range(1, 8)
        for l in (1, 2)
    ]


@claim(
    "lemma-A.2",
    title="The determinant of the trailing block",
    uses=("eq-11", "lemma-A.1", "step-tail-series"),
    range=r"1 \le m \le n-1",
    statement=r"""For <range>, with $\tilde A$ the matrix of (11),
$$\lvert\tilde A_{\theta,n;m}\rvert = (-1)^{m+1}\frac{(a\alpha_1+u^2b)[(b+\tau_{-1}u)\alpha_1]^{m-1}
-(a\alpha_2+u^2b)[(b+\tau_{-1}u)\alpha_2]^{m-1}}{\alpha_1-\alpha_2}.$$""",
    argument=r"""In the repaired matrix, take from each column $2u$ times the one before it, and add
$u^2$ times the one before that.
The machine shows, for a symbolic row and column, that the result is tridiagonal, with
$\gamma_0$ and $\gamma_1$ everywhere but in the first row, which starts $\tau_0,\ (1-u^2)\gamma_1$.
So the determinants obey the recurrence of order 2, whose solution is then compared with the printed
formula for a symbolic $m$.""",
    erratum=SLIP_IN_11,
)
@identity_in_block()
def lemma_a2(p: Notation, r: Truth, tail: Sequence, n: Index, m: Index) -> Any:
    return tail(m), inverse.lemma_a2(p, m)


@claim(
    "lemma-A.3",
    title="The minor just past row i",
    uses=("proposition-2", "eq-32", "eq-33", "step-first-minors"),
    range=r"3 \le i \le j-2 \le n-2",
    statement=r"""Write $g_l = (b+\tau_{-1}u)\alpha_l-\tau_{-1}u$ and
$$\begin{aligned}K_l ={}& \hat\tau_{-1}\tilde\tau_{-1}-\hat\tau_0\tilde\tau_{-2}
+\frac{\hat\tau_{-2}u\tilde\tau_{-1}[w(1-4u^2+3u^4)+(1-u^2)^2]}{g_l}\\
&-\frac{\hat\tau_{-2}\tilde\tau_{-2}u^2[w(2-6u^2+4u^4)+(1-u^2)^2]}{g_l}\\
&+\frac{w\tau_{-1}u^2\hat\tau_{-2}(\tilde\tau_{-1}-u\tilde\tau_{-2})(1-u^2)^2}{g_l^2}.\end{aligned}$$
For <range>,
$$\lvert R_{\theta,n;-i,-j;i+1}\rvert = \frac{(-1)^{i-1}}{\alpha_1-\alpha_2}\sum_{l=1}^2(-1)^{l-1}
K_l\,(\tilde a\alpha_l+u^2\tilde b)[(b+\tau_{-1}u)\alpha_l]^{i-3}.$$""",
    argument=r"""For every such $j$ the block is $R_{\theta,n;i+2}$ less row $i$ and its last
column. The machine compares that entry of $L'(\operatorname{adj}T)L$ with the printed formula for a
symbolic $i$.""",
)
@identity()
def lemma_a3(p: Notation, r: Truth, n: Index, i: Index, j: Index) -> Any:
    return r.minor(i, j, i + 1), inverse.lemma_a3(p, i)


claim_with_parts(
    "lemma-A.4",
    section="inverse",
    title="Two more generating functions",
    uses=("eq-17", "eq-20"),
    range=r"3 \le i \le n-1",
    statement=r"""The sequences $\xi$ of (17) and $\tilde\xi$ of (20), defined for
<range>, have the
generating functions below. To keep their coefficients short we write
$g_l = (b+\tau_{-1}u)\alpha_l-\tau_{-1}u$, $q = (1-u^2)^2$, $s = 2-3u^2+u^6$,
$B_r = w[r-2(r+1)u^2+(r+2)u^4]+q$ and
$$Y_l = \frac{(-1)^{l-1}(\tilde a\alpha_l+u^2\tilde b)}{\tau_{-1}^3(\alpha_1-\alpha_2)}
\Bigl[\frac{(b+\tau_{-1}u)\alpha_l}{\tau_{-1}u}\Bigr]^{i-3}.$$""",
    unchecked="The display of the proof that subtracts the shifted series from itself.",
    argument=r"""The machine evaluates the defining sum of $\xi_k$ on the true minors, for symbolic
$i$ and $k$, and sums the formal power series. It also checks the two statements of the paper's
proof: $a_\xi$ is the first term, and $a_\xi+b_\xi$ is the difference of the first two.""",
)


def _generating_function(shift: int, eq: Sides, coefficients: Sides, xi: str) -> Identity:
    """For the sequence that `eq` defines from the minors at (i, i + shift), displayed as `xi`."""

    def sequence(p: Notation, r: Truth, i: Index, k: Index) -> Any:
        return eq(p, i, k, r.determinant, partial(r.minor, i, i + shift))[0]

    def symbols(p: Notation, r: Truth, n: Index, i: Index) -> dict[str, Any]:
        a, b = coefficients(p, i)
        return {f"{xi}_#": partial(sequence, p, r, i), f"a_{{{xi}}}": a, f"b_{{{xi}}}": b}

    @identity(symbols=symbols)
    def sides(p: Notation, r: Truth, n: Index, i: Index) -> Any:
        def term(k: Index) -> Any:
            return sequence(p, r, i, k) / r.u**k

        a, b = coefficients(p, i)
        return [
            (r.series(term, i + 1), inverse.G_xi(a, b, i, r.z)),
            (term(i + 2) - term(i + 1), a + b),
            (term(i + 1), a),
        ]

    return sides


claim(
    "lemma-A.4/diagonal",
    title="For ξ",
    statement=r"""$$\sum_{k=i+1}^\infty\frac{\xi_kz^k}{u^k}
= \frac{z^{i+1}(a_{\xi}+b_{\xi}z)}{(1-z)^2},$$
$$\begin{aligned}a_{\xi} = \sum_{l=1}^2Y_l\Bigl\{&
\frac{\hat\tau_{-2}\tilde\tau_0B_2}{\tau_{-1}u^2g_l}+\frac{w\hat\tau_{-2}\tilde\tau_0q}{ug_l^2}
+\frac{\hat\tau_0\tilde\tau_0-\hat\tau_1\tilde\tau_{-1}}{\tau_{-1}u^4}\\
&-\frac{\hat\tau_{-2}\tilde\tau_{-1}B_3}{\tau_{-1}ug_l}
-\frac{w\hat\tau_{-2}\tilde\tau_{-1}q}{g_l^2}\Bigr\},\end{aligned}$$
$$\begin{aligned}a_{\xi}+b_{\xi} = \sum_{l=1}^2Y_l\Bigl\{&
\frac{w\hat\tau_{-2}u^2sB_2}{2\tau_{-1}u^4g_l}+\frac{w^2\hat\tau_{-2}sq}{2ug_l^2}
+\frac{w\hat\tau_0s}{2\tau_{-1}u^4}\\
&-\frac{wq\hat\tau_{-2}\tilde\tau_{-1}}{\tau_{-1}ug_l}
-\frac{w(1-3u^4+2u^6)\tilde\tau_{-1}}{\tau_{-1}u^3}\Bigr\}.\end{aligned}$$""",
)(_generating_function(0, inverse_steps.eq_17, inverse.xi_coefficients, r"\xi"))

claim(
    "lemma-A.4/superdiagonal",
    title="For ξ with a tilde",
    statement=r"""$$\sum_{k=i+1}^\infty\frac{\tilde\xi_kz^k}{u^k}
= \frac{z^{i+1}(a_{\tilde\xi}+b_{\tilde\xi}z)}{(1-z)^2},$$
$$\begin{aligned}a_{\tilde\xi} = \sum_{l=1}^2Y_l\Bigl\{&
\frac{\hat\tau_{-1}\tilde\tau_0}{\tau_{-1}u^4}
+\frac{\hat\tau_{-2}\tilde\tau_0B_1}{\tau_{-1}u^3g_l}
+\frac{w\tau_{-1}\hat\tau_{-2}\tilde\tau_0q}{\tau_{-1}u^2g_l^2}\\
&-\frac{\hat\tau_1\tilde\tau_{-2}}{\tau_{-1}u^4}
-\frac{\hat\tau_{-2}\tilde\tau_{-2}B_3}{\tau_{-1}ug_l}
-\frac{w\hat\tau_{-2}\tilde\tau_{-2}q}{g_l^2}\Bigr\},\end{aligned}$$
$$\begin{aligned}a_{\tilde\xi}+b_{\tilde\xi} = \sum_{l=1}^2Y_l\Bigl\{&
\frac{w\hat\tau_{-1}s}{2\tau_{-1}u^4}+\frac{w\hat\tau_{-2}sB_1}{2\tau_{-1}u^3g_l}
+\frac{w^2\hat\tau_{-2}sq}{2u^2g_l^2}\\
&-\frac{w\hat\tau_{-2}\tilde\tau_{-2}q}{\tau_{-1}ug_l}
-\frac{w(1-3u^4+2u^6)\tilde\tau_{-2}}{\tau_{-1}u^3}\Bigr\}.\end{aligned}$$""",
)(_generating_function(1, inverse_steps.eq_20, inverse.xi_tilde_coefficients, r"\tilde\xi"))
