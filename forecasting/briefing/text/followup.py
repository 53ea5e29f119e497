"""What a briefing says of earlier forecasts, and of revisions to the data."""

import math

from forecasting.briefing import plots
from forecasting.briefing.content import Section, Table
from forecasting.briefing.followup import FollowUp
from forecasting.briefing.naming import readable
from forecasting.briefing.results import Results
from forecasting.briefing.rounding import distinguishing_step
from forecasting.briefing.text.comparisons import against
from forecasting.briefing.words import Words
from forecasting.evaluation import metrics
from forecasting.i18n import _, say

_MOST_SAID = 2  # revisions in a sentence; more have a table


def mismatch(results: Results, words: Words) -> tuple[str, ...]:
    """Return a warning if today's forecast differs from the issued one, and otherwise none."""
    issued, today = results.mismatch, results.timeline.ahead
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
    then, now = _numbers(today.value if issued.ranges_only else issued.total, today.value, words)
    facts = {
        "span": words.span_of(today.periods),
        "issued": f"{then} {words.unit}".strip(),
        "today": f"{now} {words.unit}".strip(),
    }
    if words.measure.average:
        both = _("For {span}, the average was {issued} as issued and is {today} today.", **facts)
    else:
        both = _("For {span}, the total was {issued} as issued and is {today} today.", **facts)
    why = _("The issued one was probably made by another version of Eigencast.")
    return (f"{what} {both} {why}",)


def heading(results: Results, words: Words) -> str:
    """Return a heading on how the new figures compare with the last forecast."""
    follow_up = results.follow_up
    if follow_up is None or follow_up.outcomes.empty:
        return _("There are no new figures to set against the last forecast")
    table = follow_up.outcomes
    forecast, actual = (words.measure.over(table[name].to_numpy()) for name in ("mean", "actual"))
    stands = against(float(actual), float(forecast), _("the last forecast"), words)
    return _("The result for {span} was {stands}", span=words.span_of(table.index), stands=stands)


def how_it_fared(results: Results, words: Words) -> tuple[str, ...]:
    """Return what is said of the last forecast. It is empty unless data was just added."""
    follow_up = results.follow_up
    if follow_up is None:
        return ()
    if follow_up.failure:
        said = _(
            "The last forecast could not be computed again. {reason}", reason=follow_up.failure
        )
    elif follow_up.outcomes.empty:
        said = _("The new file has no new values to compare with the last forecast.")
    else:
        said = _totals(follow_up, words)
    revised = (
        _revised(follow_up, words) if len(follow_up.revised) else _("No past value was revised")
    )
    return (f"{said} {revised}.",)


def review(results: Results, words: Words) -> Section | None:
    """Return the annex's comparison of the last forecast with the new figures."""
    follow_up = results.follow_up
    if follow_up is None or follow_up.outcomes.empty:
        return None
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
            *_numbers(row.mean, row.actual, words),
            words.change(words.measure.change(row.actual, row.mean)),
            words.range(row.lower_80, row.upper_80),
            _("Yes") if inside else _("No"),
        )
        for row, inside in zip(follow_up.outcomes.itertuples(), follow_up.inside, strict=True)
    )
    question, table = _("How the last forecast fared"), Table(header, rows, (), words.unit_note)
    said, chart = (_misses(follow_up, words),), plots.review(results, words, follow_up.forecast)
    return Section("review", question, heading(results, words), said, (chart,), table)


def revisions(results: Results, words: Words) -> Section | None:
    """Return the annex's table of the values that the new data revised."""
    if results.follow_up is None or len(results.follow_up.revised) <= _MOST_SAID:
        return None
    revised = results.follow_up.revised.iloc[::-1]  # the latest matter most
    header = (words.period_heading, _("Before"), _("Now"), words.change_label(_("Change")))
    rows = tuple(
        (
            words.date(period, short=True),
            *_numbers(before, after, words),
            words.change(words.measure.change(after, before)),
        )
        for period, before, after in revised.itertuples()
    )
    question, table = _("Past values that were revised"), Table(header, rows, (), words.unit_note)
    said = _("This forecast uses the new values.")
    return Section("revisions", question, _revised(results.follow_up, words), (said,), table=table)


def _revised(follow_up: FollowUp, words: Words) -> str:
    if len(follow_up.revised) <= _MOST_SAID:
        each = []
        for period, before, after in follow_up.revised.itertuples():
            then, now = _numbers(before, after, words)
            now = f"{now} {words.unit}".strip()
            each.append(
                _("{date} from {then} to {now}", date=words.when(period), then=then, now=now)
            )
        return _("The new file revises {changes}", changes="; ".join(each))
    duration = words.count(len(follow_up.revised))
    return _("The new file revises {duration} of the earlier data", duration=duration)


def _numbers(one: float, other: float, words: Words) -> tuple[str, str]:
    """Return two values with the series' own decimals, or more if they would look the same."""
    step = distinguishing_step(10.0**-words.measure.decimals, one, other)
    decimals = round(-math.log10(step))
    return words.number(one, decimals), words.number(other, decimals)


def _totals(follow_up: FollowUp, words: Words) -> str:
    table = follow_up.outcomes
    forecast, actual = map(float, words.measure.over(table[["mean", "actual"]].to_numpy().T))
    step = distinguishing_step(words.usual_step(actual), forecast, actual)
    return _(
        "For {span} the last forecast gave {forecast}, and the published figure is {actual}.",
        span=words.span_of(table.index),
        forecast=words.amount(forecast, step),
        actual=words.rounded(actual, step),
    )


def _misses(follow_up: FollowUp, words: Words) -> str:
    table = follow_up.outcomes
    relative = words.measure.relative and bool(table["actual"].all())
    score = metrics.mape if relative else metrics.mae
    return _(
        "The last forecast ({name}) was made with data to {last}. Its average miss was {model}, "
        "against {naive} for {repeating}. New values inside the likely range: {inside} of {count}.",
        name=readable(say(follow_up.model)),
        last=words.date(follow_up.last_seen),
        model=words.size(score(table["actual"], table["mean"]), relative),
        naive=words.size(score(table["actual"], table["naive"]), relative),
        repeating=words.calendar.repeating,
        inside=int(follow_up.inside.sum()),
        count=len(table),
    )
