"""Withhold whole rows, columns or slices."""

import math

import numpy as np

from paper_repro.array_types import Mask
from paper_repro.fitting.checking.holdout import Holdout, values_of
from paper_repro.fitting.checking.interpolators import tensor_spline
from paper_repro.fitting.estimation.refit import refit
from paper_repro.fitting.posterior import Posterior
from paper_repro.fitting.prediction import Prediction
from paper_repro.fitting.subgrid import occupied

SHARE_OF_SLICES = 0.25
FEWEST_KEPT = 3


class Slices(Holdout):
    """For a grid without gaps, which is predicted between its slices. The model is fitted anew."""

    def __init__(self, fit: Posterior, rng: np.random.Generator) -> None:
        super().__init__(fit)
        present = [np.flatnonzero(slices) for slices in occupied(~np.isnan(self.values))]
        self.kept = [_kept_slices(indices, rng) for indices in present]
        self._counts = [
            len(all_) - len(kept) for all_, kept in zip(present, self.kept, strict=True)
        ]
        self.training = np.full(self.values.shape, np.nan)
        complete = values_of(fit, fills_failed_runs=True)[self.ascending]
        self.training[np.ix_(*self.kept)] = known = complete[np.ix_(*self.kept)]
        nodes = [points[kept] for points, kept in zip(self.positions, self.kept, strict=True)]
        surface = tensor_spline(known, nodes, self.positions)
        scored = ~np.isnan(self.values) & ~np.isnan(surface) & np.isnan(self.training)
        self.folds = [scored] if scored.any() else []
        kind = {1: "cubic", 2: "bicubic", 3: "tricubic"}.get(len(nodes), "tensor cubic")
        self.rivals = {f"{kind} spline": Prediction(self._errors([surface]))} if self.folds else {}
        positions = ", ".join(
            f"{count:,} of {length:,} along {name}"
            for count, length, name in zip(self._counts, fit.shape, fit.axis_names, strict=True)
        )
        self.description = (
            f"Errors at {scored.sum():,} withheld cells, from a new fit to the others. "
            f"Positions withheld: {positions}."
        )

    def _predict(self, fit: Posterior, fold: Mask) -> tuple[np.ndarray, np.ndarray, float]:
        trained = refit(fit, self.training[self._back])
        return *trained.on_grid(self.coords), trained.noise_variance

    def independent_errors(self, fit: Posterior) -> float:
        total = sum(
            count * self._per_slice(fit, t) for t, count in enumerate(self._counts) if count
        )
        withheld_cells = self.values.size - math.prod(map(len, self.kept))
        # Neighbouring withheld slices share their errors too, hence the half.
        return min(total / withheld_cells, 1) * int(self.folds[0].sum()) / 2

    def _per_slice(self, fit: Posterior, t: int) -> float:
        """Independent errors in a slice across axis t, where they are correlated like the field.

        The square of that correlation integrates to 2.5/θ along each axis.
        """
        others = [s for s in range(len(self.coords)) if s != t]
        spans = (np.ptp(self.positions[s]) * fit.theta[s] / 2.5 for s in others)
        return float(np.prod(np.clip(list(spans), 1, [fit.shape[s] for s in others])))


def _kept_slices(indices: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Both ends stay, so that no method extrapolates."""
    count = max(min(int(SHARE_OF_SLICES * len(indices)), len(indices) - FEWEST_KEPT), 0)
    return np.setdiff1d(indices, rng.choice(indices[1:-1], count, replace=False))
