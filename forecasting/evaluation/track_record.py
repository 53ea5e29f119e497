"""How a model would have done in earlier years, outside any shock."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.data.frequency import calendar_of
from forecasting.evaluation.origins import ordinary_periods, scored_periods
from forecasting.evaluation.plan import Plan
from forecasting.preparation.treatment import Treatment

ORIGINS = 10
LEAST_ORIGINS = 3
_MOSTLY = 0.66


def recent_plan(y: pd.Series, treatment: Treatment, drivers: pd.DataFrame | None) -> Plan:
    """Plan a forecast of each calendar year from the end of the one before.

    Weeks, days, and series with too few years have evenly spaced origins instead. The plan does not
    depend on the user's horizon, and gaps and shocks are left unscored.
    """
    calendar, ordinary = calendar_of(y.index), ordinary_periods(y, treatment)
    first = int(np.argmax(ordinary))
    span = len(y) - first
    # With less than a season, there would be no last year to repeat.
    shortest = first + max(calendar.season, min(max(3 * calendar.season, 6), span * 2 // 3))
    horizon = calendar.per_year if calendar.per_year <= 12 else calendar.horizon
    cuts = _new_years(y, ordinary, shortest, horizon) if calendar.per_year <= 12 else []
    if len(cuts) < LEAST_ORIGINS:
        spaced = _spaced(ordinary, calendar.season, shortest, horizon)
        cuts = sorted({*cuts, *spaced[len(cuts) - ORIGINS :]})
    return Plan(y, horizon, tuple(cuts), drivers, scored_periods(y, treatment))


def _new_years(y: pd.Series, ordinary: NDArray[np.bool_], shortest: int, year: int) -> list[int]:
    """Return the training lengths at which a year starts whose periods are mostly ordinary."""
    starts = np.flatnonzero(np.diff(y.index.year)) + 1
    cuts = [
        int(cut)
        for cut in starts[starts >= shortest]
        if ordinary[cut:][:year].mean() >= _MOSTLY and not np.isnan(y.iloc[cut - 1])
    ]
    return cuts[-ORIGINS:]


def _spaced(ordinary: NDArray[np.bool_], season: int, shortest: int, horizon: int) -> list[int]:
    """Training lengths that end, and are followed, by an ordinary observed value.

    They lie on a grid counted from the start, so next month's plan shares most of its fits.
    """
    stride = max(1, min(horizon, (len(ordinary) - shortest) // ORIGINS))
    # A stride that shares a factor with the season would only ever start from some months.
    while stride > 1 and np.gcd(stride, season) > 1:
        stride += 1
    return [
        cut
        for cut in range(shortest, len(ordinary))
        if cut % stride == 0 and ordinary[cut - 1] and ordinary[cut]
    ]
