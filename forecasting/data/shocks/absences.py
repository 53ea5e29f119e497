"""Finding zeros and gaps that are not part of a series' ordinary behaviour."""

import numpy as np
import pandas as pd

from forecasting.core.messages import msg
from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import run_positions
from forecasting.data.limits import BY_CHANCE, always_closed, places_in_season
from forecasting.data.publication import find_placeholders, published_length
from forecasting.data.series import Array
from forecasting.data.shocks import covid
from forecasting.data.shocks.finding import FoundShock
from forecasting.data.shocks.shock import Shock

_LARGE_COUNT = 20  # a series with smaller values than this reaches zero by chance
_CLOSED_YEARS = 1  # a series that ends with zeros for this long has closed
_LONG_GAP_YEARS = 3  # a longer gap is not filled
_TRICKLE = 0.02  # of a large value: a closed gate still counts a charter flight now and then


def find_unpublished(y: pd.Series) -> FoundShock | None:
    """Return the blanks, zeros or copies after the last value that was really published."""
    if placeholders := find_placeholders(y):
        start, reason = placeholders.start, placeholders.reason
    else:
        start, reason = published_length(y), msg("The last values are blank.")
        if start == len(y) or np.isin(places_in_season(y.index[start:]), always_closed(y)).all():
            return None
    return FoundShock(Shock.over(y.index, start, len(y), "bridge", "unpublished"), reason)


def find_late_start(y: pd.Series) -> FoundShock | None:
    """Return the latest reason to leave out the start of a series, if there is one."""
    return _closure(y) or _long_gap(y) or _zeros_before_opening(y)


def _closure(y: pd.Series) -> FoundShock | None:
    """Return the time before the series closed, if it ends with a long run of zeros."""
    calendar, shut = calendar_of(y.index), _shut_periods(y.to_numpy()[::-1])
    years = covid.CLOSED_YEARS if y.index[-shut].year in covid.SHUT_YEARS else _CLOSED_YEARS
    stop = len(y) - shut
    if y.iloc[stop:].count() < max(3, years * calendar.per_year):
        return None
    reason = msg(
        "It has been zero or nearly so for the last {periods}, so it seems to have closed.",
        periods=calendar.count(shut),
    )
    return FoundShock(Shock.over(y.index, 0, stop, "start-after", "closed"), reason)


def _zeros_before_opening(y: pd.Series) -> FoundShock | None:
    if (start := _shut_periods(y.to_numpy())) < 2:
        return None
    reason = msg("It is zero until {period}, and hardly ever after.", period=y.index[start])
    return FoundShock(Shock.over(y.index, 0, start, "start-after", "not-open"), reason)


def _shut_periods(values: Array) -> int:
    """Return the length of the run of zeros with which some values begin, or 0 if it is chance.

    A trickle may pass in it, as long as most of it is exactly zero.
    """
    sizes = np.abs(np.nan_to_num(values))
    if not sizes.any():
        return 0
    open_ = np.flatnonzero(sizes > _TRICKLE * np.quantile(sizes[sizes > 0], 0.75))
    zeros, known = np.cumsum(values == 0), np.cumsum(~np.isnan(values))
    ends = np.flatnonzero(((sizes == 0) & (2 * zeros > known))[: open_[0]])
    if not len(ends):
        return 0
    others = values[open_[0] : open_[-1] + 1]
    share = (np.count_nonzero(others == 0) + 0.5) / (len(others) + 1)
    return int(ends[-1]) + 1 if share ** zeros[ends[-1]] <= BY_CHANCE else 0


def _long_gap(y: pd.Series) -> FoundShock | None:
    calendar, least = calendar_of(y.index), max(2 * calendar_of(y.index).season, 8)
    for start, stop in run_positions(y.isna())[::-1]:
        if (
            stop - start > _LONG_GAP_YEARS * max(calendar.per_year, 2)
            and y.iloc[stop:].count() >= least
        ):
            reason = msg(
                "There are no values for the {periods} before {period}, too long to fill in.",
                periods=calendar.count(stop - start),
                period=y.index[stop],
            )
            return FoundShock(Shock.over(y.index, start, stop, "start-after", "gap"), reason)
    return None


def find_false_zeros(y: pd.Series) -> list[FoundShock]:
    """Return the runs of zeros that lie between ordinary values, and so stand for missing data.

    A real stop would have other zeros near it, or come every year.
    """
    values, reach = y.to_numpy(), max(calendar_of(y.index).season, 4)
    found = []
    for start, stop in run_positions(values == 0):
        before, after = values[max(0, start - reach) : start], values[stop : stop + reach]
        before, after = before[~np.isnan(before)], after[~np.isnan(after)]
        around = np.concatenate([before, after])
        if not (len(before) and len(after)) or len(around) < reach or not around.min():
            continue
        if np.median(around) >= _LARGE_COUNT and not covid.is_in_first_year(y.index[start]):
            reason = msg(
                "The zeros lie between ordinary values, so they probably stand for no data."
            )
            found.append(FoundShock(Shock.over(y.index, start, stop, "bridge", "zeros"), reason))
    return found
