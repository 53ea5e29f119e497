"""The section on the latest published period, with which a briefing opens."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from forecasting.briefing import plots
from forecasting.briefing.content import Section, Table
from forecasting.briefing.latest import AdjustedChange, Latest
from forecasting.briefing.naming import document_title, readable
from forecasting.briefing.results import Results
from forecasting.briefing.text.comparisons import changed
from forecasting.briefing.text.summary import summary
from forecasting.briefing.words import NOTHING, Words
from forecasting.core.messages import msg
from forecasting.i18n import _, say

_MOST_MARKETS = 3
_MINOR_MARKET = 0.2  # of the largest one's change
_DIRECTIONS = {1: msg("Rising"), 0: msg("Flat"), -1: msg("Falling")}


def section(results: Results, words: Words) -> Section:
    """Return the section: one finding, a chart, a small table of changes and a few sentences."""
    latest = results.latest
    said = [_trend(latest, words), _calendar(latest, words), _markets(latest, words)]
    rows = tuple(row for row in _rows(latest, words) if row[1] != NOTHING)
    header = (words.date(latest.period), words.change_label(_("Change")), "")
    table = Table(header, rows, note=" ".join(_notes(latest, words)))
    if not rows:
        said.append(table.note)
    return Section(
        "latest",
        _("The latest {period}", period=words.calendar.noun),
        _heading(latest, words),
        tuple(filter(None, said)),
        (plots.latest(results, words),),
        table if rows else None,
        summary=summary(
            _changes(latest, words), said[1], said[0], _on_forecast(latest, words), said[2]
        ),
    )


def overview(several: Sequence[Latest]) -> Section:
    """Return a table with a row for each indicator, each at its own latest period."""
    rows = []
    for latest in several:
        words, made = Words.of(latest.project), latest.adjustment
        direction, step = made and made.direction, latest.adjusted.get(1)
        rows.append(
            (
                document_title(latest.project),
                words.date(latest.period, short=True),
                words.rounded(latest.value),
                words.signed(latest.on_year.change),
                words.signed(latest.so_far.change),
                words.signed(step.change) if step else NOTHING,
                say(_DIRECTIONS[direction.sign]) if direction else NOTHING,
            )
        )
    units = {latest.project.calendar.unit for latest in several}
    header = (
        _("Series"),
        _("Period"),
        _("Published"),
        _("On the year (y-on-y)"),
        _("Year so far (c-to-c)"),
        _adjusted_label(units.pop() if len(units) == 1 else ""),
        _("Trend"),
    )
    heading = _(
        "Up on the year: {rising} of {count} indicators",
        rising=sum(latest.value > latest.on_year.base for latest in several),
        count=len(several),
    )
    table = Table(header, tuple(rows), note=_("Adjusted: without seasons and calendar effects."))
    return Section("indicators", _("The latest figures"), heading, table=table)


def _heading(latest: Latest, words: Words) -> str:
    period, noun = latest.period, words.calendar.noun
    said = _("{date!c}: {amount}", date=words.when(period), amount=words.amount(latest.value))
    base = words.when(latest.on_year.base_periods[0])
    said = changed(said, latest.on_year.change, base, words)
    if (record := latest.record) is None:
        return said
    facts = {
        "said": said,
        "period": words.date(period, year=False) if record.is_of_season else noun,
    }
    if record.is_high:
        return _("{said}, and the highest {period} on record", **facts)
    return _("{said}, and the lowest {period} on record", **facts)


def _changes(latest: Latest, words: Words) -> str:
    """Return the changes in BPS's terms: ``y-on-y +5.1%; c-to-c +9.0%; adjusted m-to-m +1.2%``."""
    changes = {_("y-on-y"): latest.on_year.change}
    if len(latest.so_far.periods) > 1:
        changes[_("c-to-c")] = latest.so_far.change
    terms = [
        f"{term} {words.signed(it)}" for term, it in changes.items() if words.is_meaningful(it)
    ]
    sentences = [_("Change: {changes}.", changes=", ".join(terms))] if terms else []
    steps = []
    for length, step in latest.adjusted.items():
        if words.is_meaningful(step.change):
            label = _adjusted_label(words.calendar.unit) if length == 1 else _("over three months")
            steps.append((f"{label} {words.signed(step.change)}", _noise(step)))
    for noise, alike in groupby(steps, key=lambda step: step[1]):
        said = ", ".join(change for change, _noise_of_it in alike)
        said += f": {noise}" if noise else ""
        sentences.append(_("{said!c}.", said=said))
    return " ".join(sentences)


