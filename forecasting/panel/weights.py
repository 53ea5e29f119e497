"""The covariances that minimum trace uses: one for a year's levels, and one for single periods.

They differ from the covariance of the errors in sample, by factors set on validation origins.
"""

import numpy as np
from numpy.typing import NDArray

from forecasting.data.series import Array
from forecasting.panel.covariance import Covariance
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.reconciliation import Projection

_CORRELATION_KEPT = 0.7  # errors of one step say only so much about those of a year
_OF_LEAVES = 0.85  # their shocks and holidays are treated one by one, and a total's all at once
_ALIKE = 0.16  # the correlation that shrinkage hides among the errors of parts' levels
_MOST_SCALED = 2


def for_periods(hierarchy: Hierarchy, covariance: Covariance) -> Covariance:
    sizes = np.where(np.array(hierarchy.heights) == 0, _OF_LEAVES, 1) * covariance.deviations
    return covariance.loosened(_CORRELATION_KEPT).sized(sizes)


def for_levels(hierarchy: Hierarchy, covariance: Covariance) -> Covariance:
    """Return the covariance for levels, which trusts a sum of many parts less.

    Noisy parts all lie a little low and all follow a turn late. Their variances are therefore
    inflated, as by the design effect of a clustered survey. The effective number of series at one
    height is (Σσ)² / Σσ², so tiny markets hardly count.
    """
    heights, usual = np.array(hierarchy.heights), for_periods(hierarchy, covariance)
    sizes = covariance.deviations / covariance.deviations.max()
    peers = np.bincount(heights, sizes)[heights] ** 2 / np.bincount(heights, sizes**2)[heights]
    return usual.sized(usual.deviations * np.sqrt(1 + _ALIKE * (peers - 1)))


def reconcile_levels(
    hierarchy: Hierarchy,
    covariance: Covariance,
    forecasts: Array,
    levels: Array,
    amounts: NDArray[np.bool_],
) -> Array:
    """Return the forecasts moved to levels that add up. An amount's seasons scale with it."""
    moved = Projection(hierarchy, for_levels(hierarchy, covariance))(levels)[0]
    is_scaled = amounts[:, None] & (levels > 0)
    ratios = np.divide(moved, levels, out=np.ones_like(levels), where=is_scaled)
    return moved + (forecasts - levels) * np.clip(ratios, 1 / _MOST_SCALED, _MOST_SCALED)
