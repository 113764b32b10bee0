"""Figures and tables for the behaviour of the unrestricted MLE."""

import itertools
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.special import ndtri

from paper_repro.paper import information
from paper_repro.report.plotting.error_bars import plot_errors, size_axis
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
from paper_repro.sections.beyond.claims import any_smoothness, limit_law, samples
from paper_repro.sections.beyond.claims import information_limit as limits
from paper_repro.sections.beyond.claims.lemmas import POWERS
from paper_repro.sections.beyond.claims.samples import DIMENSIONS
from paper_repro.sections.beyond.claims.side_by_side import paired_errors
from paper_repro.simulation.any_design import STUDIES
from paper_repro.simulation.design import NU, Design
from paper_repro.simulation.errors import exact_deviations, root_mean_square
from paper_repro.simulation.summary import with_error
from paper_repro.verify.evidence import efficiency
from paper_repro.verify.settings import Settings

NAMES = (r"$\phi$", *(rf"$\theta_{t}$" for t in range(1, 5)))


def learning_theta(settings: Settings) -> Figure:
    """The paper's message in one panel: a finer grid pins θ down, but not on a line."""
    figure, (panel,) = panels(width=3.9, height=2.9)
    for d, name, colour in ((1, "line", RED), (2, "square", BLUE), (3, "cube", GREEN)):
        ladder = samples.mle_ladder(settings, d)
        cases, theta = [sample.case for sample in ladder], ladder[0].case.truth[1]
        plot_errors(
            panel, cases, [s.errors[:, 1] / theta for s in ladder], colour, name, "osD"[d - 1]
        )
        n = np.array([case.n for case in cases], dtype=float)
        limit = information.theta_theta(theta, n, d) ** -0.5 / theta
        panel.plot(n, limit, color=colour, linewidth=1.2)
        text, end = f"{name}\n$d={d}$", (n[-1], limit[-1])
        panel.annotate(text, end, (7, 0), textcoords="offset points", va="center", color=colour)
    panel.set(xscale="log", yscale="log", xlabel="sites per axis, $n$")
    panel.set(
        ylabel=r"relative error of $\hat\theta_1$", title=r"Does a finer grid reveal $\theta$?"
    )
    panel.margins(y=0.1)
    panel.yaxis.set_major_formatter(lambda share, _: f"{100 * share:g}%")
    return figure


def rates(settings: Settings) -> Figure:
    figure, axes = panels(3)
    for panel, d in zip(axes, DIMENSIONS, strict=True):
        ladder = samples.mle_ladder(settings, d)
        cases = [sample.case for sample in ladder]
        for t, true in enumerate(cases[0].truth[:3]):
            relative = [sample.errors[:, t] / true for sample in ladder]
            plot_errors(panel, cases, relative, PALETTE[t], NAMES[t])
            exact = [exact_deviations(case)[t] / true for case in cases]
            panel.plot([case.n for case in cases], exact, color=PALETTE[t], linewidth=1)
        size_axis(panel, cases)
        panel.set_title(f"$d={d}$")
        panel.tick_params(axis="x", labelsize="small")
    axes[0].set_ylabel("relative error")
    axes[-1].legend()
    return figure


def order_rows(settings: Settings) -> list[tuple[Any, ...]]:
    fits = {d: limit_law.orders(samples.mle_ladder(settings, d)) for d in DIMENSIONS}
    return [
        (
            d,
            NAMES[t],
            with_error(fit.simulated[t], fit.standard_error),
            f"{fit.exact[t]:.3f}",
            limit,
        )
        for d, fit in fits.items()
        for t, limit in enumerate(fit.limit[:2].tolist())
    ]


def efficiency_rows(settings: Settings) -> list[tuple[Any, ...]]:
    """d, parameter, fields, bias, error ratio and coverage, over the upper half of each ladder."""
    rows = []
    for d in DIMENSIONS:
        group = samples.upper_half(settings, d)
        standardised = np.concatenate([sample.standardised for sample in group])
        columns = zip(NAMES, standardised.T, efficiency.pooled_covered(group).T, strict=False)
        for name, z, covered in columns:
            bias, share = (with_error(x.mean(), x.std(ddof=1) / x.size**0.5) for x in (z, covered))
            rows.append((d, name, z.size, bias, with_error(*root_mean_square(z)), share))
    return rows


def trial_rows(settings: Settings) -> list[tuple[Any, ...]]:
    sample = samples.planar_trial(settings)
    deviations = sample.errors.std(axis=0, ddof=1)
    standard_errors = deviations / np.sqrt(2 * (sample.case.replicates - 1))
    exact, leading = exact_deviations(sample.case), limit_law.leading_deviations(sample.case)
    return [
        (NAMES[t], with_error(deviations[t], standard_errors[t]), f"{exact[t]:.4f}", f"{rule:.4f}")
        for t, rule in enumerate(leading, start=1)
    ]


