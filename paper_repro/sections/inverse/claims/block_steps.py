"""The steps of the proofs of Theorems 2 and 3, of (16) and of Lemma A.2."""

from functools import partial
from typing import Any

from paper_repro.paper import inverse_steps as steps
from paper_repro.paper import reduction
from paper_repro.paper.notation import Index, Notation
from paper_repro.paper.sums import Sequence
from paper_repro.sections.inverse.claims.trailing_block import SLIP_IN_11, identity_in_block
from paper_repro.verify.evidence import generating
from paper_repro.verify.evidence.identity import identity
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.model import Erratum
from paper_repro.verify.registry import claim


@claim(
    "step-corner-recursion",
    title="The recurrence for the corner has one term",
    uses=("proposition-2",),
    range=r"2 \le m \le n-1",
    statement=r"""For <range>, with $A$ of Case 1,
$$\lvert R_{\theta,n;-1,-n;m}\rvert = A_{m,m}\lvert R_{\theta,n;-1,-n;m-1}\rvert
= \lvert R_{\theta,n;-1,-n;2}\rvert\,\tau_{-1}^{m-2}.$$""",
    unchecked="The member before these, which writes Proposition 2 out for this minor.",
    erratum=Erratum(
        "slip",
        "The first equality is stated for <range>.",
        "It needs <range>: only there is the subdiagonal entry $A_{m,m-1}$ zero.",
        r"Theorem 2 stands, since at $m = 2$ the minor is $w^2u^2$ by direct calculation.",
        range=r"m \ge 3",
    ),
)
@identity(symbols=lambda p, r, n, m: {"A_#,#": partial(reduction.reduced_entry, p, 1, n)})
def corner_recursion(p: Notation, r: Truth, n: Index, m: Index) -> Any:
    A, minor = partial(reduction.reduced_entry, p, 1, n), partial(r.minor, 1, n)
    return minor(m), *steps.corner_recursion(p, m, A, minor)


@claim(
    "step-second-row",
    title="The first three minors without row 2",
    uses=("proposition-2",),
    range=r"n-1 \le j \le n, n \ge 4",
    statement=r"""For <range>, the minors
$M_m = \lvert R_{\theta,n;-2,-j;m}\rvert$ are
$$\begin{aligned}M_1 &= 1,\qquad M_2 = (1+w)u-(1+w)(1+2w)u^3,\\
M_3 &= (1+2w)^2u^4\tilde\tau_{-2}-\tilde\tau_{-2}+\tilde\tau_{-1}M_2,\\
M_{n-1} &= M_3\,\tau_{-1}^{j-4}\,\lvert\tilde A_{\theta,n;n-j}\rvert.\end{aligned}$$""",
    reading=r"The paper puts no bound on $n$. We add $n \ge 4$, without which there is no $M_3$. "
    "We ignore an unmatched bar in the last line.",
    unchecked="The member that writes Proposition 2 out for $M_3$.",
    erratum=Erratum(
        "slip",
        r"The values are stated for $n-1 \le j \le n$.",
        "They need <range>, so that the deleted column is not among the first three.",
        r"This is where Theorem 3 loses the condition $j \ge 4$.",
        summary=r"It needs $j \ge 4$, which is where Theorem 3 goes wrong.",
        follows_from="theorem-3",
        range=r"j \ge 4",
    ),
)
@identity()
def second_row(p: Notation, r: Truth, n: Index, j: Index) -> Any:
    minor = partial(r.minor, 2, j)
    start = zip((1, 2, 3), steps.second_row_start(p), strict=True)
    return [
        *((minor(m), printed) for m, printed in start),
        (minor(n - 1), steps.second_row_blocks(p, n, j, minor, r.tail_determinant)),
    ]


@claim(
    "step-blocks",
    title="Far from the diagonal, the minor splits into blocks",
    uses=("proposition-2", "eq-11"),
    range=r"5 \le i+2 \le j \le n",
    statement=r"""For <range>,
$$\lvert R_{\theta,n;-i,-j;n-1}\rvert = \tau_{-1}^{j-i-2}\,\lvert R_{\theta,n;-i,-j;i+1}\rvert\,
\lvert\tilde A_{\theta,n;n-j}\rvert.$$""",
    erratum=SLIP_IN_11,
)
@identity_in_block(further_sizes=(10,))
def blocks(p: Notation, r: Truth, tail: Sequence, n: Index, i: Index, j: Index) -> Any:
    minor = partial(r.minor, i, j)
    return minor(n - 1), steps.blocks(p, n, i, j, minor, tail)


@claim(
    "step-tail-unrolled",
    title="The trailing determinant unrolled",
    uses=("eq-11",),
    range=r"1 \le m \le n-1",
    shown=None,
    statement=r"""For <range>, with $k_0 = m$,
$$\lvert\tilde A_{\theta,n;m}\rvert =
\sum_{r=0}^{m-1}(-\tau_{-1})^{m-1-r}\sum_{m>k_1>\cdots>k_r\ge1}
\tau_{m-k_1-1}\cdots\tau_{k_{r-1}-k_r-1}\,\tau_{k_r-1}.$$""",
    argument=generating.NESTED,
    erratum=SLIP_IN_11,
)
@identity_in_block(prove=False)
def tail_unrolled(p: Notation, r: Truth, tail: Sequence, n: int, m: int) -> Any:
    return tail(m), steps.tail_nested_sums(p, m)


@claim(
    "step-tail-series",
    title="The trailing determinant as a coefficient",
    uses=("step-tail-unrolled", "lemma-A.1"),
    range=r"1 \le m \le n-1",
    statement=r"""Write $c = -\tau_{-1}u$. For <range>, $\lvert\tilde A_{\theta,n;m}\rvert$ is
the coefficient of $z^{m-1}$ in
$$c^{m-1}G_\tau(z)\sum_{k=0}^{m-1}c^{-k}z^kG_\tau^k(z)
= c^{m-1}G_\tau(z)\,\frac{c^{-m}z^mG_\tau^m(z)-1}{c^{-1}zG_\tau(z)-1},$$
which gives
$$\lvert\tilde A_{\theta,n;m}\rvert = \frac{(-1)^{m+1}(b+\tau_{-1}u)^{m-1}[a(\alpha_1^m-\alpha_2^m)
+u^2b(\alpha_1^{m-1}-\alpha_2^{m-1})]}{\alpha_1-\alpha_2}.$$""",
    argument=r"""Both sides equal $\sum_k\lvert\tilde A_{\theta,n;k+1}\rvert c^{m-1-k}z^k$ times
$1-(zG_\tau/c)^m$, a factor that changes no coefficient up to $z^{m-1}$.""",
    erratum=SLIP_IN_11,
)
@identity_in_block()
def tail_series(p: Notation, r: Truth, tail: Sequence, n: Index, m: Index) -> Any:
    series = generating.scaled(r, lambda k: r.tail_determinant(k + 1), 0, m - 1)
    return [
        (series * generating.truncation(r, m), *steps.tail_geometric_sum(p, m, r.z)),
        (tail(m), steps.tail_coefficient(p, m)),
    ]
