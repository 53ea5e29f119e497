"""The error over a grid of windows and groups."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.style import ALERT, MUTED, figure, number_format, plain
from forecasting.evaluation.search.grid import SearchGrid

_ROW_HEIGHT = 38


def error_grid(
    ranked: pd.DataFrame,
    grid: SearchGrid,
    metric: str,
    label: str,
    unit: str,
    adopted: tuple[int, int] | None = None,
) -> go.Figure:
    """A square per finished cell of `Search.ranked`, whose custom data is its window and bands.

    The squares are markers, not a heatmap, because only markers report a click.
    """
    size = 30 if len(grid.bands) < 12 else 22
    scored, failed = ranked[ranked[metric].notna()], ranked[ranked[metric].isna()]

    def marks(cells: pd.DataFrame, name: str, hover: str, **marker: object) -> go.Scatter:
        return go.Scatter(
            x=[grid.bands.index(bands) for bands in cells["bands"]],
            y=[grid.windows.index(window) for window in cells["window"]],
            customdata=cells[["window", "bands", metric]].astype(object).to_numpy().tolist(),
            name=name,
            mode="markers",
            marker={"size": size, **marker},
            unselected={"marker": {"opacity": 1}},
            hovertemplate=f"Window %{{customdata[0]}}, %{{customdata[1]}} bands<br>{hover}"
            "<extra></extra>",
        )

    traces = []
    if len(scored):
        errors = scored[metric].to_numpy()
        hover = f"{plain(label)}: %{{customdata[2]:{number_format(errors[:1])}}}"
        squares = marks(scored, "Cells", hover, symbol="square", **_colours(errors, label))
        star = {"symbol": "star", "size": 15, "color": "white", "line": {"width": 1}}
        traces += [squares.update(showlegend=False), marks(scored[:1], "Best", hover, **star)]
        mine = scored[
            [cell == adopted for cell in zip(scored["window"], scored["bands"], strict=True)]
        ]
        if len(mine):
            ring = {"symbol": "square-open", "size": size + 5, "line": {"width": 3}}
            traces.append(marks(mine, "Your grouping", hover, color=ALERT, **ring))
    if len(failed):
        traces.append(marks(failed, "Failed", "Failed", symbol="x", color=MUTED, size=12))
    result = figure(
        traces,
        "Groups (frequency bands)",
        f"Window ({unit}s)",
        height=max(280, 110 + _ROW_HEIGHT * len(grid.windows)),
        hovermode="closest",
        showlegend=True,
        dragmode=False,
        clickmode="event+select",
    )
    return result.update_xaxes(_axis(grid.bands)).update_yaxes(_axis(grid.windows))


def _colours(errors: np.ndarray, label: str) -> dict[str, object]:
    # One exploding cell would otherwise give all the others one colour.
    top = min(errors.max(), 2 * np.median(errors))
    return {
        "color": errors.tolist(),
        "colorscale": "Viridis",
        "cmin": errors.min(),
        "cmax": top,
        "colorbar": {"title": {"text": plain(label), "side": "right"}, "tickformat": ",~r"},
    }


def _axis(values: tuple[int, ...]) -> dict[str, object]:
    return {
        "tickvals": list(range(len(values))),
        "ticktext": [f"{value:,}" for value in values],
        "range": [-0.6, len(values) - 0.4],
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
    }
