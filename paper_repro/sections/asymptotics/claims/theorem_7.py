"""Theorem 7: the four formulas for the interior of the inverse."""

from paper_repro.paper.inverse_approximations import Theorem7
from paper_repro.sections.asymptotics.claims.entries import (
    ARGUMENT,
    O_FACTOR,
    EntryFormula,
    register,
)
from paper_repro.verify.registry import claim_with_parts

claim_with_parts(
    "theorem-7",
    section="asymptotics",
    title="The interior of the inverse for large n",
    statement=r"""Write $q = (2-\sqrt3)/(2+\sqrt3)$, $\lambda_l = -(b + \tau_{-1}u)\alpha_l$,
$A_l = \tilde a\alpha_l + u^2\tilde b$, $B_l = a\alpha_l + u^2b$ and $s = \alpha_2/\alpha_1$, with
the $C_{k,l}$ of Appendix B, and let

$$\begin{aligned}
H_i(k,l) = \frac{\tau_{-1}u^4}{\alpha_1 - \alpha_2}\Big\{
&\frac{C_{k,1}[\alpha_1 - u^2 - (\alpha_2 - u^2)s^{n-i-2}] + C_{l,1}u^2(1 - s^{n-i-2})}
{\lambda_1^3} \\
&- \frac{A_2}{A_1}\,
\frac{C_{k,2}[(\alpha_1 - u^2)s^i - (\alpha_2 - u^2)s^{n-2}] + C_{l,2}u^2(s^i - s^{n-2})}
{\lambda_2^3}\Big\}.
\end{aligned}$$

As $n \to \infty$, uniformly for $\theta$ in a compact interval of $(0, \infty)$ and over the
indices named, the entries of $R_{\theta,n}^{-1}$ are as follows.""",
    uses=("eq-10", "eq-21", "theorem-1", "theorem-4"),
    argument=ARGUMENT,
)

_INNER = r"3 \le i \le n-2"

FORMULAS = (
    EntryFormula(
        "theorem-7/diagonal",
        "i,i",
        "H_i(1,2)" + O_FACTOR,
        Theorem7,
        lambda theorem, i, j: theorem.diagonal(i),
        uses=("theorem-4",),
        range=_INNER,
    ),
    EntryFormula(
        "theorem-7/off-diagonal",
        "i,j",
        r"""\frac{(u/\alpha_1)^{j-i+2}}{\tau_{-1}^4(\alpha_1 - \alpha_2)}
\Big\{C_{6,1}(B_1 - B_2s^{n-j-1}) \\
&\qquad - \frac{C_{6,2}A_2}{A_1}(B_1s^{i-3} - B_2s^{n-j+i-4})\Big\}"""
        + O_FACTOR,
        Theorem7,
        lambda theorem, i, j: theorem.off_diagonal(i, j),
        uses=("theorem-4",),
        range=r"5 \le i+2 \le j \le n-1",
    ),
    EntryFormula(
        "theorem-7/superdiagonal",
        "i,i+1",
        "-H_i(4,5)" + O_FACTOR,
        Theorem7,
        lambda theorem, i, j: theorem.superdiagonal(i),
        uses=("theorem-4",),
        range=_INNER,
    ),
    EntryFormula(
        "theorem-7/last-column",
        "i,n",
        r"""\Big\{\frac{C_{6,1}}{\lambda_1^3} - \frac{C_{6,2}A_2}{A_1\lambda_2^3}s^i\Big\}
\Big(\frac{u}{\alpha_1}\Big)^{n-i-2}"""
        + O_FACTOR,
        Theorem7,
        lambda theorem, i, j: theorem.last_column(i),
        uses=("theorem-4",),
        range=_INNER,
    ),
)

register(FORMULAS)
