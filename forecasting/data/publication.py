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
from forecasting.data.structure import known_median

_HABIT = 0.2  # a series that repeats itself this often, as a tariff does, has no placeholders
_FADED = 0.5  # of its usual value: a series that was under this may have come down to zero
_FEWEST, _RECENT = 3, 12  # published values to judge by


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
    values = values[: _known_length(values)]
    zeros = _start_of_zeros(values, y.index)
    copies = min(_start_of_copies(values[:zeros], lag) for lag in {1, calendar.season})
    if copies == zeros - 1 and not _repeats_against_season(values[:zeros], calendar.season):
        copies = zeros  # an office may publish one figure twice, and here that does little harm
    earliest = len(values) - max(calendar.per_year, 2)
    start = copies if copies >= earliest else zeros
    if zeros < len(values):
        reason = msg(
            "The last values are zeros, which seem to stand for figures not yet published."
        )
    else:
        reason = msg(
            "The last values are copies of earlier ones, which seem to stand for figures not yet "
            "published."
        )
    return Placeholders(start, reason) if earliest <= start < len(values) else None


def _start_of_zeros(values: Array, index: pd.PeriodIndex) -> int:
    """Return the position of the first zero that is a placeholder, or else the length."""
    season, positions = calendar_of(index).season, np.arange(len(values))
    is_nonzero = np.nan_to_num(values) != 0
    if is_nonzero.sum() < _FEWEST or is_nonzero[-1]:
        return len(values)
    last = positions[is_nonzero][-1]
    # The zeros of a resort's closed months are no evidence either way.
    places = positions % season
    is_open = np.isin(places, places[is_nonzero]) | ~np.isin(places, places[:last])
    zeros = positions[is_open & (positions > last) & (values == 0)]
    if not len(zeros):
        return len(values)
    if covid.is_in_first_spring(index[zeros[0]]) or _has_faded(values[: last + 1], season):
        return len(values)
    if index[last].year not in covid.SHUT_YEARS:  # the zeros of that time make no habit
        is_open &= is_nonzero | ~np.isin(index.year[: len(values)], covid.SHUT_YEARS)
    before = values[:last][is_open[:last] & ~np.isnan(values[:last])][-max(season, _RECENT) :]
    steps_to_zero = np.abs(before).min() / (np.abs(np.diff(before)).sum() / len(before) or np.inf)
    tie = _chance_of_a_tie(values[: last + 1], 1, values[last]) * np.exp(-(steps_to_zero**2) / 2)
    chance = max(np.mean(before == 0), tie)
    return int(zeros[0]) if _is_no_accident(chance, len(zeros)) else len(values)


def _has_faded(values: Array, season: int) -> bool:
    """Return whether some amounts end far below the usual, and within a few steps of zero.

    It takes two low values, because a single one is more likely a period that was partly counted.
    """
    last = len(values) - 1
    is_low = all(
        values[at] < _FADED * known_median(values[at % season : at + 1 : season][-5:])
        for at in (last - 1, last)
    )
    step = known_median(np.abs(np.diff(values[-4:])))
    return bool(is_low and np.nanmin(values) >= 0 and values[last] < 3 * step)


def _start_of_copies(values: Array, lag: int) -> int:
    """Return the position from which each value copies the one `lag` before, or else the length."""
    differs = np.flatnonzero(values[lag:] != values[:-lag])
    start = lag + int(differs[-1]) + 1 if len(differs) else len(values)
    if start == len(values) or not values[-1] or np.isfinite(values[:start]).sum() < _FEWEST:
        return len(values)
    earlier = values[:start]
    ties = np.mean((earlier[lag:] == earlier[:-lag]) & (earlier[lag:] != 0))
    chance = max(ties, _chance_of_a_tie(earlier, lag, values[-1]))
    return start if _is_no_accident(chance, len(values) - start) else len(values)


def _repeats_against_season(values: Array, season: int) -> bool:
    """Return whether the last value stands still where the last years all rose, or all fell."""
    steps = np.sign(np.diff(values)[::-season])
    earlier = steps[1:][np.isfinite(steps[1:])][:_FEWEST]
    return bool(season > 1 and steps[0] == 0 and abs(earlier.sum()) == _FEWEST)


def _chance_of_a_tie(values: Array, lag: int, value: float) -> float:
    """Return the chance that `value` is repeated exactly, which rounding makes likely."""
    changes = np.abs(values[lag:] - values[:-lag])
    changes = changes[changes > 0][-_RECENT:]
    if not len(changes):
        return 1.0
    digit = 10 ** (np.ceil(np.log10(np.nanmax(np.abs(values)))) - 12)  # the last that is exact
    rounding = digit * np.gcd.reduce(np.round(np.nan_to_num(values) / digit).astype(np.int64))
    return float(rounding / (2 * min(np.median(changes), abs(value))))


def _is_no_accident(chance: float, count: int) -> bool:
    return chance < _HABIT and chance**count < BY_CHANCE


def _known_length(values: Array) -> int:
    return int(np.flatnonzero(~np.isnan(values)).max(initial=-1)) + 1
