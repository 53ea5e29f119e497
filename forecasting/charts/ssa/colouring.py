"""The colours of components in the SSA views, and the highlight on those that are selected."""

from dataclasses import dataclass
from typing import Any

from forecasting.charts.style import MUTED, colour, tint
from forecasting.ssa.notation import Groups

HIGHLIGHT_LINE = "#8B5CF6"  # violet, which none of the first ten groups has
HIGHLIGHT = tint(HIGHLIGHT_LINE, 0.16)


@dataclass(frozen=True)
class Colouring:
    """How components are drawn: each in its group's colour, and highlighted if it is selected."""

    groups: Groups = ()
    selected: frozenset[int] = frozenset()
    first: int = 0  # the first group's place in the palette: 1 if a trend stage has taken 0

    def of_group(self, position: int) -> str:
        return colour(self.first + position)

    def colour_of(self, number: int) -> str:
        """Return the colour of a component, which is grey if it is in no group."""
        return next((self.of_group(i) for i, g in enumerate(self.groups) if number in g), MUTED)


def highlight(
    x: tuple[float, float], y: tuple[float, float], xref: str, yref: str
) -> dict[str, Any]:
    """Return the rectangle that is drawn behind something selected, as a Plotly shape."""
    corners = {"x0": x[0], "x1": x[1], "y0": y[0], "y1": y[1], "xref": xref, "yref": yref}
    look = {"type": "rect", "fillcolor": HIGHLIGHT, "line": {"width": 0}, "layer": "below"}
    return look | corners
