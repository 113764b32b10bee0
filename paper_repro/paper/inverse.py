"""Equation (10), Theorems 2–4 and Lemmas A.2–A.4: the minors of R_{θ,n} in closed form."""

from paper_repro.paper import lemma_braces
from paper_repro.paper.appendix_b import C
from paper_repro.paper.notation import Index, Notation, Number


def eq_10(i: Index, j: Index, minor: Number, determinant: Number) -> Number:
    return (-1) ** (i + j) * minor / determinant


def reflected(n: Index, i: Index, j: Index) -> tuple[Index, Index]:
    """The position that holds the same entry as (i, j), in R and in its inverse."""
    return n - j + 1, n - i + 1


def theorem_2(p: Notation, m: Index) -> Number:
    """|R_{θ,n;−1,−n;m}|."""
    return p.w**2 * p.u**2 * p.tau(-1) ** (m - 2)


def theorem_3(p: Notation, n: Index, j: Index) -> Number:
    """|R_{θ,n;−2,−j;n−1}|, with |Ã| from Lemma A.2."""
    w, u = p.w, p.u
    brace = p.tau_tilde(-2) * ((1 + 2 * w) ** 2 * u**4 - 1) + p.tau_tilde(-1) * p.tau_star(1)
    return p.tau(-1) ** (j - 4) * brace * (1 if n == j else lemma_a2(p, n - j))


def _two_modes(p: Notation, k: int, i: Index) -> Number:
    """The shape shared by (12), (14) and the last column, with constants C_{k,·}."""
    first = C(p, k, 1) * p.weight(1) * p.growth(1) ** (i - 3)
    second = C(p, k, 2) * p.weight(2) * p.growth(2) ** (i - 3)
    return (first - second) / (p.alpha_1 - p.alpha_2)


def _four_modes(p: Notation, k: int, k_next: int, i: Index, m: Index) -> Number:
    """The shape shared by (13) and (15), with constants C_{k,·} and C_{k_next,·}."""
    u, tau, a1, a2, g1, g2 = p.u, p.tau(-1), p.alpha_1, p.alpha_2, p.growth(1), p.growth(2)
    g11, g12 = g1 ** (m - 4), g1 ** (i - 3) * g2 ** (m - i - 1)
    g21, g22 = g1 ** (m - i - 1) * g2 ** (i - 3), g2 ** (m - 4)
    return (
        C(p, k, 1) * tau * u**4 * p.weight(1) * ((a1 - u**2) * g11 - (a2 - u**2) * g12)
        - C(p, k, 2) * tau * u**4 * p.weight(2) * ((a1 - u**2) * g21 - (a2 - u**2) * g22)
        + C(p, k_next, 1) * tau * u**6 * p.weight(1) * (g11 - g12)
        - C(p, k_next, 2) * tau * u**6 * p.weight(2) * (g21 - g22)
    ) / (a1 - a2) ** 2


def eq_12(p: Notation, i: Index) -> Number:
    """|R_{θ,n;−i,−i;i}|."""
    return _two_modes(p, 7, i)


def eq_13(p: Notation, i: Index, m: Index) -> Number:
    """|R_{θ,n;−i,−i;m}|."""
    return _four_modes(p, 1, 2, i, m)


def eq_14(p: Notation, i: Index) -> Number:
    """|R_{θ,n;−i,−(i+1);i}|."""
    return _two_modes(p, 3, i)


def eq_15(p: Notation, i: Index, m: Index) -> Number:
    """|R_{θ,n;−i,−(i+1);m}|."""
    return _four_modes(p, 4, 5, i, m)


def last_column(p: Notation, n: Index, i: Index) -> Number:
    """|R_{θ,n;−i,−n;n−1}|, the display before (16)."""
    return p.tau(-1) ** (n - i - 2) * _two_modes(p, 6, i)


def eq_16(p: Notation, n: Index, i: Index, j: Index) -> Number:
    """|R_{θ,n;−i,−j;n−1}|."""
    g1, g2, t1, t2 = p.growth(1), p.growth(2), p.tail_weight(1), p.tail_weight(2)
    first = t1 * g1 ** (n - j + i - 4) - t2 * g1 ** (i - 3) * g2 ** (n - j - 1)
    second = t1 * g1 ** (n - j - 1) * g2 ** (i - 3) - t2 * g2 ** (n - j + i - 4)
    return (
        p.tau(-1) ** (j - i - 2)
        * (C(p, 6, 1) * p.weight(1) * first - C(p, 6, 2) * p.weight(2) * second)
        / (p.alpha_1 - p.alpha_2) ** 2
    )


def lemma_a2(p: Notation, m: Index) -> Number:
    """|Ã_{θ,n;m}|."""
    first = p.tail_weight(1) * (p.leading * p.alpha_1) ** (m - 1)
    second = p.tail_weight(2) * (p.leading * p.alpha_2) ** (m - 1)
    return (-1) ** (m + 1) * (first - second) / (p.alpha_1 - p.alpha_2)


def lemma_a3(p: Notation, i: Index) -> Number:
    """|R_{θ,n;−i,−j;i+1}|."""
    first = lemma_braces.past_row(p, p.gap(1)) * p.weight(1) * (p.leading * p.alpha_1) ** (i - 3)
    second = lemma_braces.past_row(p, p.gap(2)) * p.weight(2) * (p.leading * p.alpha_2) ** (i - 3)
    return (-1) ** (i - 1) * (first - second) / (p.alpha_1 - p.alpha_2)


def _xi_coefficient(p: Notation, i: Index, brace_1: Number, brace_2: Number) -> Number:
    """The shape of all four coefficients of Lemma A.4, from their braces at the two roots."""
    first = brace_1 * p.weight(1) * (p.leading * p.alpha_1 / p.constant) ** (i - 3)
    second = brace_2 * p.weight(2) * (p.leading * p.alpha_2 / p.constant) ** (i - 3)
    return (first - second) / (p.tau(-1) ** 3 * (p.alpha_1 - p.alpha_2))


def xi_coefficients(p: Notation, i: Index) -> tuple[Number, Number]:
    """a_ξ and b_ξ of Lemma A.4."""
    start, step = lemma_braces.xi_start, lemma_braces.xi_step
    a = _xi_coefficient(p, i, start(p, p.gap(1)), start(p, p.gap(2)))
    return a, _xi_coefficient(p, i, step(p, p.gap(1)), step(p, p.gap(2))) - a


def xi_tilde_coefficients(p: Notation, i: Index) -> tuple[Number, Number]:
    """The same for ξ̃."""
    start, step = lemma_braces.xi_tilde_start, lemma_braces.xi_tilde_step
    a = _xi_coefficient(p, i, start(p, p.gap(1)), start(p, p.gap(2)))
    return a, _xi_coefficient(p, i, step(p, p.gap(1)), step(p, p.gap(2))) - a


def G_xi(a: Number, b: Number, i: Index, z: Number) -> Number:
    """Lemma A.4: the generating function of ξ_k / u^k or of ξ̃_k / u^k, from its coefficients."""
    return z ** (i + 1) * (a + b * z) / (1 - z) ** 2
