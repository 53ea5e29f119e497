"""Patterns of zeros: places in the season that are always closed, and sparse series."""

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import run_positions
from forecasting.data.series import Array

_CYCLES_SHUT = 4  # a place must have been closed in this many seasons
_SPARSE_RUNS = 0.08  # a sparse series has at least this many runs of zeros for each period


def places_in_season(index: pd.PeriodIndex) -> np.ndarray:
    """Return each period's place in its season. Monday, January and the first quarter are 1."""
    unit = calendar_of(index).unit
    if unit == "year":
        return np.ones(len(index), dtype=int)
    return np.asarray(index.day_of_week + 1 if unit == "day" else getattr(index, unit))


def always_closed(y: pd.Series, zeros_too: bool) -> tuple[int, ...]:
    """Return the days of the week with no values and, if `zeros_too`, the places always at zero."""
    calendar = calendar_of(y.index)
    values, place = y.to_numpy(), places_in_season(y.index)
    shut = np.isnan(values) & (calendar.unit == "day") | (values == 0) & zeros_too
    counts, opened = np.bincount(place[shut], minlength=54), np.bincount(place[~shut], minlength=54)
    found = np.flatnonzero((counts >= _CYCLES_SHUT) & (opened == 0))
    # Among values that are often zero anyway, a place may be so by chance.
    rest = values[~np.isin(place, found)]
    return tuple(found.tolist()) if len(rest) and np.mean(rest == 0) < 0.2 else ()


def is_sparse(values: Array) -> bool:
    """Return whether zeros are scattered through the values, as with trade in some months only."""
    known = values[~np.isnan(values)]
    runs = len(run_positions(known == 0))
    return bool(runs >= max(3, _SPARSE_RUNS * len(known)) and np.mean(known == 0) >= 0.15)
