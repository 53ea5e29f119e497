"""Forecasts for parts with a short history, which borrow the seasons and growth of their total.

Such a part is also forecast as a share of its total's base forecast. The share has seasons of its
own only as far as its few values show them, so the rest are the total's, and thus its siblings'.
"""

from collections.abc import Mapping

import numpy as np

from forecasting.core.messages import Text, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.data.short_history import ShortHistoryFit
from forecasting.panel.base_forecast import BaseForecast
from forecasting.panel.hierarchy import Hierarchy


def borrowed_mean(
    name: str, hierarchy: Hierarchy, base: Mapping[str, BaseForecast]
) -> Array | None:
    """Return a short part's base forecast blended with its share of its total, or else None.

    The share is used alone if the part has less than a season of normal values and the total has
    more. Otherwise the two forecasts are averaged, if the share has been steadier than the part.

    Args:
        name: A series of the hierarchy.
        hierarchy: The table, up to the last period before the forecast.
        base: The base forecast of every series.
    """
    own = base[name]
    total = hierarchy.whole_above(name) if own.normal_steps_back else None
    if total is None or total not in hierarchy.place or min(base[total].mean) <= 0:
        return None
    calendar, span = calendar_of(hierarchy.table.index), max(own.normal_steps_back)
    values = hierarchy.table[[name, total]].to_numpy()[-span:].T
    is_usable = np.isin(np.arange(span, 0, -1), own.normal_steps_back) & (values > 0).all(axis=0)
    # A part that is often zero has no steady share.
    if is_usable.sum() < len(own.normal_steps_back):
        return None
    part, whole = np.log(np.where(is_usable, values, np.nan))
    shares, of_total = part - whole, base[total].normal_steps_back
    if is_usable.sum() < calendar.season <= (len(of_total) or np.inf):
        weight = 1.0
    elif np.nansum(np.abs(np.diff(shares))) < np.nansum(np.abs(np.diff(part))):
        weight = 0.5
    else:
        return None
    fit = ShortHistoryFit.of(np.append(shares, np.full(len(own.mean), np.nan)), calendar.cycle)
    by_share = np.exp(fit.level + fit.seasons)[span:] * base[total].mean
    return own.bounded((1 - weight) * np.array(own.mean) + weight * by_share)


def after_borrowing(warning: Text) -> Text:
    """Return a model's warning as it holds for a series that has borrowed."""
    if getattr(warning, "code", "") != "under-a-season":
        return warning
    return msg(
        "There is less than one season of data, so its seasons are those of its total.",
        code="borrowed-seasons",
    )
