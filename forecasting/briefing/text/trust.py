"""What a briefing says of its own reliability, from its past errors."""

import pandas as pd

from forecasting.briefing.content import Bar, Bars, Section, Table
from forecasting.briefing.results import Results
from forecasting.briefing.text import adjustments
from forecasting.briefing.text.summary import summary
from forecasting.briefing.text.treatments import name_and_span
from forecasting.briefing.track_record import Bias, TrackRecord
from forecasting.briefing.words import Words
from forecasting.core.messages import Message, listed
from forecasting.evaluation.origins import scored_periods
from forecasting.evaluation.significance import Standing
from forecasting.i18n import _, ngettext
from forecasting.preparation.treatment import UNTREATED

_FEW_YEARS = 3


def section(results: Results, words: Words) -> Section:
    """Return the section "Can we trust it?"."""
    record, question = results.track_record, _("Can we trust it?")
    ranges = _(
        "The ranges come from how much this series has varied of late, and from how wrong such "
        "forecasts were on many other series. They do not allow for a new shock, such as a "
        "pandemic or a change of policy."
    )
    if record.model is None:
        return Section(
            "trust",
            question,
            _("This model could not be tested on the past"),
            (_untested(), ranges),
            summary=summary(_untested()),
        )
    years, verdict = (
        record.years,
        verdict_in_words(record.verdict, words.calendar.repeating),
    )
    how = [
        _tested(record, words),
        _(
            "Each test used only earlier data. Clear collapses were not scored, but outliers and "
            "brief swings were."
        ),
        *_left_out(results, words),
    ]
    if len(years) and (
        partly := sorted({date.year for date in record.model.errors["date"]} - {*years.index})
    ):
        how.insert(1, _("Only some periods could be scored in {years}.", years=_runs(partly)))
    project, key = results.project, results.project.model
    if project.origins_in_view(key, record.model.plan):
        how.append(
            _(
                "The model was chosen with the data to {date} in view, which favours it.",
                date=words.when(project.seen_by(key)),
            )
        )
    if len(results.outlook.mean) > (reach := int(record.model.errors["step"].max())):
        how.append(
            _(
                "The tests looked {duration} ahead; beyond that, expect larger misses.",
                duration=words.count(reach),
            )
        )
    evidence = [] if words.calendar.per_year == 1 and len(years) else [_of_periods(record, words)]
    bias, no_shock = (
        _bias_sentences(results, words, only_marked=True)[-1:],
        _("No range allows for a new shock."),
    )
    judged = adjustments.verdict(results, words)
    short = summary(_of_periods(record, words), judged, no_shock, *bias)
    if years.empty:
        said = (" ".join(how), " ".join([*evidence, *_bias_sentences(results, words)]), ranges)
        return Section("trust", question, verdict, said, (_both(record, words),), summary=short)
    misses = [years[column].abs().mean() for column in ("model_miss", "naive_miss")]
    model, naive = (words.size(miss, record.relative) for miss in misses)
    heading = ngettext(
        "In the one whole year tested, the forecast missed by {miss}",
        "In {count} whole years tested, the forecast missed by {miss} on average",
        len(years),
        miss=model,
    )
    evidence.insert(0, _of_years(Standing.of(*misses), naive))
    if len(years) > 1:
        how.insert(
            1,
            _(
                "The forecast was too low in {low} of them.",
                low=int((years["model_miss"] < 0).sum()),
            ),
        )
    if unusual := years.index[(years["repeats_shock"] > 0) & _years_won(years)].tolist():
        evidence.append(
            _(
                "In {years}, repeating had a harder task: the year before held a shock, or the "
                "first months after one.",
                years=_runs(unusual),
            )
        )
    few = _("One year is too few to go by.") if len(years) == 1 else ""
    how.insert(1, few)
    said = (
        " ".join(filter(None, how)),
        " ".join(evidence),
        " ".join([*_bias_sentences(results, words), ranges]),
    )
    return Section(
        "trust",
        question,
        heading,
        said,
        (_chart(record, words),),
        _table(record, words) if len(years) <= _FEW_YEARS else None,
        summary=summary(evidence[0], judged, *evidence[1:2], few, no_shock, *bias),
    )


def _years_won(years: pd.DataFrame) -> pd.Series:
    """Return whether the model beat repeating last year, in each year that was tested."""
    standings = map(Standing.of, years["model_miss"].abs(), years["naive_miss"].abs())
    return pd.Series([each is Standing.WON for each in standings], years.index)


def _left_out(results: Results, words: Words) -> list[str]:
    """Return a sentence on the spans that went unscored because the user treated them."""
    y, first = results.outlook.fitted.y, results.track_record.origins[0]
    scored = scored_periods(y, UNTREATED) & (y.index > first)
    names = [
        name_and_span(shock, y.index, words)
        for shock in results.project.treatment.shocks
        if shock.is_replaced and scored[shock.covers(y.index)].any()
    ]
    if not names:
        return []
    return [
        _(
            "By the user's choice, the tests also leave out {shocks}, which can make the misses "
            "look smaller.",
            shocks=listed(names),
        )
    ]


def past_years(results: Results, words: Words) -> Section | None:
    """Return the annex's table of the years tested, if the section has no room for them."""
    record, years = results.track_record, results.track_record.years
    if len(years) <= _FEW_YEARS:
        return None
    wins = int(_years_won(years).sum())
    heading = _(
        "Years in which the model beat repeating last year: {wins} of {count}",
        wins=wins,
        count=len(years),
    )
    return Section("tests", _("Tests on the past"), heading, table=_table(record, words))


