"""Whether the series is back to 2019, and on track for its target."""

import numpy as np

from forecasting.briefing.content import Bar, Bars, Section, Table
from forecasting.briefing.progress import Pace
from forecasting.briefing.results import Results
from forecasting.briefing.rounding import distinguishing_step
from forecasting.briefing.text.comparisons import against, base_of
from forecasting.briefing.text.summary import summary
from forecasting.briefing.totals import BENCHMARK, Total
from forecasting.briefing.words import Words
from forecasting.core.messages import Message, msg
from forecasting.i18n import _
from forecasting.project.briefing import Target

# Each is for a chance below its limit.
_VERDICTS = (
    (0.1, msg("very unlikely")),
    (0.3, msg("unlikely")),
    (0.45, msg("less likely than not")),
    (0.56, msg("about as likely as not")),
    (0.71, msg("more likely than not")),
    (0.9, msg("likely")),
    (np.inf, msg("very likely")),
)
_TABLE_CHANCES = (90, 75, 25, 10)


def in_a_sentence(results: Results, words: Words) -> str:
    """Return how likely the target is, or else how the headline stands to 2019."""
    target, total = results.project.setup.target, results.targeted
    if not (target and total):
        return _back_to_2019(results, results.headline, words)
    said = verdict(total, target, words)
    if not total.forecast_count:
        return f"{said}."
    return _(
        "{verdict}: the chance is {chance}.", verdict=said, chance=standing(total, target, words)
    )


def section(results: Results, words: Words) -> Section | None:
    """Return the section on 2019 and the target, or None if it has nothing to add."""
    target, aimed = results.project.setup.target, results.targeted
    total = aimed or results.headline
    level, span = results.level_in_2019(total), words.span_of(total.periods)
    if target and aimed:
        heading = verdict(aimed, target, words)
    elif level is not None:
        stands = against(total.value, level, str(BENCHMARK), words)
        heading = _("The forecast for {span} is {stands}", span=span, stands=stands)
    elif np.isfinite(total.base) and (len(total.periods) > 1 or target):
        stands = against(total.value, total.base, base_of(total, words), words)
        heading = _("The forecast for {span} is {stands}", span=span, stands=stands)
    elif target:
        heading = _("The target cannot be judged")
    else:
        return None
    said = [
        _so_far(results, total, words),
        _back_to_2019(results, total, words) or _a_year_earlier(total, words),
    ]
    if target:
        said += _of_target(results, target, words)
    question = _("Are we on track?") if level is None else _("Are we back to 2019, and on track?")
    charts = _gaps(results, total, words)
    table = (
        _chance_table(aimed, target, words)
        if target and aimed and aimed.forecast_count
        else _years(results, total, words)
    )
    if not (target or table or level is not None):
        return None  # the outlook has said it all
    short = summary(*said[2:], *said[:2])
    return Section(
        "track", question, heading, tuple(filter(None, said)), charts, table, summary=short
    )


def _gaps(results: Results, total: Total, words: Words) -> tuple[Bars, ...]:
    """Return a chart of how far a total lies from a year earlier, from 2019 and from the target."""
    others = {base_of(total, words): total.base, str(BENCHMARK): results.level_in_2019(total)}
    others |= {_("Target"): level for level in results.levels_for(total)}
    levels = {name: it for name, it in others.items() if it is not None and np.isfinite(it)}
    step = distinguishing_step(words.step_of(total), total.value, *results.levels_for(total))
    gaps = {name: step * round(total.value / step) - level for name, level in levels.items()}
    bars = tuple(Bar(name, gap, words.difference(gap, step)) for name, gap in gaps.items())
    unit = _("The figure for {span}, above or below", span=words.span_of(total.periods, short=True))
    return (Bars(words.change_label(unit), "", bars),) if bars else ()


def as_typed(target: Target, words: Words) -> str:
    """Return the target's amount in a form that `read_target` reads back unchanged."""
    return f"{words.all_digits(target.value)}%" if target.growth else words.exact(target.value)


