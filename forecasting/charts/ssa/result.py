"""What a grouping makes of the series, and what each piece's partner makes of it."""

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.ssa.frame import (
    HIGHLIGHT_LINE,
    Colouring,
    Json,
    Panel,
    axis,
    curve,
    quick_figure,
)
from forecasting.charts.ssa.stack import stack
from forecasting.charts.style import ACTUAL, ALERT, MUTED, colour
from forecasting.core.messages import Text, msg, named, nmsg
from forecasting.data.series import Array, future_index
from forecasting.models.hybrids.split import REMAINDER, SsaSplit
from forecasting.project.grouping_result import GroupingResult
from forecasting.ssa.notation import format_group

TREND_COLOUR = colour(0)
_MOST_PANELS = 4  # of groups
_MOST_POINTS = 1200


def colouring(split: SsaSplit, selected: frozenset[int] = frozenset()) -> Colouring:
    return Colouring(split.numbers, selected, first=split.stage is not None)


def reconstruction(
    study: GroupingResult,
    selected: frozenset[int] = frozenset(),
    height: int = 370,
    brief: bool = False,
) -> go.Figure:
    """The series with its trend, then each group, then the remainder. `brief` saves width."""
    split, look = study.split, colouring(study.split)
    history = split.history

    def line(values: Array, name: Text, hue: str, **style: float) -> Json:
        return curve(pd.Series(values, history.index), name, hue, _MOST_POINTS, **style)

    whole = [line(history.values, msg("Series"), ACTUAL, width=1)]
    if split.stage:
        title = msg("The series and its trend")
        whole.append(line(split.trend, split.trend_name, TREND_COLOUR, width=2))
    else:
        title = msg("The series, and the sum of the groups")
        whole.append(line(history.values - split.remainder, msg("Sum of the groups"), colour(9)))
    if history.filled is not None and history.filled.any():
        circles = {
            "mode": "markers",
            "marker": {"symbol": "circle-open", "color": ALERT, "size": 4},
        }
        whole.append(curve(history.series[history.filled], msg("Filled in"), ALERT) | circles)
    panels = [Panel(msg("Series") if brief else title, whole, weight=2)]
    if selected:
        numbers = sorted(selected)
        chosen = line(split.ssa.series_of(numbers), msg("Selected"), HIGHLIGHT_LINE, width=1.25)
        title = msg("Selected: {numbers}", numbers=format_group(numbers))
        panels.append(Panel(title, [chosen], is_lit=True))
    groups = [
        Panel(name, [line(values, name, look.of_group(position), width=1.25)])
        for position, (name, values) in enumerate(zip(split.names, split.series, strict=True))
        if split.numbers[position]
    ]
    if len(groups) > _MOST_PANELS:
        others = [panel.traces[0] for panel in groups[_MOST_PANELS - 1 :]]
        title = nmsg("{count} other group", "The other {count} groups", len(others))
        groups[_MOST_PANELS - 1 :] = [Panel(title, others)]
    remainder = line(split.remainder, named(REMAINDER), MUTED, width=1)
    return stack(
        [*panels, *groups, Panel(named(REMAINDER), [remainder])],
        "" if brief else study.unit,
        height,
    )


def piece_figure(past: pd.Series, ahead: Array | None, hue: str, height: int = 96) -> go.Figure:
    """The end of one piece, and its partner's forecast."""
    traces = [curve(past, msg("So far"), hue, width=1.25)]
    if ahead is not None:
        future = pd.Series(ahead, future_index(past.index, len(ahead)))
        joined = pd.concat([past.iloc[-1:], future])
        traces.append(curve(joined, msg("Forecast"), hue, width=2.5, dash="dot"))
    small = {"tickfont": {"size": 10}, "fixedrange": True}
    return quick_figure(
        traces,
        height,
        xaxis=axis("", nticks=5, **small),
        yaxis=axis("", nticks=4, tickformat="~s", zeroline=False, **small),
        margin={"l": 38, "r": 12, "t": 2, "b": 23},
    )
