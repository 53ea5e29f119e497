"""Plotly's toolbar, whose camera downloads a chart at print size under its own name."""

import re
from typing import Any

import plotly.graph_objects as go

from forecasting.charts.locale import local_config

# A picture is laid out at this size in pixels, whatever the screen's, and is then scaled up: 2,400
# pixels are 20 cm at 300 dpi.
_WIDTH, _LEAST_HEIGHT, _SCALE = 800, 400, 3


def toolbar_config(figure: go.Figure, key: str, has_tools: bool = True) -> dict[str, Any]:
    """Return a chart's Plotly configuration, in the reader's language.

    Args:
        figure: The chart.
        key: Its key on the page, such as ``compare:forecasts``. The file is named by its words.
        has_tools: Whether the toolbar has anything but the camera.
    """
    words = [word for word in re.findall(r"[a-z0-9]+", key.lower()) if not _is_filler(word)]
    picture = {
        "filename": "-".join(words) or "chart",
        "width": _WIDTH,
        "height": max(figure.layout.height or 0, _LEAST_HEIGHT),
        "scale": _SCALE,
    }
    buttons = {} if has_tools else {"modeBarButtons": [["toImage"]]}
    return {"displaylogo": False, "toImageButtonOptions": picture} | buttons | local_config()


def _is_filler(word: str) -> bool:
    """Return whether a word of a key says nothing of its chart, as a hash does not."""
    return word == "chart" or (word.isdecimal() and len(word) > 4)
