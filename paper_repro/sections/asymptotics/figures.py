"""Figures for Theorems 5 to 7."""

import numpy as np
from flint import ctx
from matplotlib.figure import Figure

from paper_repro.oracle import traces
from paper_repro.paper import determinant_expansion as printed
from paper_repro.paper import determinant_expansion_repairs as repairs
from paper_repro.report.plotting.style import BLUE, GREEN, GREY, ORANGE, RED, ladder_axis, panels
from paper_repro.sections.asymptotics.claims import theorem_5, theorem_6, theorem_7
from paper_repro.verify.evidence import rate
from paper_repro.verify.settings import Settings


def determinant_bracket(settings: Settings) -> Figure:
    figure, (values, errors) = panels(2)
    theta, sizes = settings.theta, rate.ladder(settings)
    forms = (("as printed", printed.bracket, RED), ("repaired", repairs.bracket, BLUE))
    for name, bracket, colour in forms:
        values.plot(sizes, [bracket(theta / n, n, 3**0.5) for n in sizes], color=colour, label=name)
        decay = theorem_5.bracket_decay(settings, bracket)
        label = f"{name}: order {decay.order:.2f}"
        errors.plot(sizes, decay.envelope, "o-", color=colour, label=label)
    true = [float(theorem_5.true_bracket(theta, n)) for n in sizes]
    values.plot(sizes, true, "ko", label="dense determinant")
    values.set(ylabel="bracket", title=rf"The bracket at $\theta$ = {theta:g}")
    errors.set(yscale="log", ylabel="largest remainder", title="Its remainder")
    for axes in (values, errors):
        ladder_axis(axes, sizes)
        axes.legend(frameon=False)
    return figure


def inverse_remainders(settings: Settings) -> Figure:
    figure, (errors, scaled) = panels(2)
    sizes = rate.short_ladder(settings)
    geometric = theorem_5.geometric_base() ** np.array(sizes)
    formulas = {formula.id: formula for formula in (*theorem_6.FORMULAS, *theorem_7.FORMULAS)}
    shown = (
        ("theorem-6/penultimate-last", "$(n-1, n)$", ORANGE),
        ("theorem-6/last-last", "$(n, n)$", GREEN),
        ("theorem-7/diagonal", "$(i, i)$", BLUE),
    )
    for key, label, colour in shown:
        with ctx.workprec(rate.geometric_bits(sizes[-1])):
            error = np.array([float(formulas[key].remainder(settings.theta, n)) for n in sizes])
        errors.plot(sizes, error, "o-", color=colour, label=label)
        scaled.plot(sizes, error / geometric, "o-", color=colour)
    errors.plot(sizes, geometric, "--", color=GREY, label="$q^n$")
    errors.set(ylabel="relative error", title="The error falls geometrically")
    scaled.set(ylabel="relative error / $q^n$", title="Divided by the stated rate")
    for axes in (errors, scaled):
        axes.set(yscale="log", xlabel="$n$", xticks=sizes)
    errors.legend(frameon=False)
    return figure


def inverse_rows(settings: Settings) -> Figure:
    figure, (axes,) = panels()
    n = rate.short_ladder(settings)[-1]
    inverse, columns = traces.inverse(settings.theta, n, rate.geometric_bits(n)), range(1, n + 1)
    for row in (1, (n + 1) // 2):
        sizes = [abs(float(inverse[row - 1, j - 1])) for j in columns]
        axes.plot(columns, sizes, ".-", label=f"row {row}")
    slope = abs(float(inverse[0, 0])) * 1e3 * theorem_5.geometric_base() ** (np.array(columns) / 2)
    axes.plot(columns, slope, "--", color=GREY, label=r"proportional to $(2-\sqrt{3})^j$")
    axes.set(yscale="log", xlabel="column $j$", ylabel="absolute value of the entry")
    axes.legend(frameon=False)
    return figure
