"""The split of a series into training data and a test span at its end."""

import re
from numbers import Integral, Real

import pandas as pd

from forecasting.core.errors import InputError
from forecasting.data.frequency import calendar_of
from forecasting.data.reading.dates.stamps import DAY, LOOSE, MONTH, QUARTER, parse_stamp

_NUMBER = r"\d+(?:[.,]\d+)?"
_PERCENT = re.compile(rf"({_NUMBER})\s*%")
_TRAIN_AND_TEST = re.compile(rf"({_NUMBER})\s*%?\s*[/:]\s*({_NUMBER})\s*%?")


def periods_held_out(index: pd.PeriodIndex, given: float | str | pd.Period | None) -> int:
    """Return how many periods at the end of a series a split holds out for testing.

    Args:
        index: The series' periods.
        given: A count (12), a share (0.2, "20%" or "80/20"), or the first period of the test
            ("2019-01"). A whole number too large to be a count is read as a year.
    """
    if isinstance(given, str):
        given = _parse(given.strip())
    if isinstance(given, Integral) and int(given) >= len(index) and given in index.year:
        given = pd.Period(str(given), "Y")
    if isinstance(given, pd.Period):
        if not index[0] < (first := given.asfreq(index.freq, "start")) <= index[-1]:
            raise InputError(
                "The test must start after {first}, and no later than {last}.",
                first=index[0],
                last=index[-1],
            )
        return int((index >= first).sum())
    if isinstance(given, Real) and 0 < float(given) < 1:
        return max(1, round(float(given) * len(index)))
    if isinstance(given, Integral) and not isinstance(given, bool) and int(given) >= 1:
        return int(given)
    raise InputError(
        "Give the test as a number of {periods}, a share such as 20%, or its first {period}, "
        "such as {example}.",
        periods=calendar_of(index).nouns,
        period=calendar_of(index).noun,
        example=str(index[-max(1, len(index) // 5)]),
    )


def _parse(text: str) -> int | float | pd.Period | None:
    """Return the count, share or period that a text gives, or None if it gives none."""
    if text.isdecimal():
        return int(text)
    if found := _PERCENT.fullmatch(text):
        return _number(found[1]) / 100
    if re.fullmatch(_NUMBER, text):
        return _number(text)
    if (found := _TRAIN_AND_TEST.fullmatch(text)) and sum(map(_number, found.groups())) == 100:
        return _number(found[2]) / 100
    stamp = parse_stamp(text)
    if stamp.year < 1000 or stamp.style == LOOSE:
        return None
    if stamp.grain == QUARTER:
        return pd.Period(year=stamp.year, quarter=stamp.part, freq="Q")
    if stamp.grain in (MONTH, DAY) and stamp.part <= 12 and stamp.day <= 31:
        return pd.Period(year=stamp.year, month=stamp.part, day=1, freq="D") + (stamp.day - 1)
    return None


def _number(text: str) -> float:
    return float(text.replace(",", "."))
