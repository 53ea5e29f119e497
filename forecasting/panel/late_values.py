"""Estimates of a part's latest values, from series of its table that already have theirs."""

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import fill_seasonally
from forecasting.data.series import Array, trimmed
from forecasting.data.shocks.detection import find_major_shocks, without_shocks
from forecasting.data.short_history import ENOUGH_CYCLES, ShortHistoryFit
from forecasting.panel import blanks


def by_share(y: pd.Series, guide: Array) -> Array:
    """Return a series continued as its seasonal share of `guide`, or else by itself."""
    values, season = y.to_numpy(), calendar_of(y.index).season
    # A series that has never had anything at some place in the season is closed there.
    places, has_value = np.arange(len(values)) % season, np.nan_to_num(values) != 0
    seen = places[has_value.argmax() : blanks.lengths(values)]
    is_closed = np.isin(places, seen) & ~np.isin(places, places[has_value])
    filled = fill_seasonally(values, season)
    shares = values / np.where(guide > 0, guide, np.nan)
    if np.isfinite(shares).any() and np.nanmin(values) >= 0 <= np.nanmin(guide):
        continued = _normal_shares(y.mask(is_closed), shares)
        if continued is None:
            continued = fill_seasonally(shares, season)
        filled = np.where(np.isnan(guide), filled, guide * continued)
    return np.where(is_closed, 0.0, filled)


def _normal_shares(y: pd.Series, shares: Array) -> Array | None:
    """Return the level and seasons of a series' shares, from the last few years outside its shocks.

    Markets shut and reopen at different times, so the shares of a shock would pass for seasons.
    The latest share always counts. The result is None for yearly data, or if some share is zero.
    """
    calendar, known = calendar_of(y.index), np.flatnonzero(y.notna() & np.isfinite(shares))
    if calendar.season == 1 or not len(known):
        return None
    normal, breaks = without_shocks(y, (found.shock for found in find_major_shocks(trimmed(y))))
    used = known[normal.notna().to_numpy()[known] | (known == known[-1])]
    used = used[-ENOUGH_CYCLES * calendar.season :]
    if not shares[used].all():
        return None
    logs, first = np.full(len(y), np.nan), used[0]
    logs[used] = np.log(shares[used])
    jumps = tuple(at - first for at in breaks if at > first)
    fit = ShortHistoryFit.of(logs[first:], calendar.cycle, jumps)
    logs[first:] = fit.level + fit.seasons
    return np.exp(logs)
