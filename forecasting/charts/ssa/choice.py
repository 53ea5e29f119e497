"""The views on which components are chosen: scree plot, w-correlation matrix and its tree."""

import numpy as np
import plotly.graph_objects as go

from forecasting.charts.ssa.frame import HIGHLIGHT_LINE, Colouring, Json, axis, band, quick_figure
from forecasting.charts.style import ACTUAL, MUTED, tint
from forecasting.core.messages import msg
from forecasting.data.frequency import calendar_of
from forecasting.i18n import _, say
from forecasting.i18n.formats import digits
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.grouping import w_linkage
from forecasting.ssa.notation import runs_in
from forecasting.ssa.pairs import frequency_of
from forecasting.ssa.spectrum import describe_period

_SHADES = [[0, tint(ACTUAL, 0.04)], [1, tint(ACTUAL, 1)]]


def share_text(share: float) -> str:
    """A share with enough digits to tell 0.04% from nothing, and 99.96% from everything."""
    if share < 5e-6:
        return "0%" if share < 1e-20 else _("under {share:.3%}", share=1e-5)
    if min(share, 1 - share) < 1e-3 and share < 1 - 5e-6:
        return _("{share:.3%}", share=share)
    return _("{share:.2%}", share=share)


def period_of(ssa: Decomposition, number: int) -> str:
    """A component's dominant period, in the series' own units."""
    if ssa.is_negligible(number):
        return _("nothing")
    return say(describe_period(frequency_of(ssa, number), len(ssa.values), calendar_of(ssa.index)))


def named_component(ssa: Decomposition, number: int) -> str:
    return _("Component {number}: {period}", number=number, period=period_of(ssa, number))


def scree(ssa: Decomposition, look: Colouring, count: int) -> go.Figure:
    """Singular values on a log scale, with their cumulative share. Points carry their numbers."""
    numbers = list(range(1, count + 1))
    # Rounding error would stretch the log scale over twenty powers of ten.
    sizes = np.maximum(ssa.singular_values[:count], 1e-10 * (ssa.singular_values.max() or 1e10))
    cumulative = np.cumsum(ssa.contributions[:count])
    running = {
        "type": "scatter",
        "mode": "lines",
        "x": numbers,
        "y": cumulative,
        "yaxis": "y2",
        "line": {"color": MUTED, "width": 1.25, "dash": "dot"},
        "hoverinfo": "skip",
    }
    points = component_points(numbers, look, 12 if count <= 25 else 8) | {
        "x": numbers,
        "y": sizes,
        "text": [
            f"{named_component(ssa, n)}<br>"
            + _(
                "Share {share}, cumulative {so_far}",
                share=share_text(ssa.contributions[n - 1]),
                so_far=share_text(cumulative[n - 1]),
            )
            for n in numbers
        ],
    }
    share_axis = {"overlaying": "y", "side": "right", "showgrid": False, "tickformat": ".3~%"}
    decades = np.log10(sizes.max() / sizes.min())
    return quick_figure(
        [points, running],
        250,
        xaxis=_numbered(count),
        yaxis=axis(
            msg("Singular value"),
            type="log",
            tickformat="~s" if sizes.min() > 1 else "~g",
            dtick="D2" if 0.7 < decades < 3 else None,
            fixedrange=True,
        ),
        yaxis2=axis(
            msg("Cumulative share"),
            **share_axis,
            tickmode="auto",
            nticks=4,
            zeroline=False,
            fixedrange=True,
        ),
        shapes=[band(span, (0, 1), "x", "paper") for span in _spans(look.selected, count)],
        selectdirection="h",
        margin={"l": 66, "r": 76, "t": 6, "b": 42},
        dragmode="select",
    )


