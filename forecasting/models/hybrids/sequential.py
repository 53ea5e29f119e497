"""The sequential hybrid: SSA finds the seasons, and a partner forecasts everything else."""

import numpy as np
from pydantic import Field

from forecasting.core.errors import InputError
from forecasting.core.messages import N_, msg
from forecasting.models.base import AnySpec, Fit, Spec
from forecasting.models.hybrids.parts import Part, added
from forecasting.preparation.history import History
from forecasting.preparation.scale import Transform
from forecasting.ssa.seasons import averaged_over_cycles, seasonal_window, sequential_seasons

SEASONS, ADJUSTED = msg("Seasons"), msg("Adjusted series")
_WINDOW_SEASONS = 5


class SequentialHybrid(Spec):
    """Repeat the last seasonal cycle, and give the adjusted series to the partner, noise and all.

    Reconstructions are least reliable at the end of a series, where a forecast starts. Keeping
    the noise lets the partner start from what was really observed.
    """

    kind = "sequential-hybrid"
    title = N_("Sequential SSA hybrid")

    partner: AnySpec = Field(title=N_("Partner"), description=N_("Forecasts the adjusted series."))
    window: int | None = Field(
        None,
        ge=2,
        title=N_("Window"),
        description=N_("For finding the seasons: up to five of them."),
    )
    memory: float = Field(
        0.0,
        ge=0,
        le=1,
        title=N_("Memory of the seasons"),
        description=N_(
            "0 repeats the last cycle. At 0.6, each earlier one counts 0.6 times the next."
        ),
    )

    def seconds(self, length: int, season: int) -> float:
        return 2e-5 * length + self.partner.seconds(length, 1)

    def _usual_scale(self, history: History) -> Transform:
        return "log"

    def _fit(self, history: History) -> Fit:
        season, values = history.usable_season, history.values
        if season == 1 or history.is_constant:
            whole = Part(ADJUSTED, self.partner, history.part(values, season=1)).fit()
            return added({ADJUSTED: whole}, notes=[msg("There are no seasons for SSA to remove.")])
        window = self.window or seasonal_window(len(values), season, _WINDOW_SEASONS)
        if window >= len(values):
            raise InputError(
                "window={window} must be less than the {length} values.",
                window=window,
                length=len(values),
            )
        seasons, count = sequential_seasons(values, season, window)
        seasons = averaged_over_cycles(seasons, season, self.memory)
        adjusted = Part(ADJUSTED, self.partner, history.part(values - seasons, season=1)).fit()
        repeated = Fit(lambda horizon: np.resize(seasons[-season:], horizon), seasons)
        chosen = {"window": window, "seasonal components": count}
        return added({SEASONS: repeated, ADJUSTED: adjusted}, chosen)
