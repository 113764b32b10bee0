"""Simulated errors against n, with their Monte Carlo error bars."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from paper_repro.simulation.design import Case
from paper_repro.simulation.errors import root_mean_square


def plot_errors(
    panel: Axes,
    cases: Sequence[Case],
    errors: Sequence[np.ndarray],
    colour: str,
    label: str,
    style: str = "o",
) -> None:
    """The root mean square of each case's errors, with bars of two standard errors."""
    rms, standard_error = np.array([root_mean_square(values.ravel()) for values in errors]).T
    sizes = [case.n for case in cases]
    panel.errorbar(sizes, rms, 2 * standard_error, fmt=style, color=colour, ms=4, label=label)


def size_axis(panel: Axes, cases: Sequence[Case]) -> None:
    """Logarithmic scales, with ticks at the simulated sizes."""
    panel.set(xscale="log", yscale="log", xlabel="$n$")
    panel.set_xticks([case.n for case in cases], [str(case.n) for case in cases])
    panel.set_xticks([], minor=True)
