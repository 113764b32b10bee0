"""Cases 1–3, Proposition 2 and the matrix (11)."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from paper_repro.paper import reduction, reduction_repairs
from paper_repro.paper.notation import Index, Notation
from paper_repro.verify.evidence.identity import Identity, identity
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.model import Erratum, Finding
from paper_repro.verify.registry import claim, claim_with_parts
from paper_repro.verify.settings import Settings

Entry = Callable[..., Any]

_LATER_RESULTS_STAND = "No later result changes: the paper's proofs use the repaired entries."


def _entries(*entries: Entry) -> Identity:
    @identity(
        search=lambda n, i, j, k, l: i >= n - j + 1 and k < n and l < n,
        symbols=lambda p, r, n, i, j, k, l: {"A_#,#": partial(r.reduced, i=i, j=j)},
    )
    def sides(p: Notation, r: Truth, n: Index, i: Index, j: Index, k: Index, l: Index) -> Any:
        return r.reduced(k, l, i, j), *(entry(p, i, j, k, l) for entry in entries)

    return sides


def _recurrence(entry: Entry) -> Identity:
    @identity(
        search=lambda n, i, j, m: i >= n - j + 1 and m < n,
        symbols=lambda p, r, n, i, j, m: {"A_#,#": partial(entry, p, i, j)},
    )
    def sides(p: Notation, r: Truth, n: Index, i: Index, j: Index, m: Index) -> Any:
        minor = partial(r.minor, i, j)
        return [(minor(0), 1), (minor(m), reduction.recurrence(partial(entry, p, i, j), m, minor))]

    return sides


_AS_PRINTED = _entries(reduction.reduced_entry)
_WITH_REPAIR = replace(_AS_PRINTED, repaired=_entries(reduction_repairs.reduced_entry))

claim_with_parts(
    "proposition-2",
    section="inverse",
    title="A recurrence for the minors",
    uses=("step-row-reduction",),
    range=r"1 \le i \le j, j \ge 2",
    statement=r"""Let <range>. Row operations turn $R_{\theta,n}$, less row $i$ and column $j$, into
a matrix $A$ whose entries Cases 1–3 list. Its leading minors obey a recurrence. Below,
$\rho_k = (1+\lvert k\rvert w)u^{\lvert k\rvert}$ and
$$\begin{aligned}\hat\tau_k &= \rho_k-3u^2\rho_{k+2}+2u^3\rho_{k+3},\\
\tilde\tau_k &= \rho_k-\tfrac32u\rho_{k+1}+\tfrac12u^3\rho_{k+3},\qquad k \ge -2,\end{aligned}$$
which the paper writes out separately for the two negative $k$.""",
    argument=r"""The paper does not name the row operations. From the third row on, we add to each
