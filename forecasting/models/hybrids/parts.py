"""Fitting the parts of a hybrid, so that every failure and warning names its part."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.parallel import thread_map
from forecasting.models.base import Fit, Spec
from forecasting.preparation.history import History


@dataclass(frozen=True)
class Part:
    """A piece of a series and the model that is to forecast it."""

    name: str
    spec: Spec
    history: History

    def fit(self) -> Fit:
        try:
            return self.spec.fit_part(self.history)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None


def fit_parts(parts: Sequence[Part]) -> dict[str, Fit]:
    """Fit every part, on several cores where that helps."""
    threaded = any(part.spec.releases_gil for part in parts)
    fits = thread_map(Part.fit, parts) if threaded else [part.fit() for part in parts]
    return {part.name: fit for part, fit in zip(parts, fits, strict=True)}


def added(
    parts: Mapping[str, Fit],
    chosen: Mapping[str, object] | None = None,
    notes: Sequence[str] = (),
    warnings: Sequence[str] = (),
) -> Fit:
    """The sum of some fits, which all end at the same period."""
    length = max(len(fit.fitted) for fit in parts.values())
    fitted = [
        np.pad(fit.fitted, (length - len(fit.fitted), 0), constant_values=np.nan)
        for fit in parts.values()
    ]
    return Fit(
        lambda horizon: np.sum([fit.predict(horizon) for fit in parts.values()], axis=0),
        np.sum(fitted, axis=0),
        chosen or {},
        (*notes, *(f"{name}: {note}" for name, fit in parts.items() for note in fit.notes)),
        (*warnings, *(f"{name}: {text}" for name, fit in parts.items() for text in fit.warnings)),
        parts,
    )
