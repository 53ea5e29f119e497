"""Two-stage SSA, the default design of `ssa` and its hybrids."""

from collections.abc import Mapping, Sequence
from typing import ClassVar, Literal, Self

from pydantic import Field

from forecasting.core.messages import Message, Text, identifier, msg
from forecasting.models.base import Fit
from forecasting.models.hybrids.parts import Part, add_fits
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.split import TREND, SsaSplit
from forecasting.models.hybrids.ssa_hybrid import PartneredGroups, SsaHybrid
from forecasting.models.hybrids.two_stage_forecast import fit_pieces
from forecasting.preparation.history import History
from forecasting.preparation.scale import Transform, mild_scale
from forecasting.ssa.decomposition import MIN_LENGTH, Decomposition
from forecasting.ssa.grouping import Grouping
from forecasting.ssa.long_cycle import long_cycle
from forecasting.ssa.meaning import (
    SEASONS,
    Meaning,
    Wave,
    chosen,
    describe,
    find,
    harmonics,
    is_literal,
    keeping_pairs,
)
from forecasting.ssa.seasons import seasonal_window

_UNSEASONAL_TREND_WINDOW = 4
_LONGEST_UNSEASONAL_WINDOW = 60
_LONG_CYCLES_IN_WINDOW = 3


class TwoStageSsa(SsaHybrid):
    """SSA in two stages, the trend and then the seasons, with forecasts that cannot run away.

    On square roots, the trend is the first component at a window of one season. What the trend
    leaves is decomposed at a window of two seasons. Its seasonal components, averaged over the
    years, are one group, and any long cycle is another. The remainder is smoothed into the
    trend's level. `two_stage_forecast` says how each piece is forecast. Groups are stored by
    their periods, so they survive new data and a new window.

    Settings:
        memory: The weight of each year's seasons relative to the next nearer year's.
        straighten: Whether the least-squares line is taken out before the first stage.
        remainder_to: Where the remainder goes if it has no partner.
        seasons_in_window: The length of an automatic window, in seasons.
        find_long_cycle: Whether to look for a cycle longer than the season.
        prefer_logs: Whether the automatic scale is logs.

    The other settings are those of `SsaHybrid`. The defaults were chosen on validation splits.

    Sources:
        The two stages are the sequential SSA of Golyandina and Zhigljavsky (2013), section 2.5.5.
        The averaging and the damped forecasts are Eigencast's own.
    """

    kind = "two-stage-ssa"
    design_name = msg("Two steadied stages")
    design_note = msg(
        "The forecast is steadied: the seasons are averaged over the years, no cycle may grow, "
        "and the slope is damped unless it is certain."
    )
    trend_name = TREND
    root_notes = (msg("The forecast draws those outside back to the circle."),)
    continuation_names: ClassVar[Mapping[str, str]] = {
        "recurrent": identifier("SSA, steadied"),
        "vector": identifier("SSA vector, steadied"),
    }
    preferred_partner = "recurrent"  # on validation splits, this beat taking the lowest score
    has_testable_remainder = False  # taking out a short trend leaves a pattern even in noise

    memory: float = Field(
        0.6, ge=0, le=1, description="Each year's seasons count this much times the next year's."
    )
    straighten: bool = Field(True, description="Take the straight line out before the first stage.")
    remainder_to: Literal["level", "trend", "nowhere"] = Field(
        "level",
        description="Without a partner, the remainder is smoothed into the trend's level, added "
        "to the trend as it is, or left out.",
    )
    seasons_in_window: int = Field(
        2, ge=1, description="The most seasons that an automatic window holds."
    )
    find_long_cycle: bool = Field(
        True, description="Look for a cycle longer than the season, and make it a group."
    )
    prefer_logs: bool = Field(False, description="Make logs the automatic scale.")
    # The name that constructed the model, if `steady` was not given. No fit reads it. It tells
    # `fc.model(spec, window=...)` what that name would make of the new setting.
    named_as: Literal["ssa", "ssa-ets", "sequential"] | None = Field(None, repr=False)

    def split(self, history: History) -> SsaSplit:
        history.require(MIN_LENGTH, "SSA")
        season, cycle = history.usable_season, None
        if self.find_long_cycle and None in (self.trend_window, self.window, self.groups):
            cycle = long_cycle(history.values, season)
        stage, trend_numbers, ssa = self._decompose(
            history, *self._windows(history, cycle), "line" if self.straighten else "level"
        )
        seasonal, meanings = harmonics(ssa, season), self._given_groups(ssa)
        if meanings is None:
            seasons: list[Meaning] = [(SEASONS,)] if seasonal else []
            meanings = (*seasons, (Wave(period=cycle),)) if cycle else tuple(seasons)
        numbers = find(meanings, ssa, season)
        return SsaSplit(
            self,
            history,
            stage,
            trend_numbers,
            ssa,
            meanings,
            numbers,
            seasonal=seasonal,
            memory=self.memory,
        )

    def default_grouping(self, split: SsaSplit) -> Grouping:
        default = self.but(groups=None, names=(), partners=(), bands=None).split(split.history)

        def reason(number: int) -> Message:
            if number in default.seasonal:
                return msg("Most of its power is at the season's own periods.")
            if any(number in group for group in default.numbers):
                return msg("It is part of a long cycle that chance would hardly ever produce.")
            return msg("It is neither seasonal nor part of a proven cycle.")

        groups = tuple(filter(None, default.numbers))
        return Grouping(groups, tuple(map(reason, range(1, default.ssa.count + 1))))

    def meaning_of(self, components: Sequence[int], ssa: Decomposition, season: int) -> Meaning:
        return keeping_pairs(chosen(components, ssa, season), components, ssa)

    def for_editing(self, history: History) -> Self:
        return self._anchored(history)

    def with_fixed_design(self) -> Self:
        return self.but(named_as=None)

    @property
    def has_trend_stage(self) -> bool:
        return True

    @property
    def carries_remainder(self) -> bool:
        return self.remainder is None and self.remainder_to != "nowhere"

    @property
    def groups_by_season(self) -> bool:
        return self.groups is None

    @property
    def has_ranked_groups(self) -> bool:
        members = (member for group in self.groups or () for member in group)
        return any(isinstance(member, Wave | int) for member in members)

    def _windows(self, history: History, cycle: float | None) -> tuple[int, int]:
        """Return the windows of the two stages. One too long for the history is made automatic."""
        length, season = len(history), history.usable_season
        if cycle:  # whole seasons, and long enough to keep the cycle out of the trend
            first = season * max(1, round(cycle / season))
            second = seasonal_window(length, season, round(_LONG_CYCLES_IN_WINDOW * cycle / season))
        elif season > 1:
            first, second = season, seasonal_window(length, season, self.seasons_in_window)
        else:
            first = min(_UNSEASONAL_TREND_WINDOW, length // 2)
            second = min(_LONGEST_UNSEASONAL_WINDOW, length // 2)

        def fitting(asked: int | None, automatic: int) -> int:
            return asked if asked and asked < length else automatic

        return fitting(self.trend_window, first), fitting(self.window, second)

    def _usual_scale(self, history: History) -> Transform:
        return "log" if self.prefer_logs else mild_scale(history.values, history.usable_season)

    def _fit(self, history: History) -> Fit:
        if len(history) >= MIN_LENGTH or isinstance(self.partner_of_trend, Recurrence):
            return super()._fit(history)
        # There are too few values to decompose, so they are all trend.
        trend = Part(TREND, self.partner_of_trend, history.part(history.values, season=1))
        return add_fits({TREND: trend.fit()})

    def _fit_pieces(self, split: SsaSplit, groups: PartneredGroups) -> dict[Text, Fit]:
        return fit_pieces(split, groups, smooth_trend=self.remainder_to != "trend")

    def _written_out(self, fit: Fit) -> Self:
        return super()._written_out(fit) if fit.detail else self

    @property
    def _has_numbers(self) -> bool:
        return any(self.literal_groups)

    def _with_anchored_groups(self, split: SsaSplit) -> Self:
        season = split.history.usable_season
        return self.but(
            groups=[
                describe(numbers, split.ssa, season) if is_literal(meaning) else meaning
                for meaning, numbers in zip(split.meanings, split.numbers, strict=True)
            ]
        )
