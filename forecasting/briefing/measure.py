"""What kind of quantity a series is, which decides how it is added up and compared."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.briefing.naming import stated_unit, table_names
from forecasting.data.series import Array
from forecasting.project.project import Project

_PERCENT = re.compile(r"%|\b(per ?cent(age)?|pct|persen(tase)?)\b")
_USUALLY_PERCENT = re.compile(r"\b(inflation|inflasi|occupancy|tpk|okupansi|(peng)?hunian)\b")
_LEVEL = re.compile(
    r"\b(rates?|ratio|share|index|prices?|average|mean|temperature|population|reserves|stock"
    r"|tingkat|rasio|pangsa|indeks|ihk|cpi|harga|rata|kurs|tukar|suhu|penduduk|cadangan"
    r"|per (?!(day|week|month|quarter|year|hari|minggu|bulan|triwulan|tahun)\b)\w+)\b"
)
_VISITS = re.compile(
    r"\b(arrivals|visits|visitors|tourists|passengers|nights|kunjungan|wisman|wisatawan"
    r"|penumpang)\b"
)
_TRADE = re.compile(
    r"\b(exports?|imports?|sales|receipts|revenue|production|ekspor|impor|penjualan|devisa"
    r"|produksi)\b"
)


@dataclass(frozen=True)
class Measure:
    """How the values of one series are summed up, compared and rounded."""

    average: bool  # a sum would mean nothing, as for a rate
    percent: bool  # the values are percentages, so their changes are points
    relative: bool  # changes are given in percent; otherwise as differences
    decimals: int
    is_guess: bool = False  # nothing says what the values are, and they look like percentages
    is_large_rate: bool = False  # as occupancy is, and inflation is not

    @property
    def least_step(self) -> float:
        """The finest digit that a sentence gives."""
        return 0.1 if self.is_large_rate else 10.0**-self.decimals

    @classmethod
    def of(cls, project: Project) -> Self:
        """Judged from the unit and the series' name, unless the user has said."""
        y, briefing = project.y, project.briefing
        unit, name, table = _descriptions(project)
        size = float(y.abs().max())
        # A region's name does not say what is measured there, but the table's may.
        may_be_percent = not unit and size <= 100
        guessed = may_be_percent and _USUALLY_PERCENT.search(f"{name} {table}")
        percent = bool(_PERCENT.search(unit or name) or guessed)
        is_level = percent or any(
            pattern.search(text) for pattern in (_LEVEL, _USUALLY_PERCENT) for text in (unit, name)
        )
        # An average of amounts is at worst dull, but a total of rates is nonsense.
        is_named = is_level or any(each.search(f"{name} {table}") for each in (_VISITS, _TRADE))
        is_guess = may_be_percent and not is_named and y.min() >= 0 and (y.dropna() % 1).any()
        is_guess = bool(is_guess and briefing.summary == "auto" and project.calendar.per_year > 1)
        average = (
            is_level or is_guess if briefing.summary == "auto" else briefing.summary == "average"
        )
        relative = not percent and bool(y.min() >= 0)
        return cls(
            average,
            percent,
            relative,
            _decimals(y, size),
            is_guess,
            percent and y.abs().median() >= 20,
        )

    def over(self, values: Array) -> Array:
        """The total or the average along the last axis."""
        return values.mean(axis=-1) if self.average else values.sum(axis=-1)

    def so_far(self, values: Array) -> Array:
        """The running total or average along the last axis."""
        sums = values.cumsum(axis=-1)
        return sums / np.arange(1, values.shape[-1] + 1) if self.average else sums

    def change(self, value: float, base: float) -> float:
        """From `base` to `value`. NaN where that has no meaning, as for a percentage of zero."""
        if not self.relative:
            return value - base
        return 100 * (value / base - 1) if base > 0 else np.nan

    def growth(self, values: pd.Series, lag: int) -> pd.Series:
        """Each value's change on the one `lag` periods before."""
        base = values.shift(lag)
        return 100 * (values / base.where(base > 0) - 1) if self.relative else values - base


def is_trade(project: Project) -> bool:
    """Whether the series is said to be of goods or money. Its own name outranks its table's."""
    for text in _descriptions(project):
        if _TRADE.search(text) or _VISITS.search(text):
            return not _VISITS.search(text)
    return False


def _descriptions(project: Project) -> list[str]:
    texts = (stated_unit(project), project.series, table_names(project))
    return [text.lower().replace("_", " ") for text in texts]


def _decimals(y: pd.Series, size: float) -> int:
    if size >= 1000 or (size >= 50 and (y.dropna() % 1 == 0).all()):
        return 0
    if size >= 100:
        return 1
    return 2 if size >= 1 or size == 0 else min(2 - int(np.floor(np.log10(size))), 12)
