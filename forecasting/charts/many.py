"""Charts of many series at once."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from forecasting.charts.style import ALERT, MUTED, colour, figure, plain
from forecasting.core.messages import Text, msg, nmsg
from forecasting.i18n.formats import digits
from forecasting.project.markets import Split

_BARS, _LONGEST_LABEL = 8, 30


def contributions_figure(split: Split) -> go.Figure:
    """The markets that move the total most, in points of its growth, and the others as one."""
    movers = split.movers
    shown = movers if len(movers) <= _BARS else movers[: _BARS - 1]
    rows = [(market.title, market.contribution) for market in shown]
    rows.sort(key=lambda row: -row[1])
    hues = [colour(0) if points >= 0 else ALERT for _, points in rows]
    if rest := movers[len(shown) :]:
        rows.append((_others(len(rest)), sum(market.contribution for market in rest)))
        hues.append(MUTED)
    title = msg("Contribution to the total's growth, in percentage points")
    return _bars(rows, [digits(points, "+.2f") for _, points in rows], hues, title)


def shares_figure(split: Split) -> go.Figure:
    """The largest markets' shares of the total, and the others as one."""
    shown = split.markets if len(split.markets) <= _BARS else split.markets[: _BARS - 1]
    rows, hues = [(market.title, market.share) for market in shown], [colour(0)] * len(shown)
    if rest := split.markets[len(shown) :]:
        rows.append((_others(len(rest)), sum(market.share for market in rest)))
        hues.append(MUTED)
    return _bars(rows, _percents(rows), hues, msg("Share of the forecast total"))


def misses_figure(rows: Sequence[tuple[Text, float]], hues: Sequence[str]) -> go.Figure:
    """Each model's average miss."""
    return _bars(rows, _percents(rows), hues, msg("Average miss, weighted by size"))


def _others(count: int) -> Text:
    return nmsg("{count:,} other", "{count:,} others", count)


def _percents(rows: Sequence[tuple[Text, float]]) -> list[str]:
    return [plain(msg("{score:,.1f}%", score=value)) for _, value in rows]


def _bars(
    rows: Sequence[tuple[Text, float]], labels: list[str], hues: Sequence[str], title: Text
) -> go.Figure:
    """Bars go by position, since two long names may be cut to the same label."""
    values, places = np.array([value for _, value in rows]), list(range(len(rows)))
    bars = go.Bar(
        x=values,
        y=places,
        orientation="h",
        marker_color=list(hues),
        text=labels,
        textposition="outside",
        textfont_size=13,
        constraintext="none",
        cliponaxis=False,
        hovertext=[plain(name) for name, _ in rows],
        hoverinfo="text",
    )
    low, high = min(values.min(), 0), max(values.max(), 0)
    room = 0.14 * (high - low) or 1
    return figure(
        [bars],
        height=45 + 24 * max(len(rows), 5),
        title={"text": plain(title), "font": {"size": 14}, "x": 0, "y": 1, "pad": {"t": 6}},
        hovermode="closest",
        margin={"t": 30, "b": 4},
        xaxis={
            "visible": False,
            "range": [low - room * (low < 0), high + room],
            "fixedrange": True,
        },
        yaxis={
            "autorange": "reversed",
            "tickvals": places,
            "ticktext": [plain(_short(name)) for name, _ in rows],
            "tickfont": {"size": 13},
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    )


def _short(name: Text) -> Text:
    if isinstance(name, str) and len(name) > _LONGEST_LABEL:
        return f"{name[: _LONGEST_LABEL - 10].rstrip()}…{name[-9:]}"
    return name
