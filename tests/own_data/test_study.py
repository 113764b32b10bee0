from html.parser import HTMLParser

import numpy as np
import pytest

import paper_repro as pr
from paper_repro.fitting.experiment import Experiment
from paper_repro.fitting.simulators import SIMULATORS
from paper_repro.report import notebook, pages
from paper_repro.sections.own_data import emulator, page
from paper_repro.sections.own_data.source import load
from paper_repro.sections.own_data.study import Study

pytestmark = pytest.mark.filterwarnings("error")


def draw(shape, seed=0):
    field = pr.MaternField(phi=1.0, theta=[n / 3 for n in shape]).sample(shape, seed=seed)
    return 7 + field / field.std() + np.random.default_rng(seed + 99).normal(0, 0.1, shape)


@pytest.fixture
def study_of(tmp_path):
    def study_of(values, options=""):
        np.save(tmp_path / "grid.npy", values)
        return Study(load(str(tmp_path / "grid.npy"), options), seed=1)

    return study_of


@pytest.fixture
def render(monkeypatch):
    """The Markdown that the notebook's cells show."""

    def render(study):
        shown = []
        for module in (notebook, page):
            monkeypatch.setattr(module, "display", shown.append)
        paper = notebook.Notebook("own_data")
        steps = (page.show_fits, page.show_diagnostics, page.show_validation, page.show_findings)
        for step in (page.show_grid, *steps):
            step(paper, study)
        return "\n\n".join(item.data for item in shown if isinstance(item.data, str))

    return render


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        ((3,), "too small to withhold"),
        ((2, 3), "too few for any check"),
        ((40,), "| Linear interpolant"),
        ((3, 20), "| Nearest cell"),
        ((12, 10), "| Harmonic fill"),
        ((8, 6, 5), "| Harmonic fill"),
    ],
)
def test_the_page_renders_for_any_grid_with_missing_cells(study_of, render, shape, expected):
    values = draw(shape)
    if values.size > 6:
        values.flat[[0, 7, 18]] = np.nan
    text = render(study_of(values))
    assert expected in text
    assert "nan" not in text


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", "| Bicubic spline"),
        ("--method cv --smoothness auto --log-axes 0", "Smoothness"),
        ("--method cv", "| Kriging by cross-validation"),
        ("--mean linear", "Slope of the mean, axis 1"),
        ("--noise none", "Log-likelihood gained by a noise term"),
    ],
)
def test_the_page_follows_the_options(study_of, render, options, expected):
    assert expected in render(study_of(draw((12, 10)), options))


def test_the_experiment_shows_both_methods_beside_the_spline(monkeypatch):
    shown = []
    monkeypatch.setattr(notebook, "display", shown.append)
    paper, experiment = notebook.Notebook("own_data"), Experiment(SIMULATORS["branin"], 7, "auto")
    emulator.show_design(paper, experiment)
    emulator.show_errors(paper, experiment)
    emulator.show_sensitivity(paper, experiment.fits["cv"].sensitivity())
    emulator.show_scores(paper, [experiment])
    rows = [line.split("|")[2:-1] for line in shown[-1].data.splitlines()[2:5]]
    likelihood, validation, spline = ([cell.strip() for cell in row] for row in rows)
    assert spline[0] == "SciPy's cubic spline"
    assert float(validation[1]) < 1.25 * float(spline[1])
    assert 0.5 < float(validation[2]) < 4 < float(likelihood[2].replace(",", ""))


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.code, self.prose, self._in_code = set(), "", "", False
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self._in_code |= tag == "code"

    def handle_endtag(self, tag):
        self._in_code &= tag != "code"

    def handle_data(self, data):
        self.code += data * self._in_code
        self.prose += data * (not self._in_code)


def test_a_users_names_stay_text(tmp_path, render):
    names = ["<img src=Q>$Q^$", "[Q](Q)*Q*|`Q`", "標高"]
    rows = [f"{i},{j},{value}" for (i, j), value in np.ndenumerate(draw((6, 5)))]
    path = tmp_path / "<script>$Q$_Q_.csv"
    path.write_text("\n".join([",".join(names), *rows]), encoding="utf-8")
    text = render(Study(load(str(path)), seed=1))
    shown = Page(pages.markdown_to_html(text))
    assert not shown.tags & {"script", "img", "a"}
    assert all(name in shown.code for name in [*names, path.name])
    assert "Q" not in shown.prose.replace("Quantity", "")
    assert tmp_path.name not in shown.code


def test_the_default_is_the_jacksboro_grid():
    grid = load(None).grid
    assert grid.shape == (344, 403)
    assert [run[1] - run[0] for run in grid.coords] == [1, 1]
    assert load(None, "--spacing 90").grid.coords[0][1] == 90