def standing(total: Total, target: Target, words: Words) -> str:
    """Return the target's chance, or whether it was met once its span is over."""
    if total.forecast_count:
        return words.chance(total.chance_of(target))
    return _("Met") if total.chance_of(target) else _("Missed")


def growth_as_amount(total: Total, target: Target, words: Words, step: float) -> str:
    """Return the amount that a target of growth stands for, or "" for any other target."""
    if not target.growth:
        return ""
    return _(
        "Growth of {rate} on {base} means {amount}.",
        rate=as_typed(target, words),
        base=base_of(total, words),
        amount=words.amount(total.level_of(target), step),
    )


def verdict(total: Total, target: Target, words: Words) -> str:
    """Return a heading that says whether the target was met, or how likely that is."""
    facts = {"goal": _goal(target, words), "span": words.span_of(total.periods)}
    share = total.chance_of(target)
    if total.forecast_count:
        return _(
            "The target of {goal} for {span} is {verdict}", verdict=_likelihood(share), **facts
        )
    if share:
        return _("The target of {goal} for {span} was met", **facts)
    return _("The target of {goal} for {span} was missed", **facts)


def _likelihood(share: float) -> Message:
    return next(words for limit, words in _VERDICTS if round(share, 2) < limit)


def _goal(target: Target, words: Words) -> str:
    amount = as_typed(target, words)
    amount = _("{rate} growth", rate=amount) if target.growth else words.with_noun(amount)
    return _("at most {amount}", amount=amount) if target.at_most else amount


def _of_target(results: Results, target: Target, words: Words) -> list[str]:
    total, pace = results.targeted, results.pace
    if total is None:
        if target.growth and results.timeline.targeted(target.but(growth=False)):
            return [
                _("The target is a rate of growth, and there is no earlier figure to grow from.")
            ]
        span = str(target.year)
        return [
            _("The target is for {span}, which this forecast does not cover in full.", span=span)
        ]
    level = total.level_of(target)
    step = distinguishing_step(words.step_of(total), total.value, level)
    growth = growth_as_amount(total, target, words, min(step, words.usual_step(level)))
    said, amount = [growth] if growth else [], words.amount(total.value, step)
    if pace is None:
        return [" ".join([*said, _("The result was {amount}.", amount=amount)])]
    chance = words.chance(total.chance_of(target))
    said.append(
        _(
            "The forecast is {amount}, and the chance of meeting the target is {chance}.",
            amount=amount,
            chance=chance,
        )
    )
    cap = results.project.quantity.cap
    if cap is not None and pace.needed > cap:
        return [" ".join(said), _beyond(cap, target, words)]
    return [" ".join(said), _pace(pace, target, words) if len(total.periods) > 1 else ""]


def _beyond(cap: float, target: Target, words: Words) -> str:
    """Return what is said of a target that cannot be reached even at the series' cap."""
    facts = {"period": words.calendar.noun, "cap": words.exact(cap)}
    if target.at_most:
        return _("The target cannot be missed, because no {period} can be above {cap}.", **facts)
    return _("The target cannot be met, because no {period} can be above {cap}.", **facts)


def _pace(pace: Pace, target: Target, words: Words) -> str:
    if pace.needed <= 0 and words.measure.relative:
        if target.at_most:
            return _("The published figures are already over the limit.")
        return _("The published figures already meet it.")
    averages = (pace.needed, pace.forecast, pace.before)
    needed, forecast, before = (
        distinguishing_step(words.usual_step(a), *averages) for a in averages
    )
    facts = {
        "needed": words.amount(pace.needed, needed),
        "period": words.calendar.noun,
        "span": words.span_of(pace.periods),
        "forecast": words.rounded(pace.forecast, forecast),
    }
    if target.at_most:
        said = _(
            "The target allows an average of {needed} a {period} in {span}; the forecast "
            "averages {forecast}.",
            **facts,
        )
    else:
        said = _(
            "The target needs an average of {needed} a {period} in {span}; the forecast "
            "averages {forecast}.",
            **facts,
        )
    if np.isnan(pace.before):
        return said
    amount = words.rounded(pace.before, before)
    return said + " " + _("A year earlier, the average was {amount}.", amount=amount)


