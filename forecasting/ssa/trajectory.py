"""Linear algebra on the trajectory (Hankel) matrix of a series."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from forecasting.data.series import Array


def embed(values: Array, window: int) -> Array:
    """The trajectory matrix, window x (length - window + 1), as a read-only view."""
    return sliding_window_view(values, window).T


def antidiagonal_counts(length: int, window: int) -> Array:
    """How many cells of the trajectory matrix hold each value of the series."""
    position = np.arange(1.0, length + 1)
    return np.minimum(np.minimum(position, position[::-1]), min(window, length - window + 1))


def diagonal_averages(vectors: Array, factors: Array) -> Array:
    """The series of each rank-one matrix ``outer(vectors[:, i], factors[:, i])``, one to a row.

    Summing an outer product along its anti-diagonals is a convolution, so the FFT does it.
    """
    length = len(vectors) + len(factors) - 1
    size = 1 << (length - 1).bit_length()
    spectra = np.fft.rfft(vectors.T, size) * np.fft.rfft(factors.T, size)
    return np.fft.irfft(spectra, size)[:, :length] / antidiagonal_counts(length, len(vectors))


def leading_triples(values: Array, window: int, count: int) -> tuple[Array, Array, Array]:
    """Up to `count` singular values, their eigenvectors, and their factors (sigma times V)."""
    left, singular, right = np.linalg.svd(embed(values, window), full_matrices=False)
    left, singular, right = left[:, :count], singular[:count], right[:count]
    # The sign of a singular vector is arbitrary: make its largest entry positive.
    signs = np.sign(left[np.abs(left).argmax(axis=0), np.arange(len(singular))])
    return singular, left * signs, right.T * (singular * signs)
