"""The technical charts of a study, in black and grey: trellises and heat maps."""

import itertools
import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from forecasting.briefing import axes
from forecasting.briefing.content import Curve, Heatmap, Pane, Plot, Trellis
from forecasting.i18n import say
from forecasting.i18n.formats import digits

_HEIGHTS = {1: 2.5, 2: 2.1, 3: 1.8}  # of a row in inches, by the number of rows
_STACKED_HEIGHT, _TALLEST = 1.35, 8.2
_CHARACTERS = 80  # that fit along the whole width
_MOST_LABELS = 20


def draw_trellis(figure: Figure, trellis: Trellis) -> None:
    columns = trellis.columns
    rows = math.ceil(len(trellis.panes) / columns)
    if trellis.shows_shapes:
        figure.set_figheight(0.9 * rows * figure.get_figwidth() / columns)
        figure.subplots_adjust(0.005, 0.01, 0.995, 1 - 0.14 / rows, 0.08, 0.25)
    else:
        figure.set_figheight(min(rows * _HEIGHTS.get(rows, _STACKED_HEIGHT), _TALLEST))
        figure.set_layout_engine("tight", pad=0.4, h_pad=1.0, w_pad=1.5)
    for place, pane in enumerate(trellis.panes, 1):
        frame = figure.add_subplot(rows, columns, place)
        frame.set_title(pane.title, loc="left", pad=3)
        for curve, shade in zip(pane.curves, itertools.cycle(("black", "grey"))):
            _curve(frame, curve, shade)
        if trellis.shows_shapes:
            frame.set(xticks=[], yticks=[])
            frame.spines[:].set(visible=True, color="darkgrey")
        else:
            _scales(frame, pane, _CHARACTERS // columns)


def draw_heatmap(figure: Figure, heatmap: Heatmap) -> None:
    table = heatmap.values
    figure.set_figheight(3.6)
    frame = figure.add_axes((0.2, 0.11, 0.62, 0.87))
    mesh = frame.pcolormesh(table.to_numpy(), cmap="Greys")
    for axis, labels in ((frame.xaxis, table.columns), (frame.yaxis, table.index)):
        places = np.arange(0, len(labels), math.ceil(len(labels) / _MOST_LABELS))
        axis.set_ticks(places + 0.5, [digits(label, "g") for label in labels[places]])
        axis.set_label_text(labels.name)
    frame.tick_params(length=0, labelsize="small")
    frame.spines[:].set_visible(True)
    _in_words(figure.colorbar(mesh, label=heatmap.scale).ax.yaxis)


def _curve(frame: Axes, curve: Curve, shade: str) -> None:
    x, y = curve.x, curve.y
    match curve.style:
        case "stems":
            frame.vlines(x, 0, y, shade, linewidth=1.4)
            frame.axhline(0, color=shade, linewidth=0.6)
        case "bars":
            width = x[1] - x[0] if len(x) > 1 else 1.0
            frame.bar(x, y, width, color="darkgrey", edgecolor="white")
            frame.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        case "points":
            frame.plot(x, y, "o", color=shade, markersize=2)
        case _:
            marker = "" if curve.style == "line" else "o" if shade == "black" else "s"
            frame.plot(
                x, y, color=shade, linewidth=0.8, marker=marker, markersize=3, label=curve.name
            )


def _scales(frame: Axes, pane: Pane, room: int) -> None:
    """Give a pane its titles, guides, ticks and any legend. Its width is `room` characters."""
    frame.set(xlabel=pane.x_title, ylabel=pane.y_title)
    frame.set(**{f"{name}scale": "log" for name in pane.log_axes})
    for height in pane.guides:
        frame.axhline(height, color="grey", linestyle="--", linewidth=0.7)
    _in_words(frame.xaxis)
    _in_words(frame.yaxis)
    if pane.periods is not None:
        ticks = axes.ticks(Plot("", "", pane.periods, tuple(map(say, pane.periods)), ()), room - 8)
        frame.set_xticks(list(ticks), list(ticks.values()))
    elif "x" not in pane.log_axes:
        is_whole = not any((curve.x % 1).any() for curve in pane.curves)
        frame.xaxis.set_major_locator(MaxNLocator(room // 10, integer=is_whole))
    if any(curve.name for curve in pane.curves):
        frame.legend(frameon=False, fontsize="small")


def _in_words(axis: Axis) -> None:
    """Write an axis' numbers in full, with the language's marks."""
    axis.set_major_formatter(FuncFormatter(lambda x, _: digits(x, "z,.10g").replace("-", "−")))
    axis.set_minor_formatter(NullFormatter())
