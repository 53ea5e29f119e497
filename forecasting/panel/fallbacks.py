"""Forecasts for the series that have none of their own: those that failed, or have ended."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.core.messages import Text, msg
from forecasting.data.frequency import calendar_of
from forecasting.panel import blanks
from forecasting.panel.base_forecast import UNBOUNDED, BaseForecast, error_count, stored
from forecasting.panel.hierarchy import Hierarchy

_WIDER = 2.0  # a share is less sure than the series that it is a share of


def ended(hierarchy: Hierarchy) -> set[str]:
    """Return the parts that have ended within the table's span, which may be a shortened one."""
    last = hierarchy.table.iloc[-1].fillna(0)
    return {name for name in hierarchy.ended if name in hierarchy.place and not last[name]}


def zero_forecast(horizon: int) -> BaseForecast:
    """Return the forecast of a series that has ended."""
    zeros = (0.0,) * horizon
    note = msg("It is no longer published, so it is forecast as zero.")
    fields = dict.fromkeys(
        ("mean", "base", "below", "above", "passing", "lowest", "highest"), zeros
    )
    return BaseForecast.build(**fields, in_roots=False, errors=(), notes=(note,))


class Share(NamedTuple):
    """A series' recent share of another, over some periods."""

    guide: str
    size: float
    periods: int


def recent_share(hierarchy: Hierarchy, name: str, forecast: Collection[str]) -> Share:
    """Return a series' share of the smallest total in `forecast` that holds it.

    If no such total has a forecast, it is the share of the largest series that has one.
    """
    table, leaves_of = hierarchy.table, hierarchy.leaves_of
    year = blanks.year_of(table.index)
    holders = [t for t in hierarchy.parts if t in forecast and leaves_of[name] <= leaves_of[t]]
    if holders:
        guide = min(holders, key=lambda total: len(leaves_of[total]))
    else:
        guide = max(forecast, key=lambda other: table[other].iloc[-year:].abs().sum())
    both = pd.DataFrame({"part": table[name], "whole": table[guide]}).dropna().iloc[-year:]
    whole = both["whole"].sum()
    return Share(guide, float(both["part"].sum() / whole) if whole else 0.0, len(both))


def by_share(
    hierarchy: Hierarchy, name: str, reason: Text, recent: Share, model: BaseForecast
) -> BaseForecast:
    """Return a failed series' forecast as its recent share of `model`, the guide's forecast."""
    table, (guide, share, periods) = hierarchy.table, recent
    warning = msg(
        "It could not be forecast, so it is taken as {share:.1f}% of {total}, its share of the "
        "last {span}. {reason}",
        code="stand-in",
        share=100 * share,
        total=hierarchy.title(guide),
        span=calendar_of(table.index).count(periods),
        reason=reason,
    )
    count = min(error_count(table.index), len(table))
    fitted = table[guide].to_numpy()[-count:] - model.latest_errors(count)
    horizon = len(model.mean)
    return model.but(
        mean=(share * np.array(model.mean)).tolist(),
        base=(abs(share) * np.array(model.base)).tolist(),
        below=(_WIDER * np.array(model.below)).tolist(),
        above=(_WIDER * np.array(model.above)).tolist(),
        lowest=[-UNBOUNDED if min(table[name].min(), share) < 0 else 0.0] * horizon,
        highest=[UNBOUNDED] * horizon,
        errors=stored(table[name].to_numpy()[-count:] - share * fitted),
        normal_steps_back=(),
        notes=(),
        warnings=(warning,),
    )
