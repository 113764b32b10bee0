"""Figures of a reader's own grid."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from paper_repro.report.plotting.style import BLUE, GREY, ORANGE, panels
from paper_repro.sections.own_data.study import WITH_NOISE, Study

_MOST_MARKERS = 300
_MOST_GROUPS = 10
_CELLS_PER_GROUP = 20


def grid(study: Study) -> Figure:
    source, names = study.source.grid, study.axis_names
    values = source.values[np.ix_(*map(np.argsort, source.coords))]
    coords = [np.sort(points) for points in source.coords]
    figure, (panel,) = panels(height=3.3 if values.ndim == 1 else 4.4)
    if values.ndim == 1:
        marker = "." if len(values) <= _MOST_MARKERS else ""
        panel.plot(coords[0], values, marker=marker, linewidth=0.8)
        panel.set(xlabel=names[0], ylabel="value")
        return figure
    slices = values.reshape(*values.shape[:2], -1)
    fullest = np.isnan(slices).sum(axis=(0, 1)).argmin()
    panel.grid(False)
    mesh = panel.pcolormesh(coords[1], coords[0], slices[..., fullest], rasterized=True)
    figure.colorbar(mesh, ax=panel, label="value")
    panel.set(xlabel=names[1], ylabel=names[0], facecolor="0.85")
    return figure


def validation(study: Study) -> Figure:
    figure, (calibration, errors) = panels(2)
    levels = np.linspace(0.05, 0.99, 48)
    own = study.check.scores["kriging"]
    groups = own.by_slope(int(np.clip(len(own.error) // _CELLS_PER_GROUP, 1, _MOST_GROUPS)))
    ranks = np.arange(1, len(groups) + 1)

    calibration.plot([0, 1], [0, 1], color="black", linewidth=0.8, label="ideal")
    for model, kriging in study.kriging.items():
        colour = BLUE if model == WITH_NOISE else ORANGE
        shares = [kriging.covered(level).mean() for level in levels]
        calibration.plot(levels, shares, color=colour, label=f"kriging {model}")
        parts = [kriging.at(group) for group in groups]
        actual, stated = np.transpose([(part.rms_error, part.stated_error) for part in parts])
        errors.plot(ranks, actual, "o-", color=colour, label=f"{model}: actual")
        errors.plot(ranks, stated, "+--", color=colour, label=f"{model}: stated")
    for (name, rival), style in zip(study.check.holdout.rivals.items(), ("x:", "^:"), strict=False):
        sizes = [rival.at(group).rms_error for group in groups]
        errors.plot(ranks, sizes, style, color=GREY, label=f"{name}: actual")

    calibration.set(xlabel="stated coverage", ylabel="actual coverage")
    for axis in (calibration.xaxis, calibration.yaxis):
        axis.set_major_formatter(PercentFormatter(1))
    errors.set(xlabel="group, flattest to steepest", ylabel="root-mean-square error")
    errors.set_ylim(bottom=0)
    errors.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    calibration.legend(frameon=False, fontsize="small", loc="lower right")
    errors.legend(frameon=False, fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5))
    return figure
