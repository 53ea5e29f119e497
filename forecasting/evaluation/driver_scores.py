"""A model with drivers, scored both as a true forecast and with the drivers' actual values."""

from dataclasses import dataclass

import pandas as pd

from forecasting.evaluation import metrics
from forecasting.evaluation.backtest import Plan
from forecasting.evaluation.fits import fit_once
from forecasting.models.base import Fitted
from forecasting.models.drivers.svr import DriverSvr
from forecasting.models.naive import SeasonalNaive

FORECAST = "SVR, drivers forecast"
HINDSIGHT = "SVR, actual drivers (hindsight)"
_METRICS = {"MAPE": metrics.mape, "NMSE": metrics.nmse, "Z": metrics.z_share, "R": metrics.r_score}


@dataclass(frozen=True)
class DriverTrial:
    """Forecasts from one origin."""

    fitted: Fitted  # the true forecast's fit, which saw nothing after the origin
    actual: pd.Series
    forecasts: pd.DataFrame  # FORECAST, HINDSIGHT where it can be had, and seasonal naive

    @property
    def scores(self) -> pd.DataFrame:
        """The paper's four scores, a row for each forecast."""
        return pd.DataFrame(
            {
                label: {name: score(self.actual, path) for name, path in self.forecasts.items()}
                for label, score in _METRICS.items()
            }
        )

    @property
    def lost_to_naive(self) -> bool:
        """Whether seasonal naive had the smaller absolute error of the two true forecasts."""
        ours, naive = (self.forecasts[name] for name in (FORECAST, SeasonalNaive.title))
        return metrics.mae(self.actual, naive) < metrics.mae(self.actual, ours)


def try_drivers(spec: DriverSvr, plan: Plan) -> DriverTrial:
    """Forecast from the plan's first origin. Hindsight is left out if a driver has a gap ahead."""
    train = plan.y.iloc[: plan.cuts[0]]
    fitted = fit_once(spec, train, plan.drivers)
    forecasts = {FORECAST: fitted.forecast(plan.horizon)}
    index = forecasts[FORECAST].index
    assert plan.drivers is not None  # the fit has refused otherwise
    actual_drivers = plan.drivers[list(spec.drivers)].reindex(index)
    if actual_drivers.notna().all(axis=None):
        knowing = fit_once(spec, train, plan.drivers, actual_drivers)
        forecasts[HINDSIGHT] = knowing.forecast(plan.horizon)
    naive = SeasonalNaive(treatment=spec.treatment)
    forecasts[naive.title] = fit_once(naive, train).forecast(plan.horizon)
    return DriverTrial(fitted, plan.y.reindex(index), pd.DataFrame(forecasts))
