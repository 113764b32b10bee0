"""Figures for Theorem 8 and the traces behind it."""

import numpy as np
from matplotlib.figure import Figure

from paper_repro import MaternField
from paper_repro.oracle import traces
from paper_repro.paper import information as printed
from paper_repro.paper import trace_expansions
from paper_repro.report.plotting.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PALETTE,
    RED,
    ladder_axis,
    panels,
)
from paper_repro.sections.fisher_information.claims import extensions
from paper_repro.sections.fisher_information.claims.comparison import PHI_VALUE
from paper_repro.sections.fisher_information.claims.theorem_8 import exact_entry, exact_mixed_entry
from paper_repro.verify.evidence import rate
from paper_repro.verify.settings import Settings

ROOT3 = 3**0.5


def diagonal(settings: Settings) -> Figure:
    figure, (entries, errors) = panels(2)
    theta, other, sizes = settings.theta, 2 * settings.theta, rate.ladder(settings)
    n = sizes[-1]
    w, rho, shown = theta / n, other / theta, range(1, 11)
    true = traces.ratio_diagonals(theta, other, n).plain
    entries.plot(shown, [float(true[i - 1]) for i in shown], "k.-", lw=0.8, label="dense matrices")
    entries.axhline(trace_expansions.interior_entry(w, rho), color=BLUE, lw=1, label="(37)")
    ends = (("(34)", trace_expansions.eq_34, RED), ("(38)", trace_expansions.eq_38, ORANGE))
    for i, (label, formula, colour) in enumerate(ends, start=1):
        entries.plot(i, formula(w, rho, ROOT3), "o", ms=10, mfc="none", color=colour, label=label)
    entries.set(xlabel="$i$", ylabel="$M_{i,i}$", title=f"One end of the diagonal, $n$ = {n}")

    def remainder(true_theta: float, rival: float, size: int) -> float:
        value = trace_expansions.lemma_a5(true_theta / size, rival / true_theta, size)
        return abs(float(traces.ratio_trace(true_theta, rival, size)) / size - value)

    largest = [max(remainder(*pair, size) for pair in rate.pairs(theta)) for size in sizes]
    errors.plot(sizes, largest, "o-", label="largest remainder")
    guide = 1.5 * largest[-1] * (n / np.array(sizes)) ** 2
    errors.plot(sizes, guide, "--", color=GREY, label="proportional to $n^{-2}$")
    errors.set(yscale="log", title="The remainder of Lemma A.5")
    ladder_axis(errors, sizes)
    for axes in (entries, errors):
        axes.legend(frameon=False)
    return figure


def information_remainders(settings: Settings) -> Figure:
    """In two dimensions, where the term in n^(d−2) is a constant."""
    figure, panel = panels(3, height=3.2)
    theta, other, sizes = settings.theta, 2 * settings.theta, rate.ladder(settings)
    entries = (
        (
            r"$I_{\theta_t\theta_t}$",
            [exact_entry(theta, n, 2, row=2) - printed.theta_theta(theta, n, 2) for n in sizes],
            extensions.next_theta_theta(theta, ROOT3),
        ),
        (
            r"$I_{\phi\theta_t}$",
            [
                exact_entry(theta, n, 2, row=0) - printed.phi_theta(PHI_VALUE, theta, n, 2)
                for n in sizes
            ],
            extensions.next_phi_theta(PHI_VALUE, theta, 2, ROOT3),
        ),
        (
            r"$I_{\theta_s\theta_t}$",
            [exact_mixed_entry(other, theta, n, 2) for n in sizes],
            extensions.next_mixed_theta(other, theta),
        ),
    )
    for axes, (title, remainders, limit) in zip(panel, entries, strict=True):
        axes.plot([1 / n for n in sizes], list(map(float, remainders)), "o-", label="exact")
        axes.plot(0, limit, "*", ms=12, color=GREEN, label="derived next term")
        axes.set(xlabel="$1/n$", title=title)
    panel[0].set(ylabel="information less Theorem 8")
    handles, labels = panel[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=2, frameon=False)
    return figure


def information_growth(settings: Settings) -> Figure:
    figure, (scale, correlation) = panels(2)
    sizes = [2**power for power in range(2, 13)]
    for d, colour in zip((1, 2, 3), PALETTE, strict=False):
        field = MaternField(PHI_VALUE, (settings.theta,) * d)
        exact = np.array([field.fisher_information((n,) * d) for n in sizes])
        n = np.array(sizes, dtype=float)
        scale.plot(n, exact[:, 0, 0], "o", ms=4, color=colour, label=f"$d$ = {d}")
        scale.plot(n, printed.phi_phi(PHI_VALUE, n, d), color=colour, lw=1)
        correlation.plot(n, exact[:, 1, 1], "o", ms=4, color=colour)
        correlation.plot(n, printed.theta_theta(settings.theta, n, d), color=colour, lw=1)
    scale.set(xscale="log", yscale="log", xlabel="$n$", ylabel="information", title=r"On $\phi$")
    correlation.set(xscale="log", yscale="log", xlabel="$n$", title=r"On $\theta_t$")
    scale.legend(frameon=False)
    return figure
