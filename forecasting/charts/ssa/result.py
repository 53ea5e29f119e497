"""What a grouping makes of the series."""

import pandas as pd
import plotly.graph_objects as go

from forecasting.charts.ssa.frame import HIGHLIGHT_LINE, Json, Panel, curve
from forecasting.charts.ssa.stack import stack
from forecasting.charts.style import ACTUAL, ALERT, MUTED, colour
from forecasting.data.series import Array
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.workbench import FIRST_STAGE
from forecasting.ssa.notation import format_group

FIRST_STAGE_COLOUR = colour(10)
_SIGNAL = "#8B5CF6"  # the sum of the groups, unlike any one of them
_MOST_PANELS = 6


def reconstruction(study: GroupingResult, selected: frozenset[int] = frozenset()) -> go.Figure:
    """The series with the sum of its groups, then each group, then the remainder."""
    *parts, rest = study.review.parts
    lines = [
        (group.name, _line(study, part, group.name, colour(position)))
        for position, (group, part) in enumerate(zip(study.groups, parts, strict=True))
    ]
    panels = [Panel("The series, and the sum of the groups", _whole(study), weight=1.8)]
    if selected:
        name = f"Selected: {format_group(sorted(selected))}"
        line = _line(study, study.ssa.series_of(sorted(selected)), "Selected", HIGHLIGHT_LINE)
        panels.append(Panel(name, [line], is_lit=True))
    if study.first_stage is not None:
        line = _line(study, study.first_stage, FIRST_STAGE, FIRST_STAGE_COLOUR)
        panels.append(Panel(FIRST_STAGE, [line]))
    alone = len(lines) if len(lines) <= _MOST_PANELS else _MOST_PANELS - 1
    panels += [Panel(name, [line]) for name, line in lines[:alone]]
    if others := [line for _, line in lines[alone:]]:
        panels.append(Panel(f"The other {len(others)} groups", others))
    panels.append(Panel("Remainder", [_line(study, rest, "Remainder", MUTED)]))
    return stack(panels, study.unit, 90 + 72 * len(panels))


def _whole(study: GroupingResult) -> list[Json]:
    values = study.history.values
    filled = pd.Series(values, study.history.index)[study.filled]
    circles = {"mode": "markers", "marker": {"symbol": "circle-open", "color": ALERT}}
    return [
        _line(study, values, "Series", ACTUAL, width=1.25),
        _line(study, values - study.review.parts[-1], "Sum of the groups", _SIGNAL),
        *([curve(filled, "Filled in", ALERT) | circles] if len(filled) else []),
    ]


def validation_chart(study: GroupingResult) -> go.Figure:
    """The end of the training data, and the forecast of it that the validation score is for."""
    check = study.validation
    horizon = check.plan.horizon
    traces = [curve(study.project.train.iloc[-4 * horizon :], "Series", ACTUAL)]
    if not check.failure:
        mode = "lines" if horizon > 1 else "markers"
        traces.append(curve(check.path(), "Forecast", ALERT) | {"mode": mode})
    return stack([Panel("Validation forecast", traces)], study.project.unit, 190)


def _line(study: GroupingResult, values: Array, name: str, hue: str, **style: float) -> Json:
    return curve(pd.Series(values, study.history.index), name, hue, 1200, **style)