def _on_forecast(latest: Latest, words: Words) -> str:
    if latest.forecast is None:
        return ""
    return _("We had forecast {amount}.", amount=words.rounded(latest.forecast["mean"]))


def _on_the_period(words: Words) -> str:
    usual = {"month": _("On the month (m-to-m)"), "quarter": _("On the quarter (q-to-q)")}
    return usual.get(words.calendar.unit) or _("On the {period} before", period=words.calendar.noun)


def _adjusted_label(unit: str) -> str:
    usual = {"month": _("Adjusted m-to-m"), "quarter": _("Adjusted q-to-q")}
    return usual.get(unit) or _("Adjusted, on the period before")


def _rows(latest: Latest, words: Words) -> Iterator[tuple[str, str, str]]:
    on_year, so_far = latest.on_year, latest.so_far
    before = _("from {amount}", amount=words.rounded(on_year.base))
    yield _("On the year (y-on-y)"), words.change(on_year.change), before
    if len(so_far.periods) > 1:
        reached = _("to {amount}", amount=words.rounded(so_far.value))
        yield _("Year so far (c-to-c)"), words.change(so_far.change), reached
    if words.calendar.per_year > 1:
        yield _on_the_period(words), words.change(latest.on_period), _("as published")
    for length, step in latest.adjusted.items():
        label = _adjusted_label(words.calendar.unit) if length == 1 else _("Adjusted, three months")
        yield label, words.change(step.change), _noise(step)
    if (forecast := latest.forecast) is not None:
        is_inside = forecast["lower_80"] <= latest.value <= forecast["upper_80"]
        yield (
            _("On our forecast of {amount}", amount=words.rounded(forecast["mean"])),
            words.change(words.measure.change(latest.value, forecast["mean"])),
            _("inside its likely range") if is_inside else _("outside its likely range"),
        )


def _noise(step: AdjustedChange) -> str:
    if np.isnan(step.noise):
        return ""
    return _("more than noise") if step.is_beyond_noise else _("within usual noise")


def _trend(latest: Latest, words: Words) -> str:
    if latest.adjustment is None:
        return ""
    if (direction := latest.adjustment.direction) is None:
        return _("It is too soon after a shock to say which way the trend is going.")
    since = words.when(direction.since)
    if direction.sign > 0:
        said = _("The trend has been rising since {date}", date=since)
    elif direction.sign < 0:
        said = _("The trend has been falling since {date}", date=since)
    else:
        said = _("The trend has been broadly flat since {date}", date=since)
    if direction.turn == "confirmed":
        return _("{said}: it has turned.", said=said)
    if direction.turn == "unconfirmed":
        return _("{said}, but it is too soon to call a turn.", said=said)
    return f"{said}."


def _calendar(latest: Latest, words: Words) -> str:
    """Say how far the calendar distorts the change on the year, or else that of the year so far."""
    for comparison in (latest.on_year, latest.so_far):
        both = comparison.change, comparison.without_calendar
        if comparison.distorted_by and all(map(words.is_meaningful, both)):
            return _(
                "The calendar ({names}) distorts the comparison: without it, the change on the "
                "year for {span} is {without}, not {change}.",
                names=list(comparison.distorted_by),
                span=words.span_of(comparison.periods),
                without=words.signed(comparison.without_calendar),
                change=words.signed(comparison.change),
            )
    return ""


def _markets(latest: Latest, words: Words) -> str:
    total, parts = latest.on_year, []
    for name, change in latest.markets[:_MOST_MARKETS]:
        if words.measure.relative and words.is_meaningful(total.change):
            points = words.number(100 * change / total.base, 1, signed=True)
            figure = _("{number} points", number=points)
        else:
            figure = words.difference(change)
        if abs(change) > _MINOR_MARKET * abs(latest.markets[0][1]):
            parts.append(f"{readable(say(name))} {figure}")
    if not parts:
        return ""
    return _("Largest contributions to the change on the year: {parts}.", parts="; ".join(parts))


def _notes(latest: Latest, words: Words) -> Iterator[str]:
    if latest.failure:
        yield say(latest.failure)
    elif latest.adjusted:
        yield _("Adjusted: without seasons and calendar effects.")
    if 3 in latest.adjusted:
        yield _("Three months: the last three against the three before.")
    if latest.record:
        yield _("The records go back to {date}.", date=words.date(latest.record.since))
