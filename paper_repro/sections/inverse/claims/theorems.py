"""Theorems 2, 3 and 4."""

from typing import Any

from paper_repro.paper import determinant, inverse
from paper_repro.paper.notation import Index, Notation
from paper_repro.verify.evidence.identity import identity
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.methods import shared_method
from paper_repro.verify.model import Erratum
from paper_repro.verify.registry import claim, claim_with_parts


@claim(
    "theorem-2",
    title="The corner minor",
    uses=("proposition-2", "step-corner-recursion"),
    range=r"2 \le m \le n-1",
    statement=r"""For <range>,
$$\lvert R_{\theta,n;-1,-n;m}\rvert = w^2u^2\tau_{-1}^{m-2}.$$""",
    argument=r"""The block is $R_{\theta,n;m+1}$ less its first row and last column, so up to sign
it is the corner of $L'(\operatorname{adj}T)L$ at size $m+1$. That is a single power of $\tau_{-1}$,
which the machine compares with the printed one for a symbolic $m$.""",
)
@identity()
def theorem_2(p: Notation, r: Truth, n: Index, m: Index) -> Any:
    return r.minor(1, n, m), inverse.theorem_2(p, m)


@claim(
    "theorem-3",
    title="The minors of the second row",
    uses=("proposition-2", "eq-11", "step-second-row"),
    range=r"n-1 \le j \le n, j \ge 2",
    statement=r"""For <range> (the last as throughout the section),
$$\lvert R_{\theta,n;-2,-j;n-1}\rvert = \tau_{-1}^{j-4}\{\tilde\tau_{-2}[(1+2w)^2u^4-1]
+\tilde\tau_{-1}\tau_1^*\}\,\lvert\tilde A_{\theta,n;n-j}\rvert,\qquad
\lvert\tilde A_{\theta,n;0}\rvert = 1.$$""",
    argument=r"""The true minor is an entry of $L'(\operatorname{adj}T)L$. The machine compares it
with the printed one for a symbolic $n$, at $j = n$ and at $j = n-1$, and at the smallest sizes one
by one.""",
    erratum=Erratum(
        "slip",
        r"The formula is stated for $n-1 \le j \le n$, with no lower bound on $n$.",
        r"Add the condition <range>, which $n \ge 5$ ensures.",
        r"Only the minors at $(n, j) = (2,2), (3,2), (3,3), (4,3)$ are affected, and "
        r"Proposition 2 gives them. The later results concern large $n$ and stand.",
        summary=r"The formula needs $j \ge 4$, so it can fail for $n \le 4$.",
        range=r"j \ge 4",
    ),
)
@identity()
def theorem_3(p: Notation, r: Truth, n: Index, j: Index) -> Any:
    return [(r.tail_determinant(0), 1), (r.minor(2, j, n - 1), inverse.theorem_3(p, n, j))]


claim_with_parts(
    "theorem-4",
    section="inverse",
    title="The other minors",
    uses=(
        *("theorem-1", "proposition-2", "appendix-B", "lemma-A.2", "lemma-A.3", "lemma-A.4"),
        *("step-first-minors", "eq-19", "step-blocks"),
    ),
    statement=r"""Eight formulas give the minors with $3 \le i \le j$. To keep them short we write
$\lambda_l = -(b+\tau_{-1}u)\alpha_l$, $W_l = \tilde a\alpha_l+u^2\tilde b$ and
$\delta = \alpha_1-\alpha_2$, and name two shapes that recur:
$$P_k(i) = \frac{C_{k,1}W_1\lambda_1^{i-3}-C_{k,2}W_2\lambda_2^{i-3}}{\delta},$$
$$\begin{aligned}Q_k(i,m) = \frac{\tau_{-1}u^4}{\delta^2}\Bigl[\,
&C_{k,1}W_1\{(\alpha_1-u^2)\lambda_1^{m-4}-(\alpha_2-u^2)\lambda_1^{i-3}\lambda_2^{m-i-1}\}\\
{}-{}&C_{k,2}W_2\{(\alpha_1-u^2)\lambda_1^{m-i-1}\lambda_2^{i-3}-(\alpha_2-u^2)\lambda_2^{m-4}\}\\
{}+{}&u^2C_{k+1,1}W_1\{\lambda_1^{m-4}-\lambda_1^{i-3}\lambda_2^{m-i-1}\}\\
{}-{}&u^2C_{k+1,2}W_2\{\lambda_1^{m-i-1}\lambda_2^{i-3}-\lambda_2^{m-4}\}\Bigr].\end{aligned}$$""",
    argument=r"""The leading $m \times m$ block involves the first $m+1$ sites only, so each minor
is, up to sign, an entry of $\operatorname{adj}R = L'(\operatorname{adj}T)L$ at size $m+1$: at most
nine products of a leading minor of $T$, a power of $\tau_{-1}$ and a trailing minor. Both sides are
thus sums of rational functions of $(\alpha_1,u)$ times powers such as $\lambda_1^i\lambda_2^{m-i}$.
With these powers as indeterminates the coefficients agree, which covers every index at once. Where
a row of $L$ meets the edge of the matrix, the boundary value is split off and proved by itself.""",
)


