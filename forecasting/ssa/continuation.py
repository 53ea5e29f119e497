"""Continuing a group of components: the recurrent and the vector forecast.

Golyandina and Zhigljavsky, Singular Spectrum Analysis for Time Series (2013), chapter 3.
"""

import numpy as np

from forecasting.core.errors import InputError
from forecasting.data.series import Array
from forecasting.ssa.decomposition import Subspace
from forecasting.ssa.trajectory import diagonal_averages

_VERTICAL = 1e-9


def recurrence_coefficients(vectors: Array) -> Array:
    """Return the least-norm linear recurrence that a subspace obeys, oldest lag first."""
    return vectors[:-1] @ vectors[-1] / _slack(vectors)


def shift_matrix(vectors: Array) -> Array:
    """Return the least-squares map that moves a window one step on, in the basis `vectors`.

    Its eigenvalues are the signal's roots, as ESPRIT estimates them.
    """
    # The columns are orthonormal, so the normal equations have a closed-form inverse.
    inverse = np.eye(vectors.shape[1]) + np.outer(vectors[-1], vectors[-1]) / _slack(vectors)
    return inverse @ (vectors[:-1].T @ vectors[1:])


def _slack(vectors: Array) -> float:
    """Return 1 - ν², where ν² is the verticality coefficient. Refuse a vertical subspace."""
    slack = 1.0 - float(vectors[-1] @ vectors[-1])
    if slack < _VERTICAL:
        raise InputError(
            "These components span a vertical subspace, so no recurrence can continue them. "
            "Use fewer components or a longer window."
        )
    return slack


def recurrent_forecast(series: Array, vectors: Array, horizon: int) -> Array:
    """Continue a group's reconstruction by the recurrence of its eigenvectors."""
    coefficients = recurrence_coefficients(vectors)
    order = len(coefficients)
    path = np.concatenate([series[-order:], np.empty(horizon)])
    for step in range(horizon):
        path[order + step] = coefficients @ path[step : order + step]
    return path[order:]


def vector_forecast(subspace: Subspace, horizon: int) -> Array:
    """Continue a group's last window within its subspace, then average the anti-diagonals."""
    window = len(subspace.vectors)
    shift = shift_matrix(subspace.vectors)
    factors = np.empty((horizon + window - 1, len(shift)))
    state = subspace.factors[-1]
    for step in range(len(factors)):
        factors[step] = state = shift @ state
    # Only the new windows reach past the series, and each forecast is in `window` of them.
    if np.abs(factors).max() > 1e6 * np.abs(factors[0]).max():
        # The FFT's rounding is relative to the largest term, which would swamp the first steps.
        pairs = zip(subspace.vectors.T, factors.T, strict=True)
        return np.sum([np.convolve(f, u, "valid") for u, f in pairs], axis=0) / window
    return diagonal_averages(subspace.vectors, factors).sum(axis=0)[window - 1 :][:horizon]
