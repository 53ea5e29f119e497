"""The usual miss of any series, as its own briefing gives it, for tables of many series."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from threading import Condition

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached

from forecasting.briefing.measure import Measure
from forecasting.briefing.track_record import TrackRecord
from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg
from forecasting.evaluation.track_record import ORIGINS
from forecasting.project.forecasts import Forecasts
from forecasting.project.series_model import SeriesModel

Test = tuple[str, str | None]  # a series, and a key of `Project.models` or None for its own model


@dataclass(frozen=True)
class PastError:
    """A model's usual miss of one period on one series."""

    miss: float = np.nan  # as `TrackRecord.miss`; NaN if the model could not be tested
    is_percent: bool = True  # or else it is in the series' unit
    failure: Message | None = None  # why some or all of the tests are missing


def past_error(forecasts: Forecasts, series: str, key: str | None = None) -> PastError:
    """Return the usual miss of a series' own model, or of another key of `Project.models`."""
    try:
        return _past_error(*_model_and_measure(forecasts, series, key))
    except InputError as error:
        return PastError(failure=error.message)


def seconds_to_test(forecasts: Forecasts, tests: Iterable[Test]) -> float:
    """Return a rough time for the past errors that are not yet cached."""
    seconds = 0.0
    for series, key in tests:
        with suppress(InputError):
            model, measure = _model_and_measure(forecasts, series, key)
            if _key(model, measure) not in _past_error.cache:
                origins = np.clip(len(model.y) - forecasts.project.calendar.season, 0, ORIGINS)
                seconds += origins * model.seconds
    return seconds


def averages(misses: pd.DataFrame, sizes: Mapping[str, float]) -> tuple[pd.Series, pd.Series]:
    """Return each model's plain mean miss, and its mean weighted by the size of the series.

    Only the series that every model could be scored on count. A model that was scored on none has
    no average, and does not keep the others from having one.

    Args:
        misses: A row for each series and a column for each model.
        sizes: The size of each series.
    """
    complete = misses.dropna(axis=1, how="all").dropna().reindex(columns=misses.columns)
    weights = pd.Series(sizes, dtype=float).reindex(complete.index).fillna(0)
    weighted = complete.mul(weights, axis=0).sum(min_count=1) / (weights.sum() or np.nan)
    return complete.mean(), weighted


def _model_and_measure(
    forecasts: Forecasts, series: str, key: str | None
) -> tuple[SeriesModel, Measure]:
    model = forecasts.model(series, key)
    return model, Measure.of_series(model.y, forecasts.quantity(series))


def _key(model: SeriesModel, measure: Measure) -> tuple[object, ...]:
    return *model.key, measure.relative


@cached(LRUCache(20_000), key=_key, condition=Condition())
def _past_error(model: SeriesModel, measure: Measure) -> PastError:
    record = TrackRecord.of(model, measure)
    if record.model is None:
        too_short = msg("The series has too little data outside any shock to test a model.")
        return PastError(is_percent=measure.relative, failure=record.failure or too_short)
    return PastError(record.miss(record.model), record.relative, record.failure)
