"""Patterns of zeros: places in the season that are always closed, and sparse series."""

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import run_positions
from forecasting.data.quantity import quantity_of
from forecasting.data.series import Array

# A place must have been closed in this many cycles, and in one more if it was open before them.
_YEARS_SHUT, _WEEKS_SHUT = 2, 4
BY_CHANCE = 0.002  # a pattern of zeros or of equal values that is less likely is no accident
_SPARSE_RUNS = 0.08  # a sparse series has at least this many runs of zeros for each period


def places_in_season(index: pd.PeriodIndex) -> np.ndarray:
    """Return each period's place in its season. Monday, January and the first quarter are 1."""
    unit = calendar_of(index).unit
    if unit == "year":
        return np.ones(len(index), dtype=int)
    return np.asarray(index.day_of_week + 1 if unit == "day" else getattr(index, unit))


def always_closed(y: pd.Series) -> tuple[int, ...]:
    """Return the places in the season that have been zero or blank in each of the last cycles.

    Blanks count only in a series that is summed, since a month without a price has no price of 0.
    """
    calendar, place = calendar_of(y.index), places_in_season(y.index)
    values = y.to_numpy()
    shut = (values == 0) | np.isnan(values) & (calendar.unit == "day" or _may_be_summed(y))
    opened = ~shut & ~np.isnan(values)
    for start, stop in run_positions(shut):  # a gap or a stop of a whole cycle says nothing
        shut[start:stop] = stop - start < calendar.season
    last_open = np.full(54, -1)
    last_open[place[opened]] = np.flatnonzero(opened)
    since = np.bincount(place[shut & (np.arange(len(y)) > last_open[place])], minlength=54)
    least = _WEEKS_SHUT if calendar.unit == "day" else _YEARS_SHUT
    found = np.flatnonzero(since >= least + (last_open >= 0))
    # Among values that are often zero anyway, a place may be so by chance.
    rest = shut[~np.isin(place, found)]
    is_clear = len(rest) and (np.mean(rest) ** since[found] < BY_CHANCE).all()
    return tuple(found.tolist()) if is_clear else ()


def _may_be_summed(y: pd.Series) -> bool:
    quantity = quantity_of(y)
    return quantity.is_summed or quantity.is_unsure


def blank_weekdays(y: pd.Series) -> tuple[int, ...]:
    """Return the days of the week that never have a value, which every model takes as closed."""
    if calendar_of(y.index).unit != "day":
        return ()
    days = y.groupby(places_in_season(y.index)).agg(["count", "size"])
    return tuple(days.index[(days["count"] == 0) & (days["size"] >= _WEEKS_SHUT)].tolist())


def is_sparse(values: Array) -> bool:
    """Return whether zeros are scattered through the values, as with trade in some months only."""
    known = values[~np.isnan(values)]
    runs = len(run_positions(known == 0))
    return bool(runs >= max(3, _SPARSE_RUNS * len(known)) and np.mean(known == 0) >= 0.15)