row the multiples of the two rows above it that cancel every sequence $(c+c'k)u^k$. This keeps all
leading minors. The paper also assumes $i \ge n-j+1$ and keeps $k$, $l$ and $m$ below $n$. The
symbolic proofs need neither, but the dense comparisons and every witness stay within both.""",
)

claim(
    "proposition-2/zeros",
    title="Below the subdiagonal",
    range=r"l \ge 1, k \ge l+2",
    statement=r"For <range>, $A_{k,l} = 0$.",
)(replace(_entries(reduction.reduced_entry, reduction_repairs.reduced_entry), vanishes=True))

claim(
    "proposition-2/case-1",
    title="Case 1",
    range=r"i = 1, l \ge 1, 1 \le k \le l+1",
    statement=r"""For <range>,
$$A_{k,l} = \begin{cases}\rho_{l-k-1}, & k \le 2,\ l < j,\\ \rho_{l-k}, & k \le 2,\ l \ge j,\\
\tau_{l-k-1}, & k \ge 3,\ l < j,\\ \tau_{l-k}, & k \ge 3,\ l \ge j.\end{cases}$$""",
)(_AS_PRINTED)

claim(
    "proposition-2/case-2",
    title="Case 2, the first two rows",
    range=r"i = 2, l \ge 1, 1 \le k \le 2",
    statement=r"""For <range>,
$$A_{k,l} = \begin{cases}\rho_{l-1}, & k = 1,\ l < j,\\ \rho_l, & k = 1,\ l \ge j,\\
\rho_{l-3}, & k = 2,\ l < j,\\ \rho_{l-2}, & k = 2,\ l \ge j.\end{cases}$$""",
)(_AS_PRINTED)

claim(
    "proposition-2/case-2-row-3",
    title="Case 2, row 3",
    range=r"i = 2, k = 3, l \ge 2",
    statement=r"""For <range>,
$$A_{k,l} = \begin{cases}\hat\tau_{l-4}, & l < j,\\ \tilde\tau_{l-3}, & l \ge j.\end{cases}$$""",
    erratum=Erratum(
        "slip",
        r"$\hat\tau_{l-4}$ for $l < j$",
        r"""With a tilde, as in the rest of the row:
$$A_{k,l} = \begin{cases}\tilde\tau_{l-4}, & l < j,\\ \tilde\tau_{l-3}, & l \ge j.\end{cases}$$""",
        _LATER_RESULTS_STAND,
    ),
)(_WITH_REPAIR)

claim(
    "proposition-2/case-2-later-rows",
    title="Case 2, rows 4 and beyond",
    range=r"i = 2, 4 \le k \le l+1",
    statement=r"""For <range>,
$$A_{k,l} = \begin{cases}\tau_{-k-1}, & l < j,\\ \tau_{-k}, & l \ge j.\end{cases}$$""",
    reading=r"The paper defines no $\tau$ below $\tau_{-2} = 0$. We read these as zero. No other "
    "value would help, since the true entries depend on $l$.",
    erratum=Erratum(
        "slip",
        r"$\tau_{-k-1}$ and $\tau_{-k}$",
        r"""The column index is missing:
$$A_{k,l} = \begin{cases}\tau_{l-k-1}, & l < j,\\ \tau_{l-k}, & l \ge j.\end{cases}$$""",
        _LATER_RESULTS_STAND,
    ),
)(_WITH_REPAIR)

claim(
    "proposition-2/case-3",
    title="Case 3, apart from row i",
    range=r"i \ge 3, l \ge 1, 1 \le k \le l+1, k \ne i",
    statement=r"""For <range>,
$$A_{k,l} = \begin{cases}\rho_{l-k}, & k \le 2,\ l < j,\\ \rho_{l-k+1}, & k \le 2,\ l \ge j,\\
\tau_{l-k}, & 3 \le k < i,\ l < j,\\ \tau_{l-k+1}, & 3 \le k < i,\ l \ge j,\\
\tilde\tau_{l-i-2}, & k = i+1,\ l < j,\\ \tilde\tau_{l-i-1}, & k = i+1,\ l \ge j,\\
\tau_{l-k-1}, & k \ge i+2,\ l < j,\\ \tau_{l-k}, & k \ge i+2,\ l \ge j.\end{cases}$$""",
)(_AS_PRINTED)

claim(
    "proposition-2/case-3-row-i",
    title="Case 3, row i",
    range=r"i \ge 3, k = i, l \ge i-1",
    statement=r"""For <range>,
$$A_{k,l} = \begin{cases}\hat\tau_{i-i-1}, & l < j,\\ \hat\tau_{l-i}, & l \ge j.\end{cases}$$""",
    erratum=Erratum(
        "slip",
        r"$\hat\tau_{i-i-1}$ for $l < j$",
        r"""The first $i$ is an $l$:
$$A_{k,l} = \begin{cases}\hat\tau_{l-i-1}, & l < j,\\ \hat\tau_{l-i}, & l \ge j.\end{cases}$$""",
        _LATER_RESULTS_STAND,
    ),
)(_WITH_REPAIR)

claim(
    "proposition-2/recurrence",
    title="The recurrence",
    range=r"m \ge 1",
    statement=r"""For <range>, with $\lvert R_{\theta,n;-i,-j;0}\rvert = 1$,
$$\lvert R_{\theta,n;-i,-j;m}\rvert = \sum_{k=0}^{m-1}(-1)^kA_{m-k,m}\,
\lvert R_{\theta,n;-i,-j;m-k-1}\rvert\prod_{l=0}^{k-1}A_{m-l,m-l-1}.$$""",
    argument="The minors come from the tridiagonal form. The machine cuts the sum and the product "
    "wherever a row changes form, and sums each stretch in closed form.",
    erratum=Erratum(
        "slip",
        "The recurrence, with the entries of Cases 2 and 3 as printed.",
        "The same recurrence, once the three slips in Cases 2 and 3 are repaired.",
        _LATER_RESULTS_STAND,
        follows_from="proposition-2/case-2-row-3",
    ),
)(
    replace(
        _recurrence(reduction.reduced_entry), repaired=_recurrence(reduction_repairs.reduced_entry)
    )
)


def _tail(entry: Entry) -> Identity:
    @identity(lambda n, m, k, l: 1 <= k <= m and 1 <= l <= m, search=lambda n, m, k, l: m < n)
    def sides(p: Notation, r: Truth, n: Index, m: Index, k: Index, l: Index) -> Any:
        return r.reduced(k + 2, l + 2), entry(p, m, k, l)

    return sides


_TAILS = _tail(reduction.tail_entry), _tail(reduction_repairs.tail_entry)


@claim(
    "eq-11",
    title="The trailing block",
    equations=(11,),
    uses=("step-row-reduction",),
    statement=r"""$$\tilde A_{\theta,n;m} = \begin{pmatrix}
\tau_0&\tau_1&\tau_2&\cdots&\tau_{m-2}&\tau_{m-1}\\
\tau_{-1}&\tau_0&\tau_1&\cdots&\tau_{m-3}&\tau_{m-2}\\
0&\tau_{-1}&\tau_0&\cdots&\tau_{m-2}&\tau_{m-3}\\ \vdots&\vdots&\vdots&\ddots&\vdots&\vdots\\
0&0&0&\cdots&\tau_{-1}&\tau_0\end{pmatrix}.$$
The proofs use this as the trailing block of the reduced matrix, so we compare it with that.""",
    reading="We take the entry in row 3 and column $m-1$ literally from $m = 5$, the first size at "
    "which the displayed columns are distinct.",
    erratum=Erratum(
        "slip",
        r"Entry $(3, m-1)$ is $\tau_{m-2}$.",
        r"Entry $(3, m-1)$ is $\tau_{m-4}$, so that entry $(k,l)$ is $\tau_{l-k}$ throughout.",
        "Lemma A.2 needs the repaired matrix, which is the one that its proof uses. No theorem "
        "changes.",
    ),
)
def eq_11(settings: Settings) -> Finding:
    return Finding(*(tail(settings) for tail in _TAILS))
