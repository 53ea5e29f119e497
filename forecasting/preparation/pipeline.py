"""The one preparation of a series: gaps and shocks, then the scale.

Fitting, anchoring, the search, the bootstrap and the workbench all go through `prepare`, so the
series that a user groups is the one that the model fits.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import pandas as pd

from forecasting.core.cache import Memo
from forecasting.core.messages import Message, Text
from forecasting.data.series import Array
from forecasting.preparation.history import History
from forecasting.preparation.recovery import Recovery
from forecasting.preparation.scale import SCALES, LogScale, RootScale, Transform
from forecasting.preparation.step import Step
from forecasting.preparation.treatment import UNTREATED, Treated, Treatment

# Every model on a page, at every origin, starts from the same few treated spans.
_TREATED: Memo[Treated] = Memo(capacity=2e6, weigh=lambda treated: 1000 + len(treated.series))


@dataclass(frozen=True)
class Prepared:
    """What a method is to see, and the way back from its forecasts to the user's units."""

    given: History  # as it came
    history: History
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
        return next((s for s in self.steps if isinstance(s, LogScale | RootScale)), Step())

    @property
    def notes(self) -> tuple[Message, ...]:
        return tuple(note for step in self.steps for note in step.notes)

    @property
    def warnings(self) -> tuple[Message, ...]:
        return tuple(warning for step in self.steps for warning in step.warnings)

    def then(self, step: Step) -> Self:
        """With one more step taken."""
        values = step.forward(self.history.values, -len(self.history))
        return replace(self, history=self.history.having(values), steps=(*self.steps, step))

    def unit(self, original: Text) -> Text:
        """What `history` is in, such as the square root of arrivals."""
        for step in self.steps:
            original = step.unit(original)
        return original

    def forward(self, values: Array, first: int = 0) -> Array:
        """Values in the series' own units, as the method would see them."""
        for step in self.steps:
            values = step.forward(values, first)
        return values

    def back(self, values: Array, first: int = 0) -> Array:
        """Values like those of `history` in the series' own units. For `first`, see `Step`."""
        for step in reversed(self.steps):
            values = step.back(values, first)
        return values


def prepare(
    given: History,
    treatment: Treatment = UNTREATED,
    scale_for: Callable[[History], Transform] = lambda _: "none",
) -> Prepared:
    """Prepare some values from nothing but themselves.

    Args:
        given: The user's series, or what a hybrid or combination hands to a model inside it.
        treatment: What to do about gaps and shocks.
        scale_for: Chooses the scale, from the treated values.
    """
    history, steps = given, list[Step]()
    if treatment != UNTREATED or pd.isna(given.values).any():
        treated = _TREATED.get(
            (treatment, given.key),
            lambda: treatment.apply(given.series, given.filled, may_find=given.is_original),
        )
        history = replace(
            given.tail(len(treated.series)),
            values=treated.series.to_numpy(),
            filled=treated.filled.to_numpy(),
        )
        steps.append(treated)
        if treated.ongoing:
            recovery = Recovery.of(treated.series, treated.ongoing)
            history = history.having(recovery.normal)
            steps.append(recovery)
    transform = scale_for(history)
    if transform != "none":
        scale = SCALES[transform].of(history.values)
        history = history.having(scale.forward(history.values), rescaled=True)
        steps.append(scale)
    return Prepared(given, history, transform, tuple(steps))
