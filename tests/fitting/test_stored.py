"""What a release stored gives the answers that it gave then.

The pickles in stored/, with answers.json, are from release f9afaf6. The folder 00cc618 has that
release's pickles, saved models and dicts.
"""

import importlib
import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import paper_repro as pr
from paper_repro.fitting.experiment import Experiment
from paper_repro.fitting.summary import as_text

STORED = Path(__file__).with_name("stored")
ANSWERS = json.loads((STORED / "answers.json").read_text())
SAVED = json.loads((STORED / "saved.json").read_text())


@pytest.mark.parametrize("name", ["grid", "holes", "nugget", "series"])
def test_an_old_pickle_opens_whole(name):
    fit, then = pickle.loads((STORED / f"{name}.pickle").read_bytes()), ANSWERS[name]
    assert fit.to_dict() == then["to_dict"]
    mean, variance = fit.predict(then["coords"])
    assert mean.ravel() == pytest.approx(then["mean"], rel=1e-9)
    assert variance.ravel() == pytest.approx(then["variance"], rel=1e-9)
    assert np.nansum(fit.residuals()) == pytest.approx(then["residual_sum"], abs=1e-8)
    assert "converged" in fit.summary()
    assert as_text(then["to_dict"]) == fit.summary()


@pytest.mark.parametrize("name", ["grid", "holes", "nugget", "series"])
def test_an_old_pickle_can_be_saved_and_kriged_at_points(name, tmp_path):
    fit, then = pickle.loads((STORED / f"{name}.pickle").read_bytes()), ANSWERS[name]
    fit.save(tmp_path / "model")
    loaded, cells = pr.load(tmp_path / "model"), np.meshgrid(*then["coords"], indexing="ij")
    assert loaded.to_dict() == then["to_dict"]
    mean, variance = loaded.predict_at(np.reshape(cells, (len(cells), -1)).T)
    assert (mean, variance) == (pytest.approx(then["mean"]), pytest.approx(then["variance"]))
    assert np.array_equal(loaded.sample(fit.coords, seed=0), fit.sample(fit.coords, seed=0))


@pytest.mark.parametrize("name", SAVED)
def test_a_model_of_format_1_opens_whole(name):
    fit, then = pr.load(STORED / f"{name}.npz"), SAVED[name]
    assert fit.to_dict() == then["to_dict"]
    mean, variance = fit.predict_at(then["points"])
    assert (mean, variance) == (pytest.approx(then["mean"]), pytest.approx(then["variance"]))


@pytest.mark.parametrize("name", ["trend", "cv", "repeats"])
@pytest.mark.parametrize("suffix", ["pickle", "npz"])
def test_a_file_of_release_00cc618_opens_whole(name, suffix):
    path = STORED / "00cc618" / f"{name}.{suffix}"
    fit = pr.load(path) if suffix == "npz" else pickle.loads(path.read_bytes())
    then = json.loads(path.with_name("answers.json").read_text())[name]
    assert fit.to_dict() == then["to_dict"]
    assert fit.summary() == as_text(then["to_dict"]) == then["summary"]
    mean, variance = fit.predict_at(then["points"])
    assert (mean, variance) == (pytest.approx(then["mean"]), pytest.approx(then["variance"]))


def test_the_released_notebook_finds_the_experiment():
    module = importlib.import_module("paper_repro.fitting.checking.experiment")
    assert module.Experiment is Experiment


def test_coordinates_far_from_zero_survive_saving(tmp_path):
    fit = pr.fit(np.sin(np.arange(20) / 3), coords=1.7e9 + 1e-3 * np.arange(20))
    fit.save(tmp_path / "model.npz")
    loaded = pr.load(tmp_path / "model.npz")
    assert np.array_equal(loaded.predict(fit.coords), fit.predict(fit.coords))


def altered(path, header=None, **arrays):
    with np.load(STORED / "emulator.npz", allow_pickle=False) as archive:
        parts = dict(archive) | arrays
    parts["header"] = json.dumps(json.loads(str(parts["header"])) | (header or {}))
    np.savez(path, **{key: part for key, part in parts.items() if part is not None})


@pytest.mark.parametrize(
    ("write", "message"),
    [
        (lambda path: path.write_bytes(b""), "not a saved model"),
        (lambda path: path.write_bytes((STORED / "grid.pickle").read_bytes()), "not a saved model"),
        (lambda path: path.write_bytes((STORED / "emulator.npz").read_bytes()[:900]), "damaged"),
        (lambda path: np.savez(path, x=[1.0]), "not one that Fit.save wrote"),
        (lambda path: altered(path, {"version": 3}), "format version 3"),
        (lambda path: altered(path, {"scale": -1}), "invalid variance or scale"),
        (lambda path: altered(path, values=np.array([{}], object)), "Object arrays cannot"),
        (lambda path: altered(path, values=np.ones((7, 6))), "invalid points_1"),
        (lambda path: altered(path, gaps_0=None), "lacks 'gaps_0'"),
    ],
)
def test_what_is_no_model_is_refused_with_the_reason(tmp_path, write, message):
    write(tmp_path / "model.npz")
    with pytest.raises(ValueError, match=rf"model\.npz.*{message}"):
        pr.load(tmp_path / "model.npz")


def test_an_interrupted_save_leaves_the_earlier_model(tmp_path, monkeypatch):
    def interrupt(file, **arrays):
        file.write(b"PK")
        raise KeyboardInterrupt

    pr.load(STORED / "emulator.npz").save(path := tmp_path / "model.npz")
    monkeypatch.setattr(np, "savez", interrupt)
    with pytest.raises(KeyboardInterrupt):
        pr.load(STORED / "repeats.npz").save(path)
    assert list(tmp_path.iterdir()) == [path]
    assert pr.load(path).method == "cv"
