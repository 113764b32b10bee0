"""Fits computed independently of this project."""

import numpy as np
import pytest
from matplotlib.cbook import get_sample_data

import paper_repro as pr

# The example of logLikelihood.Kriging in libKriging's documentation: coordinate, value.
LIBKRIGING = np.array(
    [
        (0.04555649938993156, 0.4013990648700365),
        (0.28757752012461424, 0.7690590051268791),
        (0.40897692181169987, 1.0091189866328896),
        (0.45661473530344665, 0.9169696697524969),
        (0.5281054880470037, 0.667221912652693),
        (0.5514350144658238, 0.582722712095016),
        (0.7883051354438066, 0.440159195534907),
        (0.8830174040049314, 0.3605879698733834),
        (0.8924190443940461, 0.3377748659443961),
        (0.9404672842938453, 0.1940570784672273),
    ]
)


def test_published_example_of_libkriging(dense):
    points, x = LIBKRIGING.T
    fit = pr.fit(x, coords=[points], noise=False)
    assert fit.theta[0] == pytest.approx(7.199329998, rel=1e-5)
    assert fit.mean == pytest.approx(0.433954, abs=2e-6)
    assert fit.variance == pytest.approx(0.0873685, rel=1e-5)
    assert fit.log_likelihood == pytest.approx(8.62771, abs=5e-6)
    # The published θ differs in the sixth digit, where the likelihood is flat, and is no better.
    published = dense(x, [points], [7.199329998], 0.0873685, 0.433954, 0).log_likelihood()
    assert 0 <= fit.log_likelihood - published < 1e-9


def test_jacksboro_elevations():
    with get_sample_data("jacksboro_fault_dem.npz") as archive:
        fit = pr.fit(archive["elevation"], spacing=1)
    assert fit.theta == pytest.approx((0.600186, 0.275644), abs=1e-6)
    assert fit.mean == pytest.approx(528.2735, abs=1e-4)
    assert fit.variance == pytest.approx(3812.44, abs=1e-2)
    assert fit.noise_variance == pytest.approx(2.39173, abs=1e-5)
    assert fit.log_likelihood == pytest.approx(-449854.36296, abs=1e-5)
    assert fit.converged
    (flag,) = fit.flags
    assert "2.8 times too wide" in flag
