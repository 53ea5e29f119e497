"""The outlook: the headline, the calendar years, and the forecast period by period."""

from dataclasses import replace

import numpy as np

from forecasting.briefing import plots
from forecasting.briefing.content import Bar, Bars, Role, Section, Table
from forecasting.briefing.default_names import adjustment_name
from forecasting.briefing.judgement import MODEL_ALONE
from forecasting.briefing.results import Results
from forecasting.briefing.rounding import distinguishing_step
from forecasting.briefing.text import annex, followup, track
from forecasting.briefing.text.calendar import calendar_effects
from forecasting.briefing.text.comparisons import base_of, changed
from forecasting.briefing.text.summary import summary
from forecasting.briefing.text.warnings import warnings
from forecasting.briefing.totals import BENCHMARK, LIKELY, Total, is_whole
from forecasting.briefing.words import NOTHING, Words
from forecasting.core.messages import listed
from forecasting.i18n import _, say
from forecasting.project.briefing import Spend

_PAST_ROWS, _PAST_BARS, _MOST_YEARS_SAID = 3, 2, 2


def headline(results: Results, words: Words) -> str:
    """Return the briefing's headline."""
    total = results.headline
    facts = {"amount": words.with_noun(words.total(total)), "span": words.span_of(total.periods)}
    if words.measure.average and len(total.periods) > 1:
        forecast = _("An average of {amount} is forecast for {span}", **facts)
    else:
        forecast = _("The forecast for {span} is {amount}", **facts)
    return changed(forecast, total.change, base_of(total, words), words)


def section(results: Results, words: Words) -> Section:
    """Return the outlook: the headline with its range and target, and the calendar years."""
    total, years = results.headline, results.timeline.open_years[:_MOST_YEARS_SAID]
    likely = _("The likely range is {range}, with an 80% chance.", range=words.likely(total))
    others = [each for each in years if not each.periods.equals(total.periods)]
    standing, alone = track.in_a_sentence(results, words), _model_alone(results, total, words)
    published, adjusted_for = _published(total, words), _adjusted_for(results)
    # What is said of the headline's year comes before any other year is named.
    first = (likely, *published, *adjusted_for, *alone, standing)
    said = [" ".join(filter(None, first))]
    said += [" ".join(_year(each, words)) for each in others]
    if years and (spend := spend_of(results, words)):
        said.append(
            " ".join([_assumed(spend, words), *(_receipts(t, spend, words) for t in years)])
        )
    if not _is_yearly(results, words):
        said += calendar_effects(results.outlook.fitted, results.timeline.mean, words)
    later = [_forecast_of(each, words) for each in others[:1]]
    kept = summary(likely, *alone, standing, *adjusted_for, *later, *published)
    return Section(
        "outlook",
        _("The outlook"),
        headline(results, words),
        tuple(said),
        (
            _years_chart(results, words)
            if _is_yearly(results, words)
            else plots.fan(results, words),
        ),
        _table(results, words) if years else None,
        summary=tuple(sentence for sentence in (*first, *later) if sentence in kept),
        warnings=followup.mismatch(results, words) + warnings(results, words),
    )


def by_period(results: Results, words: Words) -> Section | None:
    """Return the section with the main chart, unless the outlook has that chart itself."""
    if not _is_yearly(results, words):
        return None
    first = results.outlook.table.iloc[0]
    said = _(
        "The forecast for {span} is {amount} (likely range {range}).",
        span=words.when(first.name),
        amount=words.amount(first["mean"]),
        range=_(
            "{low} to {high}",
            low=words.rounded(first["lower_80"]),
            high=words.rounded(first["upper_80"]),
        ),
    )
    holidays = calendar_effects(results.outlook.fitted, results.timeline.mean, words)
    return Section(
        "months",
        _("{period!c} by {period}", period=words.calendar.noun),
        annex.extremes(results, words),
        tuple(filter(None, [said, " ".join(holidays)])),
        (plots.fan(results, words),),
        summary=summary(said, *holidays[:1]),
    )


def _is_yearly(results: Results, words: Words) -> bool:
    """Return whether the headline is a calendar year of shorter periods."""
    return bool(results.headline.year) and words.calendar.per_year > 1


def _years_chart(results: Results, words: Words) -> Bars:
    """Return a bar for each of the last few years, for those ahead, and for the target."""
    first = results.outlook.mean.index[0].year - _PAST_BARS
    whole = [total for total in results.years.values() if total.year]
    shown = [
        t
        for t in whole
        if not t.forecast_count and (t.periods[0].year >= first or t.year == BENCHMARK)
    ]
    totals = [*shown, *results.timeline.open_years[:_MOST_YEARS_SAID]]
    scale, bars = words.scale_of(max(abs(total.value) for total in totals)), []
    for total in totals:
        role: Role = "forecast" if total.forecast_count else "actual"
        figure = words.in_scale(total.value, words.step_of(total), scale)
        detail = _("forecast") if total.forecast_count else ""
        if detail and results.judgement.is_adjusted:
            own = words.in_scale(results.model_value(total), words.step_of(total), scale)
            detail = _("model {figure}", figure=own)
        bars.append(Bar(str(total.year), total.value, figure, role=role, detail=detail))
        for level in results.levels_for(total):
            step = distinguishing_step(words.step_of(total), total.value, level)
            gap = words.in_scale(abs(level - step * round(total.value / step)), step, scale)
            figure = words.in_scale(level, min(step, words.usual_step(level)), scale)
            bars.append(
                Bar(_("Target"), level, figure, role="target", detail=_("gap {gap}", gap=gap))
            )
    title = _("Average of each year") if words.measure.average else _("Total of each year")
    return Bars(", ".join(filter(None, [title, words.unit_in(scale)])), "", tuple(bars), True)


