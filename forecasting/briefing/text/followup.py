"""What a briefing says of the last forecast, and of revisions to the data."""

from forecasting.briefing import glossary
from forecasting.briefing.content import Section, Table
from forecasting.briefing.followup import FollowUp
from forecasting.briefing.results import Results
from forecasting.briefing.words import Words
from forecasting.evaluation import metrics


def review(results: Results, words: Words) -> Section | None:
    follow_up = results.follow_up
    if follow_up is None:
        return None
    unrevised = (words("not_revised"),) if follow_up.revised.empty else ()
    if follow_up.outcomes.empty:
        key = "review_failed" if follow_up.failure else "review_nothing"
        return Section(
            "review", words("review"), (words(key, reason=follow_up.failure), *unrevised)
        )
    header = (
        words.noun(1).capitalize(),
        words("forecast"),
        words("actual"),
        words.change_label(words("against_forecast")),
        words("likely_range"),
        words("in_range"),
    )
    rows = tuple(
        (
            words.date(row.Index, short=True),
            words.number(row.mean),
            words.number(row.actual),
            words.change(words.measure.change(row.actual, row.mean)),
            words.interval(row.lower_80, row.upper_80),
            words("yes" if inside else "no"),
        )
        for row, inside in zip(follow_up.outcomes.itertuples(), follow_up.inside, strict=True)
    )
    said = " ".join([*_verdict(follow_up, words), *unrevised])
    return Section(
        "review", words("review"), (said,), table=Table(header, rows, (), words.unit_note)
    )


def revisions(results: Results, words: Words) -> Section | None:
    if results.follow_up is None or results.follow_up.revised.empty:
        return None
    revised = results.follow_up.revised.iloc[::-1]  # the latest matter most
    header = (
        words.noun(1).capitalize(),
        words("before"),
        words("after"),
        words.change_label(words("change")),
    )
    rows = tuple(
        (
            words.date(period, short=True),
            words.number(before),
            words.number(after),
            words.change(words.measure.change(after, before)),
        )
        for period, before, after in revised.itertuples()
    )
    said = words("revised", count=words.count(len(rows)))
    return Section("revisions", words("revisions"), (said,), table=Table(header, rows))


def _verdict(follow_up: FollowUp, words: Words) -> tuple[str, str]:
    table = follow_up.outcomes
    relative = words.measure.relative and bool(table["actual"].all())
    score = metrics.mape if relative else metrics.mae
    forecast, actual = (words.measure.over(table[name].to_numpy()) for name in ("mean", "actual"))
    intro = words(
        "review_intro",
        model=words.own(follow_up.model, glossary.MODELS),
        last=words.date(follow_up.last_seen),
        span=words.span(table.index[0], table.index[-1]),
        forecast=words.amount(float(forecast)),
        actual=words.amount(float(actual)),
    )
    misses = words(
        "review_misses",
        model=words.size(score(table["actual"], table["mean"]), relative),
        naive=words.size(score(table["actual"], table["naive"]), relative),
        repeating=words.repeating,
        inside=int(follow_up.inside.sum()),
        count=len(table),
    )
    return intro, misses
