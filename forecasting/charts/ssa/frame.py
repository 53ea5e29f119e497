"""What the SSA views share: each component's colour, the highlight, and a grid of panels.

They are redrawn on every click, so they are built as plain dictionaries, which Plotly is told
not to validate. The tests validate them instead.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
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
from forecasting.core.messages import Text, msg
from forecasting.ssa.notation import Groups

Json: TypeAlias = dict[str, Any]

# Violet, which none of the first ten groups has.
HIGHLIGHT, HIGHLIGHT_LINE = "rgba(139,92,246,0.16)", "#8B5CF6"
TITLE_ROOM, _AXIS_ROOM = 22, 24  # pixels above a panel, and below one that has its own x axis


@dataclass(frozen=True)
class Colouring:
    """How components are to be drawn: in their group's colour, and lit up if selected."""

    groups: Groups = ()
    selected: frozenset[int] = frozenset()
    first: int = 0  # the first group's place in the palette: 1 if a trend stage has taken 0

    def of_group(self, position: int) -> str:
        return colour(self.first + position)

    def colour_of(self, number: int) -> str:
        return next((self.of_group(i) for i, g in enumerate(self.groups) if number in g), MUTED)


@dataclass(frozen=True)
class Panel:
    title: Text
    traces: Sequence[Json]
    is_lit: bool = False
    weight: float = 1.0  # its height, where there is one panel to a row
    picks: Sequence[int] = ()  # the components that a click on it selects


def quick_figure(traces: Sequence[Json], height: int, **layout: Any) -> go.Figure:
    base = {
        "height": height,
        "margin": {"l": 62, "r": 10, "t": 10, "b": 48},
        "showlegend": False,
        "hovermode": "closest",
        "template": {"layout": {}},
    }
    return go.Figure({"data": list(traces), "layout": base | layout}, _validate=False)


def axis(title: Text, **settings: Any) -> Json:
    """Margins are fixed and labels unmeasured, which saves Plotly a second drawing of the chart."""
    heading = {"text": plain(title), "standoff": 12, "font": {"size": 13}}
    return {"title": heading, "automargin": False, "ticklabeloverflow": "allow", **settings}


def curve(y: pd.Series, name: Text, hue: str, most: int = 2000, **style: Any) -> Json:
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
        trace |= {"x": dates(shown.index), "xhoverformat": date_format(y.index)}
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


def grid(
    panels: Sequence[Panel], x_title: Text, y_title: Text, x_axis: Json, square: bool = False
) -> go.Figure:
    """Small panels, three to a row. They show shapes, so their y axes have no scale."""
    rows = -(-len(panels) // 3)
    height = rows * 108
    fixed = {"fixedrange": True, "automargin": False, "tickfont": {"size": 11}}
    bare = {"showticklabels": False, "showgrid": False, "zeroline": False}
    labels = [
        _label(y_title, 0, 0.5) | {"textangle": -90, "xshift": -8, "yanchor": "middle"},
        _label(x_title, 0.5, 0) | {"yanchor": "top"},
    ]
    traces: list[Json] = []
    layout: Json = {"annotations": labels, "shapes": []}
    for position, panel in enumerate(panels):
        row, column = divmod(position, 3)
        across = (column / 3 + 0.015, (column + 1) / 3 - 0.015)
        up = (1 - (row + 1) / rows + _AXIS_ROOM / height, 1 - row / rows - TITLE_ROOM / height)
        n = str(position + 1) if position else ""
        drawn = [*(trace | {"hoverinfo": "skip"} for trace in panel.traces), _target(panel)]
        traces += [trace | {"xaxis": f"x{n}", "yaxis": f"y{n}"} for trace in drawn]
        layout[f"xaxis{n}"] = {"domain": across, "anchor": f"y{n}"} | fixed | x_axis
        layout[f"yaxis{n}"] = {"domain": up, "anchor": f"x{n}"} | fixed | bare
        if square:
            layout[f"yaxis{n}"]["scaleanchor"] = f"x{n}"
        title = _label(panel.title, across[0], up[1])
        labels.append(title | {"xanchor": "left", "yanchor": "bottom"})
        if panel.is_lit:
            layout["shapes"].append(band(across, up, "paper", "paper"))
    return quick_figure(
        traces, height + 28, **layout, hoverdistance=-1, margin={"l": 22, "r": 4, "t": 4, "b": 24}
    )


def _target(panel: Panel) -> Json:
    """Only a marker reports a click, so each panel has an unseen one, which is always nearest."""
    line = panel.traces[0]
    middle = len(line["x"]) // 2
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [line["x"][middle]],
        "y": [(np.nanmin(line["y"]) + np.nanmax(line["y"])) / 2],
        "customdata": [list(panel.picks)],
        "marker": {"size": 1, "opacity": 0},
        "hovertemplate": plain(msg("Click to select")) + "<extra></extra>",
    }


def _label(words: Text, x: float, y: float) -> Json:
    place = {"x": x, "y": y, "xref": "paper", "yref": "paper", "xanchor": "center"}
    return {"text": plain(words), "showarrow": False, "font": {"size": 12}, **place}
