"""What the symbols of this section mean when a statement is read back."""

from collections.abc import Callable
from typing import Any

from flint import arb

from paper_repro.oracle import traces
from paper_repro.oracle.information import information
from paper_repro.sections.fisher_information.claims.comparison import PHI_VALUE
from paper_repro.verify.evidence import vocabulary
from paper_repro.verify.evidence.read_back import REMAINDER, Sample, Shown
from paper_repro.verify.evidence.vocabulary import THETA, N

OTHER = 1.25


def one_axis() -> dict[str, Any]:
    inverse = traces.inverse(THETA, N, traces.BITS)
    slope, curvature = (inverse * traces.derivative_matrix(THETA, N, order) for order in (1, 2))
    return {
        **vocabulary.basics(),
        r"\tilde\theta": arb(OTHER),
        r"\frac{\partial}{\partial\theta}R_{\theta,n}^{-1}": -slope * inverse,
        r"\frac{\partial^2}{\partial\theta^2}R_{\theta,n}^{-1}": (2 * slope * slope - curvature)
        * inverse,
    }


def showing_trace(true: Callable[[int], arb], expansion: Callable[[arb, int], arb]) -> Shown:
    """true(n) = expansion(θ, n) + O(·), on one axis."""
    return lambda scope: [Sample(one_axis(), [(true(N), expansion(arb(THETA), N) + REMAINDER)])]


def showing_entry(row: int, column: int, value: Callable[[arb, arb, arb, int, int], Any]) -> Shown:
    """An entry of the information is value(φ, θ_s, θ_t, n, d), plus any O(·). Rows: φ, s, t."""

    def sample(d: int, remainder: Any) -> Sample:
        true = information(PHI_VALUE, (OTHER, *(THETA,) * (d - 1)), (N,) * d)
        names = r"\phi", r"\theta_s", r"\theta_t"
        phi, s, t = arb(PHI_VALUE), arb(OTHER), arb(THETA)
        entries = {
            f"I_{{{first}{second}}}": true[i, j]
            for i, first in enumerate(names)
            for j, second in enumerate(names)
        }
        symbols: dict[str, Any] = {"n": N, "d": d, **entries}
        symbols.update(zip(names, (phi, s, t), strict=True))
        return Sample(symbols, [(true[row, column], value(phi, s, t, N, d) + remainder)])

    return lambda scope: [sample(d, REMAINDER if scope.order else 0) for d in (3, 4)]
