"""Plotly in the reader's language: number marks, month names, and the words of its toolbar."""

from typing import Any

import plotly.graph_objects as go

from forecasting.core.messages import msg
from forecasting.i18n import _, language, say
from forecasting.i18n.catalogues import marks
from forecasting.i18n.formats import month_name

# Plotly looks these up by their English.
_PLOTLYS_WORDS = (
    msg("Download plot as a PNG"),
    msg("Zoom"),
    msg("Pan"),
    msg("Box Select"),
    msg("Lasso Select"),
    msg("Zoom in"),
    msg("Zoom out"),
    msg("Autoscale"),
    msg("Reset axes"),
    msg("Double-click to zoom back out"),
    msg("Double-click on legend to isolate one trace"),
)


def local_config() -> dict[str, Any]:
    """Return the Plotly configuration for the current language."""
    code = language()
    if code == "en":
        return {}
    decimal, thousands = marks(code)
    formats = {
        "decimal": decimal,
        "thousands": thousands,
        "months": [month_name(number) for number in range(1, 13)],
        "shortMonths": [month_name(number, short=True) for number in range(1, 13)],
        "dayMonth": _("{month} {day}", month="%b", day="%-d"),
        "dayMonthYear": _("{month} {day}, {year}", month="%b", day="%-d", year="%Y"),
    }
    words = {word.text: say(word) for word in _PLOTLYS_WORDS}
    return {"locale": code, "locales": {code: {"format": formats, "dictionary": words}}}


def with_local_axes(figure: go.Figure) -> go.Figure:
    """Write an axis' numbers in full outside English: in Indonesian, ``6M`` is six billion."""
    if language() == "en":
        return figure
    for axis in (*figure.select_xaxes(), *figure.select_yaxes()):
        if axis.tickformat == "~s":
            axis.tickformat, axis.automargin = ",~r", True
        elif not axis.tickformat and not axis.exponentformat and axis.showticklabels is not False:
            axis.exponentformat = "none"
    return figure
