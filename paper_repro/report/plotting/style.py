"""One look for every figure."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's palette, which survives colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = PALETTE = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
)
GREY = "#666666"


def panels(
    columns: int = 1, rows: int = 1, height: float = 3.3, width: float | None = None
) -> tuple[Figure, list[Axes]]:
    """A figure as wide as the page's text, and its axes row by row. No pyplot state is kept."""
    width = width or (6.5 if columns == 1 else 9.0)
    figure = Figure(figsize=(width, height * rows), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False).flat)
    for panel in axes:
        panel.set_prop_cycle(color=PALETTE)
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(alpha=0.25, linewidth=0.6)
    return figure, axes


def ladder_axis(axes: Axes, sizes: Sequence[int]) -> None:
    """A logarithmic n with a tick at each rung."""
    axes.set(xscale="log", xlabel="$n$")
    axes.set_xticks(sizes, [str(n) for n in sizes])
    axes.set_xticks([], minor=True)
