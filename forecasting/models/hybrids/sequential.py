"""The sequential hybrid: SSA finds the seasons, and a partner forecasts everything else."""

from pydantic import Field

from forecasting.core.errors import InputError
from forecasting.core.messages import N_
from forecasting.models.base import AnySpec, Fit, Spec
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.models.hybrids.parts import Part, added
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.split import TREND
from forecasting.preparation.history import History
from forecasting.preparation.scale import Transform
from forecasting.ssa.decomposition import MIN_LENGTH
from forecasting.ssa.meaning import SEASONS
from forecasting.ssa.seasons import seasonal_window

_WINDOW_SEASONS = 5


class SequentialHybrid(Spec):
    """A short way to ask for a steady `ComponentHybrid` whose seasons are simply repeated.

    On logs, the seasons are found at a window of up to five of them, and the partner gets the
    trend and the remainder. With neither a window nor a memory, as `ssa-ets` has it, it is the
    default design with that partner.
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
    memory: float | None = Field(
        0.0,
        ge=0,
        le=1,
        title=N_("Memory of the seasons"),
        description=N_(
            "0 repeats the last cycle. At 0.6, each earlier one counts 0.6 times the next."
        ),
    )

    def seconds(self, length: int, season: int) -> float:
        return 5e-5 * length + (1 + self.is_default) * self.partner.seconds(length, 1)

    def design(self, history: History) -> ComponentHybrid:
        """The model that this stands for, on values that are already prepared."""
        if self.is_default:
            # Settings that were given for an adjusted series, such as ratios, may not suit a cycle.
            if self.partner.model_dump(exclude_defaults=True):
                return ComponentHybrid(steady=True, trend_partner=self.partner, transform="none")
            return ComponentHybrid(steady=True, partner=self.partner, transform="none")
        season = history.usable_season
        return ComponentHybrid(
            steady=True,
            transform="none",
            straighten=False,
            remainder_to="trend",
            trend_window=season if season > 1 else None,
            trend_partner=self.partner,
            window=self.window
            or (seasonal_window(len(history), season, _WINDOW_SEASONS) if season > 1 else None),
            groups=((SEASONS,),) if season > 1 and not history.is_constant else (),
            partner=Recurrence(),
            memory=self.memory or 0.0,
        )

    @property
    def is_default(self) -> bool:
        return self.window is None and self.memory is None

    def _usual_scale(self, history: History) -> Transform:
        return ComponentHybrid()._usual_scale(history) if self.is_default else "log"

    def _fit(self, history: History) -> Fit:
        if len(history) < MIN_LENGTH:
            return added(
                {TREND: Part(TREND, self.partner, history.part(history.values, season=1)).fit()}
            )
        if history.usable_season > 1 and (self.window or 0) >= len(history):
            raise InputError(
                "window={window} must be less than the {length} values.",
                window=self.window,
                length=len(history),
            )
        return self.design(history).fit_part(history)
