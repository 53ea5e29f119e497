"""What changed since the last forecast. Each sentence, chart and table is about one span."""

import numpy as np

from forecasting.briefing import plots
from forecasting.briefing.content import Bar, Bars, Chart, Section, Table
from forecasting.briefing.moves import Moves, Vintage
from forecasting.briefing.results import Results
from forecasting.briefing.rounding import distinguishing_step
from forecasting.briefing.text import followup, track
from forecasting.briefing.text.summary import summary
from forecasting.briefing.totals import Total
from forecasting.briefing.words import NOTHING, Words
from forecasting.core.messages import msg
from forecasting.i18n import _, say

CAUSES = {
    "data": msg("New data"),
    "revisions": msg("Revisions"),
    "settings": msg("Changed settings"),
    "adding_up": msg("Adding up, and settings"),
    "adjustments": msg("Adjustments"),
}
_MOST_ROWS = 6


def section(results: Results, words: Words) -> Section | None:
    """Return the section "What changed since last time?", if there is an earlier forecast."""
    moves, question = results.moves, _("What changed since last time?")
    fared, others = followup.how_it_fared(results, words), _other_years(results, words)
    if moves is None:
        heading = followup.heading(results, words)
        said = (*others, *fared)
        return (
            Section("changes", question, heading, said, summary=summary(*said)) if fared else None
        )
    step = _step(results, moves, words)
    rounded = words.adding_up([*moves.causes.values()], step, _move(moves, step))
    parts = {cause: part for cause, part in zip(moves.causes, rounded, strict=True) if part}
    moved = _year(results, moves.today, moves.earlier[-1], step, words)
    split = _split(moves, parts, step, words)
    return Section(
        "changes",
        question,
        _heading(moves, step, words),
        tuple(filter(None, [moved, split, *others, *fared])),
        (_chart(results, moves, parts, step, words),),
        _table(results, moves, step, words),
        summary=summary(moved, split, *others, *fared),
    )


def _heading(moves: Moves, step: float, words: Words) -> str:
    move, year = _move(moves, step), str(moves.today.year)
    facts = {"year": year, "size": words.size(move, False, step)}
    if not moves.today.forecast_count:
        if move > 0:
            return _("{year} ended {size} above the last forecast", **facts)
        if move < 0:
            return _("{year} ended {size} below the last forecast", **facts)
        return _("{year} ended as last forecast", year=year)
    if move > 0:
        return _("The figure for {year} is {size} higher than in the last forecast", **facts)
    if move < 0:
        return _("The figure for {year} is {size} lower than in the last forecast", **facts)
    return _("The figure for {year} has not moved since the last forecast", year=year)


def _step(results: Results, moves: Moves, words: Words) -> float:
    """Return the year's rounding step, or a finer one if that would hide the move or a cause."""
    today, step = moves.today, words.step_of(moves.today)
    largest = max(abs(part) for part in (moves.move, *moves.causes.values()))
    finest = max(words.usual_step(today.value) / 10, words.measure.least_step)
    while 0 < largest < 3 * step and step > 2 * finest:
        step /= 10
    return _clear_step(results, today, moves.earlier[-1], step)


def _clear_step(results: Results, total: Total, last: Vintage | None, step: float) -> float:
    """Return a rounding step that tells a year's figure from its last forecast and its target."""
    then = [last.value] if last and last.differs_from(total) else []
    levels = [] if total.forecast_count else results.levels_for(total)
    return distinguishing_step(step, total.value, *then, *levels)


def _move(moves: Moves, step: float) -> float:
    """Return the difference between the two figures after rounding."""
    return step * (round(moves.today.value / step) - round(moves.earlier[-1].value / step))


def _other_years(results: Results, words: Words) -> list[str]:
    """Return a paragraph on each other year that has just ended, or has the headline or target."""
    totals = {
        t.year: t for t in (*results.ended, results.headline, results.targeted) if t and t.year
    }
    said, moves = [], results.moves
    for year in sorted(totals.keys() - {moves and moves.today.year}):
        total, last = totals[year], results.last_forecast_of(totals[year])
        is_news = last and moves and last.forecast == moves.earlier[-1].forecast
        if is_news or year in (each.year for each in results.ended):
            step = _clear_step(results, total, last, words.step_of(total))
            said.append(_year(results, total, last, step, words))
    return said


