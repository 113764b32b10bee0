"""The eigendecomposition of one axis's correlation matrix, with its small eigenvalues intact."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from paper_repro.array_types import Array
from paper_repro.field.smoothness import TUNED_ORDER
from paper_repro.fitting.data import ObservedAxis
from paper_repro.fitting.solvers.kalman import COMPLEX_STEP, predicted_states
from paper_repro.fitting.solvers.process import Process

# By order. From this θ·gap up, R's condition number is about 10⁶ at most, and R can be decomposed.
WELL_CONDITIONED = {1: 0.003, 2: 0.1, 3: 0.35, 4: 0.6}
# By order. The correlation at the lag h is exp(−h) times this polynomial in h, highest power first.
POLYNOMIALS = {1: [1.0], 2: [1.0, 1.0], 3: [1 / 3, 1.0, 1.0], 4: [1 / 15, 0.4, 1.0, 1.0]}


class Spectrum:
    """R = U diag(roots²) U′, where U is `vectors`.

    The small eigenvalues of a smooth axis, about (θ·gap)^2α, are lost when the entries of R are
    rounded. There R is never formed: the Kalman filter gives its Cholesky factor L to full
    relative accuracy, and the singular values of L are the roots.
    """

    def __init__(self, axis: ObservedAxis, theta: float) -> None:
        self._axis, self._theta = axis, float(theta)
        self.vectors: Array
        self._right_vectors: Array | None = None
        # On an axis that is its own mirror image, the upper rows of a matrix determine the rest.
        self._half = (len(axis.points) + 1) // 2 if (axis.gaps == axis.gaps[::-1]).all() else None
        if theta * axis.gaps.min() >= WELL_CONDITIONED[axis.order]:
            lags = np.abs(self._lags(self._half))
            decompose = _mirrored_eigh if self._half else np.linalg.eigh
            eigenvalues, self.vectors = decompose(_damped(POLYNOMIALS[axis.order], lags))
            self.roots = np.sqrt(eigenvalues)
        else:
            self.vectors, self.roots, transposed = np.linalg.svd(self._cholesky()[0])
            self._right_vectors = transposed.T

    def _lags(self, rows: int | None = None) -> Array:
        return self._theta * np.subtract.outer(self._axis.points[:rows], self._axis.points)

    def _cholesky(self) -> tuple[Array, Array]:
        """L and its derivative by log θ. Column k is the response to innovation k."""
        theta, zeros = self._theta * (1 + 1j * COMPLEX_STEP), np.zeros(len(self._axis.points))
        if self._axis.order != TUNED_ORDER:
            factor = Process.along(self._axis, theta).colour(np.eye(len(zeros)))
            return factor.real.copy(), factor.imag / COMPLEX_STEP
        states = predicted_states(self._axis.gaps, zeros, theta, 0j)
        value = np.sqrt(states[0])
        growth = value + states[1] / value
        lags = np.maximum(self._lags(), 0)
        decay = np.tril(np.exp(-lags))
        factor = decay * (value.real + lags * growth.real)
        through_states = (value.imag + lags * growth.imag) / COMPLEX_STEP
        return factor, decay * (through_states + lags * growth.real) - lags * factor

    @cached_property
    def slope(self) -> Array:
        """The derivative of R by log θ, in the basis that whitens R."""
        whitener = self.vectors / self.roots
        if self._right_vectors is None:
            lags = np.abs(self._lags(self._half))
            polynomial = POLYNOMIALS[self._axis.order]
            derivative = np.polysub(np.polyder(polynomial), polynomial)
            image = _damped([*derivative, 0.0], lags) @ whitener
            return _mirrored_product(whitener, image) if self._half else whitener.T @ image
        half = whitener.T @ self._cholesky()[1] @ self._right_vectors
        return half + half.T

    @cached_property
    def process(self) -> Process:
        return Process.along(self._axis, self._theta)

    @cached_property
    def _states_of_modes(self) -> Array:
        if self._right_vectors is None:
            return self.process.states(self.vectors * self.roots)
        return self.process.states_from_innovations(self._right_vectors)

    def interpolation(self, targets: Array) -> tuple[Array, Array]:
        """The field at the targets: weights on its whitened values, and the variance left over."""
        return self.process.interpolate(self._states_of_modes, targets)


def _damped(polynomial: Sequence[float], lags: Array) -> Array:
    """The polynomial at the lags, times exp(−lags)."""
    result = np.full(lags.shape, polynomial[0])
    for coefficient in polynomial[1:]:
        result *= lags
        result += coefficient
    result *= np.exp(-lags)
    return result


def _mirrored_eigh(top: Array) -> tuple[Array, Array]:
    """From the upper rows of the matrix. Even modes, then odd: two problems of half the size."""
    half, n = top.shape
    pairs, near, far = n // 2, top[:, :half], top[:, ::-1][:, :half]
    weight = np.ones(half)
    weight[pairs:] = 0.5**0.5  # a middle point is its own image, and would count twice
    even_values, even = np.linalg.eigh((near + far) * np.outer(weight, weight))
    odd_values, odd = np.linalg.eigh((near - far)[:pairs, :pairs])
    vectors = np.zeros((n, n))
    vectors[:half, :half] = vectors[::-1][:half, :half] = even / weight[:, None]
    vectors[:pairs, half:], vectors[::-1][:pairs, half:] = odd, -odd
    return np.concatenate([even_values, odd_values]), vectors * 0.5**0.5


def _mirrored_product(modes: Array, top: Array) -> Array:
    """modes′·B from the upper rows of B, whose columns are even or odd like those of `modes`."""
    half, n = top.shape
    doubled, product = modes[:half].copy(), np.zeros((n, n))
    doubled[: n // 2] *= 2
    for parity in (slice(half), slice(half, n)):
        product[parity, parity] = doubled[:, parity].T @ top[:, parity]
    return product
