"""SSA's own forecast of a group. With this partner, an SSA hybrid is plain SSA."""

from typing import Literal

import numpy as np
from pydantic import Field

from forecasting.core.errors import InputError
from forecasting.core.messages import N_, msg
from forecasting.data.series import Array
from forecasting.models.base import Fit, Spec
from forecasting.models.runaway import ForecastLimits, checked_steps
from forecasting.preparation.history import History
from forecasting.ssa.continuation import recurrent_forecast, vector_forecast

# A continuation explodes if it soon exceeds this many times the largest value of its group.
_EXPLOSION = 3.0


class Recurrence(Spec):
    """The continuation of an SSA group within its own subspace.

    It can only be the partner of a group. It warns if its forecast explodes.

    Settings:
        method: "recurrent" applies the group's linear recurrence to its reconstruction. "vector"
            moves whole windows forward.

    Source: Golyandina and Zhigljavsky (2013), chapter 3.
    """

    kind = "recurrence"
    title = N_("SSA continuation")

    method: Literal["recurrent", "vector"] = Field(
        "recurrent",
        title=N_("Method"),
        description=N_("The vector method moves whole windows forward, and is often steadier."),
    )

    def _fit(self, history: History) -> Fit:
        subspace = history.subspace
        if subspace is None:
            raise InputError(
                "SSA continuation works only on a group of components, on the scale on which it "
                "was decomposed. Choose another partner here."
            )

        def predict(horizon: int) -> Array:
            if not history.values.any():
                return np.zeros(horizon)
            if self.method == "vector":
                return vector_forecast(subspace, horizon)
            return recurrent_forecast(history.values, subspace.vectors, horizon)

        ahead = checked_steps(history.calendar)
        explodes = ForecastLimits.of_size(history.values, _EXPLOSION).are_broken_by(predict, ahead)
        warning = msg(
            "The recurrence explodes: within {span} it passes {times:g} times the group's largest "
            "value. Regroup, or choose another partner.",
            code="explodes",
            span=history.calendar.count(ahead),
            times=_EXPLOSION,
        )
        return Fit(predict, history.values, warnings=(warning,) if explodes else ())
