"""A new file's columns, paired with the project's series and put in their units."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from forecasting.data.publication import published_length
from forecasting.data.quantity import Quantity
from forecasting.project.dataset import Dataset
from forecasting.project.new_data import plausibility
from forecasting.project.new_data.stated_units import conversion, units_of

_MOST_DECIMALS = 6
_NEARLY_ALL = 0.8


@dataclass(frozen=True, eq=False)
class Incoming:
    """A file as it is understood so far. Each answer of the user's gives another."""

    data: Dataset  # the project's
    file: Dataset
    pairs: Mapping[str, str]  # each column that continues a series, and the name of that series
    is_paired: bool = False  # the user has said which column continues the open series, if any
    factors: tuple[tuple[frozenset[str], float], ...] = ()  # series that the user had multiplied
    unpublished: frozenset[str] = frozenset()  # series whose new zeros stand for blanks
    accepted: frozenset[str] = frozenset()  # series whose values the user has vouched for

    @cached_property
    def index(self) -> pd.PeriodIndex:
        """Return the periods of both tables, and any between them."""
        ends = [*self.data.index[[0, -1]], *self.file.index[[0, -1]]]
        return pd.period_range(min(ends), max(ends), name="date")

    @cached_property
    def old(self) -> pd.DataFrame:
        """Return the project's values of the series that the file continues.

        A placeholder that the file fills in is blank here, since it was never published.
        """
        old = self.data.table[list(self.pairs.values())].reindex(self.index)
        is_later = np.arange(len(old))[:, None] >= [published_length(y) for _, y in old.items()]
        return old.mask(is_later & self.written.notna() & (self.written != old))

    @cached_property
    def written(self) -> pd.DataFrame:
        """Return the file's values of those series, as it writes them."""
        return self.file.table[list(self.pairs)].rename(columns=self.pairs).reindex(self.index)

    @cached_property
    def units(self) -> dict[str, tuple[str, str]]:
        """Return the file's unit and the project's for each series where they differ."""
        given, stated = units_of(self.file), units_of(self.data)
        wanted = {each.name: each.quantity.unit for each in self.data.columns}
        return {
            series: (given[column], wanted[series] or stated[series])
            for column, series in self.pairs.items()
            if given[column] not in ("", stated[series], wanted[series])
        }

    @cached_property
    def conversions(self) -> dict[str, float | None]:
        """Return the factor that each series' `units` call for, or None if none would do.

        If the project has no unit, its values tell whether they are in the file's scale or in ones.
        """
        ratio = plausibility.size_ratio(self.old, self.written)
        factors: dict[str, float | None] = {}
        for series, (given, wanted) in self.units.items():
            if wanted:
                factors[series] = conversion(given, wanted)
            elif is_nearer(ratio[series], scale := Quantity.of_unit(given).scale):
                factors[series] = scale
        return factors

    @cached_property
    def scales(self) -> pd.Series:
        """Return what each series of the file is multiplied by."""
        scales = pd.Series({name: self.conversions.get(name) or 1.0 for name in self.old})
        for series, factor in self.factors:
            scales[scales.index.isin(series)] *= factor
        return scales.astype(float)

    @cached_property
    def new(self) -> pd.DataFrame:
        """Return the file's values in the project's units.

        A converted value that is only a rounding of the project's gives way to it.
        """
        new = self.written.copy()
        for name, scale in self.scales[self.scales != 1].items():
            written, old = self.written[name], self.old[name]
            is_rounding = (written * scale - old).abs() <= 0.5001 * scale * _last_digit(written)
            new[name] = multiplied(written, scale).mask(is_rounding | (written == old), old)
        is_blank = (new == 0) & (self.old != 0) & new.columns.isin(self.unpublished)
        return new.mask(is_blank)

    @property
    def added_columns(self) -> list[str]:
        """Return the columns that continue no series."""
        return [name for name in self.file.names if name not in self.pairs]

    def paired(self, column: str, series: str) -> Self:
        """Return a copy in which `column` continues `series`."""
        others = {c: s for c, s in self.pairs.items() if c != column and s != series}
        return replace(self, pairs={column: series} | others, is_paired=True)

    def unpaired(self, series: Collection[str]) -> Self:
        """Return a copy in which the columns of some series are new series instead."""
        pairs = {c: s for c, s in self.pairs.items() if s not in series}
        return replace(self, pairs=pairs, is_paired=True)

    def times(self, factor: float) -> Self:
        """Multiply the series that `factor` brings nearer to the project's in size.

        If that is nearly all of them, it is also each one whose size tells little.
        """
        ratio = plausibility.size_ratio(self.old, self.new)
        nearer = ratio.dropna().map(lambda each: is_nearer(each, factor)).astype(bool)
        chosen = nearer.reindex(ratio.index, fill_value=False)
        if nearer.mean() > _NEARLY_ALL:
            chosen |= ratio.isna() | ~plausibility.is_steady(self.old)
        return replace(self, factors=(*self.factors, (frozenset(chosen.index[chosen]), factor)))


def is_nearer(log_ratio: float, factor: float) -> bool:
    """Return whether multiplying brings values of this relative size nearer to the project's."""
    return bool(abs(log_ratio + np.log(factor)) < abs(log_ratio))


def multiplied(values: pd.Series, factor: float) -> pd.Series:
    """Return the product, without the noise in its last digits: 23.567 times 1000 is 23567."""
    return (values * factor).map(lambda value: float(f"{value:.14g}"))


def _last_digit(values: pd.Series) -> float:
    """Return the place of the finest digit that any of the values has, such as 0.01."""
    known = values.dropna()
    exact = (d for d in range(_MOST_DECIMALS + 1) if known.round(d).equals(known))
    return 10.0 ** -next(exact, _MOST_DECIMALS)
