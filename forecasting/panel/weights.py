"""The covariance by which minimum trace weighs the separate forecasts.

It departs from that of the errors in sample, in ways that were set on validation origins.
"""

import numpy as np

from forecasting.panel.covariance import Covariance
from forecasting.panel.hierarchy import Hierarchy

_CORRELATION_KEPT = 0.7  # errors of one step say only so much about those of a year
_ALIKE = 0.16  # the correlation that shrinkage hides among a level's errors
_OF_LEAVES = 0.85  # their shocks and holidays are treated one by one, and a total's all at once


def weighing(hierarchy: Hierarchy, covariance: Covariance) -> Covariance:
    """Many noisy parts all lie a little low, and all follow a turn late.

    So they are fewer witnesses than they seem, as in the design effect of a clustered survey. A
    level counts as so many series of equal error: tiny markets add next to nothing.
    """
    heights = np.array(hierarchy.heights)
    sizes = covariance.deviations / covariance.deviations.max()
    peers = np.bincount(heights, sizes)[heights] ** 2 / np.bincount(heights, sizes**2)[heights]
    effect = np.sqrt(1 + _ALIKE * (peers - 1)) * np.where(heights == 0, _OF_LEAVES, 1)
    return covariance.loosened(_CORRELATION_KEPT).sized(covariance.deviations * effect)