def matrix(ssa: Decomposition, look: Colouring, count: int) -> go.Figure:
    """Absolute w-correlations with the groups outlined. Cells carry their two numbers."""
    strength = np.abs(ssa.w_correlation(count))
    rows, columns = (np.indices((count, count)) + 1).reshape(2, -1)
    shades = {
        "type": "heatmap",
        "z": strength,
        "x0": 1,
        "y0": 1,
        "zmin": 0,
        "zmax": 1,
        "colorscale": _SHADES,
        "colorbar": {"thickness": 10, "outlinewidth": 0, "title": {"text": "|w|"}},
        "hoverinfo": "skip",
    }
    # A click on a heatmap selects nothing, so each cell has an unseen marker over it.
    cells = {
        "type": "scatter",
        "mode": "markers",
        "x": columns,
        "y": rows,
        "customdata": np.column_stack([rows, columns]).tolist(),
        "text": [digits(value, ".2f") for value in strength.ravel()],
        "marker": {"symbol": "square", "size": 230 / count, "color": "rgba(0,0,0,0)"},
        "hovertemplate": "%{y}, %{x}: %{text}<extra></extra>",
    }
    # A wash over whole rows would pass for correlation, so only the edges and the blocks light up.
    chosen, edge = _spans(look.selected, count), (0.5 - count / 30, 0.5)
    dashed = {"line": {"color": HIGHLIGHT_LINE, "width": 2, "dash": "dot"}, "layer": "above"}
    lit = [band(x, y, "x", "y") | dashed for x in chosen for y in chosen] + [
        band(*sides, "x", "y") | {"fillcolor": HIGHLIGHT_LINE}
        for span in chosen
        for sides in ((span, edge), (edge, span))
    ]
    outlines = [
        {"type": "rect", "x0": x[0], "x1": x[1], "y0": y[0], "y1": y[1]}
        | {"line": {"color": look.of_group(position), "width": 2.5}}
        for position, group in enumerate(look.groups)
        for x in _spans(group, count)
        for y in _spans(group, count)
    ]
    return quick_figure(
        [shades, cells],
        290,
        xaxis=_numbered(count) | {"range": [edge[0], count + 0.5]},
        yaxis=_numbered(count) | {"range": [count + 0.5, edge[0]]},
        shapes=[*outlines, *lit],
        margin={"l": 62, "r": 10, "t": 2, "b": 42},
        dragmode="select",
    )


def dendrogram(ssa: Decomposition, look: Colouring, count: int) -> go.Figure:
    """The complete-linkage tree of the w-correlations."""
    from scipy.cluster.hierarchy import dendrogram as lay_out

    tree = lay_out(w_linkage(ssa, count), no_plot=True)
    numbers = [leaf + 1 for leaf in tree["leaves"]]
    places = [5 + 10 * position for position in range(count)]
    branches = {
        "type": "scatter",
        "mode": "lines",
        "x": [x for link in tree["icoord"] for x in (*link, None)],
        "y": [y for link in tree["dcoord"] for y in (*link, None)],
        "line": {"color": ACTUAL, "width": 1.5},
        "hoverinfo": "skip",
    }
    leaves = component_points(numbers, look, 11) | {
        "x": places,
        "y": [0] * count,
        "text": [named_component(ssa, n) for n in numbers],
    }
    lit = [x for x, number in zip(places, numbers, strict=True) if number in look.selected]
    return quick_figure(
        [branches, leaves],
        340,
        xaxis=axis(
            msg("Component"), tickvals=places, ticktext=numbers, zeroline=False, tickangle=0
        ),
        yaxis=axis(msg("1 − |w-correlation|"), range=[-0.05, 1.03], zeroline=False),
        shapes=[band((x - 5, x + 5), (0, 1), "x", "paper") for x in lit],
    )


def component_points(numbers: list[int], look: Colouring, size: int) -> Json:
    """Markers for some components, still to be given their places and hover text."""
    lit = [number in look.selected for number in numbers]
    return {
        "type": "scatter",
        "mode": "markers",
        "customdata": [[number] for number in numbers],
        "marker": {
            "color": [look.colour_of(number) for number in numbers],
            "size": [size + 3 * is_lit for is_lit in lit],
            "opacity": 1,
            "line": {"color": HIGHLIGHT_LINE, "width": [2 * is_lit for is_lit in lit]},
        },
        "unselected": {"marker": {"opacity": 1}},
        "hovertemplate": "%{text}<extra></extra>",
    }


def _numbered(count: int) -> Json:
    step = 1 if count <= 12 else 2 if count <= 25 else 5
    ticks = sorted({1, *range(1 if step == 2 else step, count + 1, step)})
    span = [0.5, count + 0.5]
    return axis(msg("Component"), range=span, tickvals=ticks, showgrid=False, zeroline=False)


def _spans(numbers: frozenset[int] | tuple[int, ...], count: int) -> list[tuple[float, float]]:
    return [(run[0] - 0.5, run[-1] + 0.5) for run in runs_in([n for n in numbers if n <= count])]
