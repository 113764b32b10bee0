"""Fits that were pickled at commit f9afaf6 still load, and give the answers that they gave then."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

STORED = Path(__file__).with_name("stored")
ANSWERS = json.loads((STORED / "answers.json").read_text())


@pytest.mark.parametrize("name", ["grid", "holes", "nugget", "series"])
def test_an_old_pickle_opens_whole(name):
    fit, then = pickle.loads((STORED / f"{name}.pickle").read_bytes()), ANSWERS[name]
    assert fit.to_dict() == then["to_dict"]
    mean, variance = fit.predict(then["coords"])
    assert mean.ravel() == pytest.approx(then["mean"], rel=1e-9)
    assert variance.ravel() == pytest.approx(then["variance"], rel=1e-9)
    assert np.nansum(fit.residuals()) == pytest.approx(then["residual_sum"], abs=1e-8)
    assert "converged" in fit.summary()
