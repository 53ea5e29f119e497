"""The one preparation of a series: gaps and shocks, drivers and the calendar, and then the scale.

Fitting, anchoring, the search, the bootstrap and the workbench all go through `prepare`, so the
series that a user groups is the one that the model fits.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from threading import Condition
from typing import Self, TypeVar

import pandas as pd
from cachetools import LRUCache, cached

from forecasting.core.messages import Message, Text
from forecasting.data.series import Array
from forecasting.preparation.drivers.paths import DriverPaths
from forecasting.preparation.history import History
from forecasting.preparation.scale import SCALES, LogScale, RootScale, Transform
from forecasting.preparation.step import Step
from forecasting.preparation.treated import Treated, treat
from forecasting.preparation.treatment import UNTREATED, Treatment

Kind = TypeVar("Kind", bound=Step)


@dataclass(frozen=True)
class Prepared:
    """What a method is to see, and the way back from its forecasts to the user's units."""

    given: History  # the series before any step
    history: History  # the series after all of them
    transform: Transform = "none"
    steps: tuple[Step, ...] = ()  # in the order in which they were taken

    @cached_property
    def treated(self) -> Treated:
        """The series in its own units, with its gaps and shocks dealt with."""
        if self.steps and isinstance(self.steps[0], Treated):
            return self.steps[0]
        return Treated(self.given.series, pd.Series(False, index=self.given.index))

    @property
    def treatment(self) -> Treatment:
        """What was done about gaps and shocks, with nothing left to find."""
        first = next(iter(self.steps), None)
        return first.treatment if isinstance(first, Treated) else UNTREATED

    @property
    def scale(self) -> Step:
        return self.step(LogScale) or self.step(RootScale) or Step()

    def step(self, kind: type[Kind]) -> Kind | None:
        """Return the step of some kind, if one was taken."""
        return next((step for step in self.steps if isinstance(step, kind)), None)

    @property
    def notes(self) -> tuple[Message, ...]:
        return tuple(note for step in self.steps for note in step.notes)

    @property
    def warnings(self) -> tuple[Message, ...]:
        return tuple(warning for step in self.steps for warning in step.warnings)

    def then(self, step: Step) -> Self:
        """Return the preparation with one more step taken."""
        values = step.forward(self.history.values, -len(self.history))
        return replace(self, history=self.history.having(values), steps=(*self.steps, step))

    def unit(self, original: Text) -> Text:
        """Return the unit of `history`, such as the square root of arrivals."""
        for step in self.steps:
            original = step.unit(original)
        return original

    def forward(self, values: Array, first: int = 0) -> Array:
        """Convert values in the series' own units to what the method would see."""
        for step in self.steps:
            values = step.forward(values, first)
        return values

    def back(self, values: Array, first: int = 0) -> Array:
        """Convert values like those of `history` to the series' own units. See `Step`."""
        for step in reversed(self.steps):
            values = step.back(values, first)
        return values


def prepare(
    given: History,
    treatment: Treatment = UNTREATED,
    scale_for: Callable[[History], Transform] = lambda _: "none",
    paths: DriverPaths | None = None,
) -> Prepared:
    """Prepare a series for a method, using nothing but its own values.

    Args:
        given: The user's series, or what a hybrid or combination hands to a model inside it.
        treatment: What to do about gaps, shocks and the calendar.
        scale_for: Chooses the scale, from the treated values.
        paths: The values of the treatment's drivers. Without them, no driver is taken out.
    """
    treatment, given = _with_cap(treatment, given)
    history, steps = given, list[Step]()
    if treatment != UNTREATED or pd.isna(given.values).any():
        treated = _cached_treat(given, treatment, paths)
        values = treated.series.to_numpy()
        for step in treated.adjustments:
            values = step.forward(values, -len(values))
        history = replace(
            given.tail(len(values)),
            values=values,
            filled=treated.filled.to_numpy(),
            is_surveyed=given.is_surveyed or treatment.find_shocks,
        )
        steps += [treated, *treated.adjustments]
    transform = scale_for(history)
    if transform != "none":
        scale = SCALES[transform].of(history.values)
        history = history.having(scale.forward(history.values), rescaled=True)
        steps.append(scale)
    return Prepared(given, history, transform, tuple(steps))


# Every model on a page, at every origin, starts from the same few treated spans.
@cached(
    LRUCache(2e6, lambda treated: min(1000 + len(treated.series), 2e6)),
    key=lambda given, treatment, paths: (treatment, given.key, given.name, paths and paths.key),
    condition=Condition(),
)
def _cached_treat(given: History, treatment: Treatment, paths: DriverPaths | None) -> Treated:
    return treat(given, treatment, paths)


def _with_cap(treatment: Treatment, given: History) -> tuple[Treatment, History]:
    """Return the treatment with the quantity's cap, and the history for the models inside.

    A guessed cap is found along with the shocks. One that the user stated always holds, and only
    the outermost model applies it.
    """
    said = given.quantity
    is_stated = said.basis == "user" and said.cap is not None
    is_open = treatment.find_cap and treatment.cap is None and given.may_be_surveyed
    if is_open and (is_stated or treatment.find_shocks):
        cap = said.given(given.values, given.calendar.per_year).cap
        if cap is not None and (treatment.floor or 0) < cap:
            treatment = treatment.but(cap=cap)
    return treatment, replace(given, quantity=said.but(cap=None)) if is_stated else given
