"""Make one formula of a result that has several."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from paper_repro.formulas.statement import Side, Statement, value_of


def column(claim_id: str, title: str, *parts: Statement) -> Statement:
    """Parts that take the same arguments, one above the other."""
    rows = r" \\ ".join(part.left for part in parts)
    return replace(
        parts[0],
        id=claim_id,
        title=title,
        left=rf"\begin{{pmatrix}}{rows}\end{{pmatrix}}",
        printed=lambda at: [[part.printed(at)] for part in parts],
        exact=lambda at: [[part.exact(at)] for part in parts],
    )


def by_position(cases: Mapping[str, Statement]) -> tuple[Side, str]:
    """The right side and the range of a result whose parts apply under these conditions."""
    ranges = {f"({position} and {part.where})": part for position, part in cases.items()}

    def right(at: Any) -> Any:
        part = next(part for where, part in ranges.items() if value_of(where, at.indices))
        return part.printed(at)

    return right, " or ".join(ranges)
