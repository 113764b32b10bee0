"""`paper-repro fit --smoothness` and `--log-axes`."""

import json

import numpy as np
import pandas as pd
import pytest

import paper_repro as pr
from paper_repro.cli import main
from paper_repro.data import parse_options


@pytest.fixture
def runs(tmp_path):
    radius, angle = np.meshgrid(np.geomspace(0.01, 100, 9), np.linspace(0, 1, 7))
    columns = {"radius": radius, "angle": angle, "flow": np.sin(np.log(radius) / 3 + angle)}
    pd.DataFrame({k: v.ravel() for k, v in columns.items()}).to_csv(
        tmp_path / "runs.csv", index=False
    )
    return str(tmp_path / "runs.csv")


def test_an_emulator_is_fitted_and_saved_in_the_original_units(runs, tmp_path):
    flags = ["--method", "cv", "--smoothness", "auto", "--save", str(tmp_path / "model.npz")]
    assert main(["fit", *flags, "--log-axes", "radius", runs]) == 0
    mean, _ = pr.load(tmp_path / "model.npz").predict_at({"radius": [0.5], "angle": [0.4]})
    assert mean == pytest.approx(np.sin(np.log(0.5) / 3 + 0.4), abs=1e-4)


def test_each_axis_gets_its_smoothness(runs, capsys):
    assert main(["fit", runs, "--method", "cv", "--smoothness", "0.5,2.5", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["smoothness"] == [0.5, 2.5]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--smoothness", "2"], "0.5, 1.5, 2.5 or 3.5"),
        (["--smoothness", "5/2"], "0.5, 1.5, 2.5 or 3.5"),
        (["--log-axes", "angle"], "positive coordinates"),
        (["--log-axes", "size"], "the axes are"),
    ],
)
def test_a_bad_value_is_refused_with_the_reason(runs, capsys, flags, words):
    assert main(["fit", runs, *flags]) == 2
    assert words in capsys.readouterr().err


def test_the_notebook_takes_the_same_flags():
    model = parse_options("--smoothness 2.5 --log-axes a b").model
    assert model == {"smoothness": 2.5, "log_axes": ("a", "b")}
    assert parse_options("--log-axes a,b").model == {"log_axes": ("a", "b")}
    assert parse_options({"smoothness": [0.5, 3.5]}).model == {"smoothness": (0.5, 3.5)}
