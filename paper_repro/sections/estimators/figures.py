"""Figures and tables for the scale estimator and the sieve."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from flint import ctx
from matplotlib.figure import Figure

from paper_repro.oracle.expected_likelihood import Truth
from paper_repro.paper import divergence, divergence_repairs
from paper_repro.report.plotting.error_bars import plot_errors
from paper_repro.report.plotting.style import BLUE, GREEN, GREY, ORANGE, PALETTE, RED, panels
from paper_repro.sections.estimators.claims import comparison, controls
from paper_repro.sections.estimators.claims.points import BITS, expected
from paper_repro.sections.estimators.claims.theorem_9 import DIMENSIONS, statistic_moments
from paper_repro.sections.estimators.claims.theorem_10 import best_sieve_point, simulated_ratios
from paper_repro.simulation.design import NU, PHI, THETA, Design
from paper_repro.simulation.errors import errors, exact_deviations
from paper_repro.simulation.results import results
from paper_repro.verify.settings import Settings


def scale_moments(settings: Settings) -> Figure:
    figure, (bias, spread) = panels(2)
    for d, colour in zip(DIMENSIONS, PALETTE, strict=False):
        ladder = Design.of(settings).at_own_theta("scale", d)
        sizes, counts = np.array([(case.n, case.replicates) for case in ladder]).T
        moments = [statistic_moments(c.truth, c.assumed_theta, c.n) for c in ladder]
        mean, variance = np.array(moments, dtype=float).T / [[PHI**d], [PHI ** (2 * d)]]
        draws = [(results(settings, case)[:, 0] / PHI) ** d for case in ladder]
        means, deviations = np.array([(x.mean(), x.std(ddof=1)) for x in draws]).T
        style: dict[str, Any] = {"color": colour, "fmt": "o", "markersize": 4, "label": f"$d={d}$"}
        bias.plot(sizes, sizes * (mean - 1), color=colour)
        bias.errorbar(sizes, sizes * (means - 1), 2 * sizes * deviations / np.sqrt(counts), **style)
        spread.plot(sizes, np.sqrt(variance), color=colour)
        spread.errorbar(sizes, deviations, deviations * np.sqrt(2 / (counts - 1)), **style)
    bias.set(xscale="log", xlabel="$n$", ylabel=r"$n\,(E\,T/\phi^d-1)$", title="Bias, times $n$")
    spread.set(xscale="log", yscale="log", xlabel="$n$", ylabel=r"sd$(T)/\phi^d$", title="Spread")
    spread.legend()
    return figure


def expansion_shift(settings: Settings) -> Figure:
    """The order-1/n part of the divergence as θ̃₁ moves, with φ̃ held 10% too large."""
    n = 1000
    truth = Truth((PHI, settings.theta, *THETA[1:3]), n)
    ratios = np.linspace(0.7, 1.5, 33)
    rows = []
    with ctx.workprec(BITS):
        true = expected(truth, truth.point)
        for ratio in ratios:
            point = (1.1 * PHI, ratio * settings.theta, *truth.point[2:])
            rival = expected(truth, point)
            leading = divergence.f(divergence.scale_ratio(true, rival))
            members = (
                module.last_member(n, true, rival) for module in (divergence, divergence_repairs)
            )
            rows.append([float(n * (v - leading)) for v in (truth.divergence(point), *members)])
    exact, printed, repaired = np.transpose(rows)
    figure, (panel,) = panels()
    panel.plot(ratios, printed, color=RED, linestyle="--", label="as printed")
    panel.plot(ratios, repaired, color=GREEN, label="repaired")
    panel.plot(ratios, exact, "o", color=BLUE, markersize=3.5, label=f"exact, $n={n}$")
    panel.axvline(1, color=GREY, linewidth=0.8)
    panel.set(xlabel=r"$\tilde\theta_1/\theta_1$", ylabel=r"$n\,[D_n-f(s)]$")
    panel.legend()
    return figure


def counterexample(settings: Settings) -> Figure:
    figure, (draws, chances) = panels(2)
    case = Design.of(settings).counterexample()[0]
    logs = simulated_ratios(settings, case)
    for name, colour in [("farther", RED), ("nearer", GREEN)]:
        draws.hist(logs[name], bins=15, color=colour, label=rf"$\bar\phi$ the {name} neighbour")
    draws.axvline(math.log(comparison.EPSILON), color=GREY, label=r"$\log\varepsilon$")
    draws.set(xlabel="log of the ratio", ylabel="fields", title=f"Simulated at $n={case.n}$")
    draws.margins(y=0.45)
    draws.locator_params(axis="x", nbins=5)
    draws.legend(loc="upper left", fontsize="small")

    sizes = comparison.lopsided_sizes(settings)
    printed = [comparison.against_farther_neighbour(n).most_chance_below_epsilon for n in sizes]
    chances.loglog(sizes, printed, "o-", color=RED, label=r"as printed: $P(\leq\varepsilon)$")
    sieves = list(map(comparison.WholeSieve, comparison.midway_sizes(settings)))
    repaired = [whole.chebyshev_bound(whole.repaired_bar) for whole in sieves]
    label = r"repaired: $P(>\varepsilon)$"
    chances.loglog([whole.n for whole in sieves], repaired, "s-", color=GREEN, label=label)
    chances.set(xlabel="$n$", ylabel="upper bound on the probability", title="From exact moments")
    chances.legend(loc="lower left", fontsize="small")
    return figure


def _distances(differences: np.ndarray) -> np.ndarray:
    return np.linalg.norm(differences, axis=-1, keepdims=True)


def sieve_cost(settings: Settings) -> Figure:
    figure, axes = panels(2, height=3.8)
    design = Design.of(settings)
    for panel, (d, nu) in zip(axes, NU.items(), strict=True):
        ladder = design.at_fixed_theta("mle", d)
        for cases, colour, name in [
            (design.sieve_ladder(d), ORANGE, "sieve"),
            (ladder, BLUE, "MLE"),
        ]:
            distances = [_distances(errors(case, results(settings, case))) for case in cases]
            plot_errors(panel, cases, distances, colour, name)
        simulated = [case.n for case in ladder]
        sizes = np.union1d(simulated, np.geomspace(simulated[0], 1000, 12).round().astype(int))
        between = [replace(ladder[0], n=int(n)) for n in sizes]
        best = [_distances(np.subtract(best_sieve_point(c), c.truth)) for c in between]
        panel.plot(sizes, best, color=ORANGE, linewidth=1, label="best sieve point")
        bound = [_distances(exact_deviations(case)) for case in between]
        panel.plot(sizes, bound, color=BLUE, linewidth=1, label="Cramér–Rao")
        panel.plot(sizes, sizes**-nu, color=GREY, linestyle=":", label=r"spacing $n^{-\nu}$")
        panel.set(xscale="log", yscale="log", xlabel="$n$")
        panel.set(ylabel="distance from the truth", title=rf"$d={d}$, $\nu={nu}$")
    axes[0].legend(fontsize="small")
    return figure


def control_rows(settings: Settings) -> list[tuple[str, str, str]]:
    return [
        (test, fault, "accepts" if accepted else "rejects")
        for test, fault, accepted in controls.outcomes(settings)
    ]
