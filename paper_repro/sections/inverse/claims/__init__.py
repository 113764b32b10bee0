"""Section 3 of the paper, Lemmas A.2–A.4 and Appendix B: the inverse."""

NOTHING_TO_CHECK: dict[int, str] = {}

NOTATION_SLIPS: list[tuple[str, str, str, str]] = [
    (
        "step-second-row",
        "Proof of Theorem 3, last line",
        r"$\lvert R_{\theta,n;-2,-j;3}\rvert\,\vert\,\tau_{-1}^{j-4}$, with an unmatched bar",
        r"$\lvert R_{\theta,n;-2,-j;3}\rvert\,\tau_{-1}^{j-4}$",
    ),
    (
        "eq-19",
        "(19), and its counterpart for $j = i+1$",
        r"$R_{\theta,n;-i,-i,m}$",
        r"$R_{\theta,n;-i,-i;m}$",
    ),
]
