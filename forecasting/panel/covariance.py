"""The covariance of many series' errors, shrunk towards its diagonal.

The intensity is that of Schäfer and Strimmer (2005). The matrix is never formed: it is a diagonal
plus a product of the errors themselves, which takes series x periods numbers.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from forecasting.data.series import Array

_LEAST_SHRINKAGE = 1e-6  # so that it can be inverted
_FEWEST_ERRORS = 3
_LEAST_DEVIATION = 1e-7  # of the largest


@dataclass(frozen=True, eq=False)
class Covariance:
    """The matrix ``diag(deviations) (diag(own) + shared sharedᵀ) diag(deviations)``."""

    deviations: Array
    shared: Array  # series x periods
    own: Array  # the share of each variance that is the series' alone

    @classmethod
    def of(cls, errors: Array, defaults: Array | float = 0) -> Self:
        """Estimate the covariance.

        Args:
            errors: Series x periods, with NaN where there is none.
            defaults: The standard deviation of each series that has too few errors, or none but
                zeros. Such a series is taken to be unrelated to the others.
        """
        known = ~np.isnan(errors)
        known &= known.sum(axis=1, keepdims=True) >= _FEWEST_ERRORS
        errors, known = errors[:, known.any(axis=0)], known[:, known.any(axis=0)]
        counts = known.sum(axis=1)
        means = np.where(known, errors, 0).sum(axis=1) / np.maximum(counts, 1)
        centred = np.where(known, errors - means[:, None], 0)
        norms = np.linalg.norm(centred, axis=1)
        unit = centred / np.where(norms > 0, norms, 1)[:, None]
        shrinkage = _shrinkage(unit)
        own = np.where(norms > 0, shrinkage, 1.0)
        correlation = cls(np.ones(len(own)), np.sqrt(1 - shrinkage) * unit, own)
        deviations = norms / np.sqrt(np.maximum(counts - 1, 1))
        return correlation.sized(np.where(norms > 0, deviations, defaults))

    def sized(self, deviations: Array) -> Self:
        """Return the same correlations with other standard deviations."""
        least = _LEAST_DEVIATION * deviations.max(initial=0) or 1.0
        return replace(self, deviations=np.maximum(deviations, least))


def _shrinkage(unit: Array) -> float:
    """Return the correlations' summed variances over their summed squares. Rows have length 1."""
    periods, squares = unit.shape[1], unit**2
    correlations = ((unit.T @ unit) ** 2).sum() - (squares.sum(axis=1) ** 2).sum()
    if periods < _FEWEST_ERRORS or correlations <= 1e-12:
        return 1.0
    products = (squares.sum(axis=0) ** 2).sum() - (squares**2).sum()
    variances = (periods * products - correlations) / (periods - 1)
    return float(np.clip(variances / correlations, _LEAST_SHRINKAGE, 1))
