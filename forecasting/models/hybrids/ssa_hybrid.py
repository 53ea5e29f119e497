"""What `BasicSsa` and `TwoStageSsa` share: split a series, forecast each piece, and add."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import BeforeValidator, Field, PlainSerializer, model_validator

from forecasting.core.errors import InputError
from forecasting.core.messages import N_, Message, Text, msg, named
from forecasting.models.base import AnySpec, Fit, Spec, load_spec, save_spec
from forecasting.models.hybrids.parts import Part, add_fits
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.split import REMAINDER, SsaSplit
from forecasting.preparation.history import History
from forecasting.ssa.decomposition import USUAL_COUNT, Decomposition, decompose_values
from forecasting.ssa.grouping import Grouping, frequency_bands
from forecasting.ssa.meaning import Meaning, Meanings, find
from forecasting.ssa.notation import MAX_COMPONENTS, Groups
from forecasting.ssa.trend import Centring, TrendStage

ALL_GROUPS = msg("All groups")
# The components and the partner of each group that is forecast, by the group's name.
PartneredGroups = Mapping[Text, tuple[tuple[int, ...], Spec]]


class SsaHybrid(Spec):
    """The base of the models that split a series by SSA and give each piece to a partner.

    The series is y = T + G1 + ... + Gk + R: the trend of any first stage, the groups of
    components, and the remainder. The forecast is the sum of the pieces' forecasts. A setting
    that is left as None is chosen from the training data.
    """

    title = N_("SSA hybrid")

    # What the pages say about a design.
    design_name: ClassVar[Message]
    design_note: ClassVar[Message]
    trend_name: ClassVar[Message]
    root_notes: ClassVar[tuple[Message, ...]] = ()  # what the forecast does with the roots
    continuation_names: ClassVar[Mapping[str, str]] = {}  # by method, if not the catalogue's
    # The partner that is recommended unless another one is significantly better.
    preferred_partner: ClassVar[str | None] = None
    # Whether white noise leaves a white remainder, so that a test for a pattern means something.
    has_testable_remainder: ClassVar[bool] = True

    window: int | None = Field(
        None,
        ge=2,
        title=N_("Window"),
        description=N_("A whole number of seasons separates cycles best."),
    )
    groups: Meanings | None = Field(
        None, title=N_("Groups"), description=N_("Component numbers, as in 1 | 2-3 | 4,5.")
    )
    partner: AnySpec = Field(
        Recurrence(), title=N_("Partner"), description=N_("Forecasts each group.")
    )
    remainder: AnySpec | None = Field(
        None, title=N_("Remainder"), description=N_("Forecasts what no group holds.")
    )
    joint: bool = Field(
        False, title=N_("Continue jointly"), description=N_("Forecast all the groups as one.")
    )
    partners: tuple[AnySpec, ...] = Field((), description="One for each group, for `partner`.")
    names: tuple[str, ...] = Field(
        (), description="One for each group. A group with an empty name is named by its period."
    )
    unmix: Meaning = Field((), description="Components to rotate apart (FOSSA) before grouping.")
    bands: int | None = Field(
        None, ge=1, le=1000, description="Without `groups`, group by this many frequency bands."
    )
    components: int = Field(
        USUAL_COUNT, ge=1, le=MAX_COMPONENTS, description="How many components are computed."
    )
    trend_window: int | None = Field(
        None,
        ge=2,
        description="The window of the first stage. Basic SSA has that stage only if it is given.",
    )
    trend_components: Meaning = Field(
        (), description="Components of the first stage that join its first one in the trend."
    )
    trend_partner: AnySpec | None = Field(
        None, description="Forecasts the trend of the first stage, in place of `partner`."
    )

    @model_validator(mode="after")
    def _check_one_for_each_group(self) -> Self:
        count, names = len(self.groups or ()), [name for name in self.names if name]
        if self.partners and len(self.partners) != count:
            given = len(self.partners)
            raise InputError(
                "There are {given} partners for {count} groups.", given=given, count=count
            )
        if self.names and len(self.names) != count:
            given = len(self.names)
            raise InputError(
                "There are {given} names for {count} groups.", given=given, count=count
            )
        if len({*names, REMAINDER}) <= len(names):
            raise InputError(
                "Each group needs a name of its own, other than {name!r}.", name=REMAINDER
            )
        return self

    def split(self, history: History) -> SsaSplit:
        """Decompose a prepared history, and find the model's groups in it."""
        raise NotImplementedError

    def default_grouping(self, split: SsaSplit) -> Grouping:
        """Return the groups that the model would choose by itself, with its reasons."""
        raise NotImplementedError

    def meaning_of(self, components: Sequence[int], ssa: Decomposition, season: int) -> Meaning:
        """Return the form in which the model stores some components of a decomposition."""
        raise NotImplementedError

    def with_groups(self, groups: Sequence[Meaning], split: SsaSplit, **settings: Any) -> Self:
        """Return the model with groups that were chosen in `split`, and any other settings."""
        return self.but(groups=groups, bands=None, **settings)

    def for_editing(self, history: History) -> Self:
        """Return the model with its groups as the Decompose page edits them on this history."""
        raise NotImplementedError

    def with_fixed_design(self) -> Self:
        """Return the model as if `steady` was given, so that `fc.model` keeps its class."""
        raise NotImplementedError

    @property
    def has_trend_stage(self) -> bool:
        raise NotImplementedError

    @property
    def carries_remainder(self) -> bool:
        """Whether the remainder is forecast along with the trend."""
        return False

    @property
    def groups_by_season(self) -> bool:
        """Whether the model makes its own groups by looking for the seasonal components."""
        return False

    @property
    def has_ranked_groups(self) -> bool:
        """Whether a group goes by its components' rank in size, which a new window would upset."""
        return False

    @property
    def literal_groups(self) -> Groups:
        """The groups, as far as they are written as component numbers."""
        return tuple(tuple(m for m in group if isinstance(m, int)) for group in self.groups or ())

    @property
    def partner_of_trend(self) -> Spec:
        return self.trend_partner or self.partner

    def partner_of(self, position: int) -> Spec:
        return self.partners[position] if self.partners else self.partner

    @property
    def all_partners(self) -> list[Spec]:
        """The partners of any trend stage and of the groups, but not that of the remainder."""
        trend = [self.partner_of_trend] if self.has_trend_stage else []
        return [*trend, *(self.partners or [self.partner])]

    def seconds(self, length: int, season: int) -> float:
        usual = 1 if self.groups_by_season else 3
        count = len(self.groups) if self.groups is not None else self.bands or usual
        held = [*map(self.partner_of, range(count)), *filter(None, [self.remainder])]
        trend = self.partner_of_trend.seconds(length, 1) if self.has_trend_stage else 0.0
        return 5e-5 * length + trend + sum(spec.seconds(length, season) for spec in held)

    def _fit_pieces(self, split: SsaSplit, groups: PartneredGroups) -> dict[Text, Fit]:
        """Fit the trend and the groups, and return the fits by name."""
        raise NotImplementedError

    def _decompose(
        self, history: History, trend_window: int | None, window: int, centring: Centring
    ) -> tuple[TrendStage | None, tuple[int, ...], Decomposition]:
        """Return any first stage, its trend's components, and the decomposition of the rest."""
        season, values = history.usable_season, history.values
        stage, trend_numbers = None, tuple[int, ...]()
        if trend_window:
            stage = TrendStage.of(values, history.index, trend_window, centring)
            trend_numbers = tuple(sorted({1, *_found(self.trend_components, stage.shown, season)}))
            values = values - stage.series_of(trend_numbers)
            if np.abs(values).max() <= 1e-10 * np.abs(history.values).max():
                values = np.zeros(len(values))  # only rounding error is left
        count = max([self.components, *sum(self.literal_groups, ())])
        ssa = decompose_values(values, history.index, window, count)
        if mixed := _found(self.unmix, ssa, season):
            ssa = decompose_values(values, history.index, window, count, mixed)
        return stage, trend_numbers, ssa

    def _given_groups(self, ssa: Decomposition) -> tuple[Meaning, ...] | None:
        """Return the groups that the settings ask for, or None if they are left to the model."""
        if self.groups is None and self.bands:
            return frequency_bands(ssa, self.bands).groups
        return self.groups

    def _fit(self, history: History) -> Fit:
        split = self.split(history)
        fits = self._fit_pieces(split, self._partnered_groups(split))
        if self.remainder is not None:
            name = named(REMAINDER)
            fits[name] = Part(name, self.remainder, history.part(split.remainder)).fit()
        if not fits:
            raise InputError("That would leave nothing to forecast. Keep at least one group.")
        chosen: dict[str, Any] = {"window": split.ssa.window, "groups": split.numbers}
        if split.stage:
            chosen = {"trend_window": split.stage.ssa.window} | chosen
        if not any(split.numbers):
            del chosen["groups"]
        return replace(add_fits(fits, chosen, split.notes, split.warnings), detail=split)

    def _partnered_groups(self, split: SsaSplit) -> PartneredGroups:
        if self.joint and any(split.numbers):
            return {ALL_GROUPS: (sum(split.numbers, ()), self.partner_of(0))}
        each = enumerate(zip(split.names, split.numbers, strict=True))
        return {
            name: (group, self.partner_of(position)) for position, (name, group) in each if group
        }

    def _written_out(self, fit: Fit) -> Self:
        split: SsaSplit = fit.detail

        def resolved(name: Text, given: Spec | None) -> Spec | None:
            return fit.parts[name].resolved if name in fit.parts and fit.parts[name].spec else given

        names = [ALL_GROUPS] * len(split.names) if self.joint else split.names
        return self.with_fixed_design().with_groups(
            split.meanings,
            split,
            window=split.ssa.window,
            trend_window=split.stage and split.stage.ssa.window,
            trend_partner=split.stage and resolved(split.trend_name, self.partner_of_trend),
            partners=[resolved(name, self.partner_of(at)) for at, name in enumerate(names)],
            remainder=resolved(named(REMAINDER), self.remainder),
        )

    def _anchored(self, history: History) -> Self:
        if self.groups is None and not self._has_numbers:
            return self
        split = self.split(history)
        remainder = self.remainder and self.remainder.anchored_part(history.part(split.remainder))
        return self.but(remainder=remainder)._with_anchored_groups(split)

    def _with_anchored_groups(self, split: SsaSplit) -> Self:
        """Return the model with its component numbers in a form that holds on other spans."""
        raise NotImplementedError


def _found(meaning: Meaning, ssa: Decomposition, season: int) -> tuple[int, ...]:
    return find([meaning], ssa, season)[0] if meaning else ()


# The type of a field that holds an SSA model of either class.
AnySsa = Annotated[SsaHybrid, BeforeValidator(load_spec), PlainSerializer(save_spec)]
