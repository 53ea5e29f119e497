"""The leading singular triples of a long series, without its trajectory matrix.

A product with a Hankel matrix is a correlation with the series, which the FFT does in N log N
steps, and products are all that a Lanczos solver needs (Korobeynikov, 2010).
"""

import inspect

import numpy as np
from scipy import fft
from scipy.sparse.linalg import LinearOperator, eigsh

from forecasting.data.series import Array

_TOLERANCE = 1e-11  # of each eigenvalue's residual, relative to that eigenvalue
# From SciPy 1.17, restarts draw on fresh entropy unless they are given a seed.
_SEEDED = {"rng": 0} if "rng" in inspect.signature(eigsh).parameters else {}


class _Hankel:
    """An operator that multiplies by a series' trajectory matrix, or by its transpose."""

    def __init__(self, values: Array) -> None:
        self._length = len(values)
        self._size = fft.next_fast_len(len(values), real=True)
        self._spectrum = fft.rfft(values, self._size)

    def times(self, rows: Array) -> Array:
        """Return the product of each row with every stretch of the series that is as long as the
        row.
        """
        product = fft.irfft(self._spectrum * fft.rfft(rows, self._size).conj(), self._size)
        return product[..., : self._length - rows.shape[-1] + 1]


def truncated_svd(values: Array, window: int, count: int) -> tuple[Array, Array, Array]:
    """Return the first `count` triples of the trajectory matrix, as `numpy.linalg.svd` would.

    `count` must be less than the matrix's shorter side.
    """
    other = len(values) - window + 1
    side, scale = min(window, other), np.abs(values).max()
    if not scale:
        return np.eye(window, count), np.zeros(count), np.eye(count, other)
    hankel = _Hankel(values / scale)
    gram = LinearOperator(
        (side, side), lambda vector: hankel.times(hankel.times(vector.ravel())), dtype=float
    )
    start = np.random.default_rng(0).standard_normal(side)
    # On a long series, keeping the Lanczos vectors orthogonal costs more than the products do,
    # so fewer are kept than the usual two for each component.
    kept = min(side, max(count * 8 // 5, count + 20))
    basis = eigsh(gram, count, ncv=kept, v0=start, tol=_TOLERANCE, **_SEEDED)[1][:, ::-1]
    # Squaring the matrix costs the small singular values half their digits. This wins them back.
    long, singular, turn = np.linalg.svd(hankel.times(basis.T).T, full_matrices=False)
    short = basis @ turn.T
    left, right = (short, long) if window == side else (long, short)
    return left, singular * scale, right.T
