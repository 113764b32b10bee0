"""Figures of a computer experiment with two inputs."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from paper_repro.fitting.experiment import Experiment
from paper_repro.report.plotting.style import BLUE, ORANGE, RED, panels

NAMES = {"ml": "maximum likelihood", "cv": "cross-validation", "cubic": "SciPy's cubic spline"}
_COLOURS = {"ml": ORANGE, "cv": BLUE}


def _cut(experiment: Experiment) -> np.ndarray:
    """Points along the first input, midway between two levels of the second, where no run lies."""
    first, second = experiment.coords
    along = np.linspace(first[0], first[-1], 300)
    return np.column_stack([along, np.full(len(along), second[1:3].mean())])


def design(experiment: Experiment) -> Figure:
    figure, (surface, section) = panels(2)
    simulator, cut = experiment.simulator, _cut(experiment)
    coords, values = simulator.design(120)
    surface.grid(False)
    figure.colorbar(surface.contourf(*coords, values.T, 14), ax=surface, label="output")
    x, y = np.meshgrid(*experiment.coords)
    surface.scatter(x, y, s=14, color="white", edgecolors="black", linewidths=0.6, clip_on=False)
    surface.plot(*cut.T, color=RED, linestyle="--")
    surface.set(xlabel=simulator.inputs[0], ylabel=simulator.inputs[1])

    truth, score = simulator(cut), experiment.scores(cut)["cv"]
    _band(section, cut[:, 0], truth + score.error, score.half_width(), BLUE)
    section.plot(cut[:, 0], truth + score.error, color=BLUE, label="emulator")
    section.plot(cut[:, 0], truth, color="black", linestyle="--", linewidth=1, label="simulator")
    section.set(xlabel=simulator.inputs[0], ylabel="output")
    section.legend(frameon=False, fontsize="small")
    return figure


def errors(experiment: Experiment) -> Figure:
    figure, axes = panels(2)
    cut = _cut(experiment)
    scores, along = experiment.scores(cut), cut[:, 0]
    for panel, (method, colour) in zip(axes, _COLOURS.items(), strict=True):
        _band(panel, along, np.zeros(len(cut)), scores[method].half_width(), colour)
        panel.plot(along, scores[method].error, color=colour, label="its error")
        panel.plot(along, scores["cubic"].error, ":", color="black", label="the spline's error")
        panel.set(xlabel=experiment.simulator.inputs[0], ylabel="prediction minus simulator")
        panel.set_title(NAMES[method].capitalize(), fontsize="medium")
        panel.legend(frameon=False, fontsize="small", ncols=3, loc="upper center")
        panel.margins(y=0.2)
    return figure


def sobol_indices(indices: pd.DataFrame) -> Figure:
    figure, (panel,) = panels(height=2.8)
    rows = np.arange(len(indices))
    for shift, column, label, colour in (
        (-0.2, "first", "alone (first order)", BLUE),
        (0.2, "total", "with its interactions (total)", ORANGE),
    ):
        bars = panel.barh(rows + shift, indices[column], 0.36, color=colour, label=label)
        panel.bar_label(bars, fmt="%.3f", padding=3, fontsize="small")
    panel.set_yticks(rows, indices.index)
    panel.invert_yaxis()
    panel.grid(False, axis="y")
    panel.set(xlim=(0, 1), xlabel="share of the output's variance")
    panel.legend(frameon=False, fontsize="small", loc="lower right")
    return figure


def _band(panel: Axes, x: np.ndarray, middle: np.ndarray, half: np.ndarray, colour: str) -> None:
    panel.fill_between(
        x, middle - half, middle + half, color=colour, alpha=0.25, linewidth=0, label="95% band"
    )
