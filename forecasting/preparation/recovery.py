"""The step that takes the recovery from a collapse out before a fit, and continues it after."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.messages import Message, msg
from forecasting.data.series import Array
from forecasting.data.shocks.recovery_curve import RecoveryCurve
from forecasting.preparation.step import Step

_WORTH_A_NOTE = 0.02  # the series is at least this share away from where it will settle


@dataclass(frozen=True, eq=False)
class Recovery(Step):
    """This step brings the values after a collapse to the level at which they will settle."""

    curves: tuple[RecoveryCurve, ...]

    @property
    def notes(self) -> tuple[Message, ...]:  # type: ignore[override]
        unfinished = [
            curve
            for curve in self.curves
            if curve.share_today is not None
            and abs(curve.factors(np.array([-1]))[0] - 1) > _WORTH_A_NOTE
        ]
        return tuple(
            msg(
                "The series stands at about {share:.0%} of its level before {shock}. The forecast "
                "lets the recovery go on and fade out.",
                share=curve.share_today,
                shock=curve.shock.describe(),
            )
            for curve in unfinished[-1:]
        )

    def forward(self, values: Array, first: int = 0) -> Array:
        return values / self._factors(values, first)

    def back(self, values: Array, first: int = 0) -> Array:
        return values * self._factors(values, first)

    def _factors(self, values: Array, first: int) -> Array:
        at = first + np.arange(values.shape[-1], dtype=float)
        return np.prod([np.ones(len(at)), *(curve.factors(at) for curve in self.curves)], axis=0)
