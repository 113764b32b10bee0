"""What a fit shows and stores."""

import io
import json
import pickle
import subprocess
import sys

import numpy as np
import pytest

import paper_repro as pr
from paper_repro.fitting.checking.diagnostics import autocorrelation


@pytest.fixture(scope="module")
def fit(dense):
    x, coords = dense.draw(0, (9, 10), [0.5, 0.5], 0.1, missing=4)
    return pr.fit(1e6 + x, coords=coords, noise=0.1)


def test_stored_format(fit):
    stored = json.loads(json.dumps(fit.to_dict(), allow_nan=False))
    assert stored == fit.to_dict()
    assert stored.pop("format_version") == 1
    assert " ".join(stored) == (
        "shape missing axis_names theta length_scale phi variance mean noise_variance "
        "log_likelihood stderr fixed converged flags"
    )
    assert " ".join(stored["stderr"]) == "phi theta variance mean noise_variance"
    for name, value in stored.items():
        assert value == json.loads(json.dumps(getattr(fit, name)))


def test_length_scale_gives_the_usual_matern_kernel(fit):
    from scipy.special import gamma, kv

    scaled, lag = np.sqrt(2 * 1.5) * 0.7 / fit.length_scale[0], 0.7 * fit.theta[0]
    usual = 2 ** (1 - 1.5) / gamma(1.5) * scaled**1.5 * kv(1.5, scaled)
    assert usual == pytest.approx((1 + lag) * np.exp(-lag))


def test_summary_shows_estimates_to_the_digits_that_matter(fit):
    rows = {line.split("  ")[0]: line.split()[-2:] for line in str(fit).splitlines()}
    assert float(rows["mean"][0]) == pytest.approx(fit.mean, abs=0.01 * fit.stderr["mean"])
    assert float(rows["theta[axis 1]"][1]) == pytest.approx(fit.stderr["theta"][1], rel=0.01)
    assert rows["noise_variance"] == ["0.1", "fixed"]
    assert "9 x 10 cells, 4 missing" in fit.summary()
    assert rows["mean"][0] in fit._repr_html_()


def test_axis_names_stay_text():
    x = np.tile(np.sin(np.arange(9)), (5, 1))  # the first name also lands in a flag
    fit = pr.fit(x, axis_names=["<b>\x1b[2J", r"_$\nonsense$"])
    assert "<b>" not in fit._repr_html_()
    assert fit._repr_html_().count("&lt;b&gt;") == 3
    assert "\x1b" not in fit.summary()
    fit = pr.fit(x, axis_names=["_first", r"$\nonsense$"])
    figure = fit.plot_diagnostics()
    figure.savefig(io.BytesIO(), format="png")
    assert len(figure.axes[2].get_legend().get_texts()) == 2


def test_a_fit_can_be_pickled(fit):
    assert np.array_equal(
        pickle.loads(pickle.dumps(fit)).predict(fit.coords), fit.predict(fit.coords)
    )


@pytest.mark.parametrize("shape", [(3,), (40,), (4, 5, 3)])
def test_diagnostics_plot_the_residuals(dense, shape):
    x, coords = dense.draw(0, shape, [0.5] * len(shape), 0.1, missing=1)
    fit = pr.fit(x, coords=coords)
    _, quantiles, correlation = fit.plot_diagnostics().axes[:3]
    assert np.array_equal(quantiles.lines[1].get_ydata(), np.sort(fit.residuals()[~np.isnan(x)]))
    assert len(correlation.lines) == len(shape) + 1


def test_residuals_expose_a_wrong_model():
    field = pr.MaternField(1.0, (5.0, 8.0))
    x = field.sample((60, 60), seed=0) / field.variance**0.5
    x += 0.05 * np.random.default_rng(1).standard_normal(x.shape)

    def worst(fit):
        return max(abs(autocorrelation(fit.residuals(), t, k)[0]) for t in (0, 1) for k in (1, 2))

    assert worst(pr.fit(x)) < 0.05
    assert worst(pr.fit(x, noise=False)) > 0.15


def test_fitting_imports_no_plotting_or_table_library():
    code = (
        "import sys, paper_repro; print(paper_repro.fit([[1, 2, 4], [2, 5, 3]]));"
        "assert not {'matplotlib', 'pandas', 'xarray'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
