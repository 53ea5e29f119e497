"""The component hybrid: split a series into SSA groups, forecast each with a partner, and add."""

from typing import Annotated, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from forecasting.core.errors import InputError
from forecasting.core.messages import N_, Message, msg
from forecasting.models.base import AnySpec, Fit, Spec
from forecasting.models.hybrids.parts import Part, added, fit_parts
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.two_stage import REMAINDER, fit_two_stages
from forecasting.preparation.history import History
from forecasting.preparation.scale import Transform
from forecasting.ssa.decomposition import (
    USUAL_COUNT,
    Decomposition,
    decompose_values,
    default_window,
)
from forecasting.ssa.grouping import default_grouping, frequency_bands, name_groups
from forecasting.ssa.matching import POOR_MATCH, basis_of, match_groups
from forecasting.ssa.notation import MAX_COMPONENTS, Groups, check_groups, format_groups


class ComponentHybrid(Spec):
    """SSA-ELM (Fajar, 2019), SSA-TBATS (Setiawan et al., 2023), and plain SSA.

    Given a window and groups it does exactly that, on the series as it is. Given neither, it
    uses the design in `two_stage`, on square roots.
    """

    kind = "component-hybrid"
    title = N_("SSA hybrid")

    window: int | None = Field(
        None,
        ge=2,
        title=N_("Window"),
        description=N_("A whole number of seasons separates cycles best."),
    )
    groups: Annotated[Groups, BeforeValidator(lambda groups: check_groups(groups))] | None = Field(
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
    partners: tuple[AnySpec, ...] = ()  # one per group, instead of `partner`
    names: tuple[str, ...] = ()  # one per group; empty to name them by their periods
    unmix: tuple[int, ...] = ()  # components to rotate apart before grouping
    bands: int | None = Field(None, ge=1, le=1000)  # group by this many equal frequency bands
    components: int = Field(USUAL_COUNT, ge=1, le=MAX_COMPONENTS)  # how many are computed
    # The grouped eigenvectors on the span where the groups were chosen: see `anchored`.
    basis: tuple[tuple[float, ...], ...] | None = Field(None, repr=False)

    @model_validator(mode="after")
    def _check_groups(self) -> Self:
        groups = self.groups or ()
        for name, given in (("partners", self.partners), ("names", self.names)):
            if given and len(given) != len(groups):
                raise InputError(
                    "There are {length} {name} for {length2} groups.",
                    length=len(given),
                    name=name,
                    length2=len(groups),
                )
        if len({*self.names, REMAINDER}) <= len(self.names):
            raise InputError(
                "Each group needs a name of its own, other than {remainder!r}.", remainder=REMAINDER
            )
        if self.basis is not None and (
            len(self.basis) != sum(map(len, groups))
            or any(len(vector) != self.window for vector in self.basis)
        ):
            raise InputError("The stored eigenvectors do not fit the window and groups.")
        return self

    def seconds(self, length: int, season: int) -> float:
        partners = self.partners or (self.partner,) * len(self.groups or range(2))
        others = (*partners, *filter(None, [self.remainder]))
        return 5e-5 * length + sum(spec.seconds(length, season) for spec in others)

    def decompose(self, history: History) -> Decomposition:
        """The decomposition that this model groups."""
        window = self.window or default_window(len(history), history.season)
        highest = max(map(max, self.groups or [[0]]))
        return decompose_values(
            history.values, history.index, window, max(self.components, highest), self.unmix
        )

    @property
    def _is_automatic(self) -> bool:
        return self.window is None and self.groups is None and not self.joint and not self.unmix

    def _usual_scale(self, history: History) -> Transform:
        return "sqrt" if self._is_automatic else "none"

    def _fit(self, history: History) -> Fit:
        if self._is_automatic:
            return fit_two_stages(history, self.partner, self.remainder)
        ssa = self.decompose(history)
        groups, notes, warnings = self._groups(ssa)
        names = self.names or name_groups(ssa, groups)
        chosen = {"window": ssa.window, "groups": groups}
        partners = self.partners or (self.partner,) * len(groups)
        if self.joint:
            groups, names, partners = (sum(groups, ()),), ("All groups",), partners[:1]
        parts = [
            Part(name, partner, history.part(ssa.series_of(group), ssa.subspace(group)))
            for name, partner, group in zip(names, partners, groups, strict=True)
        ]
        if self.remainder is not None:
            rest = history.values - ssa.series_of(sum(groups, ()))
            parts.append(Part(REMAINDER, self.remainder, history.part(rest)))
        return added(fit_parts(parts), chosen, notes, warnings)

    def _groups(self, ssa: Decomposition) -> tuple[Groups, list[Message], list[Message]]:
        """The groups by their numbers on this span, with notes and warnings on the carry-over."""
        if self.groups is None:
            rule = frequency_bands(ssa, self.bands) if self.bands else default_grouping(ssa)
            return rule.groups, [], []
        if self.basis is None:
            return check_groups(self.groups, ssa.count), [], []
        match = match_groups(self.groups, np.array(self.basis).T, ssa)
        notes = []
        if match.groups != self.groups:
            notes.append(
                msg(
                    "The groups chosen as {then} are numbered {now} on this span.",
                    then=format_groups(self.groups),
                    now=format_groups(match.groups),
                )
            )
        warnings = [
            msg(
                "this group has only a poor match ({quality:.0%}) on this span. Look at the "
                "grouping again.",
                code="poor-match",
                quality=quality,
            ).within(name)
            for name, quality in zip(
                self.names or name_groups(ssa, match.groups), match.quality, strict=True
            )
            if quality < POOR_MATCH
        ]
        return match.groups, notes, warnings

    def _anchored(self, history: History) -> Self:
        if self.groups is None:
            return self
        ssa = self.decompose(history)
        groups = self._groups(ssa)[0]
        remainder = self.remainder
        if remainder is not None:
            rest = history.values - ssa.series_of(sum(groups, ()))
            remainder = remainder.anchored_part(history.part(rest))
        if self.basis is not None:
            return self.but(remainder=remainder)
        return self.but(
            window=ssa.window, basis=basis_of(ssa, groups).T.tolist(), remainder=remainder
        )