def _table(record: TrackRecord, words: Words) -> Table:
    header = (
        _("Year"),
        _("Actual"),
        _("Forecast"),
        words.change_label(_("Miss")),
        _("Last year"),
        words.change_label(_("Miss of repeating it")),
    )
    rows = tuple(
        (
            str(row.Index),
            words.rounded(row.actual),
            words.rounded(row.model),
            _signed(row.model_miss, record, words),
            words.rounded(row.naive),
            _signed(row.naive_miss, record, words),
        )
        for row in record.years.itertuples()
    )
    note = _("Each forecast was made with data to the end of the year before, by today's method.")
    return Table(header, rows, note=note)


def _untested() -> str:
    return _(
        "The series has too little data outside any shock to test this model on its own past, so "
        "take the range as rough."
    )


def _tested(record: TrackRecord, words: Words) -> str:
    if len(years := record.years):
        return ngettext(
            "The model was tested on {count} whole year: {years}.",
            "The model was tested on {count} whole years: {years}.",
            len(years),
            years=_runs(years.index.tolist()),
        )
    return _(
        "No whole year could be tested. The model was tested from {count} dates "
        "between {first} and {last}.",
        count=len(record.origins),
        first=words.date(record.origins[0]),
        last=words.date(record.origins[-1]),
    )


def _runs(years: list[int]) -> list[str]:
    """Return years with consecutive ones joined, such as ``2012–2016`` and ``2018``."""
    series = pd.Series(years)
    runs = (run.tolist() for key, run in series.groupby(series - series.index))
    return [str(r[0]) if len(r) == 1 else f"{r[0]}–{r[-1]}" for r in runs]


def _of_years(verdict: Standing, naive: str) -> str:
    if verdict is Standing.WON:
        return _(
            "Repeating last year's published figures did worse, and missed a year by {naive}.",
            naive=naive,
        )
    if verdict is Standing.LOST:
        return _(
            "Repeating last year's published figures did better, and missed a year by {naive}.",
            naive=naive,
        )
    return _(
        "Repeating last year's published figures did as well, and missed a year by {naive}.",
        naive=naive,
    )


def _of_periods(record: TrackRecord, words: Words) -> str:
    assert record.model is not None
    return _(
        "A single {period} was missed by {model} on average, against {naive} for {repeating}.",
        period=words.calendar.noun,
        model=words.size(record.miss(record.model), record.relative),
        naive=words.size(record.miss(record.naive), record.relative),
        repeating=words.calendar.repeating,
    )


def _bias_sentences(results: Results, words: Words, only_marked: bool = False) -> list[str]:
    """Return sentences on the bias of all the tests, and of those since the last shock."""
    record, index = results.track_record, results.outlook.fitted.y.index
    whole, said = record.bias(), []
    if whole.side:
        said.append(
            _("The forecasts lean to one side: {lean}.", lean=_bias_phrase(whole, record, words))
        )
    elif not only_marked:
        said.append(
            _(
                "Of {count} past forecasts of a {period}, {low} were too low and {high} too high.",
                count=whole.count,
                period=words.calendar.noun,
                low=whole.low,
                high=whole.high,
            )
        )
    spans = {shock: index[shock.covers(index)] for shock in results.shocks}
    if ends := {
        span[-1]: s for s, span in spans.items() if 2 * len(span) >= words.calendar.per_year
    }:
        since = record.bias(max(ends))
        if since.side and since.count < whole.count:
            said.append(
                _(
                    "Since {shock}, {lean}.",
                    shock=words.shock(ends[max(ends)]),
                    lean=_bias_phrase(since, record, words),
                )
            )
    return said


def _bias_phrase(bias: Bias, record: TrackRecord, words: Words) -> str:
    facts = {
        "count": bias.count,
        "period": words.calendar.noun,
        "size": words.size(bias.size, record.relative),
    }
    if bias.side == "low":
        return _(
            "{low} of {count} forecasts of a {period} were too low, and on balance they "
            "fell {size} short",
            low=bias.low,
            **facts,
        )
    return _(
        "{high} of {count} forecasts of a {period} were too high, and on balance they "
        "overshot by {size}",
        high=bias.high,
        **facts,
    )


def verdict_in_words(verdict: Standing, repeating: Message) -> str:
    """Return a heading on how the model compares with repeating last year."""
    if verdict is Standing.WON:
        return _("On past data, the model did better than {repeating}", repeating=repeating)
    if verdict is Standing.LOST:
        return _("On past data, the model did worse than {repeating}", repeating=repeating)
    return _("On past data, the model did about as well as {repeating}", repeating=repeating)


def _signed(miss: float, record: TrackRecord, words: Words) -> str:
    return words.percent(miss, signed=True) if record.relative else words.difference(miss)


def _chart(record: TrackRecord, words: Words) -> Bars:
    misses = record.years["model_miss"].items()
    bars = tuple(Bar(str(year), miss, _signed(miss, record, words)) for year, miss in misses)
    how_to_read = _("A bar to the left is a forecast that was too low.")
    return Bars(words.change_label(_("Miss of each year's forecast")), how_to_read, bars)


def _both(record: TrackRecord, words: Words) -> Bars:
    assert record.model is not None
    names = (_("This model"), _("{repeating!c}", repeating=words.calendar.repeating))
    misses = (record.miss(record.model), record.miss(record.naive))
    bars = (
        Bar(n, miss, _signed(miss, record, words).lstrip("+"))
        for n, miss in zip(names, misses, strict=True)
    )
    unit = words.change_label(_("Usual miss of one {period}", period=words.calendar.noun))
    return Bars(unit, _("Shorter is better."), tuple(bars))
