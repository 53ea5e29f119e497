"""The seasonal adjustment of one series. docs/seasonal-adjustment.md gives the method."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from threading import Condition
from typing import Any

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg
from forecasting.data.series import Array, checked_series, fingerprint, trimmed
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.scale import LogScale
from forecasting.preparation.treatment import Treatment
from forecasting.seasonal_adjustment.grouping import grouped_parts
from forecasting.seasonal_adjustment.seasons import estimate_seasons, has_seasons, without_seasons
from forecasting.seasonal_adjustment.trend import Direction, smooth_trend
from forecasting.seasonal_adjustment.usual_values import UsualValues

AUTOMATIC = Treatment(find_shocks=True, find_holidays=True)
HEADINGS = {
    "published": msg("Published"),
    "adjusted": msg("Seasonally adjusted"),
    "trend": msg("Trend of the adjusted series"),
    "seasonal": msg("Seasons"),
    "calendar": msg("Calendar effects"),
}
_CALENDAR_SETTINGS = ("find_holidays", "holidays", "skip_holidays", "country", "events", "closed")
_FEWEST = 5


@dataclass(frozen=True, eq=False)
class SeasonalAdjustment:
    """A series without its seasons and calendar effects, and with its shocks and outliers."""

    # Columns published, adjusted, trend, seasonal and calendar, all in the series' unit.
    # published = adjusted + seasonal + calendar. In a gap, only the trend has a value.
    table: pd.DataFrame
    is_seasonal: bool
    is_ordinary: pd.Series  # whether each period lies outside every shock and early recovery
    effects: CalendarEffects | None
    direction: Direction | None
    notes: tuple[Message, ...]
    warnings: tuple[Message, ...]


def adjust(
    y: pd.Series, treatment: Mapping[str, Any] | None = None, grouping: SsaHybrid | None = None
) -> pd.DataFrame:
    """Take the seasons and the calendar effects out of a series. Its shocks and outliers stay.

    Args:
        y: Values on a regular calendar, with NaN for gaps. It needs two whole seasons.
        treatment: Settings as for a model, such as ``{"country": "JP"}``. By default, holidays
            and shocks are found automatically.
        grouping: An SSA model whose groups say what the seasons and the trend are.

    Returns:
        Columns published, adjusted, trend, seasonal and calendar, all in the unit of `y`. The
        adjusted, seasonal and calendar columns add up to the published one. ``attrs["notes"]``
        says what was taken out, and ``attrs["warnings"]`` whether a grouping left seasons in.

    >>> import forecasting as fc
    >>> parts = fc.adjust(fc.sample("bali_arrivals")["arrivals"])
    >>> bool(parts.loc["2024-07", "seasonal"] > 0)
    True
    """
    if not isinstance(grouping, SsaHybrid | None):
        raise InputError("A grouping is an SSA model, such as model('ssa', groups='1-2 | 3-4').")
    if not isinstance(treatment, Mapping | None):
        raise InputError("A treatment is a dictionary of settings, such as dict(country='JP').")
    y = checked_series(y)
    made = seasonal_adjustment(y, AUTOMATIC.but(**treatment or {}), grouping)
    table = made.table.reindex(y.index).copy()
    table.attrs = {"notes": [*map(str, made.notes)], "warnings": [*map(str, made.warnings)]}
    return table


@cached(
    LRUCache(500_000, lambda made: min(500 + len(made.table), 500_000)),
    key=lambda y, treatment=AUTOMATIC, grouping=None: (fingerprint(y), y.name, treatment, grouping),
    condition=Condition(),
)
def seasonal_adjustment(
    y: pd.Series, treatment: Treatment = AUTOMATIC, grouping: SsaHybrid | None = None
) -> SeasonalAdjustment:
    """Adjust a series, from its first value to its last.

    Args:
        y: A checked series.
        treatment: Its holidays, events and known shocks. Other shocks are always looked for.
        grouping: A model whose groups say what the seasons and the trend are.

    Raises:
        InputError: If the series has too few ordinary values to show its seasons.
    """
    y = trimmed(y)
    # A shock that the user keeps in a forecast would still distort the seasons.
    shocks = [shock for shock in treatment.shocks if shock.action != "keep"]
    calendar = {name: getattr(treatment, name) for name in _CALENDAR_SETTINGS}
    usual = UsualValues.of(y, AUTOMATIC.but(shocks=shocks, **calendar))
    _check_length(usual)
    is_seasonal = grouping is not None or any(usual.closed) or has_seasons(usual)
    if is_seasonal and treatment.find_holidays and grouping is None:
        usual = usual.with_common_effects()
    adjusted, scale, own_trend = usual.values, usual.scales[0], np.full(len(y), np.nan)
    if grouping:
        seasons, own_trend = grouped_parts(usual, grouping, isinstance(scale, LogScale))
        adjusted = without_seasons(usual, seasons, scale)
    elif is_seasonal:
        seasons, scale = estimate_seasons(usual)
        adjusted = without_seasons(usual, seasons, scale)
    adjusted = _within_limits(adjusted, usual)
    trend, level_error = smooth_trend(usual, adjusted, scale)
    trend = _within_limits(np.where(usual.unsettled | np.isnan(own_trend), trend, own_trend), usual)
    adjusted = np.where(usual.closed & y.notna(), trend, adjusted)
    columns = {
        "published": y.to_numpy(),
        "adjusted": adjusted,
        "trend": trend,
        "seasonal": usual.values - adjusted,
        "calendar": y.to_numpy() - usual.values,
    }
    with np.errstate(divide="ignore"):
        scaled_trend = pd.Series(scale.forward(trend), y.index)
    return SeasonalAdjustment(
        pd.DataFrame(columns, y.index),
        is_seasonal,
        pd.Series(usual.is_ordinary, y.index),
        usual.effects,
        Direction.of(scaled_trend, level_error, usual),
        _notes(usual, is_seasonal, grouping is not None),
        _warnings(usual, adjusted) if grouping else (),
    )


def _check_length(usual: UsualValues) -> None:
    calendar, count = usual.history.calendar, int(np.sum(usual.is_ordinary | usual.closed))
    if count < (least := max(2 * calendar.season, _FEWEST)):
        raise InputError(
            "Seasonal adjustment needs {least} outside any shock, and this series has {count}.",
            least=calendar.count(least),
            count=count,
        )


def _within_limits(values: Array, usual: UsualValues) -> Array:
    """Hold estimates within the series' floor and cap, if the published values keep to them."""
    history = usual.history
    quantity = history.quantity.given(history.values, history.calendar.per_year)
    low = -np.inf if quantity.floor is None else min(quantity.floor, np.nanmin(history.values))
    high = np.inf if quantity.cap is None else max(quantity.cap, np.nanmax(history.values))
    return np.clip(values, low, high)


def _notes(usual: UsualValues, is_seasonal: bool, is_grouped: bool) -> tuple[Message, ...]:
    notes = []
    if (
        names := [each.shape.name for each in usual.effects.effects.values()]
        if usual.effects
        else []
    ):
        notes.append(msg("Calendar effects taken out: {names}.", names=names))
    if is_grouped:
        notes.insert(0, msg("The seasons and the trend are those of your grouping."))
    elif not is_seasonal:
        notes.insert(0, msg("No seasons were found to take out."))
    return tuple(notes)


def _warnings(usual: UsualValues, adjusted: Array) -> tuple[Message, ...]:
    if not has_seasons(replace(usual, values=adjusted)):
        return ()
    return (msg("The grouping leaves some seasons in the adjusted series."),)
