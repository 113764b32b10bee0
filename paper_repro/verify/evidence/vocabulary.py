"""What the paper's symbols mean when a statement is read back."""

from functools import cache, partial
from typing import Any

from flint import arb, arb_mat, ctx

from paper_repro.oracle import matrices
from paper_repro.paper.appendix_b import C
from paper_repro.paper.determinant import G_tau, G_tau_star
from paper_repro.paper.notation import Notation
from paper_repro.verify.latex.values import Symbols

# Statements are read at this θ and n: neither is 1 or 2, and every case of an index occurs.
THETA, N = 0.75, 7


def basics(theta: float = THETA, n: int = N) -> Symbols:
    """θ, n, w, e and the usual functions, and each R as a dense matrix from its definition."""
    return {
        r"\theta": arb(theta),
        "n": n,
        "w": arb(theta) / n,
        "e": arb.const_e(),
        r"\pi": arb.pi(),
        r"\log": lambda x: arb(x).log(),
        r"\tr": arb_mat.trace,
        "R_#,#": lambda theta, n: _block(theta, n, n),
        "R_#,#;#": _block,
        "R_#,#;#,#": lambda theta, n, i, j: _block(theta, n, n - 1, -i, -j),
        "R_#,#;#,#;#": lambda theta, n, i, j, m: _block(theta, n, m, -i, -j),
    }


def notation(p: Notation) -> Symbols:
    """The symbols of Sections 2 and 3 and the appendices, from the functions that are checked."""
    return {
        "u": p.u,
        "a": p.a,
        "b": p.b,
        r"\tilde a": p.a_tilde,
        r"\tilde b": p.b_tilde,
        r"\alpha_#": p.alpha,
        r"\tau_#": p.tau,
        r"\tau^*_#": p.tau_star,
        r"\hat\tau_#": p.tau_hat,
        r"\tilde\tau_#": p.tau_tilde,
        "C_#,#": cache(partial(C, p)),
        r"G_\tau": partial(G_tau, p),
        r"G_{\tau^*}": partial(G_tau_star, p),
        r"\tilde A_#,#;#": _tail,
    }


def _tail(theta: arb, n: int, size: int) -> arb_mat:
    tau = Notation(theta / n, (-theta / n).exp()).tau
    return arb_mat([[tau(l - k) for l in range(size)] for k in range(size)])


def _block(theta: Any, n: int, size: int, row: int = 0, column: int = 0) -> arb_mat:
    """The first rows and columns at spacing θ/n, once any row and column (from 1) are left out."""
    if min(row, column, size) < 0:
        raise ValueError("a row or column is left out by a negative index, and a size is not one")
    rows, columns = ([k for k in range(1, size + 2) if k != skip][:size] for skip in (row, column))
    return arb_mat([[_correlation(float(theta), n, k - l) for l in columns] for k in rows])


@cache
def _correlation(theta: float, n: int, lag: int) -> arb:
    with ctx.workprec(matrices.bits_for(n)):
        return matrices.correlation(*matrices.ball_parameters(theta, n), lag)
