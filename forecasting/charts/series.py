"""The series itself, with its test span, shocks and filled values."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.charts import style
from forecasting.core.messages import Text, msg, named
from forecasting.data.shocks.shock import Shock
from forecasting.preparation.treated import Treated

_NAME_WIDTH = 0.1  # of the chart


def series_figure(
    y: pd.Series,
    treated: Treated | None,
    shocks: Sequence[Shock],
    tested: int,
    unit: str,
    draft: tuple[pd.Period, pd.Period] | None = None,
    suspects: Sequence[Shock] = (),
) -> go.Figure:
    """Return a chart of `y` with its last `tested` periods shaded. Dragging selects a span."""
    observed = style.line(y, msg("Observed"), style.ACTUAL)
    # Markers make the trace selectable, and show a value that stands alone between gaps.
    observed.update(mode="lines+markers", marker={"size": 3})
    marks = style.filled_marks(treated.series, treated.filled) if treated else []
    figure = style.figure(
        [observed, *marks],
        y_title=named(unit),
        height=290,
        margin={"t": 10},
        dragmode="select",
        selectdirection="h",
        showlegend=bool(marks),
        legend={"y": -0.12, "yanchor": "top"},
    )
    index = y.index
    if treated and treated.series.index[0] > index[0]:
        shade(figure, index[0], treated.series.index[0] - 1, style.MUTED, msg("Not used"), low=True)
    widest = max(shocks, key=lambda shock: shock.covers(index).sum(), default=None)
    for shock in (*suspects, *shocks):
        covered = index[shock.covers(index)]
        if covered.empty:
            continue
        is_clear = covered[-1].ordinal - index[0].ordinal > _NAME_WIDTH * len(index)  # of the axis
        is_alone = is_clear and all(
            _is_far(shock, other, index) for other in shocks if other != shock
        )
        is_treated = shock in shocks and shock.action != "keep"
        name = shock.name if shock in shocks else "?"
        has_room = shock == widest or shock not in shocks or is_alone
        hue = style.ALERT if is_treated else style.MUTED
        shade(figure, covered[0], covered[-1], hue, name if has_room else "")
    for limit in (treated.treatment.floor, treated.treatment.cap) if treated else ():
        if limit is not None:
            figure.add_hline(limit, line={"color": style.ALERT, "width": 1, "dash": "dot"})
    if draft:
        shade(figure, *draft, style.colour(1), msg("Marked"), low=True)
    shade(figure, index[-tested], index[-1], style.colour(0), msg("Test"), low=True)
    return figure.update_xaxes(range=[_edge(index[0]), _edge(index[-1] + 1)])


def _is_far(shock: Shock, other: Shock, index: pd.PeriodIndex) -> bool:
    """Return whether a shock's name, which is written at its end, is clear of another's."""
    end, others = (np.flatnonzero(each.covers(index))[-1:] for each in (shock, other))
    return bool((np.abs(others - end) > _NAME_WIDTH * len(index)).all())


def _edge(period: pd.Period) -> str:
    """Return the time halfway between a period's point and the one before it."""
    days = [each.asfreq("D", "start").ordinal for each in (period - 1, period)]
    return str(pd.Period(ordinal=sum(days) * 12, freq="h"))


def shade(
    figure: go.Figure, first: pd.Period, last: pd.Period, hue: str, name: Text, low: bool = False
) -> None:
    """Shade a span of periods on a figure, and name it."""
    left, right = _edge(first), _edge(last + 1)
    shape = {"type": "rect", "layer": "below", "line_width": 0, "fillcolor": style.tint(hue, 0.16)}
    figure.add_shape(x0=left, x1=right, y0=0, y1=1, yref="paper", **shape)
    figure.add_annotation(
        x=right,
        y=0 if low else 1,
        yref="paper",
        xanchor="right",
        yanchor="bottom" if low else "top",
        text=style.plain(name),
        showarrow=False,
    )
