"""How a model would have done from recent origins, outside any shock."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.data.frequency import calendar_of
from forecasting.evaluation.origins import ordinary_periods
from forecasting.evaluation.plan import Plan
from forecasting.preparation.treatment import Treatment

ORIGINS = 10


def recent_plan(
    y: pd.Series, treatment: Treatment, horizon: int, drivers: pd.DataFrame | None
) -> Plan:
    """Gaps and shocks are left unscored."""
    ordinary = ordinary_periods(y, treatment)
    cuts = _cuts(ordinary, calendar_of(y.index).season, horizon)
    return Plan(y, horizon, tuple(cuts), drivers, ordinary)


def _cuts(ordinary: NDArray[np.bool_], season: int, horizon: int) -> list[int]:
    """Recent training lengths that end, and are followed, by an ordinary observed value.

    They lie on a grid counted from the start, so neighbouring backtest origins share their fits.
    """
    length, first = len(ordinary), int(np.argmax(ordinary))
    span = length - first
    shortest = first + max(1, min(max(3 * season, span // 3, 6), span * 2 // 3))
    stride = max(1, round(0.4 * max(season, horizon / 2)))
    stride = max(1, min(stride, (length - shortest) // ORIGINS))
    # A stride that shares a factor with the season would only ever start from some months.
    while stride > 1 and np.gcd(stride, season) > 1:
        stride += 1
    cuts = [
        cut
        for cut in range(shortest, length)
        if cut % stride == 0 and ordinary[cut - 1] and ordinary[cut]
    ]
    return cuts[-ORIGINS:]
