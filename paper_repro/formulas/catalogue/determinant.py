"""Section 2: Proposition 1, Theorem 1 and Lemma A.1."""

from typing import Any

from paper_repro.formulas.statement import Statement
from paper_repro.paper import determinant

# A recurrence has a term for every smaller size.
LARGEST_SUM = 5000


def linear_series(first: Any, second: Any, z: Any) -> Any:
    """Σ c_k z^k over k ≥ 0, for a sequence that is linear in k and starts with these two."""
    return first / (1 - z) + (second - first) * z / (1 - z) ** 2


def _generating_functions(at: Any) -> list[list[Any]]:
    """τ_k and τ*_k are entries of R after row operations, so over u^k they are linear in k."""
    r = at.truth
    tau = [r.reduced(3, 3 + k) / r.u**k for k in (0, 1)]
    tau_star = [(r.entry(0, k) - r.entry(0, 1) * r.entry(0, k + 1)) / r.u**k for k in (0, 1)]
    return [[linear_series(first, second, at.z)] for first, second in (tau, tau_star)]


STATEMENTS = [
    Statement(
        "proposition-1",
        "A recurrence for the determinant",
        left=r"|R_{\theta,n;m}|",
        printed=lambda at: determinant.recurrence(at.p, at.m, at.smaller.determinant),
        exact=lambda at: at.truth.determinant(at.m),
        arguments=("theta", "n", "m"),
        where="2 <= m <= n",
        defaults={"m": "n"},
        largest_n=LARGEST_SUM,
    ),
    Statement(
        "theorem-1",
        "The determinant in closed form",
        left=r"|R_{\theta,n;m}|",
        printed=lambda at: determinant.closed_form(at.p, at.m),
        exact=lambda at: at.truth.determinant(at.m),
        arguments=("theta", "n", "m"),
        where="2 <= m <= n",
        defaults={"m": "n"},
    ),
    Statement(
        "lemma-A.1",
        "Two generating functions",
        left=r"\begin{pmatrix}G_\tau(z) \\ G_{\tau^*}(z)\end{pmatrix}",
        printed=lambda at: [[determinant.G_tau(at.p, at.z)], [determinant.G_tau_star(at.p, at.z)]],
        exact=_generating_functions,
        arguments=("theta", "n", "z"),
        where="n >= 1",
        route="closed form",
    ),
]
