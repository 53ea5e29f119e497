"""The error over a grid of windows and groups."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.style import ALERT, MUTED, colour, figure, number_format, plain
from forecasting.core.messages import Text, msg
from forecasting.evaluation.search.grid import SearchGrid
from forecasting.i18n import _


def error_grid(
    ranked: pd.DataFrame,
    grid: SearchGrid,
    label: str,
    units: Text,
    adopted: tuple[int, int] | None = None,
) -> go.Figure:
    """Return a square for each finished cell, with its window and bands as custom data.

    The squares are markers, not a heatmap, because only markers report a click.
    """
    size = 38 if len(grid.bands) < 12 else 26
    scored, failed = ranked[ranked["score"].notna()], ranked[ranked["score"].isna()]

    cell = _("Window {window}, {bands} bands", window="%{customdata[0]}", bands="%{customdata[1]}")

    def marks(cells: pd.DataFrame, name: Text, hover: str, **marker: object) -> go.Scatter:
        return go.Scatter(
            x=[grid.bands.index(bands) for bands in cells["bands"]],
            y=[grid.windows.index(window) for window in cells["window"]],
            customdata=cells[["window", "bands", "score"]].astype(object).to_numpy().tolist(),
            name=plain(name),
            mode="markers",
            marker={"size": size, **marker},
            unselected={"marker": {"opacity": 1}},
            hovertemplate=f"{cell}<br>{hover}<extra></extra>",
        )

    traces = []
    if len(scored):
        errors = scored["score"].to_numpy()
        hover = f"{plain(label)}: %{{customdata[2]:{number_format(errors[:1])}}}"
        shades = _colours(errors, label)
        middle = (shades["cmin"] + shades["cmax"]) / 2
        squares = marks(scored, "", hover, symbol="square", **shades).update(
            mode="markers+text",
            text=[_("{error:,.1f}", error=error) if error < 100 else ">99" for error in errors],
            textfont={"size": size // 3 + 1, "color": np.where(errors <= middle, "white", "black")},
            showlegend=False,
        )
        frame = {"symbol": "square-open", "size": size + 3, "line": {"width": 3}}
        traces += [squares, marks(scored[:1], msg("Best"), hover, color=colour(1), **frame)]
        mine = scored[
            [each == adopted for each in zip(scored["window"], scored["bands"], strict=True)]
        ]
        if len(mine):
            traces.append(marks(mine, msg("Your model"), hover, color=ALERT, **frame))
    if len(failed):
        traces.append(marks(failed, msg("Failed"), _("Failed"), symbol="x", color=MUTED, size=12))
    result = figure(
        traces,
        msg("Groups (frequency bands)"),
        msg("Window ({units})", units=units),
        height=max(240, 100 + (size + 5) * len(grid.windows)),
        hovermode="closest",
        showlegend=True,
        dragmode=False,
        clickmode="event+select",
    )
    return result.update_xaxes(_axis(grid.bands)).update_yaxes(_axis(grid.windows))


def _colours(errors: np.ndarray, label: str) -> dict[str, Any]:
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
        "ticktext": [str(value) for value in values],
        "range": [-0.6, len(values) - 0.4],
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
    }
