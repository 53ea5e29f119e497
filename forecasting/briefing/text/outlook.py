"""What a briefing says of the future: the headline, the target, peaks, trend and seasons."""

import numpy as np
import pandas as pd

from forecasting.briefing import plots
from forecasting.briefing.content import Figure, Section, Table
from forecasting.briefing.results import Results
from forecasting.briefing.text.calendar import calendar_effects
from forecasting.briefing.totals import Total
from forecasting.briefing.words import Words, from_to
from forecasting.core.messages import msg
from forecasting.i18n import _
from forecasting.project.briefing import Target

# Each is for a chance below its limit.
_VERDICTS = (
    (0.1, msg("very unlikely")),
    (0.35, msg("unlikely")),
    (0.65, msg("about as likely as not")),
    (0.9, msg("likely")),
    (np.inf, msg("very likely")),
)
_LADDER = (90, 75, 25, 10)
_FAINT_SEASONS = 0.005  # of the level


def headline(results: Results, words: Words) -> str:
    total, amount = results.headline, _compared(results, words)
    facts = {"duration": words.count(len(total.periods)), "span": span_of(total, words)}
    if len(total.periods) == 1:
        span = words.when(total.periods[0])
        main = _("The forecast for {span} is {amount}.", span=span, amount=amount)
    elif words.measure.average:
        main = _(
            "The next {duration} ({span}) are forecast to average {amount}.", amount=amount, **facts
        )
    else:
        main = _(
            "The next {duration} ({span}) are forecast to total {amount}.", amount=amount, **facts
        )
    low, high = total.range()
    likely = _(
        "The likely range is {low} to {high}, with an 80% chance.",
        low=_bare(low, words),
        high=words.amount(high) if words.unit_is_scaled else _bare(high, words),
    )
    said = [main, likely]
    if total.estimated:
        said.append(_("The comparison includes missing values that were filled in."))
    return " ".join(said)


def figures(results: Results, words: Words) -> tuple[Figure, ...]:
    total = results.headline
    span = span_of(total, words, short=True)
    if words.measure.average:
        label = _("Average, {span}", span=span)
    else:
        label = _("Total, {span}", span=span)
    if words.unit_is_scaled:  # without it, 278,000 would be read a million times too small
        label += f" ({words.unit})"
    shown = [Figure(label, _bare(total.value, words))]
    if np.isfinite(total.change):
        label = words.change_label(_("Change on {base}", base=_base(results, words)))
        difference = words.rounded(total.change, signed=True)
        shown.append(
            Figure(label, words.change(total.change) if words.measure.relative else difference)
        )
    shown.append(Figure(_("Likely range (80%)"), _short_range(total, words)))
    return tuple(shown)


def path(results: Results, words: Words) -> Section:
    mean = results.outlook.mean
    values = mean.iloc[: len(results.headline.periods)] if words.calendar.per_year > 1 else mean
    said = _(
        "The peak is {peak}, at {most}. The low is {low}, at {least}.",
        peak=words.when(values.idxmax()),
        most=words.amount(values.max()),
        low=words.when(values.idxmin()),
        least=words.amount(values.min()),
    )
    if words.rounded(values.max()) == words.rounded(values.min()):
        said = _("The forecast is nearly the same in every {period}.", period=words.calendar.noun)
    paragraphs = (said,) if len(values) > 1 else ()
    return Section("path", _("The path ahead"), paragraphs, plots=(plots.fan(results, words),))


def target(results: Results, words: Words) -> Section | None:
    wanted, total, heading = results.project.briefing.target, results.targeted(), _("The target")
    if wanted is None:
        return None
    if total is None:
        said = _(
            "The target is for {span}, which this forecast does not cover in full.",
            span=wanted.year,
        )
        return Section("target", heading, (said,))
    facts = {
        "goal": _goal(wanted, words),
        "span": wanted.year or span_of(total, words),
        "amount": words.amount(total.value),
    }
    share = total.chance_of(wanted)
    if not total.forecast_count:
        if share:
            said = _("The target of {goal} in {span} was met: the result was {amount}.", **facts)
        else:
            said = _("The target of {goal} in {span} was missed: the result was {amount}.", **facts)
        return Section("target", heading, (said,))
    said = _(
        "The chance of {goal} in {span} is {chance}: {verdict}. The forecast is {amount}.",
        chance=words.chance(share),
        verdict=next(verdict for limit, verdict in _VERDICTS if share < limit),
        **facts,
    )
    figure = Figure(_("Chance of the target"), words.chance(share))
    return Section("target", heading, (said,), (figure,), table=_ladder(total, wanted, words))


def parts(results: Results, words: Words) -> Section:
    said, trend = _trend(results, words), plots.trend(results, words)
    if words.calendar.season == 1:
        return Section("parts", _("What the trend contributes"), (said,), plots=(trend,))
    heading = _("What the trend and the seasons contribute")
    ahead = results.contributions.loc[results.headline.periods]
    effect, level = ahead["seasons"], ahead["trend"]
    holidays = calendar_effects(results.outlook.fitted, results.outlook.mean[ahead.index], words)
    if effect.abs().max() <= _FAINT_SEASONS * level.abs().mean():
        faint = _("This forecast has no marked seasonal pattern.")
        return Section("parts", heading, (said, faint, *holidays), plots=(trend,))
    charts = (trend, plots.seasons(results, words))
    return Section(
        "parts", heading, (said, _seasons(effect, level, words), *holidays), plots=charts
    )


