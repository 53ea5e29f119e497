"""Remembered fits, so that pages, backtests and intervals never repeat one."""

from dataclasses import dataclass
from threading import Condition

import pandas as pd
from cachetools import LRUCache, cached

from forecasting.core.errors import PASSING, message_of
from forecasting.core.messages import Message
from forecasting.data.series import Array, fingerprint
from forecasting.models.base import Fitted, Spec


@dataclass(frozen=True)
class Attempt:
    """One forecast from one origin, or the reason that there is none."""

    values: Array | None
    failure: Message | None = None
    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()
    fitted: Array | None = None  # the in-sample values


def _fit_key(spec: Spec, y: pd.Series, *tables: pd.DataFrame | None) -> tuple[object, ...]:
    return spec, y.name, fingerprint(y), *map(fingerprint, tables)


def fit_once(
    spec: Spec,
    y: pd.Series,
    drivers: pd.DataFrame | None = None,
    scenario: pd.DataFrame | None = None,
) -> Fitted:
    """Return ``spec.fit(y, drivers, scenario)``, from the cache if it is there."""
    return _cached_fit(spec, y, drivers, scenario)


# A fitted model can hold a library's whole result, so few are kept.
@cached(
    LRUCache(40, lambda fitted: min(1 + len(fitted.y) / 2000, 40)),
    key=_fit_key,
    condition=Condition(),
)
def _cached_fit(spec: Spec, y: pd.Series, *tables: pd.DataFrame | None) -> Fitted:
    return spec.fit(y, *tables)


def attempt(spec: Spec, train: pd.Series, horizon: int, drivers: pd.DataFrame | None) -> Attempt:
    """Fit to `train` and forecast, remembered. The drivers are as known where `train` ends."""
    return _cached_attempt(spec, train, horizon, spec.drivers_at(train.index[-1], drivers))


@cached(
    LRUCache(4e6, lambda it: 800 + (0 if it.fitted is None else len(it.fitted))),
    key=lambda spec, train, horizon, past: (spec, fingerprint(train), horizon, fingerprint(past)),
    condition=Condition(),
)
def _cached_attempt(
    spec: Spec, train: pd.Series, horizon: int, past: pd.DataFrame | None
) -> Attempt:
    try:
        fitted = spec.fit(train, past)
        result, values = fitted.result.as_asked(), fitted.forecast(horizon).to_numpy()
    except PASSING:
        raise
    except Exception as error:
        return Attempt(None, message_of(error))
    return Attempt(values, None, result.notes, result.warnings, result.fitted)
