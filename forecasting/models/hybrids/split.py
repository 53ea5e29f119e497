"""A series split into trend, groups and remainder: the one implementation of "trend, then seasons".

The workbench draws a `Split`, and the model forecasts the very same one.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from forecasting.core.messages import Message, Text, distinct, msg, named
from forecasting.data.series import Array
from forecasting.models.hybrids.settings import REMAINDER, SsaSettings
from forecasting.preparation.history import History
from forecasting.ssa.decomposition import (
    MIN_LENGTH,
    Decomposition,
    decompose_values,
    default_window,
)
from forecasting.ssa.grouping import default_grouping, frequency_bands, name_group
from forecasting.ssa.long_cycle import long_cycle
from forecasting.ssa.matching import POOR_MATCH, match_groups
from forecasting.ssa.meaning import SEASONS, ChosenComponent, Meaning, Wave, find, harmonics
from forecasting.ssa.notation import Groups, format_groups
from forecasting.ssa.pairs import frequency_of
from forecasting.ssa.seasons import averaged_over_cycles, seasonal_window
from forecasting.ssa.spectrum import name_cycle
from forecasting.ssa.trend import Centring, TrendStage

TREND, FIRST_STAGE = msg("Trend"), msg("Trend (first stage)")
_UNSEASONAL_WINDOW = 4  # for the trend
_SEASONS_IN_WINDOW = 2  # chosen on validation splits, as were the settings' defaults
_CYCLES_IN_WINDOW = 3
_LONGEST_WINDOW = 60  # where there is neither a season nor a cycle to go by


@dataclass(frozen=True, eq=False)
class Split:
    """The groups are of the components of `ssa`, which decomposes what any trend stage leaves."""

    model: SsaSettings
    history: History
    stage: TrendStage | None
    trend_numbers: tuple[int, ...]  # among the components of `stage`
    ssa: Decomposition
    meanings: tuple[Meaning, ...]
    numbers: Groups  # one for each meaning; empty if it has no component on this span
    match_quality: tuple[float, ...] = ()  # of each group, where eigenvectors were stored

    @classmethod
    def of(cls, model: SsaSettings, history: History) -> Self:
        season, values = history.usable_season, history.values
        stage, trend_numbers, cycle = None, tuple[int, ...](), None
        if model.is_steady:
            history.require(MIN_LENGTH, "SSA")
            if None in (model.trend_window, model.window, model.groups):
                cycle = long_cycle(values, season)
        trend_window, window = _windows(model, history, cycle)
        if trend_window:
            stage = TrendStage.of(values, history.index, trend_window, _centring(model))
            trend_numbers = tuple(sorted({1, *_found(model.trend_components, stage.shown, season)}))
            values = values - stage.series_of(trend_numbers)
            if np.abs(values).max() <= 1e-10 * np.abs(history.values).max():
                values = np.zeros(len(values))  # rounding error is no pattern
        count = max([model.components, *sum(model.literal_groups, ())])
        ssa = decompose_values(values, history.index, window, count)
        if mixed := _found(model.unmix, ssa, season):
            ssa = decompose_values(values, history.index, window, count, mixed)
        meanings = _meanings(model, ssa, season, cycle)
        if model.basis is None:
            numbers = find(meanings, ssa, season)
            return cls(model, history, stage, trend_numbers, ssa, meanings, numbers)
        match = match_groups(model.literal_groups, np.array(model.basis).T, ssa)
        return cls(
            model, history, stage, trend_numbers, ssa, match.groups, match.groups, match.quality
        )

    @cached_property
    def trend(self) -> Array:
        """Zeros where there is no trend stage."""
        if self.stage is None:
            return np.zeros(len(self.history))
        return self.stage.series_of(self.trend_numbers)

    @property
    def carried_trend(self) -> Array:
        """The trend, with the remainder if that is forecast along with it."""
        return self.trend + self.remainder if self.model.carries_remainder else self.trend

    @property
    def trend_name(self) -> Message:
        return TREND if self.model.is_steady else FIRST_STAGE

    @cached_property
    def seasonal(self) -> dict[int, int]:
        """The `harmonics` that are averaged over the years, and continued by repeating them."""
        return harmonics(self.ssa, self.history.usable_season) if self.model.is_steady else {}

    def series_of(self, group: tuple[int, ...]) -> Array:
        seasons = self.ssa.series_of([number for number in group if number in self.seasonal])
        others = self.ssa.series_of([number for number in group if number not in self.seasonal])
        if not seasons.any():
            return others
        return others + averaged_over_cycles(seasons, self.history.season, self.model.memory)

    @cached_property
    def series(self) -> tuple[Array, ...]:
        """Of each group."""
        return tuple(map(self.series_of, self.numbers))

    @cached_property
    def remainder(self) -> Array:
        return self.history.values - sum(self.series) - self.trend

    @cached_property
    def names(self) -> tuple[Text, ...]:
        """Of each group: the user's, or one that says what it is."""
        given = self.model.names or [""] * len(self.numbers)
        unnamed = (self._name(position) for position, name in enumerate(given) if not name)
        stage = [self.trend_name] if self.stage else []
        automatic = iter(distinct(unnamed, [*given, REMAINDER, *stage]))
        return tuple(named(name) if name else next(automatic) for name in given)

    @property
    def notes(self) -> list[Message]:
        notes = [
            msg("No component is like this group on this span, so it adds nothing.").within(name)
            for name, numbers in zip(self.names, self.numbers, strict=True)
            if not numbers and self.model.groups
        ]
        if self.model.basis and self.numbers != self.model.groups:
            then, now = format_groups(self.model.literal_groups), format_groups(self.numbers)
            notes.append(
                msg(
                    "The groups chosen as {then} are numbered {now} on this span.",
                    then=then,
                    now=now,
                )
            )
        used = (self.stage and self.stage.ssa.window, self.ssa.window)
        for asked, window in zip((self.model.trend_window, self.model.window), used, strict=True):
            if asked not in (None, window):
                notes.append(
                    msg(
                        "A window of {asked} is too long for this span, so {window} was used.",
                        asked=asked,
                        window=window,
                    )
                )
        return notes

    @property
    def warnings(self) -> list[Message]:
        return [
            msg(
                "this group has only a poor match ({quality:.0%}) on this span. Look at the "
                "grouping again.",
                code="poor-match",
                quality=quality,
            ).within(name)
            for name, quality in zip(self.names, self.match_quality, strict=False)
            if quality < POOR_MATCH
        ]

    def _name(self, position: int) -> Message:
        meaning, calendar = self.meanings[position], self.history.calendar
        numbers = self.numbers[position]
        turns = {self.seasonal[n] for n in numbers if n in self.seasonal}
        if SEASONS in meaning or len(turns) > 1:
            return msg("Weekly pattern") if calendar.unit == "day" else msg("Yearly pattern")
        frequencies = [1 / (each.period or np.inf) for each in meaning if isinstance(each, Wave)]
        if stored := [each.frequency for each in meaning if isinstance(each, ChosenComponent)]:
            frequencies = [frequency_of(self.ssa, number) for number in numbers] or stored
        if not frequencies:
            name = name_group(self.ssa, numbers)
        elif np.ptp(frequencies) > 1 / self.ssa.window:
            return msg("Mixed cycles")
        else:
            name = name_cycle(frequencies[0], len(self.history), calendar)
        return msg("Slow drift") if name == TREND and self.model.is_steady else name


