"""What the trend, the seasons and the calendar contribute, whichever model made the forecast."""

import numpy as np
import pandas as pd

from forecasting.briefing.totals import Timeline, Total
from forecasting.core.errors import InputError
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.evaluation.fits import fit_once
from forecasting.evaluation.intervals.outlook import Outlook
from forecasting.models.base import Fitted
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.step import Step
from forecasting.seasonal_adjustment.adjustment import SeasonalAdjustment
from forecasting.ssa.trend import smooth_trend

_UNSEASONAL_WINDOW = 3


def contributions(
    outlook: Outlook, adjusted: SeasonalAdjustment | None, unlimited: Fitted | None = None
) -> pd.DataFrame:
    """Return columns trend, seasons, calendar, shocks and other, which add up to the series.

    The forecast is split on its own, so that a jump at its start does not pass for a season. A part
    of a total has a column adding_up too, for what reconciliation added. A model with drivers has a
    column drivers, for how far it is from the same model without them. An adjusted forecast
    has a column adjustments, for how far it is from the model's own.

    Args:
        outlook: The forecast.
        adjusted: The past's seasonal adjustment, unless the series is too short for one.
        unlimited: The fit without its floor and cap, if one of them cuts the forecast. A column
            limits then has the cut.
    """
    fitted = unlimited or outlook.fitted
    own, driven = (
        outlook.mean - outlook.judgement - outlook.adding_up,
        fitted.forecast(len(outlook.mean)),
    )
    if has_drivers := bool(fitted.spec.treatment.drivers):
        fitted = fit_once(fitted.spec.with_drivers(()), fitted.y)
    mean = fitted.forecast(len(outlook.mean))
    treated, step = fitted.treated.series, fitted.prepared.step(CalendarEffects) or Step()
    season = calendar_of(treated.index).season
    history = pd.Series(step.forward(treated.to_numpy(), -len(treated)), treated.index)
    ahead = pd.Series(step.forward(mean.to_numpy()), mean.index)
    future = _of_forecast(fitted, ahead, step, season)
    parts = pd.concat([_of_history(history, treated - history, adjusted), future])
    parts.insert(2, "calendar", pd.concat([treated - history, mean - ahead]))
    parts.insert(3, "shocks", (fitted.y - treated).reindex(parts.index).fillna(0.0))
    if has_drivers:
        parts.insert(4, "drivers", (driven - mean).reindex(parts.index, fill_value=0.0))
    if unlimited:
        parts.insert(4, "limits", (own - driven).reindex(parts.index, fill_value=0.0))
    for name, added in (("adjustments", outlook.judgement), ("adding_up", outlook.adding_up)):
        if added.any():
            parts.insert(4, name, added.reindex(parts.index, fill_value=0.0))
    return parts


def causes(parts: pd.DataFrame, total: Total, timeline: Timeline) -> dict[str, float]:
    """Return the parts of a total's change on its base, or nothing if the base is unknown.

    "reached" is the carry-over: what the difference would be if the adjusted series stayed at the
    trend's last published level. "trend" is what the trend's further movement adds.
    """
    if not len(total.base_periods) or not total.base_periods.isin(parts.index).all():
        return {}
    held = parts["trend"].mask(parts.index > timeline.past.index[-1]).ffill()
    parts = parts.assign(trend=parts["trend"] - held)
    parts.insert(0, "reached", held + parts.pop("other"))
    now, before = (
        timeline.measure.over(parts.loc[span].to_numpy().T)
        for span in (total.periods, total.base_periods)
    )
    return dict(zip(parts.columns, (now - before).tolist(), strict=True))


def _of_history(
    history: pd.Series, calendar: pd.Series, made: SeasonalAdjustment | None
) -> pd.DataFrame:
    """Split the treated past, less the model's `calendar`, as its seasonal adjustment does."""
    if made is None:
        trend, seasons = _trend(history.to_numpy(), _UNSEASONAL_WINDOW), 0.0
    else:
        table = made.table.reindex(history.index)
        trend = table["trend"].fillna(history)
        seasons = (table["published"] - table["adjusted"] - calendar).fillna(history - trend)
    return pd.DataFrame({"trend": trend, "seasons": seasons, "other": history - trend - seasons})


def _of_forecast(fitted: Fitted, mean: pd.Series, calendar: Step, season: int) -> pd.DataFrame:
    """Split a forecast into trend and seasons. It holds no noise, so nothing is left over."""
    try:
        # One cycle cannot tell a slope from a season, so the model is asked to go on.
        longer = fitted.forecast(max(len(mean) + season, 3 * season))
        values = calendar.forward(longer.to_numpy())
    except InputError:
        trend = _trend(mean.to_numpy(), season)
    else:
        # A forecast is smooth enough to be carried back by a cycle along a parabola.
        first, second, third = values[: 3 * season].reshape(3, season)
        values = np.concatenate([3 * (first - second) + third, values])
        trend = _trend(values, season)[season:][: len(mean)]
    return pd.DataFrame({"trend": trend, "seasons": mean - trend, "other": 0.0}, index=mean.index)


def _trend(values: Array, window: int) -> Array:
    """Return SSA's first component. A cycle is added at each end, or it would flatten there."""
    if window == 1 or len(values) < 2 * window or np.ptp(values) == 0:
        return values
    before, after = _next_cycle(values[::-1], window)[::-1], _next_cycle(values, window)
    trend = smooth_trend(np.concatenate([before, values, after]), window)[window:-window]
    return np.maximum(trend, 0.0) if values.min() >= 0 else trend


def _next_cycle(values: Array, window: int) -> Array:
    last, previous = values[-window:], values[-2 * window : -window]
    return last + (last.mean() - previous.mean())
