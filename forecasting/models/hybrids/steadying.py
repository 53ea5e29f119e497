"""How the default design forecasts the pieces of a split, so that no grouping can wreck it."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from forecasting.core.messages import Text, msg
from forecasting.core.parallel import thread_map
from forecasting.data.frequency import Calendar
from forecasting.data.series import Array
from forecasting.models.base import RUNAWAY, Fit, Spec
from forecasting.models.hybrids.parts import Part
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.split import Split
from forecasting.models.learners.elm import Elm
from forecasting.ssa.steady import SteadyTrend, repeated, steady_cycle

# Set on validation splits of the Tourism and M3 series.
_SEASONS_SHOWN = 4  # a partner that sees them all forecasts their average shape, not today's
_LEEWAY = 0.25  # how far a cycle's forecast may leave its past range, as a share of that range
_RUNAWAY = 1.5  # a trend's partner may differ from SSA by this many times the trend's largest move
_TREND_RIDGE = 100  # a smoothed level's changes are nearly all noise, which an ELM would learn


def steady_fits(
    split: Split, groups: Mapping[Text, tuple[tuple[int, ...], Spec]]
) -> dict[Text, Fit]:
    """The fits of the trend and of some groups, each given as its components and its partner."""

    def fit(name: Text) -> Fit:
        return _group(split, name, *groups[name]) if name in groups else _trend(split)

    names = [split.trend_name, *groups]
    threaded = any(held.releases_gil for held in split.model.everything())
    return dict(zip(names, thread_map(fit, names) if threaded else map(fit, names), strict=True))


def _trend(split: Split) -> Fit:
    """A partner gets the smoothed level, with only the slope that is kept."""
    model, history, values = split.model, split.history, split.carried_trend
    partner = model.trend_partner or model.partner
    trend = SteadyTrend.of(values, history.calendar.per_year)
    note = msg("{share:.0%} of its long-run slope is kept.", share=trend.kept)
    if isinstance(partner, Recurrence):
        return Fit(trend.forecast, trend.fitted, notes=(note,))
    if isinstance(partner, Elm) and partner.ridge is None:
        partner = partner.but(ridge=_TREND_RIDGE)
    is_raw = model.remainder_to == "trend"
    shown = values if is_raw else trend.levels - trend.unsure
    fit = Part(split.trend_name, partner, history.part(shown, season=1)).fit()
    if not is_raw:
        fit = replace(fit, fitted=fit.fitted + trend.unsure, notes=(note, *fit.notes))
    return _held(fit, trend, values, history.calendar)


def _held(fit: Fit, trend: SteadyTrend, values: Array, calendar: Calendar) -> Fit:
    """A partner that soon runs away gives way to SSA. One that does so later is held near it."""
    ahead = 2 * calendar.horizon
    span = min(ahead, len(values) - 1)
    move = np.ptp(sliding_window_view(values, span + 1), axis=1).max() * ahead / span
    reach = _RUNAWAY * move + 1e-6 * np.abs(values).max()
    with np.errstate(over="ignore", invalid="ignore"):
        is_calm = np.abs(fit.predict(ahead) - trend.forecast(ahead)).max() <= reach or not reach
    if not is_calm:
        warning = msg(
            "The partner's forecast runs away: within {span} it moves much further than the trend "
            "ever has. SSA's steadied trend was used instead. Choose another partner.",
            code=RUNAWAY,
            span=calendar.count(ahead),
        )
        return replace(fit, predict=trend.forecast, warnings=(*fit.warnings, warning))

    def predict(horizon: int) -> Array:
        middle = trend.forecast(horizon)
        leeway = reach * np.maximum(1, np.arange(1, horizon + 1) / ahead)
        return np.clip(fit.predict(horizon), middle - leeway, middle + leeway)

    return replace(fit, predict=predict)


def _group(split: Split, name: Text, group: tuple[int, ...], partner: Spec) -> Fit:
    if isinstance(partner, Recurrence):
        return _continued(split, group, partner.method)
    values, history = split.series_of(group), split.history
    shown = values
    if all(number in split.seasonal for number in group):
        shown = values[-_SEASONS_SHOWN * history.season :]
    fit = Part(name, partner, history.part(shown, split.ssa.subspace(group))).fit()
    return replace(
        fit, predict=lambda horizon: _within(fit.predict(horizon), values), fitted=values
    )


def _continued(split: Split, group: tuple[int, ...], method: str) -> Fit:
    """Its seasonal components are repeated, and its others move on with no growing root.

    The recurrent method starts from the end of the reconstruction. The vector method starts from
    the last whole window, as it lies in the group's subspace.
    """
    season, window = split.history.usable_season, split.ssa.window
    cycles = max(1, window // season) if method == "vector" else 1
    seasons = split.series_of(tuple(number for number in group if number in split.seasonal))
    others = tuple(number for number in group if number not in split.seasonal)
    waves, subspace = split.series_of(others), split.ssa.subspace(others)
    state = subspace.factors[-1] if method == "vector" else waves[-window:] @ subspace.vectors

    def predict(horizon: int) -> Array:
        path = repeated(seasons, season, cycles, horizon)
        if waves.any():
            path = path + _within(steady_cycle(subspace.vectors, state, horizon), waves)
        return path

    return Fit(predict, seasons + waves)


def _within(path: Array, past: Array) -> Array:
    leeway = _LEEWAY * np.ptp(past)
    return np.clip(path, past.min() - leeway, past.max() + leeway)
