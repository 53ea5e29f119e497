"""Finding where the published values of a series end.

A sheet that is laid out for the whole year holds something in the periods still to come: blanks,
zeros, the last value copied down, or last year's values. These placeholders repeat exactly, which
real figures hardly ever do.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import describe_spans
from forecasting.data.limits import BY_CHANCE
from forecasting.data.series import Array, trimmed
from forecasting.data.shocks import covid

_HABIT = 0.2  # a series that repeats itself this often, as a tariff does, has no placeholders
_FADED = 0.2  # of its usual value: a series that was under this has really come down to zero
_FEWEST = 3  # published values to judge by
_FEWEST_COPIES = 2  # an office may publish one figure twice, and a single copy does little harm


@dataclass(frozen=True)
class Placeholders:
    """The zeros or copies with which a series ends, from the position `start` on."""

    start: int
    reason: Message


def published_length(y: pd.Series) -> int:
    """Return the number of periods up to the last value that was really published.

    Blanks and placeholders at the end are not counted.
    """
    found = find_placeholders(y)
    return _known_length(y.to_numpy()[: found.start if found else None])


def published(y: pd.Series) -> pd.Series:
    """Return `y` from its first value to the last one that was really published."""
    return trimmed(y.iloc[: published_length(y)])


def placeholder_warning(y: pd.Series) -> Message | None:
    """Return the words that tell a user which values `published` leaves out, if any."""
    if not (found := find_placeholders(y)):
        return None
    return msg(
        "The values for {span} were not used. {reason}",
        code="odd-end",
        span=describe_spans([(y.index[found.start], y.last_valid_index())]),
        reason=found.reason,
    )


def find_placeholders(y: pd.Series) -> Placeholders | None:
    """Return the zeros or copies at the end of a series, if chance does not explain them.

    They last a year at most. A series with a longer run of zeros has closed.
    """
    calendar, values = calendar_of(y.index), y.to_numpy(dtype=float)
    values, season = values[: _known_length(values)], calendar.season
    if len(values) <= _FEWEST:
        return None
    if values[-1] == 0:
        start = _start_of_zeros(values, y.index)
        reason = msg(
            "The last values are zeros, which seem to stand for figures not yet published."
        )
    else:
        start = min(_start_of_copies(values, lag) for lag in {1, season} if lag < len(values))
        reason = msg(
            "The last values are copies of earlier ones, which seem to stand for figures not yet "
            "published."
        )
    is_found = 0 < len(values) - start <= max(calendar.per_year, 2)
    return Placeholders(start, reason) if is_found else None


def _start_of_zeros(values: Array, index: pd.PeriodIndex) -> int:
    """Return the position of the first zero that is a placeholder, or else the length."""
    season, positions = calendar_of(index).season, np.arange(len(values))
    is_nonzero = np.nan_to_num(values) != 0
    if is_nonzero.sum() < _FEWEST:
        return len(values)
    last = positions[is_nonzero][-1]
    # The zeros of a resort's closed months are no evidence either way.
    places = positions % season
    is_open = np.isin(places, places[is_nonzero]) | ~np.isin(places, places[:last])
    zeros = positions[is_open & (positions > last) & (values == 0)]
    if not len(zeros):
        return len(values)
    usual = np.nanmedian(np.abs(values[last % season : last + 1 : season][-5:]))
    has_faded = values[last] < _FADED * usual and np.nanmin(values) >= 0
    if has_faded or covid.stopped(index[zeros[0]], values[last], np.median(values[is_nonzero])):
        return len(values)
    before = values[: last + 1][is_open[: last + 1]][-max(season, 12) :]
    before = before[~np.isnan(before)]
    is_near_zero = np.abs(before).min() < 3 * np.abs(np.diff(before)).mean()
    chance = max(np.mean(before == 0), _chance_of_a_tie(values[: last + 1], 1) * is_near_zero)
    return int(zeros[0]) if _is_no_accident(chance, len(zeros)) else len(values)


def _start_of_copies(values: Array, lag: int) -> int:
    """Return the position from which each value copies the one `lag` before, or else the length."""
    differs = np.flatnonzero(values[lag:] != values[:-lag])
    start = lag + int(differs[-1]) + 1 if len(differs) else len(values)
    if (
        len(values) - start < _FEWEST_COPIES
        or np.count_nonzero(~np.isnan(values[:start])) < _FEWEST
    ):
        return len(values)
    earlier = values[:start]
    ties = np.mean((earlier[lag:] == earlier[:-lag]) & (earlier[lag:] != 0))
    chance = max(ties, _chance_of_a_tie(earlier, lag))
    return start if _is_no_accident(chance, len(values) - start) else len(values)


def _chance_of_a_tie(values: Array, lag: int) -> float:
    """Return the chance that a value is exactly a given one nearby, which rounding makes likely."""
    changes = np.abs(values[lag:] - values[:-lag])
    changes = changes[changes > 0]
    if not len(changes):
        return 1.0
    digit = 10 ** (np.ceil(np.log10(np.nanmax(np.abs(values)))) - 12)  # the last that is exact
    rounding = digit * np.gcd.reduce(np.round(np.nan_to_num(values) / digit).astype(np.int64))
    return float(rounding / (2 * np.median(changes)))


def _is_no_accident(chance: float, count: int) -> bool:
    return chance < _HABIT and chance**count < BY_CHANCE


def _known_length(values: Array) -> int:
    return int(np.flatnonzero(~np.isnan(values)).max(initial=-1)) + 1
