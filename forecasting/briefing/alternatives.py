"""The forecast under an assumption: a what-if laid over it, or other values for its drivers."""

from dataclasses import dataclass

import pandas as pd

from forecasting.briefing.default_names import adjustment_name, scenario_name
from forecasting.briefing.measure import Measure
from forecasting.briefing.totals import Timeline
from forecasting.core.errors import InputError, message_of
from forecasting.core.messages import Message, Text, msg
from forecasting.evaluation.intervals.outlook import Outlook, outlook
from forecasting.project.forecasts import Forecasts
from forecasting.project.judgement.adjustment import SeriesAdjustment
from forecasting.project.project import Project, Scenario
from forecasting.project.series_forecast import AmendedOutlook
from forecasting.project.series_model import SeriesModel


@dataclass(frozen=True, eq=False)
class Alternative:
    """One assumption's forecast, or the reason that there is none."""

    name: Text
    timeline: Timeline | None
    periods: pd.PeriodIndex  # a scenario's, in the forecast or not; a what-if's open ones
    what_if: SeriesAdjustment | None = None
    failure: Message | None = None
    warnings: tuple[Message, ...] = ()
    held_at: float | None = None  # the floor or cap that a what-if would have passed

    def ahead(self, main: Timeline) -> pd.PeriodIndex:
        """Return the periods of the forecast that the assumption affects."""
        index = main.mean.index
        return index[index.isin(self.periods)] if self.periods.dtype == index.dtype else index[:0]


def under_what_if(what_if: SeriesAdjustment, project: Project, main: Timeline) -> Alternative:
    """Return the open series' forecast with one more adjustment made.

    It has neither a timeline nor a failure if the adjustment lies outside the forecast.

    Args:
        what_if: The adjustment, on the open series or on one of its parts or totals.
        project: The project.
        main: The official forecast.
    """
    name, periods = adjustment_name(what_if.adjustment), what_if.adjustment.open(main.mean.index)
    if periods.empty:
        return Alternative(name, None, periods, what_if)
    official = Forecasts(project).in_use(project.series)
    forecasts = Forecasts(project, adjustments=[*official, what_if])
    try:
        timeline = Timeline.of(forecasts.outlook(project.series), main.measure)
    except InputError as error:
        return Alternative(name, None, periods, what_if, error.message)
    effects = {each.entered: each for each in forecasts.effects(project.series)}
    return Alternative(name, timeline, periods, what_if, held_at=effects[what_if].held_at)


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
    """Return the timeline of another fit of a series, amended as its main forecast is."""
    return Timeline.of(
        main.with_fit_of(other) if isinstance(main, AmendedOutlook) else other, measure
    )
