"""Fitting the parts of a hybrid, so that every failure and warning names its part."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from threading import Condition

import numpy as np
from cachetools import LRUCache, cached

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text
from forecasting.core.parallel import thread_map
from forecasting.models.base import Fit, Spec, padded
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.preparation.history import History


# The same group recurs from one cell of a search to the next, and after every regrouping.
@cached(
    LRUCache(600, lambda fit: 1 + len(fit.fitted) / 1000),
    key=lambda spec, history: (spec, history.key),
    condition=Condition(),
)
def _cached_fit(spec: Spec, history: History) -> Fit:
    return spec.fit_part(history)


@dataclass(frozen=True)
class Part:
    """A piece of a series and the model that is to forecast it."""

    name: Text
    spec: Spec
    history: History

    def fit(self) -> Fit:
        """Fit the part. An error's message is given the part's name."""
        try:
            # These two read more than the values, which are all that the key holds.
            if isinstance(self.spec, Recurrence) or self.spec.driver_names:
                return self.spec.fit_part(self.history)
            return _cached_fit(self.spec, self.history)
        except InputError as error:
            raise InputError(error.message.within(self.name)) from None


def fit_parts(parts: Sequence[Part]) -> dict[Text, Fit]:
    """Fit every part, on several cores where that helps."""
    threaded = any(part.spec.releases_gil for part in parts)
    fits = thread_map(Part.fit, parts) if threaded else [part.fit() for part in parts]
    return {part.name: fit for part, fit in zip(parts, fits, strict=True)}


def add_fits(
    parts: Mapping[Text, Fit],
    chosen: Mapping[str, object] | None = None,
    notes: Sequence[Message] = (),
    warnings: Sequence[Message] = (),
) -> Fit:
    """Return the sum of some fits that end at the same period, with them as its parts."""
    length = max(len(fit.fitted) for fit in parts.values())
    return Fit(
        lambda horizon: np.sum([fit.predict(horizon) for fit in parts.values()], axis=0),
        np.sum([padded(fit.fitted, length) for fit in parts.values()], axis=0),
        chosen or {},
        tuple(notes),
        tuple(warnings),
    ).holding(parts)
