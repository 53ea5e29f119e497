"""What a briefing says of earlier forecasts, and of revisions to the data."""

from forecasting.briefing.content import Section, Table
from forecasting.briefing.followup import FollowUp
from forecasting.briefing.results import Results
from forecasting.briefing.text.outlook import span_of
from forecasting.briefing.words import Words
from forecasting.evaluation import metrics
from forecasting.i18n import _


def departure(results: Results, words: Words) -> tuple[str, ...]:
    """A warning if today's forecast is not the one that the project issued, and else nothing."""
    issued, today = results.departure, results.headline
    if issued is None:
        return ()
    if issued.ranges_only:
        what = _(
            "Today's forecast, shown here, differs in its ranges from the one that this project "
            "issued, although the data and settings are the same."
        )
    else:
        what = _(
            "Today's forecast, shown here, differs from the one that this project issued, although "
            "the data and settings are the same."
        )
    facts = {  # not rounded, which could hide the difference
        "span": span_of(today, words),
        "issued": words.with_unit(words.number(issued.headline)),
        "today": words.with_unit(words.number(today.value)),
    }
    if words.measure.average:
        both = _("For {span}, the average was {issued} as issued and is {today} today.", **facts)
    else:
        both = _("For {span}, the total was {issued} as issued and is {today} today.", **facts)
    why = _("The issued one was probably made by another version of Eigencast.")
    return (f"{what} {both} {why}",)


def review(results: Results, words: Words) -> Section | None:
    follow_up = results.follow_up
    if follow_up is None:
        return None
    heading = _("How the last forecast fared")
    unrevised = (_("No past value was revised."),) if follow_up.revised.empty else ()
    if follow_up.failure:
        said = _(
            "The last forecast could not be computed again. {reason}", reason=follow_up.failure
        )
        return Section("review", heading, (said, *unrevised))
    if follow_up.outcomes.empty:
        said = _("The new file has no new values to compare with the last forecast.")
        return Section("review", heading, (said, *unrevised))
    header = (
        words.period_heading,
        _("Forecast"),
        _("Actual"),
        words.change_label(_("Actual against forecast")),
        _("Likely range (80%)"),
        _("In range?"),
    )
    rows = tuple(
        (
            words.date(row.Index, short=True),
            words.number(row.mean),
            words.number(row.actual),
            words.change(words.measure.change(row.actual, row.mean)),
            words.range(row.lower_80, row.upper_80),
            _("Yes") if inside else _("No"),
        )
        for row, inside in zip(follow_up.outcomes.itertuples(), follow_up.inside, strict=True)
    )
    said = " ".join([*_verdict(follow_up, words), *unrevised])
    return Section("review", heading, (said,), table=Table(header, rows, (), words.unit_note))


def revisions(results: Results, words: Words) -> Section | None:
    if results.follow_up is None or results.follow_up.revised.empty:
        return None
    revised = results.follow_up.revised.iloc[::-1]  # the latest matter most
    header = (words.period_heading, _("Before"), _("Now"), words.change_label(_("Change")))
    rows = tuple(
        (
            words.date(period, short=True),
            words.number(before),
            words.number(after),
            words.change(words.measure.change(after, before)),
        )
        for period, before, after in revised.itertuples()
    )
    said = _(
        "The new file revises {duration} of the earlier data. This forecast uses the new values.",
        duration=words.count(len(rows)),
    )
    heading = _("Past values that were revised")
    return Section("revisions", heading, (said,), table=Table(header, rows))


def _verdict(follow_up: FollowUp, words: Words) -> tuple[str, str]:
    table = follow_up.outcomes
    relative = words.measure.relative and bool(table["actual"].all())
    score = metrics.mape if relative else metrics.mae
    forecast, actual = (words.measure.over(table[name].to_numpy()) for name in ("mean", "actual"))
    intro = _(
        "The last forecast ({model}) was made with data to {last}. For {span} it gave {forecast}; "
        "the actual figure was {actual}.",
        model=follow_up.model,
        last=words.date(follow_up.last_seen),
        span=words.span(table.index[0], table.index[-1]),
        forecast=words.amount(float(forecast)),
        actual=words.amount(float(actual)),
    )
    misses = _(
        "Its average miss was {model}, against {naive} for {repeating}. New values inside the "
        "likely range: {inside} of {count}.",
        model=words.size(score(table["actual"], table["mean"]), relative),
        naive=words.size(score(table["actual"], table["naive"]), relative),
        repeating=words.calendar.repeating,
        inside=int(follow_up.inside.sum()),
        count=len(table),
    )
    return intro, misses
