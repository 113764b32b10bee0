"""One axis of the field as a Markov process, for any order p = α + ½.

Distance is measured in units of 1/θ, and D is the derivative. The state is
(f, (D + 1)f, …, (D + 1)^(p−1) f), and (D + 1)^p f is white noise, scaled so that f has variance 1.
Over a step w the state s becomes A·s + η, where η is independent of the past and has the
covariance Q. In this basis every entry of A and Q is a sum of positive terms, so none cancels,
however small w is.

w may be complex. The imaginary parts then carry derivatives that are exact to rounding.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from paper_repro.field.compiling import kernel

Matrix = NDArray[Any]  # of floats or of complex numbers

FAR = 800.0  # from this step on, A is 0 and Q is the stationary covariance
_FACTORIALS = np.cumprod(np.maximum(np.arange(16.0), 1))


@kernel
def fill_transition(w: Any, transition: Matrix) -> None:
    """A[i, j] = exp(−w)·w^(j−i)/(j−i)! on and above the diagonal. The rest is not touched."""
    order, term = len(transition), np.exp(-w)
    for offset in range(order):
        for i in range(order - offset):
            transition[i, i + offset] = term
        term *= w / (offset + 1)


@kernel
def fill_noise(w: Any, noise: Matrix) -> None:
    """Q[i, j] ∝ ∫₀ʷ exp(−2t)·t^(a+b) dt/(a!·b!), where a = p − 1 − i and b = p − 1 − j."""
    last = len(noise) - 1
    z = 2 * w if w.real < FAR else 2 * FAR + 0 * w
    # The integral over its limit is the chance that a Poisson count of mean z exceeds a + b.
    mass, below = np.exp(-z), 0 * z
    for count in range(1, 2 * last + 2):
        below += mass
        mass *= z * (1 / count)
    if z.real > 2 * last + 1:
        above = 1 - below
    else:
        above, count = mass, 2 * last + 1
        while mass.real > 1e-18 * above.real:
            count += 1
            mass *= z * (1 / count)
            above += mass
    decay = np.exp(-z)
    unit = _FACTORIALS[last] ** 2 / _FACTORIALS[2 * last]
    for power in range(2 * last, -1, -1):
        scale = unit * _FACTORIALS[power] * (1 << (2 * last - power))
        for a in range(max(0, power - last), min(last, power) + 1):
            b = power - a
            noise[last - a, last - b] = above * (scale / (_FACTORIALS[a] * _FACTORIALS[b]))
        mass = decay
        for _ in range(power):
            mass *= z
        above += mass * (1 / _FACTORIALS[power])
