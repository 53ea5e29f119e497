"""What every method assumes of a series: a regular calendar."""

import hashlib
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.errors import InputError
from forecasting.data.frequency import CALENDARS, calendar_of
from forecasting.data.quantity import attrs, carrying, quantity_of

Array: TypeAlias = NDArray[np.float64]


def checked_series(y: pd.Series) -> pd.Series:
    """Return a float copy of `y` on a regular `PeriodIndex`, with NaN for any period left out.

    The copy carries its quantity. A series that cannot be used raises `InputError`.
    """
    if not isinstance(y, pd.Series):
        raise InputError(
            "Expected one series, not {kind}. Pick a column, as in table['arrivals'].",
            kind=type(y).__name__,
        )
    if y.empty:
        raise InputError("The series is empty. Choose a span that holds data.")
    index = _periods(y.index)
    calendar_of(index)
    if index.has_duplicates:
        raise InputError(
            "{period} appears twice. Keep one value a period.", period=index[index.duplicated()][0]
        )
    try:
        values = y.to_numpy(dtype=float, na_value=np.nan, copy=True)
    except (TypeError, ValueError):
        raise InputError("The series holds text. Read it with read_table first.") from None
    if np.isinf(values).any():
        raise InputError(
            "The value for {period} is infinite. Correct it.", period=index[np.isinf(values)][0]
        )
    if np.isnan(values).all():
        raise InputError("The series has no values. Choose another series or span.")
    series = pd.Series(values, index=index, name=y.name)
    series.attrs = y.attrs
    carrying(series, quantity_of(series))
    if (np.diff(index.asi8) == 1).all():
        return series
    return series.reindex(pd.period_range(index.min(), index.max(), name=index.name))


def on_calendar(table: pd.DataFrame | None, y: pd.Series, name: str) -> pd.DataFrame | None:
    """Return a table in time order on the calendar of a checked series, or refuse it by `name`."""
    if table is None:
        return None
    table = table.to_frame() if isinstance(table, pd.Series) else table
    if isinstance(table, pd.DataFrame) and isinstance(table.index, pd.DatetimeIndex):
        table = table.set_axis(table.index.tz_localize(None).to_period(y.index.freq))
    if not isinstance(table, pd.DataFrame) or table.index.dtype != y.index.dtype:
        raise InputError("{name} must be a table on the same calendar as the series.", name=name)
    if table.index.has_duplicates or table.index.hasnans:
        raise InputError("{name} must have one row for each period, with its date.", name=name)
    return table.rename(columns=str).sort_index()


def _periods(index: pd.Index) -> pd.PeriodIndex:
    if isinstance(index, pd.PeriodIndex) and not index.hasnans:
        return index
    if isinstance(index, pd.DatetimeIndex) and len(index) > 1 and not index.hasnans:
        dates = index.tz_localize(None)
        for code in CALENDARS:
            periods = dates.to_period(code)
            if periods.is_unique and np.median(np.diff(np.sort(periods.asi8))) == 1:
                return periods
    raise InputError(
        "The series needs regular dates. Give it an index such as "
        "pd.period_range('2019-01', periods=len(y), freq='M')."
    )


def trimmed(y: pd.Series) -> pd.Series:
    """Return `y` from its first value to its last; gaps in between stay."""
    known = np.flatnonzero(y.notna())
    return y.iloc[known[0] : known[-1] + 1] if len(known) else y.iloc[:0]


def future_index(index: pd.PeriodIndex, horizon: int) -> pd.PeriodIndex:
    """Return the `horizon` periods that follow `index`."""
    return pd.period_range(index[-1] + 1, periods=horizon, name=index.name)


def fingerprint(data: pd.Series | pd.DataFrame | None) -> str:
    """Return a cache key from the dates, the values, and the names, units or quantity."""
    if data is None:
        return ""
    is_table = isinstance(data, pd.DataFrame)
    names = [*data.columns, data.attrs.get("units")] if is_table else data.attrs.get(attrs.KEY)
    digest = hashlib.blake2b(repr((data.index[:1], data.shape, names)).encode(), digest_size=16)
    digest.update(np.ascontiguousarray(data.to_numpy(dtype=float)).tobytes())
    return digest.hexdigest()
