"""The shape of a series: its histogram, autocorrelations and seasons."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from forecasting.charts import style
from forecasting.core.messages import msg, named
from forecasting.i18n import _
from forecasting.i18n.formats import month_name, quarter_name

MOST_CYCLES = 12
# By the calendar's unit.
_COUNTS = {
    "year": msg("Number of years"),
    "quarter": msg("Number of quarters"),
    "month": msg("Number of months"),
    "week": msg("Number of weeks"),
    "day": msg("Number of days"),
}
_LAGS = {
    "year": msg("Lag (years)"),
    "quarter": msg("Lag (quarters)"),
    "month": msg("Lag (months)"),
    "week": msg("Lag (weeks)"),
    "day": msg("Lag (days)"),
}


def histogram_figure(y: pd.Series, unit: str, period: str) -> go.Figure:
    """Return a histogram of a series. Only the counts go to the browser."""
    counts, edges = np.histogram(y, bins=int(np.clip(2 * len(y) ** (1 / 3), 5, 40)))
    digits = style.number_format(edges)
    low, high = (f"%{{customdata[{end}]:{digits}}}" for end in (0, 1))
    hover = _("{low} to {high}: {count}", low=low, high=high, count="%{y:,}")
    bars = go.Bar(
        x=(edges[:-1] + edges[1:]) / 2,
        y=counts,
        customdata=np.column_stack([edges[:-1], edges[1:]]),
        marker_color=style.colour(0),
        hovertemplate=f"{hover}<extra></extra>",
    )
    figure = style.figure([bars], named(unit), _COUNTS[period], 300, bargap=0.05, hovermode="x")
    return figure.update_xaxes(tickformat=",~r")


def correlation_figure(values: pd.Series, length: int, season: int, period: str) -> go.Figure:
    """Return correlations by lag, over the 95% band for `length` values of white noise."""
    lags, band = values.index.to_numpy(), 1.96 / np.sqrt(length)
    seasonal = (lags % season == 0) & (season > 1)
    bars = go.Bar(
        x=lags,
        y=values.to_numpy(),
        width=0.6,
        marker_color=np.where(seasonal, style.colour(1), style.colour(0)),
        hovertemplate=_("Lag {lag}: {value}", lag="%{x}", value="%{y:.2f}") + "<extra></extra>",
    )
    figure = style.figure([bars], _LAGS[period], str(values.name), 260, hovermode="x")
    figure.add_hrect(
        -band, band, fillcolor=style.tint(style.MUTED, 0.3), line_width=0, layer="below"
    )
    if 1 < season <= len(lags):
        figure.update_xaxes(tick0=0, dtick=season)
    return figure.update_yaxes(tickformat=".1f")


def seasonal_figure(y: pd.Series, unit: str) -> go.Figure:
    """Return the latest years laid over each other; for daily data, the latest weeks."""
    cycles, places, labels, title = _cycles(y.index)
    latest = cycles.unique()[-MOST_CYCLES:]
    # Older cycles are paler. The ends of the scale would vanish on a light or a dark page.
    hues = sample_colorscale("Blues", list(np.linspace(0.3, 0.8, len(latest))))
    traces = [
        go.Scatter(
            x=places[cycles == cycle],
            y=y.to_numpy()[cycles == cycle],
            name=_cycle_name(cycle),
            mode="lines+markers" if cycle == latest[-1] else "lines",
            line={"color": style.colour(1) if cycle == latest[-1] else hue, "width": 2},
            showlegend=bool(cycle in (latest[0], latest[-1])),
            yhoverformat=style.number_format(y),
        )
        for cycle, hue in zip(latest, hues, strict=True)
    ]
    figure = style.figure(traces, title, named(unit), 300)
    if labels:
        figure.update_xaxes(tickvals=list(range(1, len(labels) + 1)), ticktext=labels)
    return figure


def _cycles(index: pd.PeriodIndex) -> tuple[pd.Index, pd.Index, list[str], str]:
    """Return each period's cycle and its place in it from 1, the places' names and a title."""
    code = index.freqstr[0]
    if code == "D":
        mondays = index.asfreq("W").asfreq("D", "start")
        days = [_("Mon"), _("Tue"), _("Wed"), _("Thu"), _("Fri"), _("Sat"), _("Sun")]
        return mondays, index.day_of_week + 1, days, _("Day of the week")
    if code == "W":
        return index.year, (index.day_of_year - 1) // 7 + 1, [], _("Week of the year")
    if code == "Q":
        quarters = [quarter_name(number, short=True) for number in range(1, 5)]
        return index.qyear, index.quarter, quarters, _("Quarter")
    months = [month_name(number, short=True) for number in range(1, 13)]
    return index.year, index.month, months, _("Month")


def _cycle_name(cycle: int | pd.Period) -> str:
    """Return the name of a year, or of a week by its Monday."""
    if not isinstance(cycle, pd.Period):
        return str(cycle)
    month = month_name(cycle.month, short=True)
    return _("Week of {day:02} {month} {year}", day=cycle.day, month=month, year=cycle.year)
