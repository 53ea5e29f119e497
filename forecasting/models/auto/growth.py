"""The member that continues growth in full, and the weight that the evidence gives it.

The usual members damp growth, which suits the many series whose good and bad years come in runs.
A series that has grown by much the same every year has earned more trust.
"""

import numpy as np

from forecasting.data.series import Array
from forecasting.models.base import Spec
from forecasting.models.sarima import Sarima
from forecasting.preparation.history import History
from forecasting.preparation.scale import Transform

_FEWEST_YEARS, _MOST_YEARS = 5, 12
# The weight rises from 0 to 1 between these t-values of the mean yearly growth.
_DOUBTFUL_T, _CERTAIN_T = 6.0, 14.0
_MOST_WEIGHT = 0.9


def steady_growth(history: History) -> tuple[Spec, float] | None:
    """Return the member and its share of the forecast, if the yearly totals grew steadily.

    Growth is a percentage or an amount a year, whichever has been steadier. Estimates of missing
    values are no evidence.
    """
    year, season = history.calendar.per_year, history.season
    years = min(len(history) // year, _MOST_YEARS + 1)
    if years <= _FEWEST_YEARS:
        return None
    totals = history.values[-years * year :].reshape(years, year).sum(axis=1)
    if history.filled is not None:
        totals[history.filled[-years * year :].reshape(years, year).mean(axis=1) > 0.75] = np.nan
    evidence: dict[Transform, float] = {"none": _t_value(np.diff(totals))}
    if history.has_ratios and history.values.min() > 0:
        evidence["log"] = _t_value(np.diff(np.log(totals)))
    scale = max(evidence, key=evidence.__getitem__)
    weight = np.interp(evidence[scale], [_DOUBTFUL_T, _CERTAIN_T], [0, _MOST_WEIGHT])
    order, seasonal = ((1, 0, 1), (0, 1, 1)) if season > 1 else ((0, 1, 0), (0, 0, 0))
    member = Sarima(order=order, seasonal_order=seasonal, constant=True, compiled=True)
    return (member.but(transform=scale), float(weight)) if weight else None


def _t_value(changes: Array) -> float:
    changes = changes[~np.isnan(changes)]
    if len(changes) < _FEWEST_YEARS or not changes.any():
        return 0.0
    spread = max(changes.std(ddof=1), 1e-9 * np.abs(changes).max())
    return float(abs(changes.mean()) / spread * np.sqrt(len(changes)))
