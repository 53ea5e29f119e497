"""The views on which components are chosen: scree plot, w-correlation matrix and its tree."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from forecasting.charts.ssa.colouring import HIGHLIGHT_LINE, Colouring, highlight
from forecasting.charts.style import ACTUAL, MUTED, figure, fixed_margins, tint
from forecasting.core.messages import msg
from forecasting.data.frequency import calendar_of
from forecasting.i18n import _, language, say
from forecasting.i18n.formats import digits
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.grouping import w_linkage
from forecasting.ssa.notation import runs_in
from forecasting.ssa.pairs import frequency_of
from forecasting.ssa.spectrum import describe_period

POINT_HOVER: dict[str, Any] = {"hovermode": "closest", "showlegend": False}
_SHADES = [[0, tint(ACTUAL, 0.04)], [1, tint(ACTUAL, 1)]]


def share_text(share: float) -> str:
    """Write a share with enough digits to tell 0.04% from nothing, and 99.96% from everything."""
    if share < 5e-6:
        return "0%" if share < 1e-20 else _("under {share:.3%}", share=1e-5)
    if min(share, 1 - share) < 1e-3 and share < 1 - 5e-6:
        return _("{share:.3%}", share=share)
    return _("{share:.2%}", share=share)


def period_of(ssa: Decomposition, number: int) -> str:
    """Describe a component's dominant period, in the series' own units."""
    if ssa.is_negligible(number):
        return _("nothing")
    return say(describe_period(frequency_of(ssa, number), len(ssa.values), calendar_of(ssa.index)))


def named_component(ssa: Decomposition, number: int) -> str:
    return _("Component {number}: {period}", number=number, period=period_of(ssa, number))


def scree(ssa: Decomposition, look: Colouring, count: int) -> go.Figure:
    """Return the first `count` singular values on a log scale, with their cumulative share."""
    numbers = list(range(1, count + 1))
    # Rounding error would stretch the log scale over twenty powers of ten.
    sizes = np.maximum(ssa.singular_values[:count], 1e-10 * (ssa.singular_values.max() or 1e10))
    cumulative = np.cumsum(ssa.contributions[:count])
    shares = go.Scatter(
        x=numbers,
        y=cumulative,
        yaxis="y2",
        mode="lines",
        line={"color": MUTED, "width": 1.25, "dash": "dot"},
        hoverinfo="skip",
    )
    labels = [
        f"{named_component(ssa, n)}<br>"
        + _(
            "Share {share}, cumulative {so_far}",
            share=share_text(ssa.contributions[n - 1]),
            so_far=share_text(cumulative[n - 1]),
        )
        for n in numbers
    ]
    size = 12 if count <= 25 else 8
    points = component_points(numbers, look, size, x=numbers, y=sizes, text=labels)
    decades = np.log10(sizes.max() / sizes.min())
    # Outside English, `with_local_axes` has the ticks written in full.
    letters = 4 if language() == "en" else max(4, len(digits(sizes.max(), ",.0f")))
    return figure(
        [points, shares],
        msg("Component"),
        msg("Singular value"),
        250,
        xaxis=_component_axis(count),
        yaxis={
            "type": "log",
            "tickformat": "~s" if sizes.min() > 1 else "~g",
            "dtick": "D2" if 0.7 < decades < 3 else None,
            "fixedrange": True,
        },
        yaxis2={
            "title": {"text": _("Cumulative share")},
            "overlaying": "y",
            "side": "right",
            "tickformat": ".3~%",
            "tickmode": "auto",
            "nticks": 4,
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
        shapes=[highlight(span, (0, 1), "x", "paper") for span in _spans(look.selected, count)],
        margin=fixed_margins(44 + 7 * letters, 76, 6, 42),
        dragmode="select",
        selectdirection="h",
        **POINT_HOVER,
    )


def matrix(ssa: Decomposition, look: Colouring, count: int) -> go.Figure:
    """Return the absolute w-correlations of `count` components, with the groups outlined."""
    strength = np.abs(ssa.w_correlation(count))
    rows, columns = (np.indices((count, count)) + 1).reshape(2, -1)
    shades = go.Heatmap(
        z=strength,
        x0=1,
        y0=1,
        zmin=0,
        zmax=1,
        colorscale=_SHADES,
        colorbar={"thickness": 10, "outlinewidth": 0, "title": {"text": "|w|"}},
        hoverinfo="skip",
    )
    # A click on a heatmap selects nothing, so each cell has an invisible marker over it.
    cells = go.Scatter(
        x=columns,
        y=rows,
        mode="markers",
        customdata=np.column_stack([rows, columns]).tolist(),
        text=[digits(value, ".2f") for value in strength.ravel()],
        marker={"symbol": "square", "size": 230 / count, "color": "rgba(0,0,0,0)"},
        hovertemplate="%{y}, %{x}: %{text}<extra></extra>",
    )
    # A tint over whole rows would pass for correlation, so only edges and blocks are highlighted.
    chosen, edge = _spans(look.selected, count), (0.5 - count / 30, 0.5)
    dashed = {"line": {"color": HIGHLIGHT_LINE, "width": 2, "dash": "dot"}, "layer": "above"}
    highlights = [highlight(x, y, "x", "y") | dashed for x in chosen for y in chosen] + [
        highlight(*sides, "x", "y") | {"fillcolor": HIGHLIGHT_LINE}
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
    return figure(
        [shades, cells],
        msg("Component"),
        msg("Component"),
        290,
        xaxis=_component_axis(count) | {"range": [edge[0], count + 0.5]},
        yaxis=_component_axis(count) | {"range": [count + 0.5, edge[0]]},
        shapes=[*outlines, *highlights],
        margin=fixed_margins(62, 62, 2, 42),
        dragmode="select",
        **POINT_HOVER,
    )


def dendrogram(ssa: Decomposition, look: Colouring, count: int) -> go.Figure:
    """Return the complete-linkage tree of the w-correlations."""
    from scipy.cluster.hierarchy import dendrogram as lay_out

    tree = lay_out(w_linkage(ssa, count), no_plot=True)
    numbers = [leaf + 1 for leaf in tree["leaves"]]
    places = [5 + 10 * position for position in range(count)]
    branches = go.Scatter(
        x=[x for link in tree["icoord"] for x in (*link, None)],
        y=[y for link in tree["dcoord"] for y in (*link, None)],
        mode="lines",
        line={"color": ACTUAL, "width": 1.5},
        hoverinfo="skip",
    )
    labels = [named_component(ssa, n) for n in numbers]
    leaves = component_points(numbers, look, 11, x=places, y=[0] * count, text=labels)
    chosen = [x for x, number in zip(places, numbers, strict=True) if number in look.selected]
    return figure(
        [branches, leaves],
        msg("Component"),
        msg("1 − |w-correlation|"),
        340,
        xaxis={"tickvals": places, "ticktext": numbers, "zeroline": False, "tickangle": 0},
        yaxis={"range": [-0.05, 1.03], "zeroline": False},
        shapes=[highlight((x - 5, x + 5), (0, 1), "x", "paper") for x in chosen],
        margin={"t": 10},
        **POINT_HOVER,
    )


def component_points(numbers: list[int], look: Colouring, size: int, **trace: Any) -> go.Scatter:
    """Return a marker for each component in `numbers`, whose custom data is its number.

    Args:
        numbers: The components, counted from 1.
        look: Their colours, and which of them are selected.
        size: The diameter of a marker in pixels.
        trace: The markers' ``x``, ``y`` and hover ``text``, and any other setting of the trace.
    """
    selected = [number in look.selected for number in numbers]
    return go.Scatter(
        mode="markers",
        customdata=[[number] for number in numbers],
        marker={
            "color": [look.colour_of(number) for number in numbers],
            "size": [size + 3 if is_selected else size for is_selected in selected],
            "opacity": 1,
            "line": {"color": HIGHLIGHT_LINE, "width": [2 if each else 0 for each in selected]},
        },
        unselected={"marker": {"opacity": 1}},
        hovertemplate="%{text}<extra></extra>",
        **trace,
    )


def _component_axis(count: int) -> dict[str, Any]:
    step = 1 if count <= 12 else 2 if count <= 25 else 5
    ticks = sorted({1, *range(1 if step == 2 else step, count + 1, step)})
    return {"range": [0.5, count + 0.5], "tickvals": ticks, "showgrid": False, "zeroline": False}


def _spans(numbers: frozenset[int] | tuple[int, ...], count: int) -> list[tuple[float, float]]:
    """Return where each run of consecutive components starts and ends on an axis."""
    return [(run[0] - 0.5, run[-1] + 0.5) for run in runs_in([n for n in numbers if n <= count])]
