"""Basic SSA, as the papers use it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
from pydantic import Field, model_validator

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, msg
from forecasting.models.base import Fit, Spec
from forecasting.models.hybrids.parts import Part, fit_parts
from forecasting.models.hybrids.split import SsaSplit
from forecasting.models.hybrids.ssa_hybrid import PartneredGroups, SsaHybrid
from forecasting.preparation.history import History
from forecasting.preparation.treatment import Treatment
from forecasting.ssa.decomposition import Decomposition, default_window
from forecasting.ssa.grouping import Grouping, default_grouping
from forecasting.ssa.matching import basis_of, match_groups
from forecasting.ssa.meaning import Meaning, find, is_literal


class BasicSsa(SsaHybrid):
    """Basic SSA and its hybrids, as published.

    The series is decomposed as it is, and each group's reconstruction goes to its partner
    unchanged. The default partner continues a group by its linear recurrence. The remainder is
    left out unless it has a partner, and no holidays are looked for.

    Settings:
        window: By default, the most whole seasons that fit in half the series.
        groups: Component numbers. By default, the leading trend components and pairs.
        trend_window: If given, a first decomposition takes the trend out (sequential SSA).
        keep_groups: Whether automatic groups are chosen once, and matched on later spans.
        basis: The groups' eigenvectors on the span where they were chosen. `anchored` sets it.

    The other settings are those of `SsaHybrid`.

    Sources:
        Golyandina and Zhigljavsky (2013). With partners, it is SSA-ELM (Fajar, 2019) and
        SSA-TBATS (Setiawan et al., 2023).

    >>> import forecasting as fc
    >>> y = fc.sample("bali_arrivals")["arrivals"].loc["2009":"2018"]
    >>> round(fc.model("ssa", window=59, groups="1 | 2-3 | 4-5 | 6-7").fit(y).forecast(1).item())
    396720
    """

    kind = "basic-ssa"
    design_name = msg("As in the papers")
    design_note = msg("The groups and the remainder add up to the series.")
    trend_name = msg("Trend (first stage)")

    keep_groups: bool = True
    basis: tuple[tuple[float, ...], ...] | None = Field(None, repr=False)

    @model_validator(mode="after")
    def _check_groups(self) -> Self:
        if self.basis is not None and (
            len(self.basis) != sum(map(len, self.groups or ()))
            or any(len(vector) != self.window for vector in self.basis)
            or not all(map(is_literal, self.groups or ()))
        ):
            raise InputError("The stored eigenvectors do not fit the window and groups.")
        if self.groups == () and not self.has_trend_stage:
            raise InputError("Every group needs at least one component. Write groups like 1 | 2-3.")
        return self

    def split(self, history: History) -> SsaSplit:
        window = self.window or default_window(len(history), history.season)
        stage, trend_numbers, ssa = self._decompose(history, self.trend_window, window, "none")
        if self.basis is not None:
            match = match_groups(self.literal_groups, np.array(self.basis).T, ssa)
            return SsaSplit(
                self, history, stage, trend_numbers, ssa, match.groups, match.groups, match.quality
            )
        meanings = self._given_groups(ssa)
        if meanings is None:
            meanings = default_grouping(ssa).groups
        numbers = find(meanings, ssa, history.usable_season)
        return SsaSplit(self, history, stage, trend_numbers, ssa, meanings, numbers)

    def default_grouping(self, split: SsaSplit) -> Grouping:
        return default_grouping(split.ssa)

    def meaning_of(self, components: Sequence[int], ssa: Decomposition, season: int) -> Meaning:
        return tuple(components)

    def with_groups(self, groups: Sequence[Meaning], split: SsaSplit, **settings: Any) -> Self:
        # Component numbers hold for one window only, so it is no longer left automatic.
        fixed = {"window": split.ssa.window, "basis": None}
        return super().with_groups(groups, split, **fixed | settings)

    def for_editing(self, history: History) -> Self:
        if self.basis is None:
            return self
        return self.but(groups=self.split(history).numbers, basis=None)

    def with_fixed_design(self) -> Self:
        return self.but(keep_groups=True)

    @property
    def has_trend_stage(self) -> bool:
        return self.trend_window is not None

    @property
    def _treatment(self) -> Treatment:
        return treatment_for(self, self.treatment)

    def _fit(self, history: History) -> Fit:
        fit = super()._fit(history)
        return replace(fit, notes=(*treatment_notes(self, self.treatment), *fit.notes))

    def _fit_pieces(self, split: SsaSplit, groups: PartneredGroups) -> dict[Text, Fit]:
        history = split.history
        parts = [
            Part(name, partner, history.part(split.series_of(group), split.ssa.subspace(group)))
            for name, (group, partner) in groups.items()
        ]
        if split.stage:
            trend = history.part(split.trend, split.stage.ssa.subspace(split.trend_numbers))
            parts.insert(0, Part(split.trend_name, self.partner_of_trend, trend))
        return fit_parts(parts)

    @property
    def _has_numbers(self) -> bool:
        if self.groups is None:
            return self.keep_groups and not self.bands
        return any(self.literal_groups)

    def _with_anchored_groups(self, split: SsaSplit) -> Self:
        if self.basis is not None or not all(map(is_literal, split.meanings)):
            return self
        basis = np.transpose(basis_of(split.ssa, split.numbers)).tolist()
        return self.but(window=split.ssa.window, groups=split.numbers, basis=basis)


def treatment_for(model: Spec, asked: Treatment) -> Treatment:
    """Return the treatment that `model` allows.

    Basic SSA looks for no holidays, because it has to give the papers' figures.
    """
    if asked.find_holidays and isinstance(model, BasicSsa):
        return asked.but(find_holidays=False)
    return asked


def treatment_notes(model: Spec, asked: Treatment) -> tuple[Message, ...]:
    """Return a note on anything that `treatment_for` left out."""
    note = msg("As in the papers, no holidays were looked for.")
    return () if treatment_for(model, asked) is asked else (note,)
