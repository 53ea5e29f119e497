"""SSA and its hybrids: split a series into groups, forecast each with a partner, and add."""

from dataclasses import replace
from typing import Any, Self

import numpy as np

from forecasting.core.messages import Text, msg, named
from forecasting.models.base import Fit, Spec
from forecasting.models.hybrids.parts import Part, added, fit_parts
from forecasting.models.hybrids.settings import REMAINDER, SsaSettings, treatment_notes
from forecasting.models.hybrids.split import Split
from forecasting.models.hybrids.steadying import steady_fits
from forecasting.preparation.history import History
from forecasting.preparation.scale import Transform, mild_scale
from forecasting.ssa.matching import basis_of
from forecasting.ssa.meaning import describe, is_literal

ALL_GROUPS = msg("All groups")


class ComponentHybrid(SsaSettings):
    """Plain SSA, SSA-ELM (Fajar, 2019) and SSA-TBATS (Setiawan et al., 2023).

    y = T + G1 + ... + Gk + R, and the forecast is the sum of each piece's partner's forecast.

    Given a window or groups it is the papers' SSA: one decomposition of the series as it is, no T,
    and R left out. The default partner continues a group by its linear recurrence.

    Otherwise it is steady. On square roots, T is the first component at a window of one season.
    What T leaves is decomposed at two seasons; its seasonal components, averaged over the years,
    are one group, and any long cycle is another. R is smoothed into T's level. Each piece
    is then forecast as `steadying` says.

    >>> import forecasting as fc
    >>> y = fc.sample("bali_arrivals")["arrivals"].loc["2009":"2018"]
    >>> round(fc.model("ssa", window=59, groups="1 | 2-3 | 4-5 | 6-7").fit(y).forecast(1).item())
    396720
    """

    kind = "component-hybrid"

    def _usual_scale(self, history: History) -> Transform:
        return mild_scale(history.values, history.usable_season) if self.is_steady else "none"

    def _fit(self, history: History) -> Fit:
        split = Split.of(self, history)
        groups = self._groups(split)
        fits = steady_fits(split, groups) if self.is_steady else _raw_fits(split, groups)
        if self.remainder is not None:
            name = named(REMAINDER)
            fits[name] = Part(name, self.remainder, history.part(split.remainder)).fit()
        chosen: dict[str, Any] = {"window": split.ssa.window, "groups": split.numbers}
        if split.stage:
            chosen = {"trend_window": split.stage.ssa.window} | chosen
        if not any(split.numbers):
            del chosen["groups"]
        notes = [*treatment_notes(self, self.treatment), *split.notes]
        return replace(added(fits, chosen, notes, split.warnings), detail=split)

    def _groups(self, split: Split) -> dict[Text, tuple[tuple[int, ...], Spec]]:
        """The components and the partner of each group that is forecast, by name."""
        if self.joint and any(split.numbers):
            return {ALL_GROUPS: (sum(split.numbers, ()), self.partner_of(0))}
        each = enumerate(zip(split.names, split.numbers, strict=True))
        return {
            name: (group, self.partner_of(position)) for position, (name, group) in each if group
        }

    def _written_out(self, fit: Fit) -> Self:
        split: Split = fit.detail

        def resolved(name: Text, given: Spec | None) -> Spec | None:
            return fit.parts[name].resolved if name in fit.parts and fit.parts[name].spec else given

        names = [ALL_GROUPS] * len(split.names) if self.joint else split.names
        return self.but(
            steady=self.is_steady,
            trend_window=split.stage and split.stage.ssa.window,
            trend_partner=split.stage
            and resolved(split.trend_name, self.trend_partner or self.partner),
            window=split.ssa.window,
            groups=split.meanings,
            partners=[resolved(name, self.partner_of(at)) for at, name in enumerate(names)],
            remainder=resolved(named(REMAINDER), self.remainder),
            bands=None,
            basis=None,
        )

    @property
    def _has_numbers(self) -> bool:
        if self.groups is None:  # the papers choose their groups once, and then keep them
            return self.steady is False and not self.bands
        return any(self.literal_groups)

    def _anchored(self, history: History) -> Self:
        if self.groups is None and not self._has_numbers:
            return self
        split = Split.of(self, history)
        remainder = self.remainder and self.remainder.anchored_part(history.part(split.remainder))
        model = self.but(remainder=remainder)
        if self.is_steady:
            each = zip(split.meanings, split.numbers, strict=True)
            season = history.usable_season
            groups = [describe(n, split.ssa, season) if is_literal(g) else g for g, n in each]
            return model.but(groups=groups)
        if self.basis is not None or not all(map(is_literal, split.meanings)):
            return model
        basis = np.transpose(basis_of(split.ssa, split.numbers)).tolist()
        return model.but(window=split.ssa.window, groups=split.numbers, basis=basis)


def _raw_fits(split: Split, groups: dict[Text, tuple[tuple[int, ...], Spec]]) -> dict[Text, Fit]:
    """As in the papers: each partner gets its reconstruction just as it is."""
    history, model = split.history, split.model
    parts = [
        Part(name, partner, history.part(split.series_of(group), split.ssa.subspace(group)))
        for name, (group, partner) in groups.items()
    ]
    if split.stage:
        trend = history.part(split.trend, split.stage.ssa.subspace(split.trend_numbers))
        parts.insert(0, Part(split.trend_name, model.trend_partner or model.partner, trend))
    return fit_parts(parts)
