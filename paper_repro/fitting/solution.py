"""What either method of fitting hands back."""

from typing import NamedTuple, NotRequired, TypedDict

import numpy as np

from paper_repro.fitting.kalman import Array
from paper_repro.fitting.likelihood import Evaluation


class StandardErrors(TypedDict):
    """None where a parameter was given or is at a bound, or the maximum is not strict."""

    phi: float | None
    theta: tuple[float | None, ...]
    variance: float | None
    mean: float | None
    noise_variance: float | None
    trend: NotRequired[tuple[float | None, ...]]


class Solution(NamedTuple):
    at: Evaluation
    stderr: StandardErrors
    converged: bool
    flags: tuple[str, ...]


def phi_of(variance: float, theta: Array) -> float:
    """Equation (3) of the paper: variance = (πφ/2)^d / ∏θ³."""
    return float(2 / np.pi * np.exp((np.log(variance) + 3 * np.log(theta).sum()) / len(theta)))
