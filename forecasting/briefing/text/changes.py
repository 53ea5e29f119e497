"""What changed since the last forecast."""

import numpy as np

from forecasting.briefing.content import Bar, Bars, Finding, Section, Table
from forecasting.briefing.moves import Moves
from forecasting.briefing.results import Results
from forecasting.briefing.text import followup
from forecasting.briefing.words import NOTHING, Words
from forecasting.core.messages import msg
from forecasting.i18n import _, say

CAUSES = {
    "data": msg("New data"),
    "revisions": msg("Revisions"),
    "settings": msg("Changed settings"),
}
_MOST_ROWS = 6


def finding(results: Results, words: Words) -> Finding | None:
    moves = results.moves
    if moves is None:
        return None
    said = [_from_to(moves, words), _chance(results, moves, words)]
    label = words.change_label(_("Since the last forecast"))
    return Finding(
        label, words.gap(_move(moves, words), _step(moves, words)), " ".join(filter(None, said))
    )


def section(results: Results, words: Words) -> Section | None:
    moves, question = results.moves, _("What changed since last time?")
    fared = followup.how_it_fared(results, words)
    if moves is None:
        return (
            Section("changes", question, followup.heading(results, words), fared) if fared else None
        )
    move, step = _move(moves, words), _step(moves, words)
    facts = {"year": str(moves.today.year), "size": words.size(move, False, step)}
    if move > 0:
        heading = _("The figure for {year} is {size} higher than in the last forecast", **facts)
    elif move < 0:
        heading = _("The figure for {year} is {size} lower than in the last forecast", **facts)
    else:
        heading = _(
            "The figure for {year} has not moved since the last forecast", year=facts["year"]
        )
    moved = " ".join(filter(None, [_from_to(moves, words), _chance(results, moves, words)]))
    parts = dict(
        zip(moves.causes, words.adding_up([*moves.causes.values()], step, move), strict=True)
    )
    said = (moved, _split(moves, parts, words), *fared)
    return Section(
        "changes",
        question,
        heading,
        said,
        _chart(moves, parts, words),
        _table(results, moves, words),
    )


def _step(moves: Moves, words: Words) -> float:
    """That of the year's figure; or a finer one, if the move or a cause would be lost in that."""
    step = words.step_of(moves.today)
    largest = max(abs(part) for part in (moves.move, *moves.causes.values()))
    finest = max(words.usual_step(moves.today.value) / 10, words.measure.least_step)
    while 0 < largest < 3 * step and step > 2 * finest:
        step /= 10
    return step


def _move(moves: Moves, words: Words) -> float:
    """Between the two figures as they are shown."""
    step = _step(moves, words)
    return step * (round(moves.today.value / step) - round(moves.earlier[-1].value / step))


def _from_to(moves: Moves, words: Words) -> str:
    last, step = moves.earlier[-1], _step(moves, words)
    facts = {
        "year": str(moves.today.year),
        "last": words.date(last.forecast.last_seen),
        "then": words.rounded(last.value, step),
        "now": words.rounded(moves.today.value, step),
    }
    if not moves.today.forecast_count:
        return _(
            "With data to {last}, {year} was forecast at {then}. The result is {now}.", **facts
        )
    return _("With data to {last}, {year} was forecast at {then}, against {now} now.", **facts)


def _chance(results: Results, moves: Moves, words: Words) -> str:
    target, total, then = (
        results.project.briefing.target,
        results.targeted,
        moves.earlier[-1].chance,
    )
    if not target or not total or np.isnan(then) or not total.forecast_count:
        return ""
    before, now = words.chance(then), words.chance(total.chance_of(target))
    if before == now:
        return _("The target's chance is still {now}.", now=now)
    return _("The target's chance went from {then} to {now}.", then=before, now=now)


def _split(moves: Moves, parts: dict[str, float], words: Words) -> str:
    if moves.failure:
        return _("The move could not be split into its causes. {reason}", reason=moves.failure)
    figures = {name: words.gap(part, _step(moves, words)) for name, part in parts.items()}
    said = _(
        "New data account for {data}, revisions for {revisions} and changed settings for "
        "{settings}.",
        **figures,
    )
    if parts["settings"]:
        said += " " + _("An upgrade of the program counts as a changed setting.")
    return said


def _chart(moves: Moves, parts: dict[str, float], words: Words) -> tuple[Bars, ...]:
    if not any(parts.values()):
        return ()
    step, move = _step(moves, words), _move(moves, words)
    bars = [Bar(say(CAUSES[name]), part, words.gap(part, step)) for name, part in parts.items()]
    bars.append(Bar(_("Whole move"), move, words.gap(move, step), is_sum=True))
    unit = words.change_label(_("Move in the figure for {year}", year=str(moves.today.year)))
    return (Bars(unit, _("The causes add up to the whole move."), tuple(bars)),)


def _table(results: Results, moves: Moves, words: Words) -> Table:
    today, step = moves.today, _step(moves, words)
    target, aimed = results.project.briefing.target, results.targeted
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
        words.chance(aimed.chance_of(target)) if target and aimed else NOTHING,
    )
    figure = _("Figure for {year}", year=str(today.year))
    header = (_("With data to"), _("Issued"), figure, _("Chance of the target"))
    width = len(header) if aimed and aimed.year else len(header) - 1
    notes = []
    if words.rounded(today.value, step) != words.total(today):
        notes.append(_("These figures are rounded less than elsewhere, so that the move shows."))
    if len(moves.earlier) > _MOST_ROWS:
        notes.append(_("The workbook has the earlier ones too."))
    return Table(header[:width], tuple(row[:width] for row in rows), now[:width], " ".join(notes))
