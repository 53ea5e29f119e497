"""Linear algebra on the trajectory (Hankel) matrix of a series."""

from typing import TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from forecasting.data.series import Array

Triples: TypeAlias = tuple[Array, Array, Array]

# A full SVD takes about short * short * long steps. Lanczos wins past this many for each triple.
_CROSSOVER = 1e6


def embed(values: Array, window: int) -> Array:
    """Return the trajectory matrix, window x (length - window + 1), as a read-only view."""
    return sliding_window_view(values, window).T


def antidiagonal_counts(length: int, window: int) -> Array:
    """Return how many cells of the trajectory matrix hold each value of the series."""
    position = np.arange(1.0, length + 1)
    return np.minimum(np.minimum(position, position[::-1]), min(window, length - window + 1))


def diagonal_averages(vectors: Array, factors: Array) -> Array:
    """Return the series of each matrix ``outer(vectors[:, i], factors[:, i])`` as a row.

    Summing an outer product along its anti-diagonals is a convolution, so the FFT does it.
    """
    length = len(vectors) + len(factors) - 1
    block = 1 << max(length.bit_length() - 4, 0)
    size = -(-length // block) * block  # a power of two times a small number: quick to transform
    spectra = np.fft.rfft(vectors.T, size) * np.fft.rfft(factors.T, size)
    return np.fft.irfft(spectra, size)[:, :length] / antidiagonal_counts(length, len(vectors))


def fixed_signs(vectors: Array) -> Array:
    """Return the signs that make each column's largest entry positive.

    A singular vector's sign is arbitrary, so this makes the results repeatable.
    """
    return np.sign(vectors[np.abs(vectors).argmax(axis=0), np.arange(vectors.shape[1])])


def prefers_lanczos(length: int, window: int, count: int) -> bool:
    """Return whether the truncated solver is faster. `benchmarks.speed_ssa` times both."""
    short, long = sorted((window, length - window + 1))
    return short > 2 * count and short * short * long > _CROSSOVER * (count + 2)


def leading_triples(values: Array, window: int, count: int, lanczos: bool | None = None) -> Triples:
    """Return up to `count` singular values, their eigenvectors, and their factors (sigma times V).

    `lanczos` forces one solver or the other, in order to compare them.
    """
    if prefers_lanczos(len(values), window, count) if lanczos is None else lanczos:
        from forecasting.ssa.lanczos import truncated_svd

        left, singular, right = truncated_svd(values, window, count)
    else:
        left, singular, right = np.linalg.svd(embed(values, window), full_matrices=False)
    left, singular, right = left[:, :count], singular[:count], right[:count]
    signs = fixed_signs(left)
    return singular, left * signs, right.T * (singular * signs)
