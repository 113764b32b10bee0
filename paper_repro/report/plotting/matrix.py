"""Draw a matrix with the paper's indices, from 1."""

import math
from collections.abc import Sequence
from typing import Any

from flint import arb
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from matplotlib.ticker import MaxNLocator

from paper_repro.verify.evidence.balls import log10


def show_matrix(panel: Axes, rows: Any, title: str, **style: Any) -> AxesImage:
    edge = len(rows) + 0.5
    image = panel.imshow(rows, extent=(0.5, edge, edge, 0.5), interpolation="nearest", **style)
    panel.set(title=title, xlabel="column", ylabel="row")
    panel.grid(visible=False)
    for axis in (panel.xaxis, panel.yaxis):
        axis.set_major_locator(MaxNLocator(6, integer=True))
    return image


def show_magnitudes(panel: Axes, rows: Sequence[Sequence[Any]], title: str) -> None:
    """Colour by log₁₀|entry|. A ball that contains zero stays white."""
    sizes = [[math.nan if arb(x).contains(0) else log10(x) for x in row] for row in rows]
    image = show_matrix(panel, sizes, title)
    panel.figure.colorbar(image, ax=panel, label=r"$\log_{10}|\mathrm{entry}|$")
