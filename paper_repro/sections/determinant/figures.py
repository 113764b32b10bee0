"""Figures of the determinant notebook."""

import math
import sys

import numpy as np
from flint import arb, ctx
from matplotlib.figure import Figure
from scipy.linalg import toeplitz

from paper_repro.field import MaternField, log_det
from paper_repro.oracle import matrices
from paper_repro.paper.determinant import closed_form
from paper_repro.paper.notation import Notation
from paper_repro.report.plotting.matrix import show_magnitudes
from paper_repro.report.plotting.style import BLUE, GREEN, GREY, ORANGE, RED, panels
from paper_repro.verify.evidence.balls import log10
from paper_repro.verify.evidence.identity import dense_setting
from paper_repro.verify.evidence.tridiagonal import Tridiagonal
from paper_repro.verify.settings import Settings


def field() -> Figure:
    """One draw, the same at all settings, under a grid of sites."""
    figure, (panel,) = panels(width=3.0, height=2.9)
    values = MaternField(phi=1.0, theta=(9.0, 9.0)).sample((160, 160), seed=2005)
    panel.contourf(*[np.linspace(0, 1, 160)] * 2, values.T, levels=14, cmap="YlGnBu")
    sites = np.meshgrid(*[np.arange(1, 13) / 12] * 2)
    panel.plot(*sites, "o", color="white", mec="#222", mew=0.6, ms=3.2, clip_on=False)
    panel.set(aspect="equal", xticks=[0, 1], yticks=[0, 1], title="One field, seen on a grid")
    panel.grid(False)
    return figure


def filtering(settings: Settings) -> Figure:
    """R beside L R L′."""
    n = settings.n
    figure, (left, right) = panels(2, height=3.6)
    with dense_setting(settings.theta, n) as (_, truth):
        derived, sites = Tridiagonal(truth.w, truth.u), range(1, n + 1)
        show_magnitudes(left, [[truth.entry(i, j) for j in sites] for i in sites], "$R$")
        show_magnitudes(right, [[derived.filtered(i, j) for j in sites] for i in sites], "$LRL'$")
    return figure


def _theorem_1(theta: float, n: int) -> arb:
    with ctx.workprec(256):
        return closed_form(Notation(*matrices.ball_parameters(theta, n)), n)


def _printed_in_float64(theta: float, n: int) -> float:
    try:
        return math.log(closed_form(Notation(theta / n, math.exp(-theta / n), math.sqrt), n))
    except (ValueError, ZeroDivisionError):
        return math.nan


def _cholesky_in_float64(theta: float, n: int) -> float:
    matrix = toeplitz(matrices.correlation(theta / n, math.exp(-theta / n), np.arange(n)))
    try:
        return 2 * float(np.log(np.linalg.cholesky(matrix).diagonal()).sum())
    except np.linalg.LinAlgError:
        return math.nan


def size_and_accuracy(settings: Settings) -> Figure:
    """How small the determinant is, and what that does to three ways of computing it."""
    theta = settings.theta
    figure, (size, accuracy) = panels(2)
    curve = range(2, 101)
    size.plot(curve, [log10(_theorem_1(theta, n)) for n in curve], label="Theorem 1")
    dots = sorted({2, 10, 20, 30, 40, 50, 60, settings.n})
    dense = [log10(matrices.determinant(theta, n)) for n in dots]
    size.plot(dots, dense, "o", color=ORANGE, markersize=4, label="dense determinant")
    size.axhline(math.log10(math.ulp(0.0)), color=GREY, linestyle=":", label="smallest float64")
    size.set(xlabel="$n$", ylabel=r"$\log_{10}|R_{\theta,n}|$")
    size.legend(frameon=False)

    ladder = sorted({round(n) for n in np.geomspace(2, 1000, 22)})
    true = np.array([float(_theorem_1(theta, n).log()) for n in ladder])
    for name, method, colour in (
        ("Theorem 1 in float64", _printed_in_float64, RED),
        ("dense Cholesky", _cholesky_in_float64, GREEN),
        ("log_det", log_det, BLUE),
    ):
        errors = np.abs(np.array([method(theta, n) for n in ladder]) / true - 1)
        floor = sys.float_info.epsilon / 2
        accuracy.loglog(ladder, np.maximum(errors, floor), ".-", color=colour, label=name)
    accuracy.set(xlabel="$n$", ylabel=r"relative error of $\log|R_{\theta,n}|$")
    accuracy.legend(frameon=False)
    return figure
