"""The sizes of the calendar's effects."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts import style
from forecasting.charts.series import shade
from forecasting.core.messages import Text, msg

_MOST_BARS = 110


def effects_figure(
    sizes: pd.DataFrame, names: Mapping[str, Text], are_shares: bool, first_ahead: pd.Period
) -> go.Figure:
    """Return a bar for each effect in each period, or lines if there are too many periods."""
    traces = []
    for place, (key, name) in enumerate(names.items()):
        hue = style.colour(place)
        line = style.line(sizes[key], name, hue)
        bars = go.Bar(x=line.x, y=line.y, name=line.name, marker_color=hue)
        trace = bars if len(sizes) <= _MOST_BARS else line
        numbers = "+.1%" if are_shares else line.yhoverformat
        traces.append(trace.update(xhoverformat=line.xhoverformat, yhoverformat=numbers))
    figure = style.figure(traces, height=240, barmode="relative", showlegend=True)
    shade(figure, first_ahead, sizes.index[-1], style.MUTED, msg("To come"))
    return figure.update_yaxes(tickformat="+.1~%") if are_shares else figure
