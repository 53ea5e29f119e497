"""The size, the fonts and the file of a picture."""

import io
import re
import threading
from functools import cache
from typing import Any, Literal

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure

from forecasting.briefing.content import Bars, Heatmap, Plot, PrintedChart, Trellis
from forecasting.core.parallel import quiet
from forecasting.reports.pictures import labelled, panes

PRINT_WIDTH = 6.1  # inches: A4 less its margins
DPI = 300
# The first of these that is installed is used, and the later ones supply what it lacks.
_FONTS = (
    *("Arial", "Liberation Sans", "DejaVu Sans"),
    *("Microsoft YaHei", "Malgun Gothic", "Hiragino Sans", "Noto Sans CJK JP", "Tahoma"),
)
_CONTROL = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")  # in a user's text; XML cannot hold them
_drawing = threading.Lock()  # Matplotlib's settings are global


def picture(
    chart: PrintedChart,
    kind: Literal["png", "svg"],
    width: float = PRINT_WIDTH,
    height: float | None = None,
) -> bytes:
    """Return a chart as a file, with its numbers in the language being spoken.

    Args:
        chart: What to draw.
        kind: A PNG has 300 dots to the inch. An SVG keeps its text as text.
        width: In inches.
        height: In inches. By default, one that suits the chart. Bars are only as tall as they need.
    """
    buffer = io.BytesIO()
    with _drawing, matplotlib.rc_context(_settings()), quiet():
        figure = Figure((width, height or 3.0))
        match chart:
            case Plot():
                labelled.draw_plot(figure, chart)
            case Bars(is_upright=True):
                labelled.draw_upright_bars(figure, chart)
            case Bars():
                labelled.draw_bars(figure, chart)
            case Trellis():
                panes.draw_trellis(figure, chart)
            case Heatmap():
                panes.draw_heatmap(figure, chart)
        blank = dict.fromkeys(["Creator", "Date", "Format", "Type"] if kind == "svg" else [])
        figure.savefig(buffer, format=kind, dpi=DPI, metadata=blank)
    return _CONTROL.sub(b" ", buffer.getvalue()) if kind == "svg" else buffer.getvalue()


@cache
def _settings() -> dict[Any, Any]:
    installed = font_manager.get_font_names()
    return {
        "font.family": [*(name for name in _FONTS if name in installed), "sans-serif"],
        "font.size": labelled.FONT,
        "text.parse_math": False,  # a user's text may hold dollar signs
        "svg.fonttype": "none",
        "svg.hashsalt": "eigencast",  # so that one chart always gives the same file
        "axes.titlesize": "medium",
        "axes.linewidth": 0.6,
        "axes.spines.top": False,
        "axes.spines.right": False,
    }
