"""What the SSA views share: each component's colour, the highlight, and a grid of panels.

They are redrawn on every click, so they are built as plain dictionaries, which Plotly is told
not to validate. The tests validate them instead.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.style import (
    MUTED,
    colour,
    date_format,
    dates,
    number_format,
    plain,
    thinned,
)
from forecasting.ssa.notation import Groups

Json: TypeAlias = dict[str, Any]

HIGHLIGHT = "rgba(250,204,21,0.25)"
HIGHLIGHT_LINE = "#CA8A04"
_TITLE_ROOM, _AXIS_ROOM = 22, 24  # pixels above a panel, and below one that has its own x axis


@dataclass(frozen=True)
class Look:
    """How components are to be drawn: in their group's colour, and lit up if selected."""

    groups: Groups = ()
    selected: frozenset[int] = frozenset()

    def colour_of(self, number: int) -> str:
        return next((colour(i) for i, group in enumerate(self.groups) if number in group), MUTED)


@dataclass(frozen=True)
class Panel:
    title: str  # may be a user's text
    traces: Sequence[Json]
    is_lit: bool = False
    weight: float = 1.0  # its height, where there is one panel to a row


def quick_figure(traces: Sequence[Json], height: int, **layout: Any) -> go.Figure:
    base = {
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "showlegend": False,
        "hovermode": "closest",
        "template": {"layout": {}},
    }
    return go.Figure({"data": list(traces), "layout": base | layout}, _validate=False)


def axis(title: str, **settings: Any) -> Json:
    return {"title": {"text": plain(title), "standoff": 10}, "automargin": True, **settings}


def curve(y: pd.Series, name: str, hue: str, most: int = 2000, **style: Any) -> Json:
    """A line through a series, whose index is of periods or of plain numbers."""
    shown = thinned(y, most)
    trace = {
        "type": "scatter",
        "mode": "lines",
        "x": shown.index.to_numpy(),
        "y": shown.to_numpy(),
        "name": plain(name),
        "line": {"color": hue, "width": 1.75, **style},
        "yhoverformat": number_format(shown),
    }
    if isinstance(y.index, pd.PeriodIndex):
        trace |= {"x": dates(shown.index).tolist(), "xhoverformat": date_format(y.index)}
    return trace


def band(x: tuple[float, float], y: tuple[float, float], xref: str, yref: str) -> Json:
    """The highlight behind whatever is selected."""
    corners = {"x0": x[0], "x1": x[1], "y0": y[0], "y1": y[1], "xref": xref, "yref": yref}
    return {
        "type": "rect",
        "fillcolor": HIGHLIGHT,
        "line": {"width": 0},
        "layer": "below",
    } | corners


def stack(panels: Sequence[Panel], y_title: str, height: int) -> go.Figure:
    """Panels one above another, on one time axis."""
    gap = _TITLE_ROOM / height
    unit = (1 - gap * len(panels)) / sum(panel.weight for panel in panels)
    top, spans = 1.0, []
    for panel in panels:
        spans.append((max(top - gap - unit * panel.weight, 0.0), top - gap))
        top = spans[-1][0]
    traces, layout = _placed(panels, [((0.0, 1.0), span) for span in spans], {}, {}, shared=True)
    layout["xaxis"]["anchor"] = f"y{_suffix(len(panels) - 1)}"
    layout["annotations"].append(_side_title(y_title))
    margin = {"l": 78, "r": 10, "t": 4, "b": 28}
    return quick_figure(traces, height, **layout, margin=margin, hovermode="x")


def grid(
    panels: Sequence[Panel], x_title: str, y_title: str, x_axis: Json, square: bool = False
) -> go.Figure:
    """Small panels, three to a row. They show shapes, so their y axes have no scale."""
    rows = -(-len(panels) // 3)
    height = rows * (160 if square else 120)
    cells = [
        (
            (i % 3 / 3 + 0.015, (i % 3 + 1) / 3 - 0.015),
            (
                1 - (i // 3 + 1) / rows + _AXIS_ROOM / height,
                1 - (i // 3) / rows - _TITLE_ROOM / height,
            ),
        )
        for i in range(len(panels))
    ]
    bare = {"showticklabels": False, "showgrid": False, "zeroline": False, "fixedrange": True}
    traces, layout = _placed(panels, cells, x_axis | {"fixedrange": True}, bare, shared=False)
    for suffix in map(_suffix, range(len(panels) * square)):
        layout[f"yaxis{suffix}"]["scaleanchor"] = f"x{suffix}"
    layout["annotations"] += [
        _side_title(y_title) | {"xshift": -8},
        _label(x_title, 0.5, 0) | {"yanchor": "top"},
    ]
    margin = {"l": 22, "r": 4, "t": 4, "b": 24}
    return quick_figure(traces, height + 28, **layout, margin=margin)


def _placed(
    panels: Sequence[Panel],
    cells: Sequence[tuple[tuple[float, float], tuple[float, float]]],
    x_axis: Json,
    y_axis: Json,
    shared: bool,
) -> tuple[list[Json], Json]:
    traces: list[Json] = []
    layout: Json = {"annotations": [], "shapes": []}
    ticks = {"tickfont": {"size": 11}, "automargin": False}
    for position, (panel, (across, up)) in enumerate(zip(panels, cells, strict=True)):
        y = _suffix(position)
        x = "" if shared else y
        traces += [trace | {"xaxis": f"x{x}", "yaxis": f"y{y}"} for trace in panel.traces]
        layout[f"xaxis{x}"] = {"domain": across, "anchor": f"y{y}", **ticks, **x_axis}
        layout[f"yaxis{y}"] = {"domain": up, "anchor": f"x{x}", "tickformat": ",~r", "nticks": 4}
        layout[f"yaxis{y}"] |= ticks | y_axis
        title = _label(panel.title, across[0], up[1])
        layout["annotations"].append(title | {"xanchor": "left", "yanchor": "bottom"})
        if panel.is_lit:
            layout["shapes"].append(band(across, up, "paper", "paper"))
    return traces, layout


def _suffix(position: int) -> str:
    return str(position + 1) if position else ""


def _label(words: str, x: float, y: float) -> Json:
    place = {"x": x, "y": y, "xref": "paper", "yref": "paper", "xanchor": "center"}
    return {"text": plain(words), "showarrow": False, "font": {"size": 12}, **place}


def _side_title(words: str) -> Json:
    return _label(words, 0, 0.5) | {"textangle": -90, "xshift": -68, "yanchor": "middle"}
