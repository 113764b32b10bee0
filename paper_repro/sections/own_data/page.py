"""What the notebook shows of a study."""

import re

import numpy as np
from IPython.display import Markdown, display

from paper_repro.fitting.prediction import HEADINGS
from paper_repro.report.notebook import Notebook
from paper_repro.sections.own_data import figures
from paper_repro.sections.own_data.study import WITH_NOISE, WITHOUT_NOISE, Study


def as_text(text: str) -> str:
    """A user's text, inert in Markdown and HTML; MathJax leaves code elements alone."""
    escaped = re.sub(r"[^\w ]|_", lambda match: f"&#{ord(match[0])};", text)
    return f"<code>{escaped}</code>"


def show_grid(paper: Notebook, study: Study) -> None:
    headline, *details = study.source.grid.describe()
    lines = [f"- {as_text(detail)}" for detail in details]
    _say(f"{as_text(repr(study.source.name))}: {as_text(headline)}", "\n".join(lines))
    sliced = (
        ", in the slice with the fewest missing cells" if study.source.grid.values.ndim > 2 else ""
    )
    paper.figure(
        figures.grid(study),
        "grid",
        f"The values as they were read{sliced}.",
        alt="The values of the grid, drawn at their coordinates. Missing cells are left blank.",
    )


def show_fits(paper: Notebook, study: Study) -> None:
    columns = []
    for fit in study.fits.values():
        errors = fit.stderr
        columns.append(
            [
                *(f"{alpha:g}" for alpha in fit.smoothness),
                *map(_estimate, fit.theta, errors["theta"]),
                *map(_estimate, fit.length_scale),
                _estimate(fit.variance, errors["variance"]),
                _estimate(fit.mean, errors["mean"]),
                *map(_estimate, fit.trend, errors.get("trend", ())),
                _estimate(fit.noise_variance, errors["noise_variance"]),
                f"{fit.log_likelihood:,.1f}",
            ]
        )
    labels = [
        *(rf"Smoothness $\alpha$, {name}" for name in study.axis_names),
        *(rf"$\theta$, {name}" for name in study.axis_names),
        *(rf"Length scale $\sqrt{{2\alpha}}/\theta$, {name}" for name in study.axis_names),
        *("Variance of the field", "Mean"),
        *(f"Slope of the mean, {name}" for name in study.axis_names if study.fit.trend),
        *("Variance of the noise", "Log-likelihood"),
    ]
    paper.table(
        ["Quantity", *map(str.capitalize, study.fits)],
        zip(labels, *columns, strict=True),
        "Estimates ± standard errors, which assume that the model is right. "
        "A value that is fixed, at a bound or chosen by cross-validation has none.",
    )
    if set(study.fits) == {WITH_NOISE, WITHOUT_NOISE}:
        noisy, bare = study.fits.values()
        gain, ratios = (
            noisy.log_likelihood - bare.log_likelihood,
            np.divide(noisy.theta, bare.theta),
        )
        factors = np.maximum(ratios, 1 / ratios)
        _say(
            f"The noise term changes the log-likelihood by {gain:+,.1f}, and moves "
            rf"$\theta$ by a factor of up to {factors.max():.3g}."
        )
    flags = [f"- *{m.capitalize()}:* {flag}" for m, fit in study.fits.items() for flag in fit.flags]
    if flags:
        _say("\n".join(flags))


def show_diagnostics(paper: Notebook, study: Study) -> None:
    try:
        figure = study.diagnostics()
    except FloatingPointError as error:
        _say(f"The residuals could not be computed: {error}.")
        return
    paper.figure(
        figure,
        "diagnostics",
        f"Whitened residuals of the fit {study.examined}: where they lie, their quantiles "
        "against the normal's, and their autocorrelation.",
        alt="Three panels: the whitened residuals at their cells, their quantiles against those "
        "of the normal law, and their autocorrelation against the lag along each axis.",
    )


def show_validation(paper: Notebook, study: Study) -> None:
    check = study.check
    if not check.scores:
        _say(check.omissions[-1])
        return
    scores = {f"kriging {model}": score for model, score in study.kriging.items()}
    rows = [score.row(name) for name, score in (scores | check.holdout.rivals).items()]
    paper.table(HEADINGS, rows, check.holdout.description)
    paper.figure(
        figures.validation(study),
        "held-out",
        "Left: how often the intervals hold the withheld value. Right: actual and stated errors, "
        "with the cells grouped by the slope of the predicted surface. Under the model, actual "
        "and stated errors agree in every group.",
        alt="Left, actual against stated coverage of each model's intervals, with the diagonal. "
        "Right, each method's error in groups of withheld cells, from flattest to steepest.",
    )


def show_findings(paper: Notebook, study: Study) -> None:
    check = study.check
    rows = [
        (o.check, o.found, o.expected, f"**{o.verdict}**" if o.objection else o.verdict)
        for o in check.outcomes
    ]
    if rows:
        headings = ["Check", "Found", "Under the model", "Outcome"]
        paper.table(headings, rows, f"Checks of the fit {study.examined}.")
    objections = "\n".join(f"- {objection}" for objection in check.objections)
    _say(f"**{check.verdict}** {check.comparison}", objections, *check.omissions, *study.omissions)


def _estimate(value: float, error: float | None = None) -> str:
    if not error:
        return f"{value:.4g}"
    digits = int(np.clip(np.log10(abs(value) / error or 1) + 2, 4, 16))
    return f"{value:.{digits}g} ± {float(f'{error:.2g}'):g}"


def _say(*paragraphs: str) -> None:
    display(Markdown("\n\n".join(filter(None, paragraphs))))