def quantiles(settings: Settings) -> Figure:
    figure, axes = panels(3, height=3.0)
    for panel, d in zip(axes, DIMENSIONS, strict=True):
        whitened = efficiency.pooled_whitened(samples.upper_half(settings, d))
        normal = ndtri((np.arange(len(whitened)) + 0.5) / len(whitened))
        panel.plot(normal, np.sort(whitened, axis=0), ".", markersize=3)
        panel.axline((0, 0), slope=1, color=GREY, linewidth=0.8)
        panel.set(xlabel="normal quantile", title=f"$d={d}$")
    axes[0].set_ylabel("whitened error")
    return figure


def one_dimension(settings: Settings) -> Figure:
    figure, axes = panels(2)
    ladder = samples.mle_ladder(settings, 1)
    cases = [sample.case for sample in ladder]
    for t, (panel, symbol) in enumerate(zip(axes, (r"\phi", r"\theta"), strict=True)):
        ratios = [sample.rows[:, t] / sample.case.truth[t] for sample in ladder]
        panel.boxplot(
            ratios,
            whis=(2.5, 97.5),
            showfliers=False,
            tick_labels=[str(case.n) for case in cases],
            medianprops={"color": BLUE},
        )
        panel.axhline(1, color=GREY, linewidth=0.8)
        panel.set(xlabel="$n$", ylabel=rf"$\hat{symbol}/{symbol}$")
        panel.tick_params(axis="x", labelsize="small")
    return figure


def three_estimators(settings: Settings) -> Figure:
    figure, axes = panels(2, rows=2, height=2.8)
    styles = {
        "scale": (GREEN, r"scale, wrong $\theta$"),
        "sieve": (ORANGE, "sieve"),
        "mle": (BLUE, "MLE"),
    }
    for column, d in enumerate(NU):
        cases = Design.of(settings).sieve_ladder(d)
        paired = [paired_errors(settings, case) for case in cases]
        of_phi, of_theta = axes[column], axes[2 + column]
        for measure in paired[0]:
            plot_errors(of_phi, cases, [p[measure][:, 0] for p in paired], *styles[measure], "o-")
            if measure != "scale":
                # The axes of one field are averaged first, as they are not independent.
                overall = [np.sqrt(np.mean(p[measure][:, 1:] ** 2, axis=1)) for p in paired]
                plot_errors(of_theta, cases, overall, *styles[measure], "o-")
        for panel, name in [(of_phi, r"$\phi$"), (of_theta, r"$\theta$")]:
            size_axis(panel, cases)
            panel.set(ylabel=f"relative error of {name}", title=f"$d={d}$")
    axes[0].legend(fontsize="small")
    return figure


def information_limit(settings: Settings) -> Figure:
    figure, axes = panels(2)
    theta = min(settings.theta, limits.LARGEST_THETA)
    for (p, colour), is_even in itertools.product(
        zip(POWERS, PALETTE, strict=False), (True, False)
    ):
        shares = np.array(limits.shares_of_limits(p, theta, is_even))
        label = rf"$\alpha={2 * p - 1}/2$" if is_even else None
        for panel, share in zip(axes, shares.T, strict=True):
            panel.plot(
                limits.SIZES, 1 - share, "o-" if is_even else "x--", color=colour, label=label
            )
    for panel, name in zip(axes, (r"\mathrm{tr}\,G/T_1", r"\mathrm{tr}\,G^2/T_2"), strict=True):
        panel.set(yscale="log", ylabel=f"$1-{name}$")
        ladder_axis(panel, limits.SIZES)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside right upper", frameon=False)
    return figure


def any_smoothness_rows(settings: Settings) -> list[list[str]]:
    """For each axis of each study, the simulated error of θ̂ beside two predictions."""
    rows = []
    for study in STUDIES:
        rms, standard_error = root_mean_square(any_smoothness.simulated_errors(settings, study))
        exact = np.sqrt(np.diag(np.linalg.inv(any_smoothness.exact_information(study))))
        limit = any_smoothness.limit_deviations(study)
        grid = " × ".join(map(str, study.shape)) + ("" if study.is_even else ", uneven")
        for t, (alpha, theta) in enumerate(zip(study.smoothness, study.theta, strict=True), 1):
            simulated = with_error(rms[t], standard_error[t])
            about = [grid, str(t), f"{2 * alpha:.0f}/2", f"{theta:g}"]
            rows.append([*about, simulated, f"{exact[t]:.4f}", f"{limit[t]:.4f}"])
    return rows
