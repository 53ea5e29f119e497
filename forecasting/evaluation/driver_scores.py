"""A model with drivers, scored both as a true forecast and with the drivers' actual values."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg
from forecasting.evaluation import metrics
from forecasting.evaluation.backtest import Backtest, backtest, baseline
from forecasting.evaluation.fits import fit_once
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.significance import Margin, Standing
from forecasting.models.base import Fitted
from forecasting.models.drivers.svr import DriverSvr

FORECAST = msg("SVR, drivers forecast")
HINDSIGHT = msg("SVR, actual drivers (hindsight)")
NAIVE = msg("Seasonal naive")
METRICS = {"MAPE": metrics.mape, "NMSE": metrics.nmse, "Z": metrics.z_share, "R": metrics.r_score}


@dataclass(frozen=True)
class DriverTrial:
    """One plan's backtests, under the keys FORECAST, NAIVE and, where possible, HINDSIGHT."""

    fitted: Fitted  # at the last origin
    backtests: dict[Message, Backtest]

    @property
    def plan(self) -> Plan:
        return self.backtests[FORECAST].plan

    @property
    def scores(self) -> dict[Message, dict[str, float]]:
        """The paper's four scores for each forecast."""
        return {
            name: {label: f(self.plan.actuals, test.forecasts) for label, f in METRICS.items()}
            for name, test in self.backtests.items()
        }

    @property
    def lost_to_naive(self) -> bool:
        return Margin.of(self.backtests[FORECAST], self.backtests[NAIVE]).standing is Standing.LOST


def try_drivers(spec: DriverSvr, plan: Plan) -> DriverTrial:
    """Backtest a model with drivers, and raise if it fails. HINDSIGHT needs gapless drivers."""
    tests = {FORECAST: backtest(plan, spec)}
    if failure := tests[FORECAST].failure:
        raise InputError(failure)
    assert plan.drivers is not None  # the fit has refused otherwise
    origins = range(len(plan.cuts))
    actual = [plan.drivers[list(spec.drivers)].reindex(plan.periods(at)) for at in origins]
    if all(table.notna().all(axis=None) for table in actual):
        knowing = [fit_once(spec, plan.train(at), plan.drivers, actual[at]) for at in origins]
        paths = np.array([fitted.forecast(plan.horizon) for fitted in knowing])
        tests[HINDSIGHT] = Backtest(plan, spec, paths)
    return DriverTrial(fit_once(spec, plan.train(), plan.drivers), tests | {NAIVE: baseline(plan)})
