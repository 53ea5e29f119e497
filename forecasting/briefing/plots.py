"""The charts over time of a briefing, as content that any renderer can draw."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting.briefing.content import Plot, Range, Role, Shade, Trace
from forecasting.briefing.judgement import MODEL_ALONE
from forecasting.briefing.naming import series_name
from forecasting.briefing.results import Results
from forecasting.briefing.words import Words
from forecasting.data.series import Array
from forecasting.i18n import _, say
from forecasting.project.project import Project

_HISTORY_SHOWN = {"year": 12, "quarter": 12, "month": 36, "week": 156, "day": 112}


class Line(NamedTuple):
    name: str
    role: Role
    values: pd.Series
    figure: str = ""
    marks_end: bool = False


def latest(results: Results, words: Words) -> Plot:
    """Return the last three years as published, adjusted and smoothed, with the end marked."""
    y, made = results.project.observed, results.latest.adjustment
    name = words.date(y.index[-1], short=True)
    lines = [Line(_("Published"), "actual", y, words.rounded(y.iloc[-1]), marks_end=True)]
    if made:
        lines.insert(0, Line(_("Trend"), "trend", made.table["trend"]))
    if made and not (adjusted := made.table["adjusted"]).equals(y):
        lines.append(Line(_("Adjusted"), "adjusted", adjusted, words.rounded(adjusted.iloc[-1])))
    index = y.index[-_HISTORY_SHOWN[words.calendar.unit] :]
    return _plot(results, words, _("The dot marks {date}.", date=name), index, lines)


def fan(results: Results, words: Words) -> Plot:
    """Return the main chart: three years, the latest value, and the forecast with its ranges."""
    table, y = results.outlook.table, _recent(results, words)
    index, period = y.index.append(table.index), words.calendar.noun
    last = y.last_valid_index()
    actual = Line(words.date(last, short=True), "actual", y, words.rounded(y[last]), marks_end=True)
    lines = [actual, *_model_alone(results), _forecast(results, _("Forecast"))]
    how_to_read = _(
        "Each {period} has an 80% chance of falling in the inner range, and 95% in the outer.",
        period=period,
    )
    pace = None if results.headline.year and words.calendar.per_year > 1 else results.pace
    if pace and (pace.needed > 0 or not words.measure.relative):
        # A distant target would flatten all the rest.
        low, high = min(y.min(), table["lower_95"].min()), max(y.max(), table["upper_95"].max())
        if 2 * low - high <= pace.needed <= 2 * high - low:
            name, needed = _("Pace for the target"), pd.Series(pace.needed, index)
            lines.append(Line(name, "target", needed, words.rounded(pace.needed)))
    lines += _limits(results, words)
    if results.bootstrap is not None:
        lines.append(Line(_("Bootstrap range"), "bootstrap", results.bootstrap["lower_95"]))
        lines.append(Line("", "bootstrap", results.bootstrap["upper_95"]))
        how_to_read += " " + _(
            "The bootstrap range allows only for noise, so it is usually too narrow."
        )
    ranges = [
        (name, *(_from_last(results, table[f"{side}_{level}"]) for side in ("lower", "upper")))
        for name, level in ((_("95% range"), 95), (_("80% range"), 80))
    ]
    return _plot(results, words, how_to_read, index, lines, ranges)


def alternatives(results: Results, words: Words) -> Plot:
    """Return a chart of the forecast under each what-if and scenario, and by the model alone."""
    y = _recent(results, words, share=0.4)
    lines = [Line(_("Actual"), "actual", y)]
    lines += [
        Line(say(other.name), "scenario", _from_last(results, other.timeline.mean))
        for other in results.alternatives
        if other.timeline
    ]
    lines += [*_model_alone(results), _forecast(results, _("Main forecast"))]
    how_to_read = _("Each dashed line is an assumption, and not a forecast.")
    return _plot(results, words, how_to_read, y.index.append(results.outlook.mean.index), lines)


def drivers(results: Results, words: Words) -> Plot:
    """Return a chart of the forecast with its drivers, without them, and in each scenario."""
    y = _recent(results, words, share=0.4)
    others = [
        (say(other.name), other.timeline)
        for other in results.alternatives
        if other.timeline and not other.what_if
    ]
    if results.without_drivers:
        others.insert(0, (_("Without drivers"), results.without_drivers.timeline))
    lines = [Line(_("Actual"), "actual", y)]
    lines += [Line(name, "scenario", _from_last(results, other.mean)) for name, other in others]
    lines.append(_forecast(results, _("With drivers")))
    table = results.outlook.table
    bounds = [_from_last(results, table[side]) for side in ("lower_80", "upper_80")]
    how_to_read = _("The solid line is the forecast. The shaded range has an 80% chance.")
    return _plot(results, words, how_to_read, y.index.append(table.index), lines, [("", *bounds)])


def review(results: Results, words: Words, forecast: pd.DataFrame) -> Plot:
    """Return a chart of the last forecast's table, under the values published since."""
    y = results.published
    shown = round(_HISTORY_SHOWN[words.calendar.unit] / 3)
    y = y.loc[forecast.index[0] - shown :]
    table = forecast.loc[: y.index[-1] + shown // 4]
    index = y.index.union(table.index)

    def opened(values: pd.Series) -> pd.Series:
        return pd.concat([results.timeline.past.reindex(table.index[:1] - 1), values])

    lines = [
        Line(_("Last forecast"), "forecast", opened(table["mean"])),
        Line(_("Actual"), "actual", y),
    ]
    ranges = [("", opened(table["lower_80"]), opened(table["upper_80"]))]
    return _plot(results, words, _("The shaded range had an 80% chance."), index, lines, ranges)


def beside_last(results: Results, words: Words, last: pd.DataFrame) -> Plot:
    """Return a chart of today's forecast and an earlier one, with the values published since."""
    whole, ahead = results.outlook.fitted.y, results.timeline.ahead.periods
    y = whole.loc[last.index[0] - round(_HISTORY_SHOWN[words.calendar.unit] / 6) :]
    earlier = pd.concat([results.timeline.past.reindex(last.index[:1] - 1), last["mean"]])
    lines = [
        Line(_("Last forecast"), "scenario", earlier),
        Line(_("Actual"), "actual", y, marks_end=True),
        _forecast(results, _("Today's")),
    ]
    return _plot(results, words, "", y.index.append(ahead), lines)


def trend(results: Results, words: Words) -> Plot:
    """Return a chart of the series and its forecast, with their trend."""
    y, filled = _recent(results, words), results.outlook.fitted.treated.filled
    level = results.contributions["trend"]
    lines = [
        Line(_("Actual"), "actual", y),
        _forecast(results, _("Forecast")),
        Line(_("Trend"), "trend", level.mask(filled.reindex(level.index, fill_value=False))),
    ]
    how_to_read = _("The trend is the level once seasons and short swings are smoothed away.")
    return _plot(results, words, how_to_read, y.index.append(results.outlook.mean.index), lines)


def estimates(results: Results, words: Words) -> Plot:
    """Return a chart of the data around the latest filled-in values. There must be some."""
    fitted, shown = results.outlook.fitted, 3 * _HISTORY_SHOWN[words.calendar.unit]
    filled = fitted.treated.series[fitted.treated.filled]
    y = _from_new_year(fitted.y, fitted.y.loc[: filled.index[-1] + shown // 2].iloc[-shown:])
    lines = [Line(_("Actual"), "actual", y), Line(_("Estimates for fitting"), "filled", filled)]
    how_to_read = _(
        "The circles are estimates that stand in for those periods. They did not happen."
    )
    return _plot(results, words, how_to_read, y.index, lines)


def _plot(
    results: Results,
    words: Words,
    how_to_read: str,
    index: pd.PeriodIndex,
    lines: Sequence[Line],
    ranges: Sequence[Sequence[pd.Series]] = (),
) -> Plot:
    """Return a plot of some lines, scaled to millions or billions as the text is.

    Args:
        results: The briefing's results, whose shocks are shaded.
        words: The series' wording.
        how_to_read: The caption.
        index: The periods on the horizontal axis.
        lines: The lines, in the series' unit.
        ranges: Each is a name, a lower edge and an upper edge.
    """
    scale = words.scale_of(max(line.values.reindex(index).abs().max() for line in lines))
    factor = words.parsed.scale / scale

    def placed(values: pd.Series) -> Array:
        return factor * values.reindex(index).to_numpy(dtype=float)

    unit = words.unit_in(scale) or _counted(results.project)
    if not words.measure.average:
        unit = _("{unit} per {period}", unit=unit, period=words.calendar.noun)
    return Plot(
        unit,
        how_to_read,
        index,
        tuple(words.date(each, short=True) for each in index),
        tuple(Trace(it.name, it.role, placed(it.values), it.figure, it.marks_end) for it in lines),
        tuple(Range(name, placed(lower), placed(upper)) for name, lower, upper in ranges),
        _shades(results, words, index),
        factor,
    )


def _counted(project: Project) -> str:
    """Return an axis title for a series with no unit. A market's name would not do for one."""
    is_market = project.data.hierarchy.whole_above(project.series)
    return _("Amount") if is_market else series_name(project)


def _shades(results: Results, words: Words, index: pd.PeriodIndex) -> tuple[Shade, ...]:
    """Return the shocks to shade. One whose name would overlap a longer one's is not named."""
    y = results.outlook.fitted.y
    shades = []
    for shock in results.shocks:
        inside = np.flatnonzero(index.isin(y.index[shock.covers(y.index)]))
        if len(inside):
            shades.append(Shade(words.shock(shock), int(inside[0]), int(inside[-1])))
    named: list[Shade] = []
    for shade in sorted(shades, key=lambda each: each.first - each.last):
        near = any(
            o.name and abs(o.first + o.last - shade.first - shade.last) < 0.4 * len(index)
            for o in named
        )
        named.append(Shade("", shade.first, shade.last) if near else shade)
    return tuple(named)


def _limits(results: Results, words: Words) -> list[Line]:
    """Return lines for the cap and any floor but zero, if they cut the forecast's ranges."""
    cap, floor = results.outlook.limits_reached(95)
    return [
        Line(name, "limit", pd.Series(limit, results.outlook.mean.index), words.exact(limit))
        for name, limit in ((_("Cap"), cap), (_("Floor"), floor))
        if limit is not None
    ]


def _model_alone(results: Results) -> list[Line]:
    """Return a line for the model's own forecast, if the official one is adjusted."""
    own = Line(say(MODEL_ALONE), "model-alone", _from_last(results, results.judgement.model_mean))
    return [own] if results.judgement.is_adjusted else []


def _forecast(results: Results, name: str) -> Line:
    """Return the forecast's line, which also runs through any estimates of the latest periods."""
    return Line(name, "forecast", results.timeline.joined.loc[results.timeline.last_published :])


def _recent(results: Results, words: Words, share: float = 1.0) -> pd.Series:
    """Return the actuals to draw: about three years, or a `share` of that."""
    whole, shown = results.published, round(share * _HISTORY_SHOWN[words.calendar.unit])
    return _from_new_year(whole, whole.iloc[-max(shown, len(results.outlook.mean)) :])


def _from_new_year(whole: pd.Series, part: pd.Series) -> pd.Series:
    """Extend months or quarters back to a year's start, so that ticks fall on new years."""
    if part.index.freqstr[0] not in "MQ":
        return part
    return whole[whole.index.year >= part.index[0].year].loc[: part.index[-1]]


def _from_last(results: Results, values: pd.Series) -> pd.Series:
    return pd.concat([results.timeline.past.iloc[-1:], values])