def _year(results: Results, total: Total, last: Vintage | None, step: float, words: Words) -> str:
    """Return the sentences that set one year against its last forecast and its target."""
    said, target = [_from_to(total, last, step, words)], results.target_for(total)
    if not total.forecast_count:
        if results.timeline.observed[total.periods].hasnans:
            said.append(_("The comparison includes missing values that were filled in."))
        if target:
            said.append(f"{track.verdict(total, target, words)}.")
            said.append(track.growth_as_amount(total, target, words, step))
    return " ".join(filter(None, [*said, _chance(results, total, last, words)]))


def _from_to(total: Total, last: Vintage | None, step: float, words: Words) -> str:
    facts = {"year": str(total.year), "now": words.rounded(total.value, step)}
    if last is None:
        return _("The result for {year} is {now}.", **facts)
    facts |= {"last": words.date(last.forecast.last_seen), "then": words.rounded(last.value, step)}
    if not total.forecast_count:
        return _(
            "With data to {last}, {year} was forecast at {then}. The result is {now}.", **facts
        )
    return _("With data to {last}, {year} was forecast at {then}, against {now} now.", **facts)


def _chance(results: Results, total: Total, last: Vintage | None, words: Words) -> str:
    target = results.target_for(total)
    if target is None or last is None or np.isnan(last.chance):
        return ""
    before, now = words.chance(last.chance), words.chance(total.chance_of(target))
    if not total.forecast_count:
        return _("That forecast put the target's chance at {then}.", then=before)
    if before == now:
        return _("The target's chance is still {now}.", now=now)
    return _("The target's chance went from {then} to {now}.", then=before, now=now)


def _split(moves: Moves, parts: dict[str, float], step: float, words: Words) -> str:
    if moves.failure:
        return _("The move could not be split into its causes. {reason}", reason=moves.failure)
    if len(parts) == 1:
        said = _("The move has one cause: {cause}.", cause=say(CAUSES[next(iter(parts))]).lower())
    else:
        causes = (f"{say(CAUSES[name])} {words.difference(it, step)}" for name, it in parts.items())
        said = f"{'; '.join(causes)}." if parts else ""
    if "settings" in parts:
        said += " " + _("An upgrade of the program counts as a changed setting.")
    return said


def _chart(
    results: Results, moves: Moves, parts: dict[str, float], step: float, words: Words
) -> Chart:
    """Return the move's causes if it has several, and else the last forecast beside today's."""
    if len(parts) > 1:
        return _causes_chart(moves, parts, step, words)
    return plots.beside_last(results, words, moves.earlier[-1].forecast.table.table)


def _causes_chart(moves: Moves, parts: dict[str, float], step: float, words: Words) -> Bars:
    move = _move(moves, step)
    bars = [
        Bar(say(CAUSES[name]), part, words.difference(part, step)) for name, part in parts.items()
    ]
    bars.append(Bar(_("Whole move"), move, words.difference(move, step), is_sum=True))
    unit = words.change_label(_("Move in the figure for {year}", year=str(moves.today.year)))
    return Bars(unit, _("The causes add up to the whole move."), tuple(bars))


def _table(results: Results, moves: Moves, step: float, words: Words) -> Table:
    today, target = moves.today, results.target_for(moves.today)
    rows = [
        (
            words.date(each.forecast.last_seen, short=True),
            words.day(each.forecast.date, short=True) if each.forecast.date else NOTHING,
            words.rounded(each.value, step),
            words.chance(each.chance),
        )
        for each in moves.earlier[-_MOST_ROWS:]
    ]
    now = (
        words.date(results.timeline.past.index[-1], short=True),
        words.day(results.date, short=True),
        words.rounded(today.value, step),
        track.standing(today, target, words) if target else NOTHING,
    )
    figure = _("Figure for {year}", year=str(today.year))
    header = (_("With data to"), _("Issued"), figure, _("Chance of the target"))
    width = len(header) if target else len(header) - 1
    notes = []
    if words.rounded(today.value, step) != words.total(today):
        notes.append(_("These figures are rounded less than elsewhere, so that the move shows."))
    if len(moves.earlier) > _MOST_ROWS:
        notes.append(_("The workbook has the earlier ones too."))
    return Table(header[:width], tuple(row[:width] for row in rows), now[:width], " ".join(notes))
