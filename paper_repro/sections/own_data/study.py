"""The fit that the reader asks for, its checks, and a second model to compare it with."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from functools import cached_property
from io import StringIO
from typing import Any

from matplotlib.figure import Figure

from paper_repro import Fit, PrecisionWarning, fit
from paper_repro.fitting.checking import ModelCheck
from paper_repro.fitting.prediction import Prediction
from paper_repro.sections.own_data.source import Source

WITH_NOISE, WITHOUT_NOISE, BY_CROSS_VALIDATION = (
    "with noise",
    "without noise",
    "by cross-validation",
)
# Latin, Greek or Cyrillic words: the figures' font has them, and no markup can read them.
_PLAIN_NAME = re.compile(r"(?=[\x20-\u024f\u0391-\u045f]{1,24}\Z)[^\W_]+(?:[ _][^\W_]+)*")


@contextmanager
def _quietly() -> Iterator[None]:
    """A progress bar would stay in the page, and the flags repeat the warning."""
    with warnings.catch_warnings(), redirect_stderr(StringIO()):
        warnings.simplefilter("ignore", PrecisionWarning)
        yield


class Study:
    """`examined` is the model that the user's options ask for; the other is for comparison."""

    def __init__(self, source: Source, seed: int) -> None:
        self.source, self._seed = source, seed
        names = [axis.name or "" for axis in source.grid.axes]
        plain = all(map(_PLAIN_NAME.fullmatch, names)) and len(set(names)) == len(names)
        self.axis_names = names if plain else [f"axis {t}" for t in range(len(names))]
        asked = dict(source.options.model)
        if "log_axes" in asked:  # by number, since the fit may get other names than the file's
            own = source.grid.names
            asked["log_axes"] = [own.index(n) if n in own else n for n in asked["log_axes"]]
        noisy = asked | {"method": "ml", "noise": asked.get("noise") or True}
        self._models: dict[str, dict[str, Any]] = {WITH_NOISE: noisy}
        if asked.get("method") == "cv":
            self._models[BY_CROSS_VALIDATION], self.examined = asked, BY_CROSS_VALIDATION
        else:
            self._models[WITHOUT_NOISE] = asked | {"noise": False}
            self.examined = WITH_NOISE if asked.get("noise", True) else WITHOUT_NOISE
        self.omissions: list[str] = []

    @cached_property
    @_quietly()
    def fits(self) -> dict[str, Fit]:
        fits = {}
        for model, options in self._models.items():
            try:
                fits[model] = fit(self.source.grid, axis_names=self.axis_names, **options)
            except ValueError as error:
                if model == self.examined:
                    raise
                self.omissions.append(f"The model {model} could not be fitted: {error}.")
        return fits

    @property
    def fit(self) -> Fit:
        return self.fits[self.examined]

    @cached_property
    @_quietly()
    def check(self) -> ModelCheck:
        return self.fit.check(self._seed)

    @cached_property
    @_quietly()
    def kriging(self) -> dict[str, Prediction]:
        """Each model's predictions of the cells that the check withheld, if it could."""
        found = {}
        for model, fitted in self.fits.items() if self.check.scores else ():
            try:
                is_done = model == self.examined
                found[model] = (
                    self.check.scores["kriging"] if is_done else self.check.holdout.krige(fitted)
                )
            except (ValueError, FloatingPointError) as error:
                self.omissions.append(f"The model {model} could not predict: {error}.")
        return found

    @_quietly()
    def diagnostics(self) -> Figure:
        return self.fit.plot_diagnostics()
