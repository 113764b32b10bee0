"""What either method of fitting hands back."""

from typing import NamedTuple

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.estimation.likelihood import Evaluation
from paper_repro.fitting.posterior import StandardErrors


class Solution(NamedTuple):
    at: Evaluation
    stderr: StandardErrors
    converged: bool
    flags: tuple[str, ...]


def phi_of(variance: float, theta: Array) -> float:
    """Equation (3) of the paper: variance = (πφ/2)^d / ∏θ³."""
    return float(2 / np.pi * np.exp((np.log(variance) + 3 * np.log(theta).sum()) / len(theta)))
