"""Our repairs to Theorem 10 and to the chain of equalities in its proof."""

import math

from paper_repro.paper import divergence as printed
from paper_repro.paper.notation import Number
from paper_repro.paper.scale import Vector
from paper_repro.paper.sieve import LOG, Candidate, Log


def first_member(pi: Number, n: int, truth: Candidate, tilde: Candidate) -> Number:
    """φ for φ̄."""
    return printed.first_member(pi, n, truth, tilde, truth.phi)


def second_member(n: int, truth: Candidate, tilde: Candidate, traces: Vector) -> Number:
    """φ for φ̄ in the logarithm, and φ̃ for φ̄ under the trace."""
    with_tilde = printed.second_member(n, truth, tilde, tilde.phi, traces)
    return with_tilde - LOG(printed.scale_ratio(truth, tilde))


def h(theta: Number, tilde: Number) -> Number:
    """The part of g that comes from the trace."""
    r = tilde / theta
    return r**3 + r - 2 - 3 * theta / 4 + tilde * r / 2 + tilde * r**3 / 4


def last_member(n: Number, truth: Candidate, tilde: Candidate, log: Log = LOG) -> Number:
    """The factor s is taken off the two terms of g that come from the determinant."""
    s = printed.scale_ratio(truth, tilde)
    terms = (printed.g(a, b, log) + (s - 1) * h(a, b) for a, b in printed.axes(truth, tilde))
    return printed.f(s, log) + sum(terms) / n


def comparison_phi(phi: float, d: int, sieve: list[float]) -> float:
    """The φ̄ for which Theorem 10's first display holds."""
    return min(sieve, key=lambda value: printed.f((phi / value) ** d, math.log))
