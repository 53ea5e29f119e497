"""The tables of a briefing: calendar years, growth and scenarios."""

from forecasting.briefing import plots
from forecasting.briefing.content import Section, Table
from forecasting.briefing.results import Results
from forecasting.briefing.text.outlook import span_of
from forecasting.briefing.totals import Timeline, Total, is_whole
from forecasting.briefing.words import NOTHING, Words
from forecasting.i18n import _, say


def years(results: Results, words: Words) -> Section | None:
    totals = results.years
    if words.calendar.per_year == 1 or not totals:  # yearly data has this in its table of growth
        return None
    average = words.measure.average
    header = (
        _("Year"),
        _("Average") if average else _("Total"),
        words.change_label(_("Change")),
        _("Likely range (80%)"),
        _("Made of"),
    )
    notes = [words.unit_note]
    if not all(is_whole(total.periods) for total in totals.values()):
        notes.append(_("A part of a year is compared with the same part of the year before."))
    if words.calendar.unit == "week":
        notes.append(_("A week goes by its last day, so some years have 53."))
    if any(total.estimated for total in totals.values()):
        notes.append(
            _("* This year or the one before includes missing values that were filled in.")
        )
    rows = tuple(_year_row(year, total, words) for year, total in totals.items())
    table = Table(header, rows, note=" ".join(notes).strip())
    heading = _("Averages by calendar year") if average else _("Totals by calendar year")
    return Section("years", heading, table=table)


def growth(results: Results, words: Words) -> Section:
    changes = results.growth[["on_year"]] if words.calendar.per_year == 1 else results.growth
    changes = changes.dropna(axis=1, how="all")
    period = words.calendar.noun
    labels = {"on_period": _("On the {period}", period=period), "on_year": _("On the year")}
    header = (
        words.period_heading,
        _("Forecast"),
        _("Likely range (80%)"),
        *(words.change_label(labels[name]) for name in changes),
    )
    rows = tuple(
        (
            words.date(row.Index, short=True),
            words.number(row.mean),
            words.range(row.lower_80, row.upper_80),
            *map(words.change, change),
        )
        for row, change in zip(results.outlook.table.itertuples(), changes.to_numpy(), strict=True)
    )
    footer = (_("Average growth"), "", "", *map(words.change, changes.mean()))
    table = Table(header, rows, () if changes.empty else footer, words.unit_note)
    heading = _("Forecast and growth, {period} by {period}", period=period)
    return Section("growth", heading, table=table)


def scenarios(results: Results, words: Words) -> Section | None:
    if not results.scenarios:
        return None
    wanted, main = results.project.briefing.target, results.headline

    def row(name: str, timeline: Timeline) -> tuple[str, ...]:
        total, targeted = timeline.headline(), results.targeted(timeline)
        gap = words.measure.change(total.value, main.value)
        return (
            name,
            words.number(total.value),
            words.range(*total.range()),
            NOTHING if timeline is results.timeline else words.change(gap),
            *([words.chance(targeted.chance_of(wanted))] if wanted and targeted else []),
        )

    rows = [row(_("Main forecast"), results.timeline)]
    rows += [row(other.name, other.timeline) for other in results.scenarios if other.timeline]
    header = (
        _("Scenario"),
        _("Average") if words.measure.average else _("Total"),
        _("Likely range (80%)"),
        words.change_label(_("Against the main forecast")),
        _("Chance of the target"),
    )
    said = [
        _(
            "Each scenario sets the future of the model's drivers ({drivers}). The main forecast "
            "lets them follow their own past. Figures are for {span}.",
            drivers=list(results.outlook.fitted.spec.driver_names),
            span=span_of(main, words),
        )
    ]
    said += [
        _(
            "The scenario {name} could not be computed. {reason}",
            name=other.name,
            reason=other.failure,
        )
        for other in results.scenarios
        if not other.timeline
    ]
    for other in results.scenarios:
        given = other.timeline.outlook.warnings if other.timeline else ()
        said += [say(w.within(other.name)) for w in given if w not in results.outlook.warnings]
    return Section(
        "scenarios",
        _("Scenarios"),
        tuple(said),
        plots=(plots.scenarios(results, words),),
        table=Table(header[: len(rows[0])], tuple(rows), note=words.unit_note),
    )


def shortened(table: Table, most: int) -> Table:
    """`table` with at most `most` rows, saying so. Its footer would speak of rows not shown."""
    if len(table.rows) <= most:
        return table
    more = _(
        "The first {shown} of {count:,} rows are shown; the Excel workbook has them all.",
        shown=most,
        count=len(table.rows),
    )
    return Table(table.header, table.rows[:most], note=f"{table.note} {more}".strip())


def _year_row(year: int, total: Total, words: Words) -> tuple[str, ...]:
    name, ahead = str(year), total.forecast_count
    if not is_whole(total.periods):
        last = words.date(total.periods[-1], short=True, year=False)
        name = _("{year} (to {last})", year=year, last=last)
    basis = _("Forecast") if ahead else _("Actual")
    if 0 < ahead < len(total.periods):
        actual = words.count(len(total.periods) - ahead)
        basis = _("{actual} actual, {ahead} forecast", actual=actual, ahead=ahead)
    return (
        f"{name}*" if total.estimated else name,
        words.number(total.value),
        words.change(total.change),
        words.range(*total.range()) if ahead else NOTHING,
        basis,
    )
