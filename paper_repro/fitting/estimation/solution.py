"""What either method of fitting hands back."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.smoothness import log_phi_of
from paper_repro.fitting.data import Observations
from paper_repro.fitting.estimation.likelihood import Evaluation
from paper_repro.fitting.posterior import StandardErrors


class Solution(NamedTuple):
    data: Observations  # with the orders that were chosen
    at: Evaluation
    stderr: StandardErrors
    converged: bool
    flags: tuple[str, ...]
    scatter: float = 0.0  # the solver's likely error in log L, unless a flag tells of rounding


class Choice(NamedTuple):
    """The parameters that cross-validation prefers."""

    orders: tuple[int, ...]
    theta: Array
    variance: float
    errors: list[float]  # along each axis, the mean square at the inner left-out slices
    flags: list[str]
    rough_axes: tuple[int, ...] = ()  # along which smoother models gain little


def phi_of(variance: float, theta: Array, orders: Sequence[int]) -> float:
    return float(np.exp(log_phi_of(np.log(variance), theta, orders)))
