"""A computer experiment: emulators of a known simulator, scored against the simulator itself."""

import warnings
from typing import Any, Literal

from paper_repro.array_types import Array
from paper_repro.field.precision import PrecisionWarning
from paper_repro.field.smoothness import DEFAULT_SMOOTHNESS
from paper_repro.fitting.interface import fit
from paper_repro.fitting.prediction import Prediction
from paper_repro.fitting.simulators import Simulator, natural_spline, spline

METHODS: tuple[Literal["ml", "cv"], ...] = ("ml", "cv")


class Experiment:
    """A simulator's runs at `levels` values of each input, and their emulators in `fits`.

    `smoothness` is that of the method "cv". Maximum likelihood keeps the paper's 3/2.

    >>> from paper_repro.fitting.simulators import SIMULATORS
    >>> franke = Experiment(SIMULATORS["franke"], levels=12, smoothness="auto")
    >>> scores = franke.scores(franke.simulator.random_points(500))
    >>> scores["cv"].rms_error < scores["cubic"].rms_error
    True
    """

    def __init__(
        self, simulator: Simulator, levels: int | None = None, smoothness: Any = DEFAULT_SMOOTHNESS
    ) -> None:
        self.simulator = simulator
        self.coords, self.runs = simulator.design(levels)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", PrecisionWarning)  # the flags repeat it
            self.fits = {
                method: fit(
                    self.runs,
                    coords=self.coords,
                    method=method,
                    axis_names=simulator.inputs,
                    smoothness=smoothness if method == "cv" else DEFAULT_SMOOTHNESS,
                )
                for method in METHODS
            }

    def scores(self, points: Array) -> dict[str, Prediction]:
        """At the rows of an (m, d) array: of each method, the natural "spline", SciPy's "cubic"."""
        truth, scores = self.simulator(points), dict[str, Prediction]()
        for method, emulator in self.fits.items():
            mean, variance = emulator.predict_at(points)
            scores[method] = Prediction(mean - truth, variance**0.5)
        scores["spline"] = Prediction(natural_spline(self.coords, self.runs, points) - truth)
        scores["cubic"] = Prediction(spline(self.coords, self.runs, points) - truth)
        return scores
