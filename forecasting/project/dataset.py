"""A table of series as an immutable value."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from threading import Condition
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached
from pydantic import BeforeValidator, Field, PlainSerializer, model_validator

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import distinct
from forecasting.data.frequency import calendar_of
from forecasting.data.publication import published
from forecasting.data.quantity import Quantity, carrying
from forecasting.data.reading import totals
from forecasting.data.reading.about import About
from forecasting.data.samples import SAMPLES, sample
from forecasting.data.series import trimmed
from forecasting.panel import label_sums
from forecasting.panel.completion import hierarchy_of
from forecasting.panel.hierarchy import TOTAL, Hierarchy


def _pack(values: Any) -> bytes:
    if isinstance(values, bytes):
        return values
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError("A series holds something other than numbers.") from None
    if array.ndim != 1 or np.isinf(array).any():
        raise InputError("A series must be a list of finite numbers.")
    return np.where(np.isnan(array), np.nan, array).tobytes()


def _unpack(packed: bytes) -> list[float | None]:
    return [None if value != value else value for value in np.frombuffer(packed).tolist()]


class SourceFile(Frozen):
    """The file that some series came from, and what it says of itself."""

    name: str  # of the latest upload
    first_name: str  # still says what the data is, once later months have come in
    title: str = ""
    source: str = ""  # whom to credit
    has_one_series: bool = False


class Column(Frozen):
    """One series. Its floats are held as bytes, and saved as a JSON list with null for gaps."""

    name: str
    values: Annotated[bytes, BeforeValidator(_pack), PlainSerializer(_unpack)] = Field(repr=False)
    path: tuple[str, ...] = ()  # its label at each of the dataset's levels, as `About` explains
    unit: str = ""  # as the file states it, if the series of the dataset differ in it
    quantity: Quantity = Quantity()  # as the file's words or the user say; see `Dataset.quantity`
    file: SourceFile | None = None  # only if it was added from another file than the table's


class Sum(Frozen):
    """A record of one `Dataset.summed_over`."""

    level: int = Field(ge=0)  # its place among the levels that there were then
    label: str  # the level's name, or its first labels
    blanks_are_zero: bool
    before: int  # series
    after: int
    blanks: int  # cells without a value, among the parts
    totals: int  # series that were left out, since a total and its parts overlap
    rates: int  # series that were left out


class Dataset(Frozen):
    """Series on one calendar, and where they came from."""

    name: str  # of the file or sample
    source: str = ""  # whom to credit
    caveat: str = ""
    title: str = ""  # as the file states it
    unit: str = ""
    levels: tuple[str, ...] = ()  # of the tree of headings: their names, or empty texts
    sums: tuple[Sum, ...] = ()  # what was done to the file's table
    parts: "Dataset | None" = Field(None, repr=False)  # that table, which new data goes into
    totals: tuple[tuple[str, tuple[str, ...]], ...] | None = None  # with their parts, if corrected
    own_total: str = ""  # the name of a total that the user asked for
    made: tuple[str, ...] = ()  # the columns that come from `hierarchy`, and not from the file
    freq: str
    first: str
    columns: tuple[Column, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        sizes = {len(column.values) for column in self.columns}
        if len(sizes) > 1 or 0 in sizes or len(set(self.names)) < len(self.columns):
            raise InputError("The series must have the same length and different names.")
        if any(len(column.path) not in (0, len(self.levels)) for column in self.columns):
            raise InputError("A series must have one label for each level of the headings.")
        try:
            calendar_of(self.index)
        except (ValueError, OverflowError):
            raise InputError(
                "{first!r} at frequency {freq!r} is no calendar.", first=self.first, freq=self.freq
            ) from None
        return self

    @classmethod
    def of(
        cls,
        table: pd.DataFrame,
        name: str,
        source: str = "",
        caveat: str = "",
        about: About | None = None,
    ) -> Self:
        """Return the dataset of a tidy table. Without `about`, its `attrs` describe it."""
        about = about or About.of_attrs(table.attrs)
        rows, labels = table.to_numpy(dtype=float).T, map(str, table.columns)
        period = calendar_of(table.index).unit
        return cls.build(
            name=name,
            source=source or about.source,
            caveat=caveat,
            title=about.title,
            unit=about.unit,
            levels=about.levels,
            freq=table.index.freqstr,
            first=str(table.index[0]),
            columns=[
                {
                    "name": label,
                    "values": row,
                    "path": about.paths.get(label, ()),
                    "unit": about.units.get(label, ""),
                    "quantity": about.quantity_of(label, name, period),
                }
                for label, row in zip(labels, rows, strict=True)
            ],
        )

    @classmethod
    def of_sample(cls, name: str) -> Self:
        told, table = SAMPLES[name], sample(name)
        guesses = {label: Quantity.of_words([label], file=told.title) for label in table.columns}
        amounts = {label: it.in_unit(told.unit) for label, it in guesses.items() if it.is_summed}
        return cls.of(table, told.title, told.credit, told.caveat, About(quantities=amounts))

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def index(self) -> pd.PeriodIndex:
        length = len(self.columns[0].values) // 8
        return pd.period_range(pd.Period(self.first, self.freq), periods=length, name="date")

    @property
    def table(self) -> pd.DataFrame:
        values = np.array([np.frombuffer(column.values) for column in self.columns]).T
        return pd.DataFrame(values, index=self.index, columns=self.names)

    def column(self, name: str) -> Column:
        return self.columns[self.names.index(name)]

    def series(self, name: str) -> pd.Series:
        """Return one series, with its quantity in its `attrs`.

        A total has its values from the `hierarchy`, where its parts complete or correct them.
        """
        column = self._completed(name)
        y = pd.Series(np.frombuffer(column.values).copy(), index=self.index, name=name)
        return carrying(y, column.quantity)

    def drivers(self, series: str, names: Sequence[str]) -> pd.DataFrame | None:
        """Return a table of a series' drivers for `Spec.fit`, or None if `names` is empty.

        It holds the series too, which tells known future values from hindsight.
        """
        if not names:
            return None
        held = [name for name in dict.fromkeys([series, *names]) if name in self.names]
        table = pd.DataFrame({name: self.series(name).to_numpy() for name in held}, self.index)
        quantities = {name: self.column(name).quantity for name in held}
        units = {name: "%" if it.is_percent else it.unit for name, it in quantities.items()}
        table.attrs = About(units=units).to_attrs()
        return table

    def possible_drivers(self, series: str) -> list[str]:
        """Return the other columns, without the series' own totals and parts."""
        hierarchy = self.hierarchy

        def leaves(name: str) -> frozenset[str]:
            whole = hierarchy.second_groupings.get(name, name)
            same = [other for other, its in hierarchy.second_groupings.items() if its == whole]
            return frozenset().union(*(hierarchy.leaves_of.get(it, [it]) for it in (whole, *same)))

        own = leaves(series)
        return [name for name in self.names if own.isdisjoint(leaves(name))]

    def span(self, name: str, start: str, end: str) -> pd.Series:
        """Return a series without blank ends, between two periods.

        With an empty `start` it has all its past. With an empty `end` it runs to the last value
        that was really published.
        """
        return _span(self, name, start, end).copy()

    def _completed(self, name: str) -> Column:
        return self._completed_totals.get(name) or self.column(name)

    @cached_property
    def _completed_totals(self) -> dict[str, Column]:
        hierarchy = self.usable_hierarchy
        return {
            column.name: column.but(values=hierarchy.table[column.name].to_numpy())
            for column in self.columns
            if column.name in hierarchy.parts and column.name not in self.made
        }

    @property
    def about(self) -> About:
        paths = {column.name: column.path for column in self.columns if column.path}
        units = {column.name: column.unit for column in self.columns if column.unit}
        quantities = {column.name: column.quantity for column in self.columns}
        return About(self.title, self.unit, self.source, self.levels, paths, units, quantities)

    @property
    def main_series(self) -> str:
        """The total, or else the largest complete series."""
        return self.own_total or totals.main_series(self.table, self.about)

    @property
    def given(self) -> Self:
        """The dataset without the columns that `hierarchy` made."""
        if not self.made:
            return self
        return self.but(columns=[c for c in self.columns if c.name not in self.made], made=())

    @property
    def hierarchy(self) -> Hierarchy:
        """Which series are totals of which: as the user has it, or else as found."""
        return _hierarchy(self.given)

    @property
    def usable_hierarchy(self) -> Hierarchy:
        """The `hierarchy`, or one without totals if the user's no longer suit the data."""
        try:
            return self.hierarchy
        except InputError:  # Many series says why
            return Hierarchy(self.table, {})

    def with_made(self, name: str) -> Self:
        """Return the dataset with a total or an Other of the `hierarchy` as a column."""
        if name in self.names:
            return self
        if name not in self.hierarchy.made:
            raise InputError("The data has no series {series!r}.", series=name)
        hierarchy = self.hierarchy
        like = min(
            hierarchy.leaves_of[hierarchy.others.get(name, name)] - hierarchy.made, default=""
        )
        made = Column(name=name, values=hierarchy.table[name].to_numpy())
        if like:
            made = made.but(unit=self.column(like).unit, quantity=self.column(like).quantity)
        columns = (made, *self.columns) if name == self.own_total else (*self.columns, made)
        return self.but(columns=columns, made=(*self.made, name))

    def with_total(self) -> Self:
        """Return the dataset with a new total of all the amounts that are in no other."""
        (name,) = map(str, distinct([TOTAL], [*self.names, *self.hierarchy.parts]))
        data = self.but(own_total=name)
        if self.totals is not None:
            given = self.given
            parts = hierarchy_of(
                given.table, dict(self.totals), name, given.about, is_confirmed=True
            ).stated
            data = data.but(totals=tuple(parts.items()))
        return data.with_made(name)

    def with_totals(self, parts: Mapping[str, Sequence[str]] | None) -> Self:
        """Return the dataset with each total's parts stated. None has them found again."""
        stated = None if parts is None else tuple(parts.items())
        own_total = self.own_total if parts is None or self.own_total in parts else ""
        return self.given.but(totals=stated, own_total=own_total)._making([own_total, *self.made])

    def edited(self, edit: Callable[[pd.DataFrame], pd.DataFrame]) -> Self:
        """Return the dataset with other values in the file's columns, and in any that they sum."""
        given = self.given
        table = edit(given.table)
        columns = [each.but(values=table[each.name].to_numpy()) for each in given.columns]
        parts = self.parts and self.parts.edited(edit)
        return given.but(columns=columns, parts=parts)._making(self.made)

    def _making(self, names: Sequence[str]) -> Self:
        possible = self.hierarchy.made
        return reduce(type(self).with_made, [name for name in names if name in possible], self)

    def title_of(self, name: str) -> str:
        """Return a briefing's title for a series, or nothing if its name says as much."""
        file = self.file_of(name)
        if file.title.casefold() in name.casefold():
            return ""
        return file.title if file.has_one_series else f"{file.title}: {name}"

    def file_of(self, name: str, first_name: str = "") -> SourceFile:
        """Return the file of a series. `first_name` is that of the table's own first upload."""
        own = next((column.file for column in self.columns if column.name == name), None)
        return own or SourceFile(
            name=self.name,
            first_name=first_name or self.name,
            title=self.title,
            source=self.source,
            has_one_series=sum(column.file is None for column in self.columns) == 1,
        )

    def quantity(self, name: str) -> Quantity:
        """Return what a series measures, checked against its values."""
        column = self.column(name)
        found = column.quantity.given(
            np.frombuffer(column.values), calendar_of(self.index).per_year
        )
        whole = found.is_unsure and self.hierarchy.whole_above(name)
        # A small market of a large total is no rate, though a part of a total of 100 may be.
        if whole and round(self.hierarchy.table[whole].abs().max()) > 100:
            return column.quantity.but(floor=found.floor)
        return found

    def guesses(self, file: str = "") -> dict[str, Quantity]:
        """Return each series' quantity by the file's words, ignoring the user's changes."""
        about, period = replace(self.about, quantities={}), calendar_of(self.index).unit
        return {name: about.quantity_of(name, file or self.name, period) for name in self.names}

    def labels_at(self, level: int) -> list[str]:
        labels = (column.path[level] for column in self.columns if column.path)
        return list(filter(None, dict.fromkeys(labels)))

    def summable_levels(self) -> list[int]:
        """Return the places in `levels` for which `summed_over` would add something up."""
        return label_sums.summable_levels(self.given.table, self.about)

    def summed_over(self, level: int | str, blanks_are_zero: bool = True) -> Self:
        """Return the dataset with series that differ only at one level, such as port, added up.

        Rates are left out, and a total that the file gives is never added to its parts. `sums`
        gains an account of what was done, and `unsummed` keeps the table before it.

        Args:
            level: A place in `levels`, or a name.
            blanks_are_zero: As in a table that lists only the months with trade. Otherwise a sum
                has a gap where a part has. A period without any value in the table stays a gap.
        """
        place = self.levels.index(level) if level in self.levels else level
        if isinstance(place, str) or place not in range(len(self.levels)):
            raise InputError("The headings have no level {level!r}.", level=level)
        summed = label_sums.sum_over(
            self.given.table, self.about, self.hierarchy, place, blanks_are_zero
        )
        done = Sum(
            level=place,
            label=self.levels[place] or ", ".join([*self.labels_at(place)[:2], "…"]),
            blanks_are_zero=blanks_are_zero,
            before=len(self.columns),
            after=summed.table.shape[1],
            blanks=summed.blanks,
            totals=summed.overlapping,
            rates=summed.rates,
        )
        data = self.of(summed.table, self.name, self.source, self.caveat, summed.about)
        return data.but(sums=(*self.sums, done), parts=self.unsummed)

    @property
    def unsummed(self) -> "Dataset":
        return self.parts or self

    def with_choices_of(self, earlier: "Dataset") -> Self:
        """Return the dataset with the totals and quantities chosen for an earlier one.

        A series keeps its quantity unless its file now states another unit.
        """
        chosen = self.given.but(totals=earlier.totals, own_total=earlier.own_total)
        chosen = chosen._making(earlier.made) if earlier.made else chosen
        kept = {(c.name, c.unit or earlier.unit): c.quantity for c in earlier.columns}
        quantities = (kept.get((c.name, c.unit or self.unit), c.quantity) for c in chosen.columns)
        columns = [
            column if column.quantity == quantity else column.but(quantity=quantity)
            for column, quantity in zip(chosen.columns, quantities, strict=True)
        ]
        return chosen.but(columns=columns)


@cached(
    LRUCache(5e5, lambda span: min(2000 + len(span), 5e5)),
    key=lambda data, name, start, end: (data._completed(name), data.freq, data.first, start, end),
    condition=Condition(),
)
def _span(data: Dataset, name: str, start: str, end: str) -> pd.Series:
    first, last = (pd.Period(text, data.freq) if text else None for text in (start, end))
    return (trimmed if end else published)(data.series(name).loc[first:last])


@cached(LRUCache(10e6, lambda found: min(20_000 + found.table.size, 10e6)), condition=Condition())
def _hierarchy(data: Dataset) -> Hierarchy:
    if data.totals is None:
        return hierarchy_of(data.table, None, data.own_total, data.about, is_confirmed=True)
    return hierarchy_of(data.table, dict(data.totals), "", data.about)
