"""What a series cannot be: over 100 if it is a percentage, or anything on a day when it is shut."""

import re

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import run_positions
from forecasting.data.series import Array

_A_SHARE = re.compile(
    r"%|percent|per cent|persen|\bpct\b|_pct\b|occupancy|hunian|\btpk\b|\bshare\b|pangsa", re.I
)
_A_CHANGE = re.compile(r"growth|change|inflation|inflasi|pertumbuhan|perubahan|index|indeks", re.I)
_NEAR_TOP = 0.9
_CYCLES_SHUT = 4
_SPARSE_RUNS = 0.08  # runs of zeros for each period


def ceiling(y: pd.Series) -> float | None:
    """100 or 1, if the series seems to be a share: by its name, or by levelling off just below."""
    values, name = y.dropna().to_numpy(), str(y.name or "")
    if values.min() < 0 or values.max() > 100 or _A_CHANGE.search(name):
        return None
    if _A_SHARE.search(name):
        return 100.0
    top = 1.0 if values.max() <= 1 else 100.0
    near = np.flatnonzero(values >= _NEAR_TOP * top)
    if len(near) < 5 or values.max() < 0.95 * top:
        return None
    # Anything else would have crossed by now, at the pace at which it came.
    lag = min(near[0], max(4, calendar_of(y.index).per_year))
    pace = (values[near[0]] - values[near[0] - lag]) / lag if lag else 0.0
    reach = values[near[0]] + pace * (len(values) - near[0])
    return top if reach > 1.1 * top or (values == top).sum() >= 3 else None


def places(index: pd.PeriodIndex) -> np.ndarray:
    """Each period's place in its season, from 1: Monday, January, the first quarter or week."""
    unit = calendar_of(index).unit
    if unit == "year":
        return np.ones(len(index), dtype=int)
    return np.asarray(index.day_of_week + 1 if unit == "day" else getattr(index, unit))


def never_open(y: pd.Series, zeros_too: bool) -> tuple[int, ...]:
    """The `places` that are always zero, if `zeros_too`, and the days that never have a value."""
    calendar = calendar_of(y.index)
    values, place = y.to_numpy(), places(y.index)
    shut = np.isnan(values) & (calendar.unit == "day") | (values == 0) & zeros_too
    counts, opened = np.bincount(place[shut], minlength=54), np.bincount(place[~shut], minlength=54)
    found = np.flatnonzero((counts >= _CYCLES_SHUT) & (opened == 0))
    # Among values that are often zero anyway, a place may be so by chance.
    rest = values[~np.isin(place, found)]
    return tuple(found.tolist()) if len(rest) and np.mean(rest == 0) < 0.2 else ()


def is_sparse(values: Array) -> bool:
    """Whether zeros are scattered through the values, as with trade in some months only."""
    known = values[~np.isnan(values)]
    runs = len(run_positions(known == 0))
    return bool(runs >= max(3, _SPARSE_RUNS * len(known)) and np.mean(known == 0) >= 0.15)
