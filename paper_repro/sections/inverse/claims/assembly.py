"""From minors to the inverse: (10), the symmetry, the assembled inverse and the library's."""

import itertools
from dataclasses import replace
from typing import Any

from paper_repro import field
from paper_repro.oracle import matrices
from paper_repro.paper import inverse, inverse_repairs
from paper_repro.paper.notation import Index, Notation
from paper_repro.verify.evidence.identity import EXHAUSTIVE_UP_TO, identity, sizes
from paper_repro.verify.evidence.library import error, library_check
from paper_repro.verify.evidence.truth import Dense, Truth
from paper_repro.verify.model import Check
from paper_repro.verify.registry import claim
from paper_repro.verify.settings import Settings


@claim(
    "eq-10",
    title="The inverse from cofactors",
    equations=(10,),
    range=r"1 \le i \le n, 1 \le j \le n",
    statement=r"""For <range>,
$$(R_{\theta,n}^{-1})_{i,j} = \frac{(-1)^{i+j}\lvert R_{\theta,n;-i,-j}\rvert}
{\lvert R_{\theta,n}\rvert}.$$""",
    argument="This is Cramer's rule for a symmetric matrix, which needs no proof from us. We check "
    f"its sign and indices against the dense inverse; above $n = {EXHAUSTIVE_UP_TO}$, in the last "
    "column only.",
)
@identity(search=lambda n, i, j: n <= EXHAUSTIVE_UP_TO or j == n, prove=False)
def eq_10(p: Notation, r: Dense, n: int, i: int, j: int) -> Any:
    minor = matrices.direct_minor(r.theta, n, n, i - 1, j - 1)
    return matrices.inverse(r.theta, n)[i - 1, j - 1], inverse.eq_10(i, j, minor, r.determinant(n))


@claim(
    "step-reflection",
    title="A quarter of the entries is enough",
    range=r"1 \le i \le j \le n",
    statement=r"""$R_{\theta,n}$ is symmetric about both diagonals, and so are its minors: for
<range>,
$$\begin{aligned}(R_{\theta,n})_{i,j} &= (R_{\theta,n})_{n-j+1,n-i+1},\\
\lvert R_{\theta,n;-i,-j}\rvert &= \lvert R_{\theta,n;-j,-i}\rvert
= \lvert R_{\theta,n;-(n-j+1),-(n-i+1)}\rvert.\end{aligned}$$
By (10) the same holds for the inverse, so one may assume $i \le j$ and $i \ge n-j+1$.""",
)
@identity()
def reflection(p: Notation, r: Truth, n: Index, i: Index, j: Index) -> Any:
    k, l = inverse.reflected(n, i, j)
    return [
        (r.entry(i, j), r.entry(k, l)),
        (r.minor(i, j, n - 1), r.minor(j, i, n - 1), r.minor(k, l, n - 1)),
    ]


@identity(lambda n, i, j: 1 <= i <= j <= n and i >= n - j + 1)
def _assembled_minors(p: Notation, r: Truth, n: Index, i: Index, j: Index) -> Any:
    return r.minor(i, j, n - 1), inverse_repairs.minor(p, n, i, j)


@identity(lambda n, i, j: 1 <= i <= n and 1 <= j <= n, prove=False)
def _assembled_entries(p: Notation, r: Dense, n: int, i: int, j: int) -> Any:
    return matrices.inverse(r.theta, n)[i - 1, j - 1], inverse_repairs.inverse_entry(p, n, i, j)


@claim(
    "extension-full-inverse",
    title="The whole inverse, for every n",
    uses=("eq-10", "step-reflection", "theorem-1", "theorem-2", "theorem-3", "theorem-4"),
    statement=r"""Theorems 1–4 give every entry of $R_{\theta,n}^{-1}$ once these gaps are filled:

- The minor at $(n,n)$, which no theorem of Section 3 states, is $\lvert R_{\theta,n;n-1}\rvert$.
- Theorem 2 starts at $n = 3$, so entry $(1,2)$ at $n = 2$ is left out.
- Theorem 3 needs $j \ge 4$, which leaves $(2,2)$ and $(2,3)$ at $n = 3$, and $(2,3)$ at $n = 4$.

The repaired Proposition 2 supplies the last four. No linear system is solved.""",
    argument="The assembled minor is proved wherever $i \\le j$ and $i \\ge n-j+1$. The "
    "reflection, (10) and Theorem 1 then give every entry.",
)
def full_inverse(settings: Settings) -> Check:
    entries = _assembled_entries(settings)
    if not entries.passed:
        return entries
    minors = _assembled_minors(settings)
    method = f"{minors.method} The entries are compared likewise with those of the dense inverse."
    return replace(minors, method=method, measurements=entries.measurements)


@claim(
    "extension-library-inverse",
    title="The library's inverse",
    uses=("extension-tridiagonal",),
    statement=r"""`paper_repro.inverse(theta, n)` and `paper_repro.inverse_entry(theta, n, i, j)`
give $R_{\theta,n}^{-1}$ in float64.""",
)
def library_inverse(settings: Settings) -> Check:
    theta, errors = settings.theta, []
    for n in sizes(settings):
        true, whole = matrices.inverse(theta, n), field.inverse(theta, n)
        for i, j in itertools.product(range(n), repeat=2):
            values = whole[i, j], field.inverse_entry(theta, n, i, j)
            errors += [error(float(value), true[i, j]) for value in values]
    return library_check(
        errors,
        "Every entry of both, however small, against the dense inverse in ball arithmetic.",
        {"theta": theta, "n": sizes(settings)},
        {"corner entry at the largest n": float(true[0, n - 1])},
    )
