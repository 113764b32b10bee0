"""The true side of the paper's statements "… is the coefficient of z^m in …"."""

from collections.abc import Callable
from typing import Any

from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.methods import shared_method

NESTED = shared_method(
    "Nested sums",
    "The number of nested sums grows with $m$, which the symbolic prover cannot express, so this "
    "form is checked at the listed sizes only. The proofs of the named results do not rely on it.",
)


def _ratio(r: Truth) -> Any:
    """−τ₋₁u, from the reduced matrix."""
    return -r.reduced(3, 2) * r.u


def scaled(r: Truth, value: Callable[[Any], Any], first: Any, m: Any) -> Any:
    """Σ value(k)·(−τ₋₁u)^(m−k)·z^k over k ≥ first, whose coefficient of z^m is value(m)."""
    ratio = _ratio(r)
    return r.series(lambda k: value(k) * ratio ** (m - k), first)


def truncation(r: Truth, terms: Any) -> Any:
    """The factor by which a geometric sum of so many terms falls short of its series."""
    row = r.series(lambda k: r.reduced(3, 3 + k) / r.u**k, 0)
    return 1 - (r.z * row / _ratio(r)) ** terms
