"""Figures and tables of the inverse notebook."""

from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from paper_repro.oracle import matrices
from paper_repro.paper import inverse, inverse_repairs, reduction
from paper_repro.report.plotting.matrix import show_magnitudes, show_matrix
from paper_repro.report.plotting.style import GREY, PALETTE, RED, panels
from paper_repro.verify.evidence.balls import agree
from paper_repro.verify.evidence.identity import dense_setting
from paper_repro.verify.settings import Settings

_SOURCES = (
    *("(16)", "(13)", "(15)", "last column", "(12)", "(14)"),
    *("Theorem 1", "Theorem 2", "Theorem 3", "Proposition 2"),
)
_COLOURS = ("#dddddd", *PALETTE, "#000000", "#f0e442", GREY)


def misprinted_entries(settings: Settings) -> Figure:
    """The reduced matrices of Cases 2 and 3 at n = 10, with the entries that differ in print."""
    n, sites = 10, range(1, 10)
    figure, axes = panels(2, height=3.6)
    with dense_setting(settings.theta, n) as (p, truth):
        for panel, (case, i, j) in zip(axes, ((2, 2, 9), (3, 5, 8)), strict=True):
            rows = [[truth.reduced(k, l, i, j) for l in sites] for k in sites]
            show_magnitudes(panel, rows, f"Case {case}: $i = {i}$, $j = {j}$")
            for k, row in enumerate(rows, 1):
                for l, true in enumerate(row, 1):
                    if not agree(reduction.reduced_entry(p, i, j, k, l), true):
                        corner = (l - 0.42, k - 0.42)
                        panel.add_patch(Rectangle(corner, 0.84, 0.84, fill=False, color=RED, lw=2))
    return figure


def second_row_table(settings: Settings) -> list[tuple[int, int, float, float, str]]:
    """Rows (n, j, Theorem 3, dense minor, whether they agree) for n = 2, …, 6."""
    rows = []
    for n in range(2, 7):
        with dense_setting(settings.theta, n) as (p, truth):
            for j in range(max(n - 1, 2), n + 1):
                printed, true = inverse.theorem_3(p, n, j), truth.minor(2, j, n - 1)
                rows.append(
                    (n, j, float(printed), float(true), "yes" if agree(printed, true) else "no")
                )
    return rows


def assembled(settings: Settings) -> Figure:
    """Which result gives each entry of the inverse, and how large the entries are."""
    n, sites = settings.n, range(1, settings.n + 1)
    figure, (left, right) = panels(2, height=3.4)
    names = [
        [inverse_repairs.source(n, *inverse_repairs.canonical(n, i, j)) for j in sites]
        for i in sites
    ]
    codes = [[_SOURCES.index(name) for name in row] for row in names]
    show_matrix(
        left, codes, "Source", cmap=ListedColormap(_COLOURS), vmin=-0.5, vmax=len(_COLOURS) - 0.5
    )
    used = sorted({name for row in names for name in row})
    keys = [Patch(color=_COLOURS[_SOURCES.index(name)], label=name) for name in used]
    left.legend(handles=keys, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    show_magnitudes(right, matrices.inverse(settings.theta, n).tolist(), "$R^{-1}$")
    return figure
