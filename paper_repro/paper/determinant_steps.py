"""The displays in the proofs of Theorem 1 and Lemma A.1. `det(k)` is |R_{θ,n;k}|.

A function that returns a tuple gives the successive members of a chain of equalities.
"""

from paper_repro.paper.determinant import G_tau, G_tau_star
from paper_repro.paper.notation import Index, Notation, Number
from paper_repro.paper.sums import Sequence, Series, total

Chain = tuple[Number, ...]


def eq_7(p: Notation, m: Index, det: Sequence) -> Number:
    tau = p.tau(-1)
    return p.tau_star(m - 2) * (-tau) ** (m - 2) + total(
        lambda k: p.tau(m - k - 1) * (-tau) ** (m - k - 1) * det(k), 2, m - 1
    )


def substitution(p: Notation, m: Index, det: Sequence) -> Chain:
    """The first two members of the display between (7) and (8)."""
    tau = p.tau(-1)

    def line(size: Index, smaller: Sequence) -> Number:
        return (
            p.tau_star(size - 2) * (-tau) ** (size - 2)
            + p.tau(size - 3) * p.tau_star(0) * (-tau) ** (size - 3)
            + total(
                lambda k: p.tau(size - k - 1) * (-tau) ** (size - k - 1) * smaller(k), 3, size - 1
            )
        )

    return line(m, det), line(m, lambda k1: line(k1, det))


def substituted_once(p: Notation, m: Index, det: Sequence) -> Number:
    """The last member of the display between (7) and (8)."""
    tau = p.tau(-1)

    def inner(k1: Index) -> Number:
        return total(lambda k2: p.tau(k1 - k2 - 1) * (-tau) ** (m - k2 - 2) * det(k2), 2, k1 - 1)

    return (
        (-tau) ** (m - 2) * p.tau_star(m - 2)
        + (-tau) ** (m - 3) * total(lambda k1: p.tau(m - k1 - 1) * p.tau_star(k1 - 2), 2, m - 1)
        + total(lambda k1: p.tau(m - k1 - 1) * inner(k1), 3, m - 1)
    )


def nested_sums(p: Notation, seed: Sequence, first: int, m: int) -> list[Number]:
    """For r = 0, …, m − first: Σ τ_{m−k₁−1} τ_{k₁−k₂−1} ⋯ seed(k_r), m > k₁ > ⋯ > k_r ≥ first."""
    layer = {k: seed(k) for k in range(first, m + 1)}
    sums = []
    while m in layer:
        sums.append(layer[m])
        layer = {
            k: sum(p.tau(k - lower - 1) * value for lower, value in layer.items() if lower < k)
            for k in list(layer)[1:]
        }
    return sums


def eq_8(p: Notation, m: int) -> Number:
    sums = nested_sums(p, lambda k: p.tau_star(k - 2), 2, m)
    return sum((-p.tau(-1)) ** (m - 2 - r) * value for r, value in enumerate(sums))


def geometric_sum(p: Notation, m: Index, z: Number) -> Chain:
    """The display before (9)."""
    c, G, G_star = -p.constant, G_tau(p, z), G_tau_star(p, z)
    return (
        total(lambda k: c ** (m - 2 - k) * z**k * G**k * G_star, 0, m - 2),
        c ** (m - 2) * G_star * (c ** (-m + 1) * z ** (m - 1) * G ** (m - 1) - 1) / (z * G / c - 1),
    )


def quadratic(p: Notation, z: Number) -> Number:
    return p.constant + p.linear * z + p.leading * z**2


def eq_9(p: Notation, m: Index, z: Number) -> Chain:
    c, numerator = p.constant, p.a_tilde + p.b_tilde * z
    return (
        (-c) ** (m - 2) * G_tau_star(p, z) / (z * G_tau(p, z) / c + 1),
        (-c) ** (m - 2) * numerator / (z * (p.a + p.b * z) / c + (1 - z) ** 2),
        (-1) ** m * c ** (m - 1) * numerator / quadratic(p, z),
    )


def partial_fractions(p: Notation, m: Index, z: Number, series: Series) -> Chain:
    """The display after (9)."""
    a1, a2, lead = p.alpha_1, p.alpha_2, p.leading

    def top(x: Number) -> Number:
        return (-1) ** m * p.constant ** (m - 1) * (p.a_tilde + p.b_tilde * x)

    return (
        top(z) / (lead * (a1 - z) * (a2 - z)),
        top(a1) / (lead * (a1 - z) * (a2 - a1)) + top(a2) / (lead * (a1 - a2) * (a2 - z)),
        top(a1) / (lead * a1 * (a2 - a1)) * series(lambda k: 1 / a1**k, 0)
        + top(a2) / (lead * (a1 - a2) * a2) * series(lambda k: 1 / a2**k, 0),
    )


def extracted_coefficient(p: Notation, m: Index) -> Chain:
    """The last display of the proof of Theorem 1."""
    a1, a2, lead, a, b = p.alpha_1, p.alpha_2, p.leading, p.a_tilde, p.b_tilde
    top = (-1) ** m * p.constant ** (m - 1)
    return (
        top * (a + b * a1) / (lead * a1 ** (m - 1) * (a2 - a1))
        + top * (a + b * a2) / (lead * (a1 - a2) * a2 ** (m - 1)),
        (-1) ** m
        * lead ** (m - 2)
        * (a * (a2 ** (m - 1) - a1 ** (m - 1)) + b * a1 * a2 * (a2 ** (m - 2) - a1 ** (m - 2)))
        / (a2 - a1),
    )


def tau_star_difference(p: Notation, k: Index) -> Number:
    """τ*_k / u^k − τ*_{k−1} / u^{k−1}, in the proof of Lemma A.1."""
    w, u = p.w, p.u
    return w - w * u**2 - w**2 * u**2 if k >= 1 else 1 - (1 + w) ** 2 * u**2


def tau_difference(p: Notation, k: Index) -> Number:
    """τ_k / u^k − τ_{k−1} / u^{k−1}, without the second term at k = 0."""
    w, u = p.w, p.u
    return w - 2 * w * u**2 + w * u**4 if k >= 1 else 1 - 2 * (1 + w) * u**2 + (1 + 2 * w) * u**4


def G_tau_star_summed(p: Notation, z: Number) -> Number:
    w, u = p.w, p.u
    return (1 - (1 + w) ** 2 * u**2) / (1 - z) + (w - w * u**2 - w**2 * u**2) * z / (1 - z) ** 2


def G_tau_summed(p: Notation, z: Number) -> Number:
    w, u = p.w, p.u
    first = (u**2 - 1) ** 2 + 2 * w * u**2 * (u**2 - 1)
    return first / (1 - z) + w * (u**2 - 1) ** 2 * z / (1 - z) ** 2
