"""Cross-validation at smoothness 3/2.

For a given σ², each θ is the one at which its axis's errors have the stated size. That leaves σ²,
which takes the value with the least squared error. As it grows, all θ go to 0 and kriging tends to
the natural cubic spline. Data that are smoother than the model stay at that limit: there a gain at
left-out slices does not carry over to the gaps between slices.
"""

from collections.abc import Sequence

import numpy as np

from paper_repro.array_types import Array
from paper_repro.fitting.data import Observations, ObservedAxis
from paper_repro.fitting.estimation.left_out import Lines
from paper_repro.fitting.estimation.solution import Choice

LEAST_THETA_GAP = 1e-8
SPLINE_THETA_EXTENT = 1e-4
GREATEST_THETA_GAP = 1.0  # beyond it, left-out slices say nothing about the gaps between slices
FEWEST_TO_CHOOSE = 20  # slices; with fewer, a gain over the spline is mostly chance
STEP = 0.5  # in log θ


class _Profile:
    """One axis's errors, and the σ² that they ask for, at θ in equal ratios."""

    def __init__(
        self, axis: ObservedAxis, lines: Lines, dimension: int, beyond_spline: bool
    ) -> None:
        gap = axis.gaps.mean()
        # The product over the axes of (θ·gap)³ is an eigenvalue, and must not underflow.
        least = np.log(max(LEAST_THETA_GAP, 10 ** (-80 / dimension)) / gap)
        spline = max(np.log(SPLINE_THETA_EXTENT / axis.extent), least + 3)
        greatest = max(np.log(GREATEST_THETA_GAP / gap), spline) if beyond_spline else spline
        self.logs = np.linspace(least, greatest, int((greatest - least) / STEP) + 2)
        self.errors, variances = np.transpose([lines.score(np.exp(log)) for log in self.logs])
        variances = np.maximum(variances * lines.discount(), 1e-300)
        self.log_variances = np.minimum.accumulate(np.log(variances))
        self.log_spline_variance = np.interp(spline, self.logs, self.log_variances)

    def log_theta(self, log_variance: Array) -> Array:
        return np.interp(-log_variance, -self.log_variances, self.logs)

    def error(self, log_variance: Array) -> Array:
        return np.interp(self.log_theta(log_variance), self.logs, self.errors)


def choose(data: Observations, lines: Sequence[Lines]) -> Choice:
    d = len(data.axes)
    chooses = min(data.values.shape) >= FEWEST_TO_CHOOSE and not any(a.is_smooth for a in lines)
    profiles = [_Profile(*pair, d, chooses) for pair in zip(data.axes, lines, strict=True)]
    spline = max(profile.log_spline_variance for profile in profiles)
    candidates = np.linspace(spline, max(profile.log_variances[-1] for profile in profiles), 1000)
    best = int(np.argmin(sum(profile.error(candidates) for profile in profiles))) if chooses else 0
    theta = np.exp([profile.log_theta(candidates[best]) for profile in profiles])
    variance = float(np.exp(candidates[best]))

    flags = []
    if best == 0:
        flags.append(
            "The emulator is at its spline limit, a natural cubic spline with error bars. Only "
            "variance * theta^3 is estimated for each axis, not theta or the variance alone."
        )
    elif best == len(candidates) - 1:
        flags.append("The variance ran to its lower bound, at which theta is as large as allowed.")
    errors = [float(profile.error(candidates[best])) for profile in profiles]
    return Choice(data.orders, theta, variance, errors, flags)
