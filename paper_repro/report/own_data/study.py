"""Fit a grid with and without noise, and test both fits on withheld cells."""

import re
import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from paper_repro import Fit, PrecisionWarning, fit
from paper_repro.report.own_data import checks
from paper_repro.report.own_data.holdout import Prediction, Split
from paper_repro.report.own_data.source import Source

WITH_NOISE, WITHOUT_NOISE = "with noise", "without noise"
# Latin, Greek or Cyrillic words: the figures' font has them, and no markup can read them.
_PLAIN_NAME = re.compile(r"(?=[\x20-\u024f\u0391-\u045f]{1,24}\Z)[^\W_]+(?:[ _][^\W_]+)*")


@dataclass(frozen=True)
class Validation:
    """`kriging` has each model that could be fitted; the rest is of the model under examination."""

    split: Split
    kriging: dict[str, Prediction]
    slope: np.ndarray
    independent: float

    def by_slope(self, groups: int) -> list[np.ndarray]:
        """The scored cells in equal groups, from flattest to steepest."""
        return np.array_split(np.argsort(self.slope, kind="stable"), groups)


class Study:
    """`examined` is the model that the user's --noise asks for; the other is for comparison."""

    def __init__(self, source: Source, seed: int) -> None:
        self.source, self._seed = source, seed
        grid = source.grid
        orders = [np.argsort(run) for run in grid.coords]
        self.values = grid.values[np.ix_(*orders)]
        self.coords = [run[order] for run, order in zip(grid.coords, orders, strict=True)]
        names = [axis.name or "" for axis in grid.axes]
        plain = all(map(_PLAIN_NAME.fullmatch, names)) and len(set(names)) == len(names)
        self.axis_names = names if plain else [f"axis {t}" for t in range(len(names))]
        self.examined = WITH_NOISE if source.options.model.get("noise", True) else WITHOUT_NOISE
        self.omissions: list[str] = []

    @cached_property
    def fits(self) -> dict[str, Fit]:
        return self._fit_both(self.values, self.coords, "the grid")

    @property
    def fit(self) -> Fit:
        return self.fits[self.examined]

    @cached_property
    def validation(self) -> Validation | None:
        """None if nothing can be withheld; `omissions` then has the reason."""
        split = Split(self.values, self.coords, self._seed)
        if not split.scored.any():
            self.omissions.append("The grid is too small to withhold cells from.")
            return None
        try:
            fits = self._fit_both(split.training, split.training_coords, "the training cells")
        except ValueError as error:
            self.omissions.append(f"The training cells could not be fitted: {error}.")
            return None
        kriged = {model: split.krige(trained) for model, trained in fits.items()}
        return Validation(
            split,
            {model: prediction for model, (prediction, _) in kriged.items()},
            kriged[self.examined][1],
            split.independent_errors(fits[self.examined]),
        )

    @property
    def noise_gain(self) -> float | None:
        if len(self.fits) < 2:
            return None
        return self.fits[WITH_NOISE].log_likelihood - self.fits[WITHOUT_NOISE].log_likelihood

    @cached_property
    def outcomes(self) -> list[checks.Outcome]:
        residuals = self.fit.residuals()
        outcomes = [
            checks.tails(residuals),
            checks.whiteness(residuals, self.axis_names),
            checks.even_spread(residuals),
        ]
        if self.examined == WITHOUT_NOISE and self.noise_gain is not None:
            outcomes.insert(0, checks.need_for_noise(self.noise_gain))
        if held := self.validation:
            kriging = held.kriging[self.examined]
            covered, (flat, _, steep) = kriging.covered(), held.by_slope(3)
            outcomes += [
                checks.coverage(covered, held.independent),
                checks.even_coverage(covered[flat], covered[steep], held.independent / 3),
                checks.against_spline(kriging, held.split.spline, held.independent),
            ]
        return outcomes

    def _fit_both(self, values: np.ndarray, coords: list[np.ndarray], what: str) -> dict[str, Fit]:
        options, fits = self.source.options, {}
        for model, noise in ((WITH_NOISE, options.model.get("noise") or True), (WITHOUT_NOISE, False)):
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore", PrecisionWarning)  # the flags repeat it
                    fits[model] = fit(
                        values,
                        coords=coords,
                        mean=options.model.get("mean", "estimate"),
                        noise=noise,
                        axis_names=self.axis_names,
                    )
            except ValueError as error:
                if model == self.examined:
                    raise
                self.omissions.append(f"The model {model} could not be fitted to {what}: {error}.")
        return fits
