"""A computer experiment: emulators of a known simulator, scored against the simulator itself."""

import warnings
from typing import Literal

from paper_repro.array_types import Array
from paper_repro.field.precision import PrecisionWarning
from paper_repro.fitting.interface import fit
from paper_repro.fitting.prediction import Prediction
from paper_repro.fitting.simulators import Simulator, natural_spline

METHODS: tuple[Literal["ml", "cv"], ...] = ("ml", "cv")


class Experiment:
    def __init__(self, simulator: Simulator, levels: int | None = None) -> None:
        self.simulator = simulator
        self.coords, self.runs = simulator.design(levels)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", PrecisionWarning)  # the flags repeat it
            self.fits = {
                method: fit(
                    self.runs, coords=self.coords, method=method, axis_names=simulator.inputs
                )
                for method in METHODS
            }

    def scores(self, points: Array) -> dict[str, Prediction]:
        """Of each method, and of the natural cubic "spline", at the rows of an (m, d) array."""
        truth, scores = self.simulator(points), dict[str, Prediction]()
        for method, emulator in self.fits.items():
            mean, variance = emulator.predict_at(points)
            scores[method] = Prediction(mean - truth, variance**0.5)
        scores["spline"] = Prediction(natural_spline(self.coords, self.runs, points) - truth)
        return scores
