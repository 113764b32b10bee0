"""Leave out one slice of a grid at a time, and predict it from the others.

Without holes or noise, the other axes drop out of that prediction: each cell is predicted from its
own line along the axis, with the error (R⁻¹x)ᵢ/(R⁻¹)ᵢᵢ and the variance σ²/(R⁻¹)ᵢᵢ. The end slices
are not scored, since leaving them out asks for extrapolation.
"""

from functools import cached_property

import numpy as np
import scipy

from paper_repro.array_types import Array
from paper_repro.fitting.solvers.kalman import leave_one_out
from paper_repro.fitting.solvers.smoother import Smoother

SMOOTHER_THAN_MODEL = 1.7  # in `Lines.coarsening`, where a field of the model gives 1
FEWEST_TO_COARSEN = 12
CAUTION = 2.25  # stated error over that of a natural spline against a quintic one
LEAST_DISCOUNT = 0.02
TWO_LEVEL_ERROR = 0.25  # assumed midway between two lone levels, as a share of their difference


def chord_errors(gaps: Array, lines: Array) -> Array:
    """Each inner point of each row, less the straight line between its neighbours."""
    share = gaps[:-1] / (gaps[:-1] + gaps[1:])
    return lines[:, 1:-1] - lines[:, :-2] - share * (lines[:, 2:] - lines[:, :-2])


class Lines:
    """The lines of a complete grid along one axis, at `points`."""

    def __init__(self, points: Array, lines: Array) -> None:
        count, n = lines.shape
        if count > 2 * n:  # only mean squares of linear maps are taken, and these rows keep them
            lines = np.linalg.qr(lines, mode="r") * np.sqrt(n / count)
        self._points, self._gaps = points - points[0], np.diff(points)
        self._middles = self._points[:-1] + self._gaps / 2
        self.rows = np.ascontiguousarray(lines)
        self._no_noise = np.zeros(lines.shape)
        self._spline_theta = 1e-5 / self._points[-1]

    def _left_over(self, theta: float) -> Array:
        """The kriging variance in the middle of each gap."""
        return Smoother(self._points, self._middles, theta, 0.0)(self._no_noise[0])[1]

    @cached_property
    def _stated(self) -> Array:
        """In proportion, what each gap adds to the stated variance over the whole axis."""
        return self._gaps * self._left_over(self._spline_theta)

    @cached_property
    def _weights(self) -> Array:
        """Each inner slice speaks for half of the gaps beside it, and for all of an end gap."""
        weights = (self._stated[1:] + self._stated[:-1]) / 2
        weights[0] += self._stated[0] / 2
        weights[-1] += self._stated[-1] / 2
        return weights / weights.sum()

    def score(self, theta: float) -> tuple[float, float]:
        """The mean squared error, and the σ² at which the errors are as large as stated."""
        if len(self._points) == 2:
            square = TWO_LEVEL_ERROR**2 * float(np.mean(np.diff(self.rows) ** 2))
            return square, square / float(self._left_over(theta)[0])
        errors, variances = leave_one_out(self._gaps, self.rows, theta, self._no_noise)
        squares = np.einsum("ki,ki->i", errors, errors)[1:-1] / len(errors)
        return float(squares.mean()), float(self._weights @ (squares / variances[0, 1:-1]))

    @cached_property
    def coarsening(self) -> float | None:
        """The σ that every other slice asks for, over the σ that all slices ask for.

        It is 1 for a field of the model, 0.35 for white noise, and 2 or more for a smooth function.
        None if the axis is too short to tell.
        """
        if len(self._points) < FEWEST_TO_COARSEN:
            return None
        halves = [Lines(self._points[k::2], self.rows[:, k::2]) for k in (0, 1)]
        coarse = np.mean([half.score(self._spline_theta)[1] for half in halves])
        fine = self.score(self._spline_theta)[1]
        return float(np.sqrt(coarse / fine)) if fine else None

    @property
    def is_smooth(self) -> bool:
        """Whether it is smoother than a field of the model. A short axis is presumed to be."""
        return self.coarsening is None or self.coarsening >= SMOOTHER_THAN_MODEL

    def discount(self) -> float:
        """The share of the cross-validated σ² that holds for the gaps of the whole design.

        Leaving out a slice doubles a gap. The model takes errors to grow as gap^1.5, but on a
        smooth function they grow as fast as gap⁴, and σ would come out up to 12 times too large.
        There a spline of higher order is far better than the cubic, so their difference measures
        the cubic's error. Of two end conditions for it, the one that swings less is taken.
        """
        n, zeros = len(self._points), np.zeros(len(self.rows))
        if n == 2 or not self.is_smooth:
            return 1.0
        nodes, targets = (p / self._gaps.mean() for p in (self._points, self._middles))

        def spline(degree: int, vanishing: tuple[int, ...] = ()) -> Array:
            ends = [[(order, zeros) for order in vanishing]] * 2 if vanishing else None
            make = scipy.interpolate.make_interp_spline
            return np.asarray(make(nodes, self.rows.T, degree, bc_type=ends)(targets))

        cubic = spline(3, (2,))
        measured = min(
            self._gaps @ np.mean((cubic - better) ** 2, axis=1)
            for better in (spline(min(5, n - 1)), spline(5, (3, 4)))
        )
        stated = self.score(self._spline_theta)[1] * self._stated.sum()
        # A straight axis has no error to measure, which must not be read as an infinite rate.
        return float(np.clip(CAUTION**2 * measured / stated, LEAST_DISCOUNT, 1)) if stated else 1.0
