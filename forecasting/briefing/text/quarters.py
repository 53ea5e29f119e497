"""The annex's table of quarters, for monthly data."""

import pandas as pd

from forecasting.briefing.content import Section, Table
from forecasting.briefing.results import Results
from forecasting.briefing.text.comparisons import changed
from forecasting.briefing.words import Words
from forecasting.i18n import _
from forecasting.i18n.formats import quarter_name

_MOST_ROWS = 12


def section(results: Results, words: Words) -> Section | None:
    """Return the last few quarters and those ahead, or None if the forecast completes none."""
    quarters = dict(list(results.timeline.quarters.items())[:_MOST_ROWS])
    first = next((quarter for quarter, total in quarters.items() if total.forecast_count), None)
    if first is None:
        return None
    rows = tuple(
        (
            _name(quarter, short=True) + "*" * total.estimated,
            words.total(total),
            words.change(total.change),
            words.likely(total, short=True) if total.forecast_count else _("Actual"),
        )
        for quarter, total in quarters.items()
    )
    header = (
        _("Quarter"),
        _("Average") if words.measure.average else _("Total"),
        words.change_label(_("On the year")),
        _("Likely range (80%)"),
    )
    note = ""
    if any(total.estimated for total in quarters.values()):
        note = _("* This quarter, or that of a year before, includes values that were filled in.")
    total, span = quarters[first], _name(first)
    forecast = _(
        "The forecast for {span} is {amount}",
        span=span,
        amount=words.with_noun(words.total(total)),
    )
    heading = changed(forecast, total.change, _name(first - 4), words)
    return Section(
        "quarters", _("Quarter by quarter"), heading, table=Table(header, rows, (), note)
    )


def _name(quarter: pd.Period, short: bool = False) -> str:
    return f"{quarter_name(quarter.quarter, short)} {quarter.year}"