def span_of(total: Total, words: Words, short: bool = False) -> str:
    return words.span(total.periods[0], total.periods[-1], short)


def _compared(results: Results, words: Words) -> str:
    """``6.62 million arrivals, up 5.5% on the last 12 months``."""
    total = results.headline
    amount = words.amount(total.value)
    if not np.isfinite(total.change):
        return amount
    size, base = words.size(total.change, words.measure.relative), _base(results, words)
    if size == words.size(0, words.measure.relative):
        return _("{amount}, about the same as {base}", amount=amount, base=base)
    if total.change > 0:
        return _("{amount}, up {change} on {base}", amount=amount, change=size, base=base)
    return _("{amount}, down {change} on {base}", amount=amount, change=size, base=base)


def _short_range(total: Total, words: Words) -> str:
    """``6.10 – 7.20 million``."""
    low, high = total.range()
    scale = words.scale_of(low)
    shared = scale > 1 and scale == words.scale_of(high)
    first = words.number(low / scale, 2) if shared else _bare(low, words)
    return from_to(first, _bare(high, words), dash=low >= 0)


def _goal(wanted: Target, words: Words) -> str:
    amount = words.with_unit(words.exact(wanted.value))
    if wanted.at_most:
        goal = _("at most {amount}", amount=amount)
    else:
        goal = _("at least {amount}", amount=amount)
    return _("an average of {goal}", goal=goal) if words.measure.average else goal


def _ladder(total: Total, wanted: Target, words: Words) -> Table:
    """The levels that have a good chance and a poor one, to judge the target against."""
    levels = np.percentile(total.outcomes, [p if wanted.at_most else 100 - p for p in _LADDER])
    name = _("Of at most") if wanted.at_most else _("Of at least")
    header = (_("Chance"), *(f"{chance}%" for chance in _LADDER))
    row = (name, *(_bare(level, words) for level in levels))
    return Table(header, (row,), note=words.unit_note)


def _trend(results: Results, words: Words) -> str:
    trend, ahead = results.contributions["trend"], results.outlook.mean.index
    periods = results.headline.periods if words.calendar.per_year > 1 else ahead
    start, end = trend.loc[periods[[0, -1]]]
    facts = {
        "period": words.calendar.noun,
        "start": words.amount(start),
        "end": words.amount(end),
        "first": words.when(periods[0]),
        "last": words.when(periods[-1]),
    }
    if words.rounded(start) == words.rounded(end):
        said = _(
            "The trend, or underlying level per {period}, stays near {end} until {last}.", **facts
        )
    elif end > start:
        said = _(
            "The trend, or underlying level per {period}, rises from {start} ({first}) to {end} "
            "({last}).",
            **facts,
        )
    else:
        said = _(
            "The trend, or underlying level per {period}, falls from {start} ({first}) to {end} "
            "({last}).",
            **facts,
        )
    before = trend.iloc[: -len(ahead)].iloc[-len(periods) :]
    if len(before) < 2:
        return said
    earlier = _(
        "Over the last {duration} it averaged {level}.",
        duration=words.count(len(before)),
        level=words.amount(before.mean()),
    )
    return f"{said} {earlier}"


def _seasons(effect: pd.Series, level: pd.Series, words: Words) -> str:
    relative = words.measure.relative and level.min() > 0
    effect = 100 * effect / level if relative else effect
    pattern = _("The weekly pattern") if words.calendar.season == 7 else _("The seasonal pattern")
    if effect.min() < 0 < effect.max():
        return _(
            "{pattern} lifts {peak} by {most} above the trend, and lowers {low} by {least}.",
            pattern=pattern,
            peak=words.when(effect.idxmax()),
            most=words.size(effect.max(), relative),
            low=words.when(effect.idxmin()),
            least=words.size(effect.min(), relative),
        )
    # A short horizon may lie wholly in one season.
    facts = {"pattern": pattern, "size": words.size(effect.mean(), relative)}
    if effect.mean() > 0:
        return _("{pattern} lifts this whole span above the trend, by {size} on average.", **facts)
    return _("{pattern} holds this whole span below the trend, by {size} on average.", **facts)


def _base(results: Results, words: Words) -> str:
    periods, lag = results.headline.periods, results.timeline.headline_lag
    if len(periods) == 1:
        return words.when(periods[0] - lag)
    if lag == len(periods):
        return _("the last {duration}", duration=words.count(lag))
    return _("the same {periods} a year earlier", periods=words.calendar.nouns)


def _bare(value: float, words: Words) -> str:
    """A rounded number with no unit, except the percent sign."""
    return f"{words.rounded(value)}%" if words.measure.percent else words.rounded(value)
