"""Withhold cells in the pattern of the grid's own gaps."""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from paper_repro.array_types import Mask
from paper_repro.field.smoothness import TUNED_ORDER
from paper_repro.fitting.checking.holdout import Holdout
from paper_repro.fitting.checking.interpolators import harmonic_fill, nearest_cell
from paper_repro.fitting.posterior import Posterior
from paper_repro.fitting.prediction import Prediction
from paper_repro.fitting.solvers.engine import MAX_DENSE_HOLES, condition_on
from paper_repro.fitting.subgrid import occupied, subgrid

LEAST_SHARE, GREATEST_SHARE = 0.1, 0.35  # of the observed cells, to withhold at once
ENOUGH_CELLS = 1000
PLACEMENTS, FOLDS, MOST_COPIES = 16, 4, 200


class Gaps(Holdout):
    """For a grid with gaps: their pattern, moved onto observed cells. The estimates are kept."""

    def __init__(self, fit: Posterior, rng: np.random.Generator) -> None:
        super().__init__(fit)
        missing = np.isnan(self.values)
        real = _depths(missing)[missing].mean()
        most = min(int(GREATEST_SHARE * np.sum(~missing)), _room(fit))
        patterns = [_moved(missing, most, rng) for _ in range(PLACEMENTS)]
        patterns.append(_scattered(missing, most, rng))  # for grids with nearly all cells missing
        patterns = [pattern for pattern in patterns if pattern.any()]
        patterns.sort(key=lambda m: abs(_depths(missing | m)[m].mean() - real))
        self.folds, self.rivals, self.description = patterns[:FOLDS], {}, ""
        if not self.folds:
            return
        self._depths = self._pooled(_depths(missing | fold) for fold in self.folds)
        training = [np.where(fold, np.nan, self.values) for fold in self.folds]
        fill = "linear interpolant" if missing.ndim == 1 else "harmonic fill"
        self.rivals = {
            fill: Prediction(self._errors(harmonic_fill(x, self.positions) for x in training)),
            "nearest cell": Prediction(self._errors(map(nearest_cell, training))),
        }
        self.description = (
            f"Errors at {len(self._depths):,} cells, withheld in {len(self.folds)} turns in the "
            "pattern of the real gaps, with the estimates kept. On average they are "
            f"{self._depths.mean():.1f} cells from the nearest value, and the real gaps {real:.1f}."
        )

    def _predict(self, fit: Posterior, fold: Mask) -> tuple[np.ndarray, np.ndarray, float]:
        data, level = fit._data, fit.prior_mean(np.ix_(*self.positions))
        deviations = np.where(fold, np.nan, self.values - level)[self._back]
        deviations = deviations[np.ix_(*(axis.indices for axis in data.axes))]
        training = replace(data, values=deviations / data.scale, mean_is_free=False, tilt=())
        training = subgrid(training, occupied(~np.isnan(deviations)))
        if min(training.values.shape) < 2:
            raise ValueError("they lie in a single slice")
        mean, variance = condition_on(training, fit.theta, fit._ratio).predict(self.positions)
        return level + data.scale * mean, fit.variance * variance, fit.variance * fit._ratio

    def independent_errors(self, fit: Posterior) -> float:
        # Errors are alike across a gap: count the boxes of that width which hold a scored cell.
        width = 2 * np.sqrt(np.mean(self._depths**2))
        return float(len(np.unique(np.argwhere(np.any(self.folds, axis=0)) // width, axis=0)))


def _depths(missing: Mask) -> np.ndarray:
    return ndimage.distance_transform_edt(missing)


def _room(fit: Posterior) -> int:
    """How many more holes kriging can take."""
    if len(fit.shape) == 1 or fit._data.orders == (TUNED_ORDER,) * 2:
        return math.prod(fit.shape)
    return min(MAX_DENSE_HOLES - fit._data.holes, ENOUGH_CELLS)


def _moved(missing: Mask, most: int, rng: np.random.Generator) -> Mask:
    """The observed cells under random cyclic shifts of the gaps: one, or more if gaps are few."""
    wanted = min(LEAST_SHARE * np.sum(~missing), ENOUGH_CELLS)
    gaps, moved = np.argwhere(missing), np.zeros_like(missing)
    count = 0
    for _ in range(MOST_COPIES):
        cells = tuple(((gaps + rng.integers(missing.shape)) % missing.shape).T)
        count += np.sum(~(missing[cells] | moved[cells]))
        moved[cells] = ~missing[cells]
        if count >= wanted:
            break
    moved.flat[np.flatnonzero(moved)[most:]] = False  # cut from one side, so the rest keeps shape
    return moved


def _scattered(missing: Mask, most: int, rng: np.random.Generator) -> Mask:
    observed, chosen = np.flatnonzero(~missing), np.zeros_like(missing)
    count = min(int(LEAST_SHARE * len(observed)), missing.sum(), most)
    chosen.flat[rng.choice(observed, count, replace=False)] = True
    return chosen


def can_imitate(fit: Posterior) -> bool:
    """Whether the grid has gaps, and kriging could take more of them."""
    if fit.method == "cv":  # an emulator is used between its slices, whether or not runs failed
        return False
    gaps = fit.missing if len(fit.shape) < 3 else fit._data.holes
    return bool(gaps) and _room(fit) >= min(gaps, ENOUGH_CELLS) / 2
