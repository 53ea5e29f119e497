"""What a grouping makes of the series, and what each piece's partner makes of it."""

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts import style
from forecasting.charts.ssa.colouring import HIGHLIGHT_LINE, Colouring
from forecasting.charts.ssa.subplots import Subplot, stack
from forecasting.charts.style import ACTUAL, MUTED, colour
from forecasting.core.messages import Text, msg, named, nmsg
from forecasting.data.series import Array, future_index
from forecasting.models.hybrids.split import REMAINDER, SsaSplit
from forecasting.project.grouping_result import GroupingResult
from forecasting.seasonal_adjustment.adjustment import HEADINGS
from forecasting.ssa.notation import format_group

TREND_COLOUR = colour(0)
_MOST_GROUP_PLOTS = 4
_MOST_POINTS = 1200


def colouring(split: SsaSplit, selected: frozenset[int] = frozenset()) -> Colouring:
    return Colouring(split.numbers, selected, first=split.stage is not None)


def reconstruction(
    study: GroupingResult,
    selected: frozenset[int] = frozenset(),
    height: int = 370,
    brief: bool = False,
) -> go.Figure:
    """Return the series with its trend, then each group, then the remainder, in a stack.

    Args:
        study: The grouping and what it makes of the series.
        selected: Components whose sum is drawn too.
        height: The height in pixels.
        brief: Whether to shorten the titles, for a narrow column.
    """
    split, look = study.split, colouring(study.split)
    history = split.history

    def line(values: Array, name: Text, hue: str, width: float = 1.75) -> go.Scatter:
        return style.line(pd.Series(values, history.index), name, hue, _MOST_POINTS, width=width)

    whole = [line(history.values, msg("Series"), ACTUAL, width=1)]
    if split.stage:
        title = msg("The series and its trend")
        whole.append(line(split.trend, split.trend_name, TREND_COLOUR, width=2))
    else:
        title = msg("The series, and the sum of the groups")
        whole.append(line(history.values - split.remainder, msg("Sum of the groups"), colour(9)))
    if history.filled is not None:
        circles = style.filled_marks(history.series, pd.Series(history.filled, history.index))
        whole += [trace.update(marker_size=4) for trace in circles]
    subplots = [Subplot(msg("Series") if brief else title, whole, weight=2)]
    if selected:
        numbers = sorted(selected)
        chosen = line(split.ssa.series_of(numbers), msg("Selected"), HIGHLIGHT_LINE, width=1.25)
        title = msg("Selected: {numbers}", numbers=format_group(numbers))
        subplots.append(Subplot(title, [chosen], is_highlighted=True))
    groups = [
        Subplot(name, [line(values, name, look.of_group(position), width=1.25)])
        for position, (name, values) in enumerate(zip(split.names, split.series, strict=True))
        if split.numbers[position]
    ]
    if len(groups) > _MOST_GROUP_PLOTS:
        others = [subplot.traces[0] for subplot in groups[_MOST_GROUP_PLOTS - 1 :]]
        title = nmsg("{count} other group", "The other {count} groups", len(others))
        groups[_MOST_GROUP_PLOTS - 1 :] = [Subplot(title, others)]
    remainder = line(split.remainder, named(REMAINDER), MUTED, width=1)
    return stack(
        [*subplots, *groups, Subplot(named(REMAINDER), [remainder])],
        "" if brief else study.unit,
        height,
    )


def whole_series(table: pd.DataFrame, unit: Text, height: int = 350) -> go.Figure:
    """Return the `table` of a seasonal adjustment as a stack, all in the series' own unit."""

    def line(column: str, hue: str, width: float = 1.25) -> go.Scatter:
        return style.line(table[column], HEADINGS[column], hue, _MOST_POINTS, width=width)

    adjusted = [line("adjusted", ACTUAL, 1), line("trend", TREND_COLOUR, 2)]
    subplots = [
        Subplot(HEADINGS["published"], [line("published", ACTUAL, 1)], weight=1.5),
        Subplot(msg("Seasonally adjusted, and its trend"), adjusted, weight=2),
    ]
    for column, hue in (("seasonal", colour(1)), ("calendar", MUTED)):
        if table[column].any():
            subplots.append(Subplot(HEADINGS[column], [line(column, hue)]))
    return stack(subplots, unit, height)


def piece_figure(past: pd.Series, ahead: Array | None, hue: str, height: int = 96) -> go.Figure:
    """Return the end of one piece of the series, and its partner's forecast `ahead`."""
    traces = [style.line(past, msg("So far"), hue, width=1.25)]
    if ahead is not None:
        future = pd.Series(ahead, future_index(past.index, len(ahead)))
        joined = pd.concat([past.iloc[-1:], future])
        traces.append(style.line(joined, msg("Forecast"), hue, width=2.5, dash="dot"))
    small = {"tickfont": {"size": 10}, "fixedrange": True}
    return style.figure(
        traces,
        height=height,
        xaxis={"nticks": 5, **small},
        yaxis={"nticks": 4, "tickformat": "~s", "zeroline": False, **small},
        margin={"l": 38, "r": 12, "t": 2, "b": 23},
        showlegend=False,
        hovermode="closest",
    )
