"""Finding departures from the seasons that recur, and so are no outliers.

The values are laid out with a row for each cycle, and each row's level is taken out. A departure
that all of the last rows share is a shift in the seasons. One that every second, third or fourth
row has is a repeating event.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.messages import msg
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks.finding import FoundShock
from forecasting.data.shocks.shock import Shock
from forecasting.data.structure import robust_deviation

_LEAST_SIZE = 0.2  # of a departure, in logs or as a share of the series' size
_CYCLES = 5  # the most that are compared on each side of a shift
# The squared t-values of a shift's departures must sum to this, plus a half for each place.
_SHIFT_CHI_SQUARE = 25.0
_EVENT_T, _LEAST_OCCURRENCES, _EVENT_CYCLES = 3.0, 3, 13
_MOST_EVENTS, _YEARS_AHEAD = 3, 30


def repeating_events(
    values: Array, index: pd.PeriodIndex, in_logs: bool
) -> tuple[list[pd.PeriodIndex], Array]:
    """Return the past and future periods of each rise or dip that came every few years.

    The values are returned too, without those events.
    """
    unit = _unit(values, in_logs)
    calendar, events, logs = calendar_of(index), list[pd.PeriodIndex](), values / unit
    while 1 < calendar.season == calendar.per_year and len(events) < _MOST_EVENTS:
        if not (clearest := max(_repeats(logs, calendar.season), default=None)):
            break
        _margin, size, first, every = clearest
        logs[first::every] -= size
        ahead = len(logs) + _YEARS_AHEAD * calendar.season
        events.append(pd.period_range(index[0], periods=ahead)[first::every])
    return events, logs * unit


def _repeats(logs: Array, season: int) -> Iterator[tuple[float, float, int, int]]:
    """Yield each clear event's margin over the other years, its size, first position and step."""
    swings = _swings(logs[-_EVENT_CYCLES * season :], season)
    least = max(_LEAST_SIZE, _EVENT_T * _noise(np.diff(swings, axis=0) / np.sqrt(2)))
    for years in (2, 3, 4):
        for phase in range(years * (len(swings) > 2 * years)):
            is_on = np.arange(len(swings)) % years == phase
            on, off = swings[is_on], swings[~is_on]
            is_seen = np.minimum(_counts(on), _counts(off) + 1) >= _LEAST_OCCURRENCES
            rises = np.fmin.reduce(on) - np.fmax.reduce(off)
            margins = np.fmax(rises, np.fmin.reduce(off) - np.fmax.reduce(on))
            for place in np.flatnonzero(is_seen & (margins > least)).tolist():
                size = np.nanmean(on[:, place]) - np.nanmean(off[:, place])
                first = len(logs) - swings.size + phase * season + place
                yield margins[place], size, first + years * season * (first < 0), years * season


def find_seasonal_shift(
    values: Array, index: pd.PeriodIndex, in_logs: bool
) -> tuple[FoundShock, Array] | None:
    """Return the start of a seasonal pattern that each of the last few cycles has followed.

    The `seasonal_jumps` that would give the earlier values that pattern are returned too.
    """
    calendar, logs = calendar_of(index), values / _unit(values, in_logs)
    season, fewest = calendar.season, 3 if calendar.unit == "day" else 2
    if season == 1:
        return None
    swings = _swings(logs[-2 * _CYCLES * season :], season)
    splits = dict(_shift_evidence(swings, fewest))
    if not splits or max(splits.values()) < _SHIFT_CHI_SQUARE + season / 2:
        return None
    row = max(splits, key=splits.__getitem__)
    old, new = (np.resize(_medians(rows), swings.size) for rows in _sides(swings, row))
    # The new pattern begins where it starts to fit better, at a place that has really moved.
    gains = np.nan_to_num((swings.ravel() - old) ** 2 - (swings.ravel() - new) ** 2)
    moved = np.abs(np.nan_to_num(new - old))
    starts = np.flatnonzero(moved >= moved.max() / 2)
    starts = starts[np.abs(starts - row * season) < season]
    start = len(logs) - swings.size + int(starts[np.cumsum(gains[::-1])[::-1][starts].argmax()])
    start += int(np.isfinite(logs[start:]).argmax())  # and not inside a shock
    reason = msg("From then on the seasons follow a new pattern, which has come back each time.")
    shift = FoundShock(Shock.over(index, start, start + 1, "shift", "seasons"), reason)
    return shift, seasonal_jumps(values, season, start)