def _so_far(results: Results, total: Total, words: Words) -> str:
    """Return what is said of the published part of a span that is still open."""
    done = total.periods[: len(total.periods) - total.forecast_count]
    if not len(done) or not total.forecast_count:
        return ""
    timeline = results.timeline
    value, before = timeline.value_of(done), timeline.value_of(total.base_periods[: len(done)])
    facts = {"span": words.span_of(done), "amount": words.amount(value)}
    if words.measure.average:
        said = [_("So far ({span}), the average is {amount}.", **facts)]
    else:
        said = [_("So far ({span}), the total is {amount}.", **facts)]
    others = {done[0].year - 1: before}
    if (then := results.in_2019(done)) is not None:
        others[BENCHMARK] = float(words.measure.over(then.to_numpy()))
    for year, other in others.items():
        if np.isfinite(other):
            name = _("the same part of {year}", year=str(year))
            said.append(_("That is {stands}.", stands=against(value, other, name, words)))
    return " ".join(said)


def _back_to_2019(results: Results, total: Total, words: Words) -> str:
    level = results.level_in_2019(total)
    if level is None:
        return ""
    name = str(BENCHMARK) if total.year else _("the same part of {year}", year=str(BENCHMARK))
    facts = {
        "span": words.span_of(total.periods),
        "stands": against(total.value, level, name, words),
        "level": words.rounded(level),
    }
    if not total.forecast_count:
        return _("The result for {span} was {stands} ({level}).", **facts)
    return _("The forecast for {span} is {stands} ({level}).", **facts)


def _a_year_earlier(total: Total, words: Words) -> str:
    if not np.isfinite(total.base) or not total.forecast_count:
        return ""
    return _(
        "The forecast for {span} is {amount}, which is {stands}.",
        span=words.span_of(total.periods),
        amount=words.with_noun(words.total(total)),
        stands=against(total.value, total.base, base_of(total, words), words),
    )


def _years(results: Results, total: Total, words: Words) -> Table | None:
    """Return the year so far beside the whole year, for one that is partly published."""
    timeline, count = results.timeline, len(total.periods) - total.forecast_count
    if not total.year or not count or not total.forecast_count:
        return None
    done, base = total.periods[:count], total.base_periods
    rows = [(str(total.year), words.rounded(timeline.value_of(done)), words.total(total))]
    if np.isfinite(total.base):
        rows.append(
            (
                words.span_of(base),
                words.rounded(timeline.value_of(base[:count])),
                words.rounded(total.base),
            )
        )
    then, level = results.in_2019(done), results.level_in_2019(total)
    if then is not None and level is not None and total.year > BENCHMARK + 1:
        rows.append(
            (
                str(BENCHMARK),
                words.rounded(float(words.measure.over(then.to_numpy()))),
                words.rounded(level),
            )
        )
    so_far = _("To {last}", last=words.date(done[-1], year=False))
    return Table((_("Year"), so_far, _("Whole year")), tuple(rows))


def _chance_table(total: Total, target: Target, words: Words) -> Table:
    """Return a table of levels with good and poor chances, to judge the target against."""
    header = (_("At most") if target.at_most else _("At least"), _("Chance"))
    levels = np.percentile(
        total.outcomes, [p if target.at_most else 100 - p for p in _TABLE_CHANCES]
    )
    low, high = total.range()
    levels[[0, -1]] = (high, low) if target.at_most else (low, high)
    rows = (
        (words.rounded(level, words.step_within(total.value, low, high)), f"{chance}%")
        for level, chance in zip(levels, _TABLE_CHANCES, strict=True)
    )
    return Table(header, tuple(rows))
