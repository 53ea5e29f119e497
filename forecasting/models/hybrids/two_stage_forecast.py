"""How `TwoStageSsa` forecasts its trend and its groups, so that no grouping can run away."""

from dataclasses import replace

from forecasting.core.messages import Text, msg
from forecasting.core.parallel import thread_map
from forecasting.data.frequency import Calendar
from forecasting.data.series import Array
from forecasting.models.base import RUNAWAY, Fit, Spec
from forecasting.models.hybrids.parts import Part
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.split import SsaSplit
from forecasting.models.hybrids.ssa_hybrid import PartneredGroups
from forecasting.models.learners.elm import Elm
from forecasting.models.runaway import ForecastLimits, checked_steps
from forecasting.ssa.steady import SteadyTrend, repeated, steady_cycle

# These were set on validation splits of the Tourism and M3 series.
_SEASONS_SHOWN = 4  # a partner that sees them all forecasts their average shape, not today's
_GROUP_MARGIN = 0.25  # how far a group's forecast may leave its past range, as a share of it
_TREND_MOVES = 1.5  # a trend's partner may differ from SSA by this many times its largest move
_TREND_RIDGE = 100  # a smoothed level's changes are nearly all noise, which an ELM would learn


def fit_pieces(split: SsaSplit, groups: PartneredGroups, smooth_trend: bool) -> dict[Text, Fit]:
    """Fit the trend and the groups, and return the fits by name.

    Args:
        split: The decomposition.
        groups: The components and the partner of each group that is forecast.
        smooth_trend: Whether the trend's partner gets the smoothed level with a damped slope.
            Otherwise it gets the trend as it is.
    """

    def fit(name: Text) -> Fit:
        if name in groups:
            return _fit_group(split, name, *groups[name])
        return _fit_trend(split, smooth_trend)

    names = [split.trend_name, *groups]
    partners = [split.model.partner_of_trend, *(partner for _, partner in groups.values())]
    threaded = sum(partner.releases_gil for partner in partners) > 1
    return dict(zip(names, thread_map(fit, names) if threaded else map(fit, names), strict=True))


def _fit_trend(split: SsaSplit, smooth: bool) -> Fit:
    history, values, partner = split.history, split.carried_trend, split.model.partner_of_trend
    trend = SteadyTrend.of(values, history.calendar.per_year)
    note = msg("{share:.0%} of its long-run slope is kept.", share=trend.kept)
    if isinstance(partner, Recurrence):
        return Fit(trend.forecast, trend.fitted, notes=(note,))
    if isinstance(partner, Elm) and partner.ridge is None:
        partner = partner.but(ridge=_TREND_RIDGE)
    shown = trend.levels - trend.unsure if smooth else values
    fit = Part(split.trend_name, partner, history.part(shown, season=1)).fit()
    if smooth:
        fit = replace(fit, fitted=fit.fitted + trend.unsure, notes=(note, *fit.notes))
    return _near_trend(fit, trend, values, history.calendar)


def _near_trend(fit: Fit, trend: SteadyTrend, values: Array, calendar: Calendar) -> Fit:
    """Clip a partner's forecast to a band round SSA's own, or use SSA's if it soon leaves it."""
    steps = checked_steps(calendar)
    limits = ForecastLimits.around(trend.forecast, values, steps, _TREND_MOVES)
    if not (values.any() and limits.are_broken_by(fit.predict, steps)):
        return replace(fit, predict=limits.clipped(fit.predict))
    warning = msg(
        "The partner's forecast runs away: within {span} it moves much further than the trend "
        "ever has. SSA's steadied trend was used instead. Choose another partner.",
        code=RUNAWAY,
        span=calendar.count(steps),
    )
    return replace(fit, predict=trend.forecast, warnings=(*fit.warnings, warning))


def _fit_group(split: SsaSplit, name: Text, group: tuple[int, ...], partner: Spec) -> Fit:
    if isinstance(partner, Recurrence):
        return _continue_group(split, group, partner.method)
    values, history = split.series_of(group), split.history
    shown = values
    if all(number in split.seasonal for number in group):
        shown = values[-_SEASONS_SHOWN * history.season :]
    fit = Part(name, partner, history.part(shown, split.ssa.subspace(group))).fit()
    limits = ForecastLimits.of_range(values, _GROUP_MARGIN)
    return replace(fit, predict=limits.clipped(fit.predict), fitted=values)


def _continue_group(split: SsaSplit, group: tuple[int, ...], method: str) -> Fit:
    """Repeat a group's seasonal components, and continue its others with no growing root.

    The recurrent method starts from the end of the reconstruction. The vector method starts from
    the last whole window, as it lies in the group's subspace.
    """
    season, window = split.history.usable_season, split.ssa.window
    cycles = max(1, window // season) if method == "vector" else 1
    seasons = split.series_of(tuple(number for number in group if number in split.seasonal))
    others = tuple(number for number in group if number not in split.seasonal)
    waves, subspace = split.series_of(others), split.ssa.subspace(others)
    state = subspace.factors[-1] if method == "vector" else waves[-window:] @ subspace.vectors
    continued = ForecastLimits.of_range(waves, _GROUP_MARGIN).clipped(
        lambda horizon: steady_cycle(subspace.vectors, state, horizon)
    )

    def predict(horizon: int) -> Array:
        path = repeated(seasons, season, cycles, horizon)
        return path + continued(horizon) if waves.any() else path

    return Fit(predict, seasons + waves)
