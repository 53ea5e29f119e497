"""A series split by SSA into a trend, groups of components and a remainder.

The Decompose page draws an `SsaSplit`, and the model forecasts the very same one.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from forecasting.core.messages import Message, Text, distinct, identifier, msg, named
from forecasting.data.series import Array
from forecasting.preparation.history import History
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.grouping import name_group
from forecasting.ssa.matching import POOR_MATCH
from forecasting.ssa.meaning import SEASONS, ChosenComponent, Meaning, Wave
from forecasting.ssa.notation import Groups, format_groups
from forecasting.ssa.pairs import frequency_of
from forecasting.ssa.seasons import averaged_over_cycles
from forecasting.ssa.spectrum import name_cycle
from forecasting.ssa.trend import TrendStage

if TYPE_CHECKING:
    from forecasting.models.hybrids.ssa_hybrid import SsaHybrid

TREND = msg("Trend")
REMAINDER = identifier("Remainder")


@dataclass(frozen=True, eq=False)
class SsaSplit:
    """A model's decomposition of one history. `SsaHybrid.split` makes it."""

    model: "SsaHybrid"
    history: History
    stage: TrendStage | None  # the first decomposition, if the model takes the trend out first
    trend_numbers: tuple[int, ...]  # the components of `stage` that make the trend
    ssa: Decomposition  # of the series less that trend; its components are the ones grouped
    meanings: tuple[Meaning, ...]  # each group as the model stores it
    numbers: Groups  # each group's components; empty if it has none on this span
    match_quality: tuple[float, ...] = ()  # of each group, if it was matched by its eigenvectors
    # The components that are treated as seasons, each with its harmonic. They are averaged over
    # the years with the weight `memory`, and forecast by repetition.
    seasonal: Mapping[int, int] = field(default_factory=dict)
    memory: float = 0.0

    @cached_property
    def trend(self) -> Array:
        """The trend of the first stage, or zeros if there is no such stage."""
        if self.stage is None:
            return np.zeros(len(self.history))
        return self.stage.series_of(self.trend_numbers)

    @property
    def carried_trend(self) -> Array:
        """The trend, plus the remainder if that is forecast along with it."""
        return self.trend + self.remainder if self.model.carries_remainder else self.trend

    @property
    def trend_name(self) -> Message:
        return self.model.trend_name

    def series_of(self, group: tuple[int, ...]) -> Array:
        """Return the sum of some components, with the seasonal ones averaged over the years."""
        seasons = self.ssa.series_of([number for number in group if number in self.seasonal])
        others = self.ssa.series_of([number for number in group if number not in self.seasonal])
        if not seasons.any():
            return others
        return others + averaged_over_cycles(seasons, self.history.season, self.memory)

    @cached_property
    def series(self) -> tuple[Array, ...]:
        """The reconstruction of each group."""
        return tuple(map(self.series_of, self.numbers))

    @cached_property
    def remainder(self) -> Array:
        return self.history.values - sum(self.series) - self.trend

    @cached_property
    def names(self) -> tuple[Text, ...]:
        """The name of each group: the user's, or else one that gives its period."""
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
        if self.match_quality and self.numbers != self.model.groups:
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
        return msg("Slow drift") if name == self.trend_name else name
