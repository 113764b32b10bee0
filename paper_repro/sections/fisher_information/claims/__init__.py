"""Section 5 and Lemmas A.5 to A.7: the Fisher information and the traces behind it."""

NOTHING_TO_CHECK: dict[int, str] = {}

_HAT, _TILDE = r"$R_{\hat\theta,n}$", r"$R_{\tilde\theta,n}$"

NOTATION_SLIPS: list[tuple[str, str, str, str]] = [
    ("lemma-A.5", "The statement of Lemma A.5", _HAT, _TILDE),
    ("eq-34", "The left side of (34)", _HAT, _TILDE),
    ("eq-35", "The left side of (35)", _HAT, _TILDE),
    ("step-square-centre", "The proof of Lemma A.7", _HAT, _TILDE),
]
