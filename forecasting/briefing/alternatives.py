"""The forecast under an assumption: an event laid over it, or other values for its drivers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.briefing.default_names import event_name, scenario_name
from forecasting.briefing.measure import Measure
from forecasting.briefing.totals import Timeline
from forecasting.core.errors import message_of
from forecasting.core.messages import Message, Text, msg
from forecasting.data.series import Array
from forecasting.data.shocks.shock import parse_period
from forecasting.evaluation.intervals.outlook import Outlook, outlook
from forecasting.models.base import Fitted
from forecasting.project.briefing import WhatIf
from forecasting.project.forecasts import PartOutlook
from forecasting.project.project import Project, Scenario
from forecasting.project.series_model import SeriesModel


@dataclass(frozen=True, eq=False)
class Alternative:
    """One assumption's forecast, or the reason that there is none."""

    name: Text
    timeline: Timeline | None
    periods: pd.PeriodIndex  # all that the assumption speaks of, in the forecast or not
    event: WhatIf | None = None
    failure: Message | None = None
    warnings: tuple[Message, ...] = ()
    held_at: float | None = None  # the floor or cap that an event would have passed

    def ahead(self, main: Timeline) -> pd.PeriodIndex:
        """Return the periods of the forecast that the assumption affects."""
        index = main.mean.index
        return index[index.isin(self.periods)] if self.periods.dtype == index.dtype else index[:0]


def can_be_negative(project: Project) -> bool:
    """Return whether the series can be negative, as a balance or a growth rate can."""
    return project.quantity.floor is None


def under_event(event: WhatIf, project: Project, fitted: Fitted, main: Timeline) -> Alternative:
    """Return the forecast less an event's losses, kept within the series' floor and cap.

    Args:
        event: The assumed fall or rise.
        project: The project, open on the series.
        fitted: The series' fit, which may have found a cap of its own.
        main: The forecast without the event.
    """
    name, index = event_name(event), main.mean.index
    start = parse_period(event.start).asfreq(index.freq, "start")
    losses = pd.Series(event.losses, pd.period_range(start, periods=len(event.losses)))
    if not index.isin(losses.index).any():
        return Alternative(name, None, losses.index, event)
    lost = losses.reindex(index, fill_value=0.0).to_numpy()
    mean, is_signed = main.mean.to_numpy(), can_be_negative(project)
    floor, cap = _limits(project, fitted)

    def unlimited(values: Array) -> Array:
        if event.amount:
            return values - lost
        return values - np.abs(mean if is_signed else values) * lost / 100

    def limited(values: Array) -> Array:
        # A value that starts outside the limits, such as a closed month's zero, is not moved in.
        return np.clip(unlimited(values), np.minimum(floor, values), np.maximum(cap, values))

    cut = unlimited(mean) - limited(mean)
    held_at = cap if (cut > 0).any() else floor if (cut < 0).any() else None
    return Alternative(name, main.changed(limited), losses.index, event, held_at=held_at)


def _limits(project: Project, fitted: Fitted) -> tuple[float, float]:
    """Return the highest floor and the lowest cap of the quantity, the user and the model."""
    each = (project.quantity, project.treatment, fitted.prepared.treatment)
    floors = [it.floor for it in each if it.floor is not None]
    caps = [it.cap for it in each if it.cap is not None]
    return max(floors, default=-np.inf), min(caps, default=np.inf)


def under_scenario(
    scenario: Scenario, model: SeriesModel, main: Outlook, timeline: Timeline
) -> Alternative:
    """Return the forecast with a scenario's values for the drivers.

    It has neither a timeline nor a failure if the scenario lies outside the forecast.

    Args:
        scenario: The future values.
        model: The series and its model.
        main: The forecast without the scenario.
        timeline: The timeline of `main`.
    """
    name, spec, table = scenario_name(scenario.name), main.fitted.spec, scenario.drivers.table
    used = table[[each for each in table.columns if each in spec.driver_names]].dropna(how="all")
    if used.empty:
        failure = msg("It sets none of this model's drivers.")
        return Alternative(name, None, table.index, failure=failure)
    if used.index.dtype == main.mean.index.dtype and not used.index.isin(main.mean.index).any():
        return Alternative(name, None, used.index)
    try:
        other = outlook(spec, model.y, model.horizon, model.drivers, table)
    except Exception as error:
        return Alternative(name, None, used.index, failure=message_of(error))
    own = tuple(warning for warning in other.warnings if warning not in main.warnings)
    return Alternative(
        name, timeline_beside(other, main, timeline.measure), used.index, warnings=own
    )


def timeline_beside(other: Outlook, main: Outlook, measure: Measure) -> Timeline:
    """Return the timeline of another fit of a series, reconciled as its main forecast is."""
    return Timeline.of(main.with_fit_of(other) if isinstance(main, PartOutlook) else other, measure)
