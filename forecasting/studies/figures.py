"""The study's charts, as specifications in the language being spoken."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from forecasting.briefing.content import (
    Curve,
    Heatmap,
    Pane,
    Plot,
    Range,
    Role,
    Shade,
    Trace,
    Trellis,
)
from forecasting.core.messages import Text
from forecasting.data.series import Array
from forecasting.i18n import _, say

_NORMAL_95 = 1.96
_FURTHEST = 10  # times the largest actual value
_MOST_STACKED = 5  # panes in one column


def over_time(
    unit: Text,
    lines: Iterable[tuple[Text, Role, pd.Series]],
    ranges: Iterable[tuple[Text, pd.Series, pd.Series]] = (),
    shaded: tuple[Text, pd.PeriodIndex] | None = None,
) -> Plot:
    """Return a chart of some lines over all of their periods.

    Args:
        unit: What the values are.
        lines: Each has a name, a role and values. The first is the actual series. Any other ends
            where it runs far beyond that, so that it does not flatten the rest.
        ranges: Each has a name, a lower edge and an upper edge.
        shaded: The name and the periods of a stretch to shade.
    """
    lines = list(lines)
    ends = [end for _name, _role, values in lines for end in values.index[[0, -1]]]
    index = pd.period_range(min(ends), max(ends))
    reach = _FURTHEST * lines[0][2].abs().max() or np.inf

    def placed(values: pd.Series) -> Array:
        return values.where(values.abs() <= reach).reindex(index).to_numpy(dtype=float)

    shades = [Shade(say(shaded[0]), *index.get_indexer(shaded[1][[0, -1]]))] if shaded else []
    return Plot(
        say(unit),
        "",
        index,
        tuple(map(say, index)),
        tuple(Trace(say(name), role, placed(values)) for name, role, values in lines),
        tuple(Range(say(name), placed(low), placed(high)) for name, low, high in ranges),
        tuple(shades),
    )


def one_under_another(table: pd.DataFrame) -> Trellis:
    """Return a pane for each column of a table of periods, each on a scale of its own."""
    x = np.arange(len(table), dtype=float)
    panes = tuple(
        Pane((Curve(x, values.to_numpy()),), say(name), periods=table.index)
        for name, values in table.items()
    )
    return Trellis(panes, 1 if len(panes) <= _MOST_STACKED else 2)


def shapes(curves: Mapping[str, tuple[Array, Array]]) -> Trellis:
    """Return a small square pane for each of some named curves."""
    panes = tuple(Pane((Curve(x, y),), name) for name, (x, y) in curves.items())
    return Trellis(panes, 4, shows_shapes=True)


def noise_limit(length: int) -> float:
    """Return the size that an autocorrelation of noise stays under 95 times in 100."""
    return _NORMAL_95 / float(np.sqrt(length))


def correlogram(correlations: pd.Series, length: int) -> Pane:
    """Return the ACF or the PACF of `length` values."""
    limit = noise_limit(length)
    stems = Curve(correlations.index.to_numpy(dtype=float), correlations.to_numpy(), "stems")
    return Pane((stems,), "", _("Lag"), say(correlations.name), (-limit, limit))


def histogram(values: Array, unit: Text) -> Pane:
    counts, edges = np.histogram(values, "sturges")
    bars = Curve((edges[:-1] + edges[1:]) / 2, counts.astype(float), "bars")
    return Pane((bars,), "", say(unit), _("Count"))


def normal_quantiles(values: Array) -> Pane:
    """Return the Q-Q plot of some values, after standardising them."""
    from scipy.special import ndtri

    expected = ndtri((np.arange(len(values)) + 0.5) / len(values))
    found = np.sort(values - values.mean()) / values.std()
    curves = (Curve(expected, found, "points"), Curve(expected, expected))
    return Pane(curves, "", _("Normal quantile"), _("Standardised residual"))


def heatmap(table: pd.DataFrame, across: Text, scale: Text) -> Heatmap:
    """Return a table as shades. Its rows and columns must be labelled by numbers."""
    return Heatmap(table.rename_axis(index=say(table.index.name), columns=say(across)), say(scale))
