"""A statement about the matrix Ã is checked with (11) as transcribed, then with (11) repaired."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from functools import partial, wraps
from typing import Any

from flint import arb_mat

from paper_repro.paper import reduction
from paper_repro.paper.notation import Notation
from paper_repro.verify.evidence.identity import Identity, Sides
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.model import Erratum

SLIP_IN_11 = Erratum(
    "slip",
    r"The formula, with $\tilde A$ as (11) displays it.",
    r"The same formula, with (11) repaired.",
    "No later result changes: the paper's proofs use the repaired matrix.",
    follows_from="eq-11",
)


def _printed_block(p: Notation, size: int) -> arb_mat:
    sites = range(1, size + 1)
    return arb_mat([[reduction.tail_entry(p, size, k, l) for l in sites] for k in sites])


def _printed_symbol(p: Notation, *_: Any) -> dict[str, Any]:
    return {r"\tilde A_#,#;#": lambda theta, n, size: _printed_block(p, size)}


def _given(sides: Sides, determinant: Sides) -> Sides:
    """`sides` without its third argument, which is |Ã| as a function of the size."""

    @wraps(sides)
    def bound(p: Notation, r: Truth, *indices: Any) -> Any:
        return sides(p, r, partial(determinant, p, r), *indices)

    p, r, _, *indices = inspect.signature(sides).parameters.values()
    vars(bound)["__signature__"] = inspect.Signature([p, r, *indices])
    return bound


def identity_in_block(further_sizes: tuple[int, ...] = (), **options: Any) -> Callable[..., Any]:
    """As `identity`, for a function of (p, r, tail, n, …), where tail(m) is |Ã_{θ,n;m}|."""

    def both(sides: Sides) -> Identity:
        repaired = Identity(_given(sides, lambda p, r, size: r.tail_determinant(size)), **options)
        return replace(
            repaired,
            sides=_given(sides, lambda p, r, size: _printed_block(p, size).det() if size else 1),
            prove=False,
            symbols=_printed_symbol,
            repaired=repaired,
            further_sizes=further_sizes,
        )

    return both
