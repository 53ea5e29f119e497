"""The detail behind a briefing: each period, what was done to the data, and the record."""

from forecasting.briefing import plots
from forecasting.briefing.content import Section, Table
from forecasting.briefing.naming import readable, series_name
from forecasting.briefing.results import Results
from forecasting.briefing.text.treatments import treatments
from forecasting.briefing.text.warnings import for_analyst
from forecasting.briefing.words import Words
from forecasting.catalogue import title_of
from forecasting.core.messages import named
from forecasting.i18n import _, say
from forecasting.version import __version__


def periods(results: Results, words: Words) -> Section:
    """Return the table of each period's forecast, range and growth."""
    changes = results.growth[["on_year"]] if words.calendar.per_year == 1 else results.growth
    changes = changes.dropna(axis=1, how="all")
    labels = {"on_period": _on_the_period(words), "on_year": _("On the year")}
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
    table = Table(header, rows, note=words.unit_note)
    if not changes.empty and changes.map(words.is_meaningful).all(axis=None):
        footer = (_("Mean of the rows"), "", "", *map(words.change, changes.mean()))
        why = _(
            "The mean gives each row the same weight, so it can differ from the headline's "
            "change, which compares one whole span with another."
        )
        table = Table(header, rows, footer, f"{words.unit_note} {why}".strip())
    question = _("{period!c} by {period}", period=words.calendar.noun)
    return Section("periods", question, extremes(results, words), table=table)


def data(results: Results, words: Words) -> Section | None:
    """Return the section on filled-in values, or None if there are none to draw."""
    fitted = results.outlook.fitted
    if not (count := int(fitted.treated.filled.sum())):
        return None
    heading = _(
        "Estimates stood in for {duration} when the model was fitted", duration=words.count(count)
    )
    said = (
        " ".join(treatments(fitted, results.project.treatment, words)),
        _("Totals and comparisons use the published figures, wherever there are any."),
    )
    return Section(
        "data", _("What was done to the data"), heading, said, (plots.estimates(results, words),)
    )


def record(results: Results, words: Words) -> Section:
    """Return the section that states the data, the model and how the forecast was made."""
    project, fitted = results.project, results.outlook.fitted
    y, summed = fitted.y, _("A total")
    if words.measure.average:
        summed = _("An average, as for a rate")
    if project.quantity.is_unsure:
        summed = _("An average, because the values look like rates and have no unit")
    made = results.latest.adjustment
    is_added = project.data.column(project.series).file is not None
    has_own_section = fitted.treated.filled.any()
    facts = (
        (_("Source"), source(results)),
        (_("Series"), series_name(project) if len(project.data.columns) > 1 else ""),
        (_("Unit"), words.unit),
        (_("Span"), f"{words.span(y.index[0], y.index[-1])} ({words.count(len(y))})"),
        (_("About the data"), "" if is_added else say(named(project.data.caveat))),
        (_("A year's figure"), summed if words.calendar.per_year > 1 else ""),
        (_("Model"), _model(results)),
        (_("For the analyst"), " ".join(map(say, for_analyst(results)))),
        (
            _("Treatments"),
            "" if has_own_section else " ".join(treatments(fitted, project.treatment, words)),
        ),
        (_("Seasonal adjustment"), " ".join(map(say, made.notes)) if made else ""),
        (_("Date of issue"), words.day(results.date)),
        (_("Issued by"), project.briefing.letterhead.institution.strip()),
        (_("Made with"), f"Eigencast {__version__}"),
    )
    heading = _(
        "The forecast rests on {duration} of data, to {last}",
        duration=words.count(len(fitted.treated.series)),
        last=words.date(y.index[-1]),
    )
    return Section(
        "record",
        _("About this forecast"),
        heading,
        facts=tuple((name, text) for name, text in facts if text),
    )


def source(results: Results) -> str:
    """Return the credit for the data."""
    file = results.project.file
    credit = results.project.briefing.source.strip() or say(named(file.source))
    files = say(named(file.first_name))
    if file.name != file.first_name:  # the latest upload may hold only a month or two
        files = _("{first}, updated from {latest}", first=files, latest=named(file.name))
    return f"{credit}: {files}" if credit else files


def shortened(table: Table, most: int) -> Table:
    """Return `table` cut to `most` rows, with a note that says so and without its footer."""
    if len(table.rows) <= most:
        return table
    more = _(
        "The first {shown} of {count:,} rows are shown; the Excel workbook has them all.",
        shown=most,
        count=len(table.rows),
    )
    return Table(table.header, table.rows[:most], note=f"{table.note} {more}".strip())


def _on_the_period(words: Words) -> str:
    """Return the heading for a change on the period before, in statistical offices' terms."""
    if words.calendar.unit == "month":
        return _("On the month")
    if words.calendar.unit == "quarter":
        return _("On the quarter")
    return _("On the {period}", period=words.calendar.noun)


def extremes(results: Results, words: Words) -> str:
    """Return a heading on where the forecast is highest and lowest."""
    mean = results.outlook.mean
    if len(mean) == 1:
        return _(
            "The forecast for {span} is {amount}",
            span=words.when(mean.index[0]),
            amount=words.amount(mean.iloc[0]),
        )
    if words.rounded(mean.max()) == words.rounded(mean.min()):
        return _("The forecast is nearly the same in every {period}", period=words.calendar.noun)
    if (held := int((mean == results.outlook.fitted.prepared.treatment.cap).sum())) > 1:
        return _(
            "The forecast is at its cap ({most}) for {duration}, and lowest in {low} ({least})",
            most=words.rounded(mean.max()),
            duration=words.count(held),
            low=words.when(mean.idxmin()),
            least=words.rounded(mean.min()),
        )
    return _(
        "The forecast is highest in {peak} ({most}) and lowest in {low} ({least})",
        peak=words.when(mean.idxmax()),
        most=words.rounded(mean.max()),
        low=words.when(mean.idxmin()),
        least=words.rounded(mean.min()),
    )


def _model(results: Results) -> str:
    """Return the model's title. A candidate has the user's name, so its method is added."""
    project, name = results.project, say(results.model)
    if any(candidate.name == project.model for candidate in project.candidates):
        return f"{readable(name)} ({say(title_of(results.outlook.fitted.spec))})"
    return name
