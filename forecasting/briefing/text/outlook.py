"""What a briefing says of the future: the headline, the target, peaks, trend and seasons."""

import numpy as np
import pandas as pd

from forecasting.briefing import plots
from forecasting.briefing.content import Figure, Section, Table
from forecasting.briefing.results import Results
from forecasting.briefing.totals import Total
from forecasting.briefing.words import Words, unit_scale
from forecasting.project.briefing import Target

_VERDICTS = ((0.1, "very_unlikely"), (0.35, "unlikely"), (0.65, "even"), (0.9, "probable"))
_LADDER = (90, 75, 25, 10)
_FAINT_SEASONS = 0.005  # of the level


def headline(results: Results, words: Words) -> str:
    total, count = results.headline, len(results.headline.periods)
    key = "next_one" if count == 1 else "next_average" if words.measure.average else "next_total"
    span = span_of(total, words) if count > 1 else words.when(total.periods[0])
    sentence = words(key, count=words.count(count), span=span, amount=words.amount(total.value))
    if np.isfinite(total.change):
        size = words.size(total.change, words.measure.relative)
        direction = "up" if total.change > 0 else "down"
        direction = "level" if size == words.size(0, words.measure.relative) else direction
        sentence += ", " + words(direction, change=size, base=_base(results, words))
    low, high = _range(total, words)
    estimated = [words("estimated_base")] if total.estimated else []
    return " ".join([f"{sentence}.", words("likely", low=low, high=high), *estimated])


def figures(results: Results, words: Words) -> tuple[Figure, ...]:
    total = results.headline
    key = "figure_average" if words.measure.average else "figure_total"
    label = words(key, span=span_of(total, words, short=True))
    if unit_scale(words.unit) > 1:  # without it, 278,000 would be read a million times too small
        label += f" ({words.unit})"
    shown = [Figure(label, _bare(total.value, words))]
    if np.isfinite(total.change):
        label = words.change_label(words("figure_change", base=_base(results, words)))
        difference = "+" * (total.change > 0) + words.rounded(total.change)
        shown.append(
            Figure(label, words.change(total.change) if words.measure.relative else difference)
        )
    shown.append(Figure(words("likely_range"), short_range(total, words)))
    return tuple(shown)


def path(results: Results, words: Words) -> Section:
    mean = results.outlook.mean
    values = mean.iloc[: len(results.headline.periods)] if words.calendar.per_year > 1 else mean
    said = words(
        "peak_low",
        peak=words.when(values.idxmax()),
        most=words.amount(values.max()),
        low=words.when(values.idxmin()),
        least=words.amount(values.min()),
    )
    if words.rounded(values.max()) == words.rounded(values.min()):
        said = words("flat")
    paragraphs = (said,) if len(values) > 1 else ()
    return Section("path", words("path"), paragraphs, plots=(plots.fan(results, words),))


def target(results: Results, words: Words) -> Section | None:
    wanted, total = results.project.briefing.target, results.targeted()
    if wanted is None:
        return None
    if total is None:
        return Section("target", words("target"), (words("target_beyond", span=wanted.year),))
    goal = words(
        "at_most" if wanted.at_most else "at_least",
        amount=words.with_unit(words.exact(wanted.value)),
    )
    facts = {
        "goal": words("of_average", goal=goal) if words.measure.average else goal,
        "span": wanted.year or span_of(total, words),
        "amount": words.amount(total.value),
    }
    share = total.chance_of(wanted)
    if not total.forecast_count:
        said = words("target_met" if share else "target_missed", **facts)
        return Section("target", words("target"), (said,))
    verdict = next((key for limit, key in _VERDICTS if share < limit), "very_probable")
    said = words("chance", chance=words.chance(share), verdict=words(verdict), **facts)
    figure = Figure(words("figure_chance"), words.chance(share))
    return Section(
        "target", words("target"), (said,), (figure,), table=_ladder(total, wanted, words)
    )


