"""The tables of a briefing: calendar years, growth and scenarios."""

from forecasting.briefing import plots
from forecasting.briefing.content import Section, Table
from forecasting.briefing.results import Results
from forecasting.briefing.text.outlook import span_of
from forecasting.briefing.text.trust import translated
from forecasting.briefing.totals import Timeline, Total, is_whole
from forecasting.briefing.words import NOTHING, Words


def years(results: Results, words: Words) -> Section | None:
    totals = results.years
    if words.calendar.per_year == 1 or not totals:  # yearly data has this in its table of growth
        return None
    summary = "average" if words.measure.average else "total"
    header = (
        words("year"),
        words(summary),
        words.change_label(words("change")),
        words("likely_range"),
        words("basis"),
    )
    notes = [words.unit_note]
    if not all(is_whole(total.periods) for total in totals.values()):
        notes.append(words("part_year_note"))
    if words.calendar.unit == "week":
        notes.append(words("weeks_note"))
    if any(total.estimated for total in totals.values()):
        notes.append(words("estimated_years"))
    rows = tuple(_year_row(year, total, words) for year, total in totals.items())
    table = Table(header, rows, note=" ".join(notes).strip())
    return Section("years", words(f"years_{summary}"), table=table)


def growth(results: Results, words: Words) -> Section:
    changes = results.growth[["on_year"]] if words.calendar.per_year == 1 else results.growth
    changes = changes.dropna(axis=1, how="all")
    header = (
        words.noun(1).capitalize(),
        words("forecast"),
        words("likely_range"),
        *(words.change_label(words(name)) for name in changes),
    )
    rows = tuple(
        (
            words.date(row.Index, short=True),
            words.number(row.mean),
            words.interval(row.lower_80, row.upper_80),
            *map(words.change, change),
        )
        for row, change in zip(results.outlook.table.itertuples(), changes.to_numpy(), strict=True)
    )
    footer = (words("average_growth"), "", "", *map(words.change, changes.mean()))
    table = Table(header, rows, () if changes.empty else footer, words.unit_note)
    return Section("growth", words("growth"), table=table)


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
            words.interval(*total.range()),
            NOTHING if timeline is results.timeline else words.change(gap),
            *([words.chance(targeted.chance_of(wanted))] if wanted and targeted else []),
        )

    rows = [row(words("baseline"), results.timeline)]
    rows += [row(other.name, other.timeline) for other in results.scenarios if other.timeline]
    header = (
        words("scenario"),
        words("average" if words.measure.average else "total"),
        words("likely_range"),
        words.change_label(words("against_baseline")),
        words("figure_chance"),
    )
    drivers = ", ".join(results.outlook.fitted.spec.driver_names)
    said = [words("scenarios_intro", drivers=drivers, span=span_of(main, words))]
    said += [
        words("scenario_failed", name=other.name, reason=other.failure)
        for other in results.scenarios
        if not other.timeline
    ]
    for other in results.scenarios:
        given = other.timeline.outlook.warnings if other.timeline else ()
        new = [text for text in given if text not in results.outlook.warnings]
        said += [f"{other.name}: {text}" for text in translated(new, words)]
    return Section(
        "scenarios",
        words("scenarios"),
        tuple(said),
        plots=(plots.scenarios(results, words),),
        table=Table(header[: len(rows[0])], tuple(rows), note=words.unit_note),
    )


def shortened(table: Table, most: int, words: Words) -> Table:
    """`table` with at most `most` rows, saying so. Its footer would speak of rows not shown."""
    if len(table.rows) <= most:
        return table
    more = words("more_rows", shown=most, count=words.number(len(table.rows), 0))
    return Table(table.header, table.rows[:most], note=f"{table.note} {more}".strip())


def _year_row(year: int, total: Total, words: Words) -> tuple[str, ...]:
    name, ahead = str(year), total.forecast_count
    if not is_whole(total.periods):
        last = words.date(total.periods[-1], short=True, year=False)
        name = words("part_year", year=year, last=last)
    basis = words("forecast" if ahead else "actual")
    if 0 < ahead < len(total.periods):
        basis = words("mixed", actual=words.count(len(total.periods) - ahead), ahead=ahead)
    return (
        name + "*" * total.estimated,
        words.number(total.value),
        words.change(total.change),
        words.interval(*total.range()) if ahead else NOTHING,
        basis,
    )
