"""Why the headline differs from a year earlier: the trend, seasons, calendar and markets."""

import pandas as pd

from forecasting.briefing import plots
from forecasting.briefing.content import Bar, Bars, Chart, Section
from forecasting.briefing.results import Results
from forecasting.briefing.text import markets
from forecasting.briefing.text.comparisons import base_of
from forecasting.briefing.text.parts import change_caption, parts_of_change
from forecasting.briefing.text.summary import summary
from forecasting.briefing.words import Words
from forecasting.core.messages import msg
from forecasting.i18n import _, say

CAUSES = {
    "reached": msg("Trend so far"),
    "trend": msg("Trend from here on"),
    "seasons": msg("Seasons"),
    "calendar": msg("Holidays and calendar"),
    "shocks": msg("Shocks and outliers"),
    "drivers": msg("Drivers"),
    "limits": msg("Floor or cap"),
    "adding_up": msg("Adding up to the total"),
    "adjustments": msg("Adjustments"),
}
_SOURCES = {
    "reached": msg("the trend so far"),
    "trend": msg("the trend from here on"),
    "seasons": msg("the seasons"),
    "calendar": msg("holidays and the calendar"),
    "shocks": msg("shocks and outliers"),
    "drivers": msg("the drivers"),
    "limits": msg("the floor or cap"),
    "adding_up": msg("adding up to the total"),
    "adjustments": msg("the adjustments"),
}
_FAINT_SEASONS = 0.005  # of the level
_MOST_BARS = 13


def section(results: Results, words: Words) -> Section | None:
    """Return the section "Why?", which splits the headline's change into its causes."""
    total, causes = results.headline, results.causes
    if not causes:
        return None
    *every, whole = parts_of_change(
        [(say(CAUSES[key]), it) for key, it in causes.items()], total, words
    )
    by_key, base = dict(zip(causes, every, strict=True)), base_of(total, words)
    bars = [bar for bar in every if bar.value]
    if whole.value:
        largest = max(by_key, key=lambda key: by_key[key].value * whole.value)
        facts = {"base": base, "change": whole.figure, "cause": _SOURCES[largest]}
        heading = _("The change on {base} ({change}) comes above all from {cause}", **facts)
    else:
        heading = _("On balance, nothing moves the forecast away from {base}", base=base)
    said = [_trend(results, by_key["reached"], by_key["trend"], words)]
    others = [
        f"{bar.name} {bar.figure}"
        for key, bar in by_key.items()
        if key not in ("reached", "trend") and bar.value
    ]
    if others:
        said.append(_("The rest: {parts}.", parts="; ".join(others)))
    said += filter(None, [markets.in_a_sentence(results, words)])
    chart = Bars(
        change_caption(total, words),
        _("The parts are rounded to add up to the whole change."),
        (*bars, whole),
    )
    charts = (chart,) if len(bars) > 1 else (plots.trend(results, words),)
    return Section("why", _("Why?"), heading, tuple(said), charts, summary=summary(*said))


def pattern(results: Results, words: Words) -> Section:
    """Return the annex's section on the trend and on what the seasons add to it."""
    ahead = results.contributions.loc[results.timeline.ahead.periods]
    trend = (
        ahead["trend"]
        if words.calendar.per_year > 1
        else results.contributions["trend"][results.outlook.mean.index]
    )
    before = results.contributions["trend"].loc[trend.index[0] - 1]
    facts = {
        "start": words.rounded(before),
        "end": words.rounded(trend.iloc[-1]),
        "last": words.when(trend.index[-1]),
    }
    if facts["start"] == facts["end"]:
        heading = _(
            "The trend is forecast to stay near {end} until {last}",
            end=facts["end"],
            last=facts["last"],
        )
    elif trend.iloc[-1] > before:
        heading = _("The trend is forecast to rise from {start} to {end} by {last}", **facts)
    else:
        heading = _("The trend is forecast to fall from {start} to {end} by {last}", **facts)
    charts: list[Chart] = [plots.trend(results, words)]
    said = [_("The trend is the underlying level per {period}.", period=words.calendar.noun)]
    effect, level = ahead["seasons"], ahead["trend"]
    if words.calendar.season > 1 and effect.abs().max() <= _FAINT_SEASONS * level.abs().mean():
        said.append(_("This forecast has no marked seasonal pattern."))
    elif words.calendar.season > 1:
        relative = bool(words.measure.relative and level.min() > 0)
        effect = (100 * effect / level if relative else effect).iloc[: words.calendar.season]
        said.append(_seasons(effect, relative, words))
        if len(effect) <= _MOST_BARS:
            charts.append(_season_bars(effect, relative, words))
    return Section("pattern", _("Trend and seasons"), heading, (" ".join(said),), tuple(charts))


def _trend(results: Results, reached: Bar, further: Bar, words: Words) -> str:
    said = [
        _(
            "If the trend stayed where it was in {last}, that alone would make a change of {size}.",
            last=words.when(results.timeline.past.index[-1]),
            size=reached.figure,
        )
    ]
    if further.value > 0:
        said.append(
            _("From here on it is forecast to be higher, which makes {size}.", size=further.figure)
        )
    elif further.value < 0:
        said.append(
            _("From here on it is forecast to be lower, which makes {size}.", size=further.figure)
        )
    change = results.headline.value - results.headline.base
    if change < 0 < further.value:
        said.append(
            _(
                "So the figure falls although the trend rises: the rise does not make up for "
                "the rest."
            )
        )
    elif further.value < 0 < change:
        said.append(
            _("So the figure rises although the trend falls: the fall does not undo the rest.")
        )
    return " ".join(said)


def _seasons(effect: pd.Series, relative: bool, words: Words) -> str:
    name = _("The weekly pattern") if words.calendar.season == 7 else _("The seasonal pattern")
    if effect.min() < 0 < effect.max():
        return _(
            "{pattern} lifts {peak} by {most} above the trend, and lowers {low} by {least}.",
            pattern=name,
            peak=words.when(effect.idxmax()),
            most=words.size(effect.max(), relative),
            low=words.when(effect.idxmin()),
            least=words.size(effect.min(), relative),
        )
    # A short horizon may lie wholly in one season.
    facts = {"pattern": name, "size": words.size(effect.mean(), relative)}
    if effect.mean() > 0:
        return _("{pattern} lifts this whole span above the trend, by {size} on average.", **facts)
    return _("{pattern} holds this whole span below the trend, by {size} on average.", **facts)


def _season_bars(effect: pd.Series, relative: bool, words: Words) -> Bars:
    bars = (
        Bar(
            words.date(period, short=True),
            size,
            words.percent(size, signed=True) if relative else words.difference(size),
        )
        for period, size in effect.items()
    )
    how_to_read = _("Each bar is what the seasons add to the trend, or take from it.")
    return Bars(words.change_label(_("Effect of the seasons")), how_to_read, tuple(bars))