def parts(results: Results, words: Words) -> Section:
    said, trend = _trend(results, words), plots.trend(results, words)
    if words.calendar.season == 1:
        return Section("parts", words("trend_only"), (said,), plots=(trend,))
    ahead = results.contributions.loc[results.headline.periods]
    effect, level = ahead["seasons"], ahead["trend"]
    if effect.abs().max() <= _FAINT_SEASONS * level.abs().mean():
        return Section("parts", words("parts"), (said, words("no_seasons")), plots=(trend,))
    charts = (trend, plots.seasons(results, words))
    return Section("parts", words("parts"), (said, _seasons(effect, level, words)), plots=charts)


def span_of(total: Total, words: Words, short: bool = False) -> str:
    return words.span(total.periods[0], total.periods[-1], short)


def short_range(total: Total, words: Words) -> str:
    """``6.10 – 7.20 million``."""
    low, high = (_bare(value, words) for value in total.range())
    if low.partition(" ")[2] == high.partition(" ")[2]:
        low = low.partition(" ")[0]
    return words("between", low=low, high=high) if total.range()[0] < 0 else f"{low} – {high}"


def _ladder(total: Total, wanted: Target, words: Words) -> Table:
    """The levels that have a good chance and a poor one, to judge the target against."""
    levels = np.percentile(total.outcomes, [p if wanted.at_most else 100 - p for p in _LADDER])
    name = words("ladder_most" if wanted.at_most else "ladder_least")
    header = (words("ladder"), *(f"{chance}%" for chance in _LADDER))
    row = (name, *(_bare(level, words) for level in levels))
    return Table(header, (row,), note=words.unit_note)


def _trend(results: Results, words: Words) -> str:
    trend, ahead = results.contributions["trend"], results.outlook.mean.index
    periods = results.headline.periods if words.calendar.per_year > 1 else ahead
    start, end = trend.loc[periods[[0, -1]]]
    key = "trend_up" if end > start else "trend_down"
    said = words(
        "trend_level" if words.rounded(start) == words.rounded(end) else key,
        start=words.amount(start),
        end=words.amount(end),
        first=words.when(periods[0]),
        last=words.when(periods[-1]),
    )
    before = trend.iloc[: -len(ahead)].iloc[-len(periods) :]
    if len(before) < 2:
        return said
    level = words.amount(before.mean())
    return f"{said} {words('trend_before', count=words.count(len(before)), level=level)}"


def _seasons(effect: pd.Series, level: pd.Series, words: Words) -> str:
    relative = words.measure.relative and level.min() > 0
    effect = 100 * effect / level if relative else effect
    pattern = words("weekly_pattern" if words.calendar.season == 7 else "yearly_pattern")
    if not effect.min() < 0 < effect.max():  # a short horizon may lie wholly in one season
        key = "all_above" if effect.mean() > 0 else "all_below"
        return words(key, pattern=pattern, size=words.size(effect.mean(), relative))
    return words(
        "seasons_effect",
        pattern=pattern,
        peak=words.when(effect.idxmax()),
        most=words.size(effect.max(), relative),
        low=words.when(effect.idxmin()),
        least=words.size(effect.min(), relative),
    )


def _base(results: Results, words: Words) -> str:
    periods, lag = results.headline.periods, results.timeline.headline_lag
    if len(periods) == 1:
        return words.when(periods[0] - lag)
    if lag == len(periods):
        return words("last_periods", count=words.count(lag))
    return words("year_earlier")


def _bare(value: float, words: Words) -> str:
    """A rounded number with no unit, except the percent sign."""
    return words.rounded(value) + "%" * words.measure.percent


def _range(total: Total, words: Words) -> tuple[str, str]:
    low, high = total.range()
    return _bare(low, words), words.amount(high) if unit_scale(words.unit) > 1 else _bare(
        high, words
    )