def _leading_block(p: Notation, r: Truth, i: Index, j: Index, m: Index) -> Any:
    return r.minor(i, j, m), determinant.closed_form(p, m) if m >= 2 else 1


_UNTOUCHED = shared_method(
    "An untouched block",
    "The block ends before the deleted row and column, so it is $R_{\\theta,n;m}$ itself. "
    "The machine only confirms that Theorem 1 then gives its determinant.",
)


@claim(
    "theorem-4/diagonal-start",
    title="Diagonal, before row i",
    range=r"3 \le i \le n-1, 1 \le m \le i-1",
    statement=r"""For <range>,
$\lvert R_{\theta,n;-i,-i;m}\rvert = \lvert R_{\theta,n;m}\rvert$.""",
    argument=_UNTOUCHED,
)
@identity()
def diagonal_start(p: Notation, r: Truth, n: Index, i: Index, m: Index) -> Any:
    return _leading_block(p, r, i, i, m)


@claim(
    "theorem-4/eq-12",
    title="Diagonal, at row i (12)",
    equations=(12,),
    range=r"3 \le i \le n-1",
    statement=r"For <range>, $\lvert R_{\theta,n;-i,-i;i}\rvert = P_7(i)$.",
)
@identity()
def eq_12(p: Notation, r: Truth, n: Index, i: Index) -> Any:
    return r.minor(i, i, i), inverse.eq_12(p, i)


@claim(
    "theorem-4/eq-13",
    title="Diagonal, after row i (13)",
    equations=(13,),
    range=r"4 \le i+1 \le m \le n-1",
    statement=r"For <range>, $\lvert R_{\theta,n;-i,-i;m}\rvert = Q_1(i,m)$.",
)
@identity()
def eq_13(p: Notation, r: Truth, n: Index, i: Index, m: Index) -> Any:
    return r.minor(i, i, m), inverse.eq_13(p, i, m)


@claim(
    "theorem-4/superdiagonal-start",
    title="Superdiagonal, before row i",
    range=r"3 \le i \le n-1, 1 \le m \le i-1",
    statement=r"""For <range>,
$\lvert R_{\theta,n;-i,-(i+1);m}\rvert = \lvert R_{\theta,n;m}\rvert$.""",
    argument=_UNTOUCHED,
)
@identity()
def superdiagonal_start(p: Notation, r: Truth, n: Index, i: Index, m: Index) -> Any:
    return _leading_block(p, r, i, i + 1, m)


@claim(
    "theorem-4/eq-14",
    title="Superdiagonal, at row i (14)",
    equations=(14,),
    range=r"3 \le i \le n-1",
    statement=r"For <range>, $\lvert R_{\theta,n;-i,-(i+1);i}\rvert = P_3(i)$.",
)
@identity()
def eq_14(p: Notation, r: Truth, n: Index, i: Index) -> Any:
    return r.minor(i, i + 1, i), inverse.eq_14(p, i)


@claim(
    "theorem-4/eq-15",
    title="Superdiagonal, after row i (15)",
    equations=(15,),
    range=r"4 \le i+1 \le m \le n-1",
    statement=r"For <range>, $\lvert R_{\theta,n;-i,-(i+1);m}\rvert = Q_4(i,m)$.",
)
@identity()
def eq_15(p: Notation, r: Truth, n: Index, i: Index, m: Index) -> Any:
    return r.minor(i, i + 1, m), inverse.eq_15(p, i, m)


@claim(
    "theorem-4/last-column",
    title="The last column",
    range=r"3 \le i \le n-2",
    statement=r"""For <range>,
$\lvert R_{\theta,n;-i,-n;n-1}\rvert = \tau_{-1}^{n-i-2}P_6(i)$.""",
)
@identity()
def last_column(p: Notation, r: Truth, n: Index, i: Index) -> Any:
    return r.minor(i, n, n - 1), inverse.last_column(p, n, i)


@claim(
    "theorem-4/eq-16",
    title="The interior (16)",
    equations=(16,),
    range=r"5 \le i+2 \le j \le n-1",
    statement=r"""For <range>, with $V_l = a\alpha_l+u^2b$,
$$\begin{aligned}\lvert R_{\theta,n;-i,-j;n-1}\rvert = \frac{\tau_{-1}^{j-i-2}}{\delta^2}\Bigl[\,
&C_{6,1}W_1\{V_1\lambda_1^{n-j+i-4}-V_2\lambda_1^{i-3}\lambda_2^{n-j-1}\}\\
{}-{}&C_{6,2}W_2\{V_1\lambda_1^{n-j-1}\lambda_2^{i-3}-V_2\lambda_2^{n-j+i-4}\}\Bigr].\end{aligned}$$""",
)
@identity()
def eq_16(p: Notation, r: Truth, n: Index, i: Index, j: Index) -> Any:
    return r.minor(i, j, n - 1), inverse.eq_16(p, n, i, j)