def seasonal_jumps(values: Array, season: int, start: int) -> Array:
    """Return how far each position's place in the season moved at `start`, or 0 from then on.

    A move that is small beside the noise is shrunk towards none.
    """
    stop = min(len(values), start + _CYCLES * season)
    swings = _swings(values[max(0, start - _CYCLES * season) : stop], season)
    positions = np.arange(stop - swings.size, stop).reshape(swings.shape)
    old, new = (np.where(side, swings, np.nan) for side in (positions < start, positions >= start))
    moves = np.nan_to_num(_medians(new) - _medians(old))
    noise = _noise(np.diff([old, new], axis=1) / np.sqrt(2))
    moves *= moves**2 / (moves**2 + noise**2)
    at = np.arange(len(values))
    return np.where(at < start, moves[(at - stop) % season], 0.0)


def _shift_evidence(swings: Array, fewest: int) -> Iterator[tuple[int, float]]:
    """Yield each row at which a new pattern may begin, with its sum of squared t-values.

    A place's departure is the least that any later row has, so that no single year makes it.
    """
    for row in range(max(fewest, len(swings) - _CYCLES), len(swings) - fewest + 1):
        old, new = _sides(swings, row)
        least = _least(new - _medians(old))
        least[np.minimum(_counts(old), _counts(new)) < fewest] = 0
        noise = _noise(np.vstack([np.diff(old, axis=0), np.diff(new, axis=0)]) / np.sqrt(2))
        if np.abs(least).max() > _LEAST_SIZE:
            yield row, float(np.sum((least / noise) ** 2))


def _unit(values: Array, in_logs: bool) -> float:
    """Return the divisor that makes a departure a share of the series' size, as logs do."""
    return 1.0 if in_logs else float(np.nanmean(np.abs(values)))


def _sides(swings: Array, row: int) -> tuple[Array, Array]:
    return swings[:row][-_CYCLES:], swings[row:]


def _swings(logs: Array, season: int) -> Array:
    """Return the values less their trend, as cycles x places. The last row ends with them."""
    table = np.pad(logs, (-len(logs) % season, 0), constant_values=np.nan).reshape(-1, season)
    known = np.isfinite(table)
    table = np.where(2 * known.sum(axis=1, keepdims=True) > known.any(axis=0).sum(), table, np.nan)
    levels = _medians((table - _medians(table - _medians(table.T)[:, None])).T)
    rows = np.flatnonzero(np.isfinite(levels))
    slopes = np.zeros(len(table))
    if len(rows) > 2:  # the lesser growth on either side of a row, so that a step is no slope
        growth = np.pad(np.diff(levels[rows]) / np.diff(rows), 1, "reflect")
        slopes[rows] = _least(np.array([growth[:-1], growth[1:]]))
    return table - levels[:, None] - np.outer(slopes, (np.arange(season) + 0.5) / season - 0.5)


def _medians(table: Array) -> Array:
    """Return the median of the known values in each column, or NaN for an empty one."""
    ordered, counts = np.sort(table, axis=0), _counts(table)
    columns = np.arange(table.shape[1])
    return (ordered[(counts - 1) // 2, columns] + ordered[counts // 2, columns]) / 2


def _least(table: Array) -> Array:
    """Return the value nearest to zero in each column, or zero if its signs differ."""
    return np.fmax(np.fmin.reduce(table), 0) + np.fmin(np.fmax.reduce(table), 0)


def _counts(table: Array) -> NDArray[np.intp]:
    return np.isfinite(table).sum(axis=0)


def _noise(changes: Array) -> float:
    return max(robust_deviation(changes), 1e-3) if np.isfinite(changes).any() else np.inf
