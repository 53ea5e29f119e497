"""Remembered fits, so that pages, backtests and intervals never repeat one."""

import threading
from dataclasses import dataclass

import pandas as pd

from forecasting.core.cache import Memo
from forecasting.core.errors import PASSING, message_of
from forecasting.core.messages import Message
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array, fingerprint
from forecasting.models.base import Fitted, Spec


@dataclass(frozen=True)
class Attempt:
    """One forecast from one origin, or the reason that there is none."""

    values: Array | None
    failure: Message | None = None
    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()


# Fitted models can hold a library's whole result, so few are kept; forecasts are small.
_FITS: Memo[Fitted] = Memo(capacity=40, weigh=lambda fitted: 1 + len(fitted.y) / 2000)
_ATTEMPTS: Memo[Attempt] = Memo(capacity=5000)

_TURN = threading.Lock()
_QUICK_SECONDS, _LONGEST_WAIT = 0.5, 5


def _fit_in_turn(spec: Spec, y: pd.Series, *drivers: pd.DataFrame | None) -> Fitted:
    """Quick fits go one at a time.

    Side by side, they would spend much of their time handing Python's lock to one another at each
    small NumPy call, and every other visitor's click would queue behind all of them.
    """
    is_compiled = any(held.releases_gil for held in spec.everything())
    is_quick = (
        not is_compiled and spec.seconds(len(y), calendar_of(y.index).season) < _QUICK_SECONDS
    )
    has_turn = is_quick and _TURN.acquire(timeout=_LONGEST_WAIT)
    try:
        return spec.fit(y, *drivers)
    finally:
        if has_turn:
            _TURN.release()


def fit_once(
    spec: Spec,
    y: pd.Series,
    drivers: pd.DataFrame | None = None,
    scenario: pd.DataFrame | None = None,
) -> Fitted:
    """``spec.fit(...)``, remembered."""
    key = (spec, y.name, fingerprint(y), fingerprint(drivers), fingerprint(scenario))
    return _FITS.get(key, lambda: _fit_in_turn(spec, y, drivers, scenario))


def attempt(spec: Spec, train: pd.Series, horizon: int, drivers: pd.DataFrame | None) -> Attempt:
    """Fit to `train` and forecast, remembered. The drivers are cut where `train` ends."""
    past = None
    if drivers is not None and spec.driver_names:
        past = drivers.iloc[: drivers.index.searchsorted(train.index[-1] + 1)]

    def run() -> Attempt:
        try:
            fitted = _fit_in_turn(spec, train, past)
            result, values = fitted.result.as_asked(), fitted.forecast(horizon).to_numpy()
        except PASSING:
            raise
        except Exception as error:
            return Attempt(None, message_of(error))
        return Attempt(values, None, result.notes, result.warnings)

    return _ATTEMPTS.get((spec, fingerprint(train), horizon, fingerprint(past)), run)
