"""One series with the model that forecasts it, and that model's forecast before reconciliation."""

from dataclasses import dataclass
from functools import cached_property
from threading import Condition

import pandas as pd
from cachetools import LRUCache, cached

from forecasting.core.errors import PASSING, message_of
from forecasting.core.messages import Message
from forecasting.data.frequency import calendar_of
from forecasting.data.series import fingerprint
from forecasting.evaluation.intervals.outlook import Outlook, outlook
from forecasting.models.base import Spec
from forecasting.panel.base_forecast import BaseForecast
from forecasting.preparation.treatment import Treatment


@dataclass(frozen=True, eq=False)
class SeriesModel:
    """Everything that one series' fit rests on. Making it fits nothing."""

    y: pd.Series
    spec: Spec
    treatment: Treatment  # the series' own; seasonal naive's spec ignores it, but its scores do not
    drivers: pd.DataFrame | None
    horizon: int
    estimated_from: pd.Period | None = None  # if the last values come from the rest of the table

    @cached_property
    def key(self) -> tuple[object, ...]:
        """A cache key for the data and settings, without the horizon."""
        data = fingerprint(self.y), fingerprint(self.drivers)
        return self.y.name, self.spec, self.treatment, self.estimated_from, *data

    @property
    def published(self) -> pd.Series:
        """The series without its estimates, against which no forecast may be scored."""
        return self.y if self.estimated_from is None else self.y.loc[: self.estimated_from - 1]

    @property
    def seconds(self) -> float:
        """A rough time for one fit."""
        return self.spec.seconds(len(self.y), calendar_of(self.y.index).season)

    @property
    def is_fitted(self) -> bool:
        """Whether `own_forecast` has this model's result at hand."""
        return _own_key(self) in own_forecast.cache

    def outlook(self) -> Outlook:
        return outlook(self.spec, self.y, self.horizon, self.drivers)


@dataclass(frozen=True, eq=False)
class OwnForecast:
    """An `Outlook`'s numbers without its fitted model, so that thousands can be cached."""

    observed: pd.Series
    past: pd.Series
    table: pd.DataFrame
    base: BaseForecast


def _own_key(model: SeriesModel) -> tuple[object, ...]:
    return *model.key, model.horizon


@cached(LRUCache(3000), key=_own_key, condition=Condition())
def own_forecast(model: SeriesModel) -> OwnForecast | Message:
    """Return a series' forecast by its own model, or the reason that there is none."""
    try:
        ahead = model.outlook()
        base = BaseForecast.of_outlook(ahead)
    except PASSING:
        raise
    except Exception as error:
        return message_of(error)
    return OwnForecast(ahead.observed, ahead.past, ahead.table, base)
