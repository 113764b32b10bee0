"""Do the whitened residuals look white and normal?"""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy.special import ndtri

from paper_repro.array_types import Array
from paper_repro.fitting.checking.outcomes import autocorrelation

MAX_LAG = 20
MAX_MARKERS = 4000
BLUE = "#0072b2"


def plot(residuals: Array, coords: Sequence[Array], names: Sequence[str]) -> Figure:
    orders = [np.argsort(points) for points in coords]
    residuals = residuals[np.ix_(*orders)]
    coords = [points[order] for points, order in zip(coords, orders, strict=True)]
    names = [name.replace("$", r"\$") for name in names]  # or Matplotlib would typeset them
    figure = Figure(figsize=(9.0, 3.1), layout="constrained")
    where, quantiles, correlation = figure.subplots(1, 3, width_ratios=(1.2, 1, 1))
    _plot_where(where, residuals, coords, names)
    _plot_quantiles(quantiles, residuals)
    _plot_autocorrelation(correlation, residuals, names)
    for panel in (where, quantiles, correlation):
        panel.spines[["top", "right"]].set_visible(False)
        panel.title.set_fontsize("medium")
    return figure


def _plot_where(
    panel: Axes, residuals: Array, coords: Sequence[Array], names: Sequence[str]
) -> None:
    if residuals.ndim == 1:
        step = math.ceil(len(residuals) / MAX_MARKERS)
        panel.plot(coords[0][::step], residuals[::step], ".", color=BLUE, markersize=3)
        panel.axhline(0, color="black", linewidth=0.8)
        thinning = f", 1 in {step}" if step > 1 else ""
        panel.set(xlabel=names[0], title=f"Whitened residuals{thinning}")
        return
    slices = residuals.reshape(*residuals.shape[:2], -1)
    fullest = np.argmin(np.isnan(slices).sum(axis=(0, 1)))
    mesh = panel.pcolormesh(
        coords[1], coords[0], slices[..., fullest], cmap="RdBu_r", vmin=-4, vmax=4, rasterized=True
    )
    panel.figure.colorbar(mesh, ax=panel, extend="both")
    title = "Whitened residuals, one slice" if residuals.ndim > 2 else "Whitened residuals"
    panel.set(xlabel=names[1], ylabel=names[0], title=title, facecolor="0.6")


def _plot_quantiles(panel: Axes, residuals: Array) -> None:
    ordered = np.sort(residuals[~np.isnan(residuals)])
    normal = ndtri((np.arange(len(ordered)) + 0.5) / len(ordered))
    # Even steps in the normal quantile keep every point of the tails and thin only the middle.
    shown = np.unique(np.searchsorted(normal, np.linspace(normal[0], normal[-1], MAX_MARKERS)))
    panel.axline((0, 0), slope=1, color="black", linewidth=0.8)
    panel.plot(normal[shown], ordered[shown], ".", color=BLUE, markersize=3)
    panel.set(xlabel="normal quantile", ylabel="residual", title="Normal if on the line")


def _plot_autocorrelation(panel: Axes, residuals: Array, names: Sequence[str]) -> None:
    lines = []
    for axis, length in enumerate(residuals.shape):
        lags = np.arange(1, min(MAX_LAG, length // 2) + 1)
        values, pairs = np.array([autocorrelation(residuals, axis, lag) for lag in lags]).T
        lines += panel.plot(lags, values, "o-", markersize=3, linewidth=1)
        band = 1.96 / np.sqrt(np.maximum(pairs, 1))
        panel.bar(lags, 2 * band, width=1, bottom=-band, color="0.88", zorder=0)
    panel.use_sticky_edges = False
    panel.axhline(0, color="black", linewidth=0.8)
    panel.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    panel.set(xlabel="lag in cells", ylabel="autocorrelation", title="White if in the band")
    if len(names) > 1:
        panel.legend(lines, names, frameon=False, fontsize="small")
