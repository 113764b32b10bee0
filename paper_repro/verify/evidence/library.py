"""Compare the float64 library with the dense oracle."""

from collections.abc import Iterable, Mapping
from typing import Any

from flint import arb

from paper_repro.verify.model import Check, Evidence, Measurement

TOLERANCE = 1e-10


def error(value: float, true: arb, scale: Any = 0) -> float:
    """An upper bound on |value − true| / (|true| + scale); infinite unless both are finite."""
    ratio = (arb(value) - true) / (abs(true) + scale)
    return float(ratio.abs_upper()) if ratio.is_finite() else float("inf")


def library_check(
    errors: Iterable[float], method: str, parameters: Mapping[str, Any], values: Mapping[str, float]
) -> Check:
    """`values` are the oracle's numbers to hold against regression."""
    worst = max(errors)
    measurements = {name: Measurement(value) for name, value in values.items()}
    measurements["largest relative error"] = Measurement(min(worst, 1.0), atol=TOLERANCE)
    method += f" The relative error must stay below {TOLERANCE:g}."
    return Check(worst < TOLERANCE, Evidence.CERTIFIED, method, parameters, measurements)
