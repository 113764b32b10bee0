"""Sections 6 and 7: the scale estimator, the sieve estimator, and Theorems 9 and 10."""

NOTHING_TO_CHECK: dict[int, str] = {}

NOTATION_SLIPS: list[tuple[str, str, str, str]] = [
    (
        "step-scale-moments",
        "Proof of Theorem 9, first display",
        r"$R_{\tilde\theta,n}$",
        r"$R_{\tilde\theta_t,n}$",
    ),
    (
        "step-sieve-estimator",
        "Section 7, upper bound of $\\phi$",
        r"$\beta_{0,1}$",
        r"$\beta_{1,0}$",
    ),
    (
        "eq-28",
        "(28), first term of the variance",
        r"$\bar\theta_1^3\cdots\tilde\theta_d^3$",
        r"$\tilde\theta_1^3\cdots\tilde\theta_d^3$",
    ),
    (
        "eq-29",
        "(29), first expectation",
        r"$nd$ and $R_{\bar\theta_t,n}$",
        r"$n^d$ and $R_{\tilde\theta_t,n}$, as in (28)",
    ),
]