def spend_of(results: Results, words: Words) -> Spend | None:
    """Return the assumed spend per visitor, if the series is a count of visitors."""
    return results.project.setup.spend if counts_visitors(words) else None


def counts_visitors(words: Words) -> bool:
    """Return whether the series is a count that a spend per visitor could multiply."""
    return words.measure.relative and not words.measure.average and not words.parsed.currency


def year_name(total: Total, words: Words) -> str:
    """Return the name of a year, for a row of a table."""
    first, last = total.periods[0], total.periods[-1]
    if (first - 1).year < first.year == last.year and not is_whole(total.periods):
        return _("{year} (to {last})", year=str(last.year), last=words.date(last, True, year=False))
    return words.span_of(total.periods, short=True)


def _forecast_of(total: Total, words: Words) -> str:
    amount = changed(words.total(total), total.change, base_of(total, words), words)
    return _(
        "The forecast for {span} is {amount}.", span=words.span_of(total.periods), amount=amount
    )


def _year(total: Total, words: Words) -> list[str]:
    said = [
        _forecast_of(total, words),
        _("The likely range is {range}, with an 80% chance.", range=words.likely(total)),
    ]
    return [*said, *_published(total, words)]


def _adjusted_for(results: Results) -> list[str]:
    effects = (each for each in results.judgement.effects if each.added.any())
    names = dict.fromkeys(adjustment_name(each.entered.adjustment) for each in effects)
    return [_("Adjusted for: {names}.", names=listed(names, most=2))] if names else []


def _model_alone(results: Results, total: Total, words: Words) -> list[str]:
    if not results.judgement.is_adjusted:
        return []
    amount = words.rounded(results.model_value(total), words.step_of(total))
    return [_("Without our adjustments, the model gives {amount}.", amount=amount)]


def _published(total: Total, words: Words) -> list[str]:
    if done := total.published_count:
        return [_("The year includes {duration} of published figures.", duration=words.count(done))]
    return []


def _assumed(spend: Spend, words: Words) -> str:
    amount = words.of_money(spend.currency).exact(spend.amount)
    return _("Assumption: each visitor spends {amount}.", amount=amount)


def _receipts(total: Total, spend: Spend, words: Words) -> str:
    money, each = words.of_money(spend.currency), spend.amount * words.parsed.scale
    low, high = total.range()
    receipts = replace(total, value=total.value * each, ranges={LIKELY: (low * each, high * each)})
    return _(
        "Receipts in {year} would then be {amount} (likely range {range}).",
        year=str(total.year),
        amount=money.total(receipts),
        range=money.likely(receipts),
    )


def _table(results: Results, words: Words) -> Table:
    first = results.outlook.mean.index[0].year - _PAST_ROWS
    totals = [t for year, t in results.years.items() if year >= first or year == BENCHMARK]
    columns = {
        _("Year"): [year_name(t, words) + ("*" if t.estimated else "") for t in totals],
        _("Average") if words.measure.average else _("Total"): [words.total(t) for t in totals],
        words.change_label(_("On the year")): [words.change(t.change) for t in totals],
    }
    if results.judgement.is_adjusted:
        columns[say(MODEL_ALONE)] = [
            words.rounded(results.model_value(t), words.step_of(t)) if t.forecast_count else NOTHING
            for t in totals
        ]
    levels = [results.level_in_2019(total) for total in totals]
    if any(level is not None for level in levels):
        columns[words.change_label(_("On 2019"))] = [
            NOTHING if level is None else words.change(words.measure.change(total.value, level))
            for total, level in zip(totals, levels, strict=True)
        ]
    columns[_("Likely range (80%)")] = [
        words.likely(total, short=True) if total.forecast_count else _("Actual") for total in totals
    ]
    rows = list(zip(*columns.values(), strict=True))
    if BENCHMARK not in results.years and results.benchmark is not None and levels[-1] is not None:
        level = words.rounded(float(words.measure.over(results.benchmark.to_numpy())))
        rows.insert(0, (str(BENCHMARK), level, *[NOTHING] * (len(columns) - 3), _("Actual")))
    return Table(tuple(columns), tuple(rows), note=_note(totals, words))


def _note(totals: list[Total], words: Words) -> str:
    notes = []
    if not all(total.year for total in totals):
        notes.append(_("A part of a year is compared with the same part of the year before."))
    if any(np.isfinite(t.base) and not words.is_meaningful(t.change) for t in totals):
        notes.append(_("No change is given where one of the two years was next to nothing."))
    if words.calendar.unit == "week":
        notes.append(_("A week goes by its last day, so some years have 53."))
    if any(total.estimated for total in totals):
        notes.append(
            _("* This year or the one before includes missing values that were filled in.")
        )
    return " ".join(notes)