def _windows(model: SsaSettings, history: History, cycle: float | None) -> tuple[int | None, int]:
    """Of the trend stage, if there is one, and of the stage whose components are grouped."""
    length, season = len(history), history.usable_season
    if not model.is_steady:
        return model.trend_window, model.window or default_window(length, history.season)
    if cycle:  # whole seasons, and long enough to keep the cycle out of the trend
        first = season * max(1, round(cycle / season))
        second = seasonal_window(length, season, round(_CYCLES_IN_WINDOW * cycle / season))
    elif season > 1:
        first, second = season, seasonal_window(length, season, _SEASONS_IN_WINDOW)
    else:
        first, second = min(_UNSEASONAL_WINDOW, length // 2), min(length // 2, _LONGEST_WINDOW)

    def fitting(asked: int | None, usual: int) -> int:
        return asked if asked and asked < length else usual

    return fitting(model.trend_window, first), fitting(model.window, second)


def _centring(model: SsaSettings) -> Centring:
    if not model.is_steady:
        return "none"
    return "line" if model.straighten else "level"


def _found(meaning: Meaning, ssa: Decomposition, season: int) -> tuple[int, ...]:
    return find([meaning], ssa, season)[0] if meaning else ()


def _meanings(
    model: SsaSettings, ssa: Decomposition, season: int, cycle: float | None
) -> tuple[Meaning, ...]:
    if model.groups is not None:
        return model.groups
    if model.bands:
        return frequency_bands(ssa, model.bands).groups
    if not model.is_steady:
        return default_grouping(ssa).groups
    seasons: list[Meaning] = [(SEASONS,)] if harmonics(ssa, season) else []
    return (*seasons, (Wave(period=cycle),)) if cycle else tuple(seasons)
