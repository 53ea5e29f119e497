"""The settings of TBATS."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from forecasting.core.errors import InputError
from forecasting.core.messages import N_
from forecasting.models.base import Spec
from forecasting.models.estimates import Estimates

MOST_HARMONICS = 20  # beyond this the admissibility check loses its accuracy on a long period
MOST_LAGS = 5
LONGEST = 3000  # values used in a fit: eight years of days

_Period = Annotated[float, Field(ge=2, le=LONGEST / 2)]
_Harmonics = Annotated[int, Field(ge=0, le=MOST_HARMONICS)]
_Lags = Annotated[int, Field(ge=0, le=MOST_LAGS)]


class TbatsSettings(Spec):
    """The settings of `Tbats`. Those left as None are chosen by AIC."""

    title = N_("TBATS")
    releases_gil = True

    periods: tuple[_Period, ...] | None = Field(
        None,
        max_length=4,
        title=N_("Seasonal periods"),
        description=N_("Lengths of the cycles, as in 12, or 7, 365.25. Type none for no season."),
    )
    harmonics: tuple[_Harmonics, ...] | None = Field(
        None,
        title=N_("Harmonics"),
        description=N_("Waves in each cycle, at most half its period. More give more detail."),
    )
    box_cox: bool | None = Field(
        None, title=N_("Box-Cox"), description=N_("Evens out swings that grow with the level.")
    )
    power: float | None = Field(
        None,
        ge=0,
        le=1,
        title=N_("Box-Cox power"),
        description=N_("0 takes logs; 1 changes nothing."),
    )
    trend: bool | None = Field(None, title=N_("Trend"), description=N_("A slope that may change."))
    damped: bool | None = Field(
        None, title=N_("Damped"), description=N_("A damped trend flattens out.")
    )
    arma: tuple[_Lags, ...] | None = Field(
        None,
        title=N_("ARMA errors (p, q)"),
        description=N_("Past errors and past shocks that predict the next error. 0, 0 uses none."),
    )

    estimates: Estimates | None = Field(None, repr=False)

    @model_validator(mode="after")
    def _check_agreement(self) -> Self:
        if self.damped and self.trend is False:
            raise InputError("Only a trend can be damped. Turn the trend on or the damping off.")
        if self.power is not None and self.box_cox is False:
            raise InputError("A Box-Cox power needs Box-Cox. Turn it on or clear the power.")
        if self.arma is not None and len(self.arma) != 2:
            raise InputError(
                "arma={arma!r:.60} must be two whole numbers, as in 1, 0.", arma=self.arma
            )
        if self.periods and len(set(self.periods)) < len(self.periods):
            raise InputError(
                "periods={periods!r} names a period twice. Give each once.", periods=self.periods
            )
        return self

    def seconds(self, length: int, season: int) -> float:
        if self.periods is not None:
            cycles = len(self.periods)
        elif season == 7 and length > 730:
            cycles = 2  # the week and the year
        else:
            cycles = 1 if season > 1 else 0
        return 0.004 + 3e-5 * min(length, LONGEST) * (1.5 + cycles)
