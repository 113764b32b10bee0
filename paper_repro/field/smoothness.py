"""The smoothness α of equation (2), and what follows from it alone.

The code counts in orders: the order p = α + ½ is the number of values in the state of one axis.
"""

import math
from collections.abc import Mapping, Sequence, Set
from numbers import Real
from typing import Any

import numpy as np

SMOOTHNESSES = (0.5, 1.5, 2.5, 3.5)
ORDERS = (1, 2, 3, 4)
DEFAULT_SMOOTHNESS = 1.5
TUNED_ORDER = 2  # the paper's own case, which has kernels of its own


def as_smoothness(value: Any, dimension: int, also: str = "") -> tuple[float, ...]:
    """One smoothness per axis. `also` names what else the caller would have taken."""
    is_labelled = hasattr(value, "keys") and list(value.keys()) != list(range(len(value)))
    if is_labelled or isinstance(value, Set | Mapping):
        raise ValueError(
            f"smoothness goes by the order of the axes: give a list, not a {type(value).__name__}"
        )
    if isinstance(value, np.ndarray):
        value = value.tolist()
    is_sequence = np.iterable(value) and not isinstance(value, str | bytes)
    values = list(value) if is_sequence else [value] * dimension
    for alpha in values:
        if not isinstance(alpha, Real) or alpha not in SMOOTHNESSES:
            raise ValueError(
                f"smoothness must be 0.5, 1.5, 2.5 or 3.5, for all axes or for each{also}; "
                f"not {alpha!r}"
            )
    if len(values) != dimension:
        raise ValueError(f"smoothness has {len(values)} values, but there are {dimension} axes")
    return tuple(map(float, values))


def orders_of(smoothness: Sequence[float]) -> tuple[int, ...]:
    return tuple(round(alpha + 0.5) for alpha in smoothness)


def is_tuned(orders: Sequence[int]) -> bool:
    return all(order == TUNED_ORDER for order in orders)


def log_unit_variance(order: int) -> float:
    """The log of one axis's variance at φ = θ = 1, which is √π·Γ(α)/Γ(α + ½) by equation (2)."""
    return math.log(math.pi * math.comb(2 * order - 2, order - 1) / 4 ** (order - 1))


def log_phi_of(log_variance: float, theta: Any, orders: Sequence[int]) -> float:
    """Solve variance = ∏ₜ φ·(unit variance)/θₜ^(2αₜ) for log φ."""
    powers = 2 * np.array(orders) - 1
    units = sum(map(log_unit_variance, orders))
    return float(log_variance + powers @ np.log(theta) - units) / len(orders)
