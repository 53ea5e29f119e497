"""The settings of SSA and its hybrids."""

from typing import Literal, Self

from pydantic import Field, model_validator

from forecasting.core.errors import InputError
from forecasting.core.messages import N_, Message, identifier, msg
from forecasting.models.base import AnySpec, Spec
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.preparation.treatment import Treatment
from forecasting.ssa.decomposition import USUAL_COUNT
from forecasting.ssa.meaning import Meaning, Meanings, is_literal
from forecasting.ssa.notation import MAX_COMPONENTS, Groups

REMAINDER = identifier("Remainder")
STEADY_ONLY = ("memory", "straighten", "remainder_to")


class SsaSettings(Spec):
    """Whatever is left as None is chosen from the training data."""

    title = N_("SSA hybrid")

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
    partners: tuple[AnySpec, ...] = ()  # one per group, instead of `partner`
    names: tuple[str, ...] = ()  # one per group; an empty one is named by its period
    unmix: Meaning = ()  # components to rotate apart before grouping
    # The grouped eigenvectors on the span where the numbers were chosen: see `anchored`.
    basis: tuple[tuple[float, ...], ...] | None = Field(None, repr=False)
    bands: int | None = Field(None, ge=1, le=1000)  # group by this many equal frequency bands
    components: int = Field(USUAL_COUNT, ge=1, le=MAX_COMPONENTS)  # how many are computed

    steady: bool | None = None  # see `is_steady`
    trend_window: int | None = Field(None, ge=2)  # of the first stage
    trend_components: Meaning = ()  # those of the first stage that join the first in the trend
    trend_partner: AnySpec | None = None  # instead of `partner`
    memory: float = Field(0.6, ge=0, le=1)  # each earlier season counts this much times the next
    straighten: bool = True  # take out the straight line before the first stage
    # Unless it has a partner, the remainder is smoothed into the trend's level, or added to the
    # trend just as it is (and the slope is left to the trend's partner), or left out.
    remainder_to: Literal["level", "trend", "nowhere"] = "level"

    @model_validator(mode="after")
    def _check_agreement(self) -> Self:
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
        if self.basis is not None and (
            len(self.basis) != sum(map(len, self.groups or ()))
            or any(len(vector) != self.window for vector in self.basis)
            or not all(map(is_literal, self.groups or ()))
        ):
            raise InputError("The stored eigenvectors do not fit the window and groups.")
        if self.groups == () and not self.has_trend_stage:
            raise InputError("Every group needs at least one component. Write groups like 1 | 2-3.")
        for name in () if self.is_steady else STEADY_ONLY:
            if getattr(self, name) != SsaSettings.model_fields[name].default:
                raise InputError("The setting {name!r} needs steady=True.", name=name)
        return self

    @property
    def is_steady(self) -> bool:
        """Whether it is the default design. A window or groups alone ask for the papers' SSA."""
        if self.steady is not None:
            return self.steady
        return self.groups is None and not (self.window or self.joint or self.unmix or self.bands)

    @property
    def _treatment(self) -> Treatment:
        return treatment_around(self, self.treatment)

    @property
    def has_trend_stage(self) -> bool:
        return self.is_steady or self.trend_window is not None

    @property
    def carries_remainder(self) -> bool:
        """Whether the remainder is forecast along with the trend."""
        return self.is_steady and self.remainder is None and self.remainder_to != "nowhere"

    @property
    def literal_groups(self) -> Groups:
        """The groups, as far as they are written as numbers."""
        return tuple(tuple(m for m in group if isinstance(m, int)) for group in self.groups or ())

    def partner_of(self, position: int) -> Spec:
        return self.partners[position] if self.partners else self.partner

    def seconds(self, length: int, season: int) -> float:
        count = (
            len(self.groups) if self.groups is not None else self.bands or 3 - 2 * self.is_steady
        )
        held = [*map(self.partner_of, range(count)), *filter(None, [self.remainder])]
        held += [self.trend_partner or self.partner] if self.has_trend_stage else []
        return 5e-5 * length + sum(spec.seconds(length, season) for spec in held)


def treatment_around(model: Spec, asked: Treatment) -> Treatment:
    """The papers' SSA looks for no holidays, since it is to give the papers' figures."""
    if asked.find_holidays and isinstance(model, SsaSettings) and not model.is_steady:
        return asked.but(find_holidays=False)
    return asked


def treatment_notes(model: Spec, asked: Treatment) -> tuple[Message, ...]:
    """What `treatment_around` left out."""
    note = msg("As in the papers, no holidays were looked for.")
    return () if treatment_around(model, asked) is asked else (note,)
