"""Panels one above another on one time axis, each on its own scale.

Plotly's drawing time grows with the number of axes, and this chart is redrawn on every click. So
the panels are strips of a single y axis, whose ticks and hover labels give the true values.
"""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from forecasting.charts.ssa.frame import TITLE_ROOM, Json, Panel, axis, band, quick_figure
from forecasting.charts.style import plain
from forecasting.core.messages import Text
from forecasting.i18n import _
from forecasting.i18n.formats import digits

_MARGIN = {"l": 84, "r": 18, "t": 4, "b": 28}
_PADDING = 4  # pixels


def stack(panels: Sequence[Panel], y_title: Text, height: int) -> go.Figure:
    """The y axis counts pixels from the foot of the lowest panel."""
    top = full = float(height - _MARGIN["t"] - _MARGIN["b"])
    unit = (full - TITLE_ROOM * len(panels)) / sum(panel.weight for panel in panels)
    traces: list[Json] = []
    ticks: dict[float, str] = {}
    heads, lit = [], []
    for panel in panels:
        head = top - TITLE_ROOM
        top = head - unit * panel.weight
        placed, marks = _in_strip(panel.traces, top + _PADDING, head - _PADDING)
        traces += placed
        ticks |= marks
        heads.append(head)
        if panel.is_lit:
            lit.append(band((0, 1), (top, head), "paper", "y"))
    # On an axis of their own they outlast a zoom, and are drawn far sooner than annotations.
    titles = {
        "type": "scatter",
        "mode": "text",
        "xaxis": "x2",
        "x": [0] * len(panels),
        "y": heads,
        "text": [plain(panel.title) for panel in panels],
        "textposition": "top right",
        "hoverinfo": "skip",
    }
    marked = {"tickvals": list(ticks), "ticktext": list(ticks.values()), "tickfont": {"size": 11}}
    span = [min(trace["x"][0] for trace in traces), max(trace["x"][-1] for trace in traces)]
    return quick_figure(
        [*traces, titles],
        height,
        xaxis=axis("", range=span),
        xaxis2={"overlaying": "x", "range": [0, 1], "visible": False, "fixedrange": True},
        yaxis=axis(y_title, range=[0, full], fixedrange=True, zeroline=False, **marked),
        shapes=lit,
        margin=_MARGIN,
        hovermode="x",
        uirevision=str(span),  # a zoom lasts until the span changes
    )


def _in_strip(
    traces: Sequence[Json], foot: float, head: float
) -> tuple[list[Json], dict[float, str]]:
    """The traces moved into a strip of the axis, and the strip's ticks by their places."""
    values = np.concatenate([trace["y"] for trace in traces])
    low, high = np.nanmin(values), np.nanmax(values)
    if high - low <= 1e-9 * abs(high):  # a flat line runs through the middle
        reach = abs(high) or 1.0
        low, high = high - reach, high + reach
    scale = (head - foot) / (high - low)
    placed = [
        trace
        | {
            "y": foot + (trace["y"] - low) * scale,
            "customdata": trace["y"],
            "hovertemplate": f"%{{customdata:{trace['yhoverformat']}}}",
        }
        for trace in traces
    ]
    marks = _round_numbers(low, high, most=3 if head - foot > 45 else 2 if head - foot > 30 else 1)
    return placed, {foot + (at - low) * scale: label for at, label in marks}


def _round_numbers(low: float, high: float, most: int) -> list[tuple[float, str]]:
    """Up to `most` round numbers in a range, with their labels."""
    power = int(np.floor(np.log10((high - low) / 4)))
    finer = [0.0]
    for step in np.array([1, 2, 2.5, 4, 5, 10, 20, 50]) * 10.0**power:
        counts = range(int(np.ceil(low / step)), int(np.floor(high / step)) + 1)
        if len(counts) <= most:
            break
        finer = [float(count * step) for count in (counts[0], counts[-1])]
    numbers = [float(count * step) for count in counts]
    if not any(numbers):  # zero alone gives no scale
        numbers = finer if most > 1 else [finer[-1] or finer[0]]
    if max(abs(low), abs(high)) >= 1e7 and power >= 4:
        return [(n, _("{millions:,.10g}M", millions=n / 1e6) if n else "0") for n in numbers]
    return [(n, digits(n, ",.10g")) for n in numbers]
