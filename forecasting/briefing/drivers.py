"""What the drivers do for a forecast: the same model without them, on the same origins."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from forecasting.briefing.alternatives import timeline_beside
from forecasting.briefing.totals import Timeline
from forecasting.briefing.track_record import TrackRecord
from forecasting.evaluation.backtest import Backtest, OnFit, backtest
from forecasting.evaluation.intervals.outlook import Outlook, outlook
from forecasting.models.base import Fitted
from forecasting.models.drivers.svr import TunedRegression
from forecasting.preparation.drivers.paths import DriverPaths
from forecasting.project.series_model import SeriesModel


@dataclass(frozen=True, eq=False)
class WithoutDrivers:
    """The forecast and the track record of a model, had it been given no drivers."""

    timeline: Timeline
    test: Backtest | None  # None if either form of the model could not be tested

    @classmethod
    def of(
        cls, model: SeriesModel, main: Outlook, record: TrackRecord, on_fit: OnFit
    ) -> Self | None:
        """Refit a model without the drivers of its treatment, or return None if it has none.

        Args:
            model: The series and its model.
            main: The forecast with the drivers.
            record: Its track record, whose origins are used again.
            on_fit: Called after the fit at each origin.
        """
        if not model.spec.treatment.drivers:
            return None
        plain = model.spec.with_drivers(())
        other = outlook(plain, model.y, model.horizon)
        test = record.model and backtest(record.model.plan, plain.anchored(model.y), on_fit)
        return cls(
            timeline_beside(other, main, record.measure), None if test and test.failure else test
        )


def driver_paths(fitted: Fitted) -> dict[str, DriverPaths]:
    """Return the values of each driver that a model used, be it in the regression or an SVR."""
    details = (fit.detail for fit in fitted.result.everything())
    found = [detail.paths for detail in details if isinstance(detail, TunedRegression)]
    found += [step.paths for step in fitted.driver_steps]
    return {name: paths for paths in found for name in paths.known.columns}


def expected_drivers(main: Outlook) -> pd.DataFrame:
    """Return the drivers' future values that a forecast rests on."""
    found = driver_paths(main.fitted).items()
    return pd.DataFrame({name: paths.future(len(main.mean))[name] for name, paths in found})
