"""The braces that Lemmas A.3 and A.4 write out in full, copied from there and not from Appendix B.

Each is printed twice, once for each root. `gap` is (b + τ₋₁u)α − τ₋₁u at that root.
"""

from paper_repro.paper.notation import Notation, Number


def past_row(p: Notation, gap: Number) -> Number:
    """In Lemma A.3."""
    w, u, tau, hat, tilde = p.w, p.u, p.tau(-1), p.tau_hat, p.tau_tilde
    return (
        hat(-1) * tilde(-1)
        - hat(0) * tilde(-2)
        + hat(-2) * u * tilde(-1) * (w * (1 - 4 * u**2 + 3 * u**4) + (1 - u**2) ** 2) / gap
        - hat(-2) * tilde(-2) * u**2 * (w * (2 - 6 * u**2 + 4 * u**4) + (1 - u**2) ** 2) / gap
        + w * tau * u**2 * hat(-2) * (tilde(-1) - u * tilde(-2)) * (1 - u**2) ** 2 / gap**2
    )


def xi_start(p: Notation, gap: Number) -> Number:
    """In a_ξ."""
    w, u, tau, hat, tilde = p.w, p.u, p.tau(-1), p.tau_hat, p.tau_tilde
    square = (1 - u**2) ** 2
    return (
        hat(-2) * tilde(0) * (w * (2 - 6 * u**2 + 4 * u**4) + square) / (tau * u**2 * gap)
        + w * hat(-2) * tilde(0) * square / (u * gap**2)
        + (hat(0) * tilde(0) - hat(1) * tilde(-1)) / (tau * u**4)
        - hat(-2) * tilde(-1) * (w * (3 - 8 * u**2 + 5 * u**4) + square) / (tau * u * gap)
        - w * hat(-2) * tilde(-1) * square / gap**2
    )


def xi_step(p: Notation, gap: Number) -> Number:
    """In a_ξ + b_ξ."""
    w, u, tau, hat, tilde = p.w, p.u, p.tau(-1), p.tau_hat, p.tau_tilde
    square, sextic = (1 - u**2) ** 2, 2 - 3 * u**2 + u**6
    bracket = w * (2 - 6 * u**2 + 4 * u**4) + square
    return (
        w * hat(-2) * u**2 * sextic * bracket / (2 * tau * u**4 * gap)
        + w**2 * hat(-2) * sextic * square / (2 * u * gap**2)
        + w * hat(0) * sextic / (2 * tau * u**4)
        - w * square * hat(-2) * tilde(-1) / (tau * u * gap)
        - w * (1 - 3 * u**4 + 2 * u**6) * tilde(-1) / (tau * u**3)
    )


def xi_tilde_start(p: Notation, gap: Number) -> Number:
    """In the a of ξ̃."""
    w, u, tau, hat, tilde = p.w, p.u, p.tau(-1), p.tau_hat, p.tau_tilde
    square = (1 - u**2) ** 2
    return (
        hat(-1) * tilde(0) / (tau * u**4)
        + hat(-2) * tilde(0) * (w * (1 - 4 * u**2 + 3 * u**4) + square) / (tau * u**3 * gap)
        + w * tau * hat(-2) * tilde(0) * square / (tau * u**2 * gap**2)
        - hat(1) * tilde(-2) / (tau * u**4)
        - hat(-2) * tilde(-2) * (w * (3 - 8 * u**2 + 5 * u**4) + square) / (tau * u * gap)
        - w * hat(-2) * tilde(-2) * square / gap**2
    )


def xi_tilde_step(p: Notation, gap: Number) -> Number:
    """In the a + b of ξ̃."""
    w, u, tau, hat, tilde = p.w, p.u, p.tau(-1), p.tau_hat, p.tau_tilde
    square, sextic = (1 - u**2) ** 2, 2 - 3 * u**2 + u**6
    bracket = w * (1 - 4 * u**2 + 3 * u**4) + square
    return (
        w * hat(-1) * sextic / (2 * tau * u**4)
        + w * hat(-2) * sextic * bracket / (2 * tau * u**3 * gap)
        + w**2 * hat(-2) * sextic * square / (2 * u**2 * gap**2)
        - w * hat(-2) * tilde(-2) * square / (tau * u * gap)
        - w * (1 - 3 * u**4 + 2 * u**6) * tilde(-2) / (tau * u**3)
    )
