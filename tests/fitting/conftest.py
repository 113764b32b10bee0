"""The model from its definition, with the whole covariance matrix of the observed cells."""

from functools import reduce

import numpy as np
import pytest

from paper_repro.data import as_grid
from paper_repro.fitting.estimation.likelihood import Likelihood
from paper_repro.fitting.observing import observe


def correlation(theta, rows, columns):
    lags = [
        t * np.abs(np.subtract.outer(a, b)) for t, a, b in zip(theta, rows, columns, strict=True)
    ]
    return reduce(np.kron, [(1 + lag) * np.exp(-lag) for lag in lags])


class Dense:
    def __init__(self, x, coords, theta, variance, mean, noise_variance):
        self.coords, self.theta, self.variance, self.mean = coords, theta, variance, mean
        self.seen = ~np.isnan(x).ravel()
        self.deviations = x.ravel()[self.seen] - mean
        field = variance * correlation(theta, coords, coords)[np.ix_(self.seen, self.seen)]
        self.covariance = field + noise_variance * np.eye(len(field))

    @classmethod
    def of(cls, x, fit):
        return cls(x, fit.coords, fit.theta, fit.variance, fit.mean, fit.noise_variance)

    @staticmethod
    def draw(seed, shape, theta, noise=0.0, missing=0):
        """Data with mean 3 and variance 4, at unequal coordinates in no order."""
        rng = np.random.default_rng(seed)
        coords = [rng.permutation(np.cumsum(rng.uniform(0.5, 1.5, n))) for n in shape]
        factor = np.linalg.cholesky(correlation(theta, coords, coords))
        x = 3 + 2 * factor @ rng.standard_normal(len(factor))
        x += np.sqrt(noise) * rng.standard_normal(x.size)
        x[rng.choice(x.size, missing, replace=False)] = np.nan
        return x.reshape(shape), coords

    def log_likelihood(self):
        quadratic = self.deviations @ np.linalg.solve(self.covariance, self.deviations)
        return -(np.linalg.slogdet(2 * np.pi * self.covariance)[1] + quadratic) / 2

    def conditional_covariance(self, targets):
        cross = self.variance * correlation(self.theta, self.coords, targets)[self.seen]
        prior = self.variance * correlation(self.theta, targets, targets)
        return prior - cross.T @ np.linalg.solve(self.covariance, cross)

    def predict(self, targets):
        cross = self.variance * correlation(self.theta, self.coords, targets)[self.seen]
        weights, shape = np.linalg.solve(self.covariance, cross), [len(t) for t in targets]
        variance = self.variance - np.sum(weights * cross, axis=0)
        return (self.mean + self.deviations @ weights).reshape(shape), variance.reshape(shape)


@pytest.fixture(scope="session")
def dense():
    return Dense


@pytest.fixture(scope="session")
def likelihood_of():
    """The function that `fit` maximises, for tests that choose the parameters themselves."""

    def build(x, coords, mean=None, noise=None):
        data = observe(as_grid(x, coords=coords), mean)
        return Likelihood(data, noise and noise / data.scale**2)

    return build
