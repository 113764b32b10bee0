"""The page of a sweep: printed, repaired and exact values side by side, at each θ and n."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from paper_repro.formulas import survey
from paper_repro.formulas.catalogue import STATEMENTS
from paper_repro.report.pages import environment
from paper_repro.report.plotting.style import GREY, PALETTE, ladder_axis, panels
from paper_repro.verify import ledger
from paper_repro.verify.ledger.files import read_json
from paper_repro.verify.sections import SECTIONS

# The values can be far outside the range of a float, so they stay text.
_AS_TEXT = {"at": str, "printed": str, "repaired": str, "exact": str}
_MARKERS = "osD^vP"


def write_sweep(
    value_files: Iterable[Path],
    good_size_files: Iterable[Path],
    section_files: Iterable[Path],
    folder: Path,
) -> list[str]:
    """Write `index.html`, `comparison.csv` and the plots. Returns the checks that failed."""
    values = pd.concat([pd.read_csv(file, dtype=_AS_TEXT) for file in value_files])
    place = {key: number for number, key in enumerate(STATEMENTS)}
    values = values.sort_values("formula", key=lambda ids: ids.map(place), kind="stable")
    values.to_csv(folder / "comparison.csv", index=False)
    good_sizes = pd.concat([pd.read_csv(file) for file in good_size_files])
    points = _points(section_files, folder)
    (folder / "figures").mkdir(exist_ok=True)
    expansions = set(good_sizes.formula)
    formulas = []
    for key, rows in values.groupby("formula", sort=False):
        figure = f"figures/{key.replace('/', '-')}.png" if key in expansions else None
        if figure:
            _errors_against_n(rows, STATEMENTS[key].repaired is not None).savefig(
                folder / figure, dpi=110
            )
        formulas.append({"statement": STATEMENTS[key], "figure": figure, "rows": _records(rows)})
    page = (
        environment()
        .get_template("sweep.html.j2")
        .render(
            formulas=formulas,
            statements=STATEMENTS,
            good_sizes={
                key: _records(rows) for key, rows in good_sizes.groupby("formula", sort=False)
            },
            thetas=sorted(set(values.theta)),
            points=points,
            survey=survey,
        )
    )
    (folder / "index.html").write_text(page, encoding="utf-8")
    return [
        f"{key} at theta = {point['theta']}, n = {point['n']}"
        for point in points
        for key in point["failed"]
    ]


def _records(rows: pd.DataFrame) -> list[dict[str, Any]]:
    return rows.astype(object).where(rows.notna(), None).to_dict("records")


def _points(section_files: Iterable[Path], folder: Path) -> list[dict[str, Any]]:
    by_folder: dict[Path, list[dict[str, Any]]] = {}
    for file in section_files:
        by_folder.setdefault(file.parents[1].relative_to(folder), []).append(read_json(file))
    return [_point(place, sections) for place, sections in by_folder.items()]


def _point(place: Path, sections: Sequence[dict[str, Any]]) -> dict[str, Any]:
    checks = ledger.single_checks(ledger.assemble(sections)["claims"])
    notebooks = [SECTIONS[section["section"]].notebook for section in sections]
    return {
        **sections[0]["settings"],
        "counts": ledger.count(checks),
        "failed": [entry["id"] for entry in checks if entry["verdict"] == "failed"],
        "notebooks": [f"{place.as_posix()}/notebooks/{name}.ipynb" for name in notebooks],
    }


def _errors_against_n(rows: pd.DataFrame, is_repaired: bool) -> Figure:
    figure, (panel,) = panels(height=2.9)
    for number, (theta, at_theta) in enumerate(rows.groupby("theta")):
        style: dict[str, Any] = {
            "color": PALETTE[number % len(PALETTE)],
            "marker": _MARKERS[number // len(PALETTE) % len(_MARKERS)],
        }
        # An error below 50 digits is stored as 0, which a logarithmic axis cannot show.
        errors = at_theta[["printed_error", "repaired_error"]].clip(lower=1e-50)
        panel.plot(at_theta.n, errors.printed_error, label=f"θ = {theta:g}", **style)
        if is_repaired:
            panel.plot(at_theta.n, errors.repaired_error, "--", fillstyle="none", **style)
    panel.axhline(survey.TOLERANCE, color=GREY, linestyle=":", label="1%")
    panel.set(yscale="log", ylabel="relative error")
    ladder_axis(panel, sorted(set(rows.n)))
    title = "solid: printed\ndashed: repaired" if is_repaired else None
    figure.legend(loc="outside right upper", frameon=False, title=title)
    return figure
