"""How one method did where the truth is known."""

from dataclasses import dataclass

import numpy as np
import scipy

HEADINGS = ("Method", "Root-mean-square error", "Largest error", "Coverage of 95% intervals")


@dataclass(frozen=True)
class Prediction:
    """Kriging adds the errors' standard deviations, and the slope of its surface."""

    error: np.ndarray
    deviation: np.ndarray | None = None
    slope: np.ndarray | None = None

    @property
    def rms_error(self) -> float:
        return float(np.sqrt(np.mean(self.error**2)))

    @property
    def stated_error(self) -> float | None:
        return None if self.deviation is None else float(np.sqrt(np.mean(self.deviation**2)))

    def half_width(self, level: float = 0.95) -> np.ndarray:
        if self.deviation is None:
            raise ValueError("this method states no uncertainty")
        return scipy.special.ndtri((1 + level) / 2) * self.deviation

    def covered(self, level: float = 0.95) -> np.ndarray:
        return np.abs(self.error) <= self.half_width(level)

    def at(self, cells: np.ndarray) -> "Prediction":
        deviation = None if self.deviation is None else self.deviation[cells]
        return Prediction(self.error[cells], deviation)

    def by_slope(self, groups: int) -> list[np.ndarray]:
        """The scored cells in equal groups, from flattest to steepest."""
        if self.slope is None:
            raise ValueError("this method states no slope")
        return np.array_split(np.argsort(self.slope, kind="stable"), groups)

    def row(self, method: str) -> tuple[str, ...]:
        """For a table with the HEADINGS."""
        coverage = "gives none" if self.deviation is None else f"{self.covered().mean():.1%}"
        sizes = f"{self.rms_error:.4g}", f"{abs(self.error).max():.4g}"
        return method[0].upper() + method[1:], *sizes, coverage
