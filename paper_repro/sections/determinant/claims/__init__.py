"""Sections 1 and 2 of the paper, and Lemma A.1: the model and its determinant."""

NOTHING_TO_CHECK: dict[int, str] = {
    1: "Defines the powered exponential covariance of earlier work, which the paper does not use.",
    4: "Defines the sampling grid.",
}

NOTATION_SLIPS: list[tuple[str, str, str, str]] = []
