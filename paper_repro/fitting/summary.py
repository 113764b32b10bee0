"""The estimates as JSON data, and those data laid out for a terminal and for Jupyter."""

import textwrap
from html import escape
from math import floor, log10
from typing import Any

from paper_repro.field.smoothness import DEFAULT_SMOOTHNESS, is_tuned
from paper_repro.fitting.posterior import Posterior

HEADER = ("", "estimate", "std. error")
LENGTH_SCALE_NOTE = (
    "The length scale, sqrt({})/theta, is that of the Matern{} kernels in scikit-learn, GPyTorch "
    "and DiceKriging."
)
RADIAL_NOTE = " The first two are radial; this model, like DiceKriging's, is a product over axes."


def format_version(fit: Posterior) -> int:
    """2 only for a model that a reader of version 1 would misread."""
    data = fit._data
    return 1 if is_tuned(data.orders) and not fit.log_axes and not data.fill else 2


def as_dict(fit: Posterior) -> dict[str, Any]:
    stderr = {k: list(v) if isinstance(v, tuple) else v for k, v in fit.stderr.items()}
    return {
        "format_version": format_version(fit),
        "shape": list(fit.shape),
        "missing": fit.missing,
        "axis_names": list(fit.axis_names),
        "theta": list(fit.theta),
        "length_scale": list(fit.length_scale),
        "phi": fit.phi,
        "variance": fit.variance,
        "mean": fit.mean,
        "noise_variance": fit.noise_variance,
        "log_likelihood": fit.log_likelihood,
        "stderr": stderr,
        "fixed": list(fit.fixed),
        "converged": fit.converged,
        "flags": list(fit.flags),
        **({"method": fit.method} if fit.method != "ml" else {}),
        **({"trend": list(fit.trend)} if fit.trend else {}),
        **({} if is_tuned(fit._data.orders) else {"smoothness": list(fit.smoothness)}),
        **({"log_axes": list(fit.log_axes)} if fit.log_axes else {}),
    }


def as_text(fit: dict[str, Any]) -> str:
    rows = [HEADER, *((_printable(label), *rest) for label, *rest in _rows(fit))]
    left, middle, right = (max(map(len, column)) for column in zip(*rows, strict=True))
    table = [f"{a:<{left}}  {b:>{middle}}  {c:>{right}}".rstrip() for a, b, c in rows]
    notes = [textwrap.fill(_note(fit), 88)] + [
        textwrap.fill(_printable(flag), 88, initial_indent="! ", subsequent_indent="  ")
        for flag in fit["flags"]
    ]
    return "\n".join([_title(fit), "", *table, "", *notes])


def as_html(fit: dict[str, Any]) -> str:
    header = "".join(f"<th>{cell}</th>" for cell in HEADER)
    rows = "".join(
        f'<tr><th style="text-align:left">{escape(label)}</th><td>{value}</td><td>{error}</td></tr>'
        for label, value, error in _rows(fit)
    )
    flags = "".join(f"<li><strong>{escape(flag)}</strong></li>" for flag in fit["flags"])
    # The classes keep MathJax from typesetting a dollar sign in an axis name.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p>{_title(fit)}</p>'
        f"<table><thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table>"
        f"<p>{escape(_note(fit))}</p>{f'<ul>{flags}</ul>' if flags else ''}</div>"
    )


def _title(fit: dict[str, Any]) -> str:
    shape = " x ".join(map(str, fit["shape"]))
    missing = f", {fit['missing']} missing" if fit["missing"] else ""
    outcome = "converged" if fit["converged"] else "NOT converged"
    method = " by cross-validation" if fit.get("method") == "cv" else ""
    return (
        f"Matern{_common_smoothness(fit)} field fitted{method} to {shape} cells{missing}: {outcome}"
    )


def _common_smoothness(fit: dict[str, Any]) -> str:
    """Such as " 3/2", or nothing if the axes differ."""
    first, *others = set(fit.get("smoothness", [DEFAULT_SMOOTHNESS]))
    return "" if others else f" {2 * first:g}/2"


def _note(fit: dict[str, Any]) -> str:
    common = _common_smoothness(fit)
    note = LENGTH_SCALE_NOTE.format(common.strip().removesuffix("/2") or "2 smoothness", common)
    if len(fit["shape"]) > 1:
        note += RADIAL_NOTE
    if "log_axes" in fit:
        names = _printable(", ".join(fit["log_axes"]))
        note += f" Along {names}, distances are those of the natural logarithm."
    return note


def _rows(fit: dict[str, Any]) -> list[tuple[str, str, str]]:
    axes = list(zip(fit["axis_names"], fit["theta"], fit["stderr"]["theta"], strict=True))
    smoothness = zip(fit["axis_names"], fit.get("smoothness", ()), strict=False)
    rows = [(f"smoothness[{name}]", f"{alpha:g}", "") for name, alpha in smoothness]
    rows += [_row(f"theta[{name}]", theta, error) for name, theta, error in axes]
    for (name, theta, error), length in zip(axes, fit["length_scale"], strict=True):
        rows.append(_row(f"length_scale[{name}]", length, error and error * length / theta))
    for name in ("phi", "variance", "mean", "noise_variance"):
        absent = "fixed" if name in fit["fixed"] else "n/a"
        rows.append(_row(name, fit[name], fit["stderr"][name], absent))
        if name == "mean" and "trend" in fit:
            slopes = zip(fit["axis_names"], fit["trend"], fit["stderr"]["trend"], strict=True)
            rows += [_row(f"trend[{axis}]", slope, error) for axis, slope, error in slopes]
    if fit.get("method") == "cv":  # far from its maximum, the likelihood says nothing
        return rows
    return [*rows, ("log_likelihood", f"{fit['log_likelihood']:.3f}", "")]


def _row(
    label: str, value: float, error: float | None, absent: str = "n/a"
) -> tuple[str, str, str]:
    if error is None:
        return label, f"{value:.6g}", absent
    # A mean far from zero needs more digits to show what its standard error resolves.
    digits = floor(log10(abs(value) / error)) + 3 if value and error else 0
    return label, f"{value:.{min(max(digits, 6), 17)}g}", f"{error:.3g}"


def _printable(text: str) -> str:
    """Axis names come from files, and must not send control codes to a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
