"""Estimates that a specification can carry, so that `Fitted.resolved` is exact.

A search reaches its optimum by another path than a fit of the chosen form alone, and so stops at
a slightly different place, or at another optimum.
"""

from collections.abc import Iterable
from typing import Self

import numpy as np

from forecasting.core.frozen import Frozen
from forecasting.data.series import Array


class Estimates(Frozen):
    """Fitted parameters, with a note of the form and the values that they came from.

    They are reused only for that form on those values. Anything else is estimated afresh.
    """

    source: str
    numbers: tuple[float, ...]

    @classmethod
    def of(cls, numbers: Iterable[float], form: object, values: Array) -> Self:
        return cls(source=_source(form, values), numbers=tuple(numbers))

    def recalled(self, form: object, values: Array) -> Array | None:
        """Return the parameters if they came from this form and these values."""
        return np.array(self.numbers) if self.source == _source(form, values) else None


def _source(form: object, values: Array) -> str:
    return f"{form} on {len(values)} values of sizes {np.abs(values) @ np.arange(len(values)):.9g}"
