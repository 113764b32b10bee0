"""Theorem 6: the eleven formulas for the border of the inverse."""

from paper_repro.paper.inverse_approximations import Theorem6
from paper_repro.paper.notation import Number
from paper_repro.sections.asymptotics.claims.entries import (
    ARGUMENT,
    O_FACTOR,
    EntryFormula,
    register,
)
from paper_repro.verify.registry import claim_with_parts

claim_with_parts(
    "theorem-6",
    section="asymptotics",
    title="The border of the inverse for large n",
    statement=r"""Write $q = (2-\sqrt3)/(2+\sqrt3)$, $\lambda_l = -(b + \tau_{-1}u)\alpha_l$,
$A_l = \tilde a\alpha_l + u^2\tilde b$ and
$D = \tilde\tau_{-2}[(1+2w)^2u^4 - 1] + \tilde\tau_{-1}\tau_1^*$, with the $C_{k,l}$ of Appendix B.
As $n \to \infty$, uniformly for $\theta$ in a compact interval of $(0, \infty)$, the entries
of $R_{\theta,n}^{-1}$ are as follows.""",
    uses=("eq-10", "eq-21", "theorem-1", "theorem-2", "theorem-3", "theorem-4"),
    argument=ARGUMENT
    + r""" In entries $(1,1)$, $(2,1)$, $(n-1,n)$ and $(n,n)$ the cofactor has one more factor,
$1 - K(\alpha_2/\alpha_1)^{n-k}$ with $k = 3$ or $4$. The series of $K$ in $w$ has no pole, so by
(21) this is $1 + O(q^n)$ too.""",
)

_CORNER = r"\Big({-\frac{u}{\alpha_1}}\Big)^{n-2}"
_NEXT_TO_CORNER = r"(-1)^{n+2}\frac{D(\alpha_1 - \alpha_2)}{\tau_{-1}^2A_1}" + _CORNER
_NEXT_TO_END = r"-\frac{C_{3,1}}{\lambda_1^2}"
_END = r"-\frac{1}{(b + \tau_{-1}u)\alpha_1}"
_INNER = r"3 \le i \le n-2"


def _two_terms(front: str, power: str) -> str:
    return (
        rf"\frac{{{front}}}{{\lambda_1^{{n-2}}}}\Big\{{C_{{6,1}}\lambda_1^{{{power}}}{O_FACTOR}"
        rf" - \frac{{C_{{6,2}}A_2}}{{A_1}}\lambda_2^{{{power}}}{O_FACTOR}\Big\}}"
    )


def _dropped_at_end(theorem: Theorem6) -> tuple[Number, int]:
    return theorem.weight_ratio, 3


def _dropped_next_to_end(theorem: Theorem6) -> tuple[Number, int]:
    return theorem.weight_ratio * theorem.C(3, 2) / theorem.C(3, 1), 4


FORMULAS = (
    EntryFormula(
        "theorem-6/second-penultimate",
        "2,n-1",
        r"(-1)^{n-3}\frac{\tau_0D(\alpha_1 - \alpha_2)}{\tau_{-1}^3A_1}" + _CORNER + O_FACTOR,
        Theorem6,
        lambda theorem, i, j: theorem.entry_2_n1(),
        uses=("theorem-3",),
    ),
    EntryFormula(
        "theorem-6/penultimate-penultimate",
        "n-1,n-1",
        r"\Big\{\frac{C_{7,1}}{\lambda_1^2} - \frac{C_{7,2}A_2}{A_1\lambda_1^2}"
        r"\Big(\frac{\alpha_2}{\alpha_1}\Big)^{n-4}\Big\}" + O_FACTOR,
        Theorem6,
        lambda theorem, i, j: theorem.entry_n1_n1(),
        uses=("theorem-4",),
    ),
    EntryFormula(
        "theorem-6/first-last",
        "1,n",
        r"(-1)^{n+1}\frac{w^2u^2(\alpha_1 - \alpha_2)}{\tau_{-1}A_1}" + _CORNER + O_FACTOR,
        Theorem6,
        lambda theorem, i, j: theorem.entry_1_n(),
        uses=("theorem-2",),
    ),
    EntryFormula(
        "theorem-6/second-last",
        "2,n",
        _NEXT_TO_CORNER + O_FACTOR,
        Theorem6,
        lambda theorem, i, j: theorem.entry_2_n(),
        uses=("theorem-3",),
    ),
    EntryFormula(
        "theorem-6/inner-last",
        "i,n",
        _two_terms(r"(-1)^{n+i}\tau_{-1}^{n-i-2}", "i-3"),
        Theorem6,
        lambda theorem, i, j: theorem.entry_i_n(i),
        uses=("theorem-4",),
        range=_INNER,
    ),
    EntryFormula(
        "theorem-6/penultimate-last",
        "n-1,n",
        _NEXT_TO_END + O_FACTOR,
        Theorem6,
        lambda theorem, i, j: theorem.entry_n1_n(),
        uses=("theorem-4",),
        dropped=_dropped_next_to_end,
    ),
    EntryFormula(
        "theorem-6/last-last",
        "n,n",
        _END + O_FACTOR,
        Theorem6,
        lambda theorem, i, j: theorem.entry_n_n(),
        uses=(),
        dropped=_dropped_at_end,
    ),
    EntryFormula(
        "theorem-6/first-first",
        "1,1",
        _END + O_FACTOR,
        Theorem6,
        lambda theorem, i, j: theorem.entry_n_n(),
        uses=(),
        dropped=_dropped_at_end,
    ),
    EntryFormula(
        "theorem-6/second-first",
        "2,1",
        _NEXT_TO_END + O_FACTOR,
        Theorem6,
        lambda theorem, i, j: theorem.entry_n1_n(),
        uses=("theorem-4",),
        dropped=_dropped_next_to_end,
    ),
    EntryFormula(
        "theorem-6/inner-first",
        "i,1",
        _two_terms(r"(-1)^{i+1}\tau_{-1}^{i-3}", "n-i-2"),
        Theorem6,
        lambda theorem, i, j: theorem.entry_i_1(i),
        uses=("theorem-4",),
        range=_INNER,
    ),
    EntryFormula(
        "theorem-6/penultimate-first",
        "n-1,1",
        _NEXT_TO_CORNER + O_FACTOR,
        Theorem6,
        lambda theorem, i, j: theorem.entry_2_n(),
        uses=("theorem-3",),
    ),
)

register(FORMULAS)
