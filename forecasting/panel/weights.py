"""How far minimum trace trusts each separate forecast: first for its level, then for each period.

The weights depart from the covariance of the errors in sample, in ways set on validation origins.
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
    """Many noisy parts all lie a little low, and all follow a turn late.

    So they are fewer witnesses than they seem, as in the design effect of a clustered survey. The
    series at one height count as so many of equal error: tiny markets add next to nothing.
    """
    heights, usual = np.array(hierarchy.heights), for_periods(hierarchy, covariance)
    sizes = covariance.deviations / covariance.deviations.max()
    peers = np.bincount(heights, sizes)[heights] ** 2 / np.bincount(heights, sizes**2)[heights]
    return usual.sized(usual.deviations * np.sqrt(1 + _ALIKE * (peers - 1)))


def levelled(
    hierarchy: Hierarchy,
    covariance: Covariance,
    forecasts: Array,
    levels: Array,
    amounts: NDArray[np.bool_],
) -> Array:
    """The forecasts, moved to levels that add up. The seasons of an amount grow with its level."""
    moved = Projection(hierarchy, for_levels(hierarchy, covariance))(levels)[0]
    is_scaled = amounts[:, None] & (levels > 0)
    ratios = np.divide(moved, levels, out=np.ones_like(levels), where=is_scaled)
    return moved + (forecasts - levels) * np.clip(ratios, 1 / _MOST_SCALED, _MOST_SCALED)
