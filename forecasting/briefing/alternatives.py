"""The forecast under an assumption: an event laid over it, or other values for its drivers."""

from dataclasses import dataclass

import pandas as pd

from forecasting.briefing.default_names import event_name, scenario_name
from forecasting.briefing.totals import Timeline
from forecasting.core.errors import message_of
from forecasting.core.messages import Message, Text, msg
from forecasting.data.shocks.shock import parse_period
from forecasting.evaluation.intervals.outlook import Outlook, outlook
from forecasting.project.briefing import WhatIf
from forecasting.project.project import Project, Scenario


@dataclass(frozen=True, eq=False)
class Alternative:
    """One assumption's forecast, or the reason that there is none."""

    name: Text
    timeline: Timeline | None
    periods: pd.PeriodIndex  # all that the assumption speaks of, in the forecast or not
    event: WhatIf | None = None
    failure: Message | None = None
    warnings: tuple[Message, ...] = ()

    def ahead(self, main: Timeline) -> pd.PeriodIndex:
        """The periods of the forecast that it touches."""
        index = main.mean.index
        return index[index.isin(self.periods)] if self.periods.dtype == index.dtype else index[:0]


def under_event(event: WhatIf, main: Timeline) -> Alternative:
    index = main.mean.index
    start = parse_period(event.start).asfreq(index.freq, "start")
    losses = pd.Series(event.losses, pd.period_range(start, periods=len(event.losses)))
    if not index.isin(losses.index).any():
        return Alternative(event_name(event), None, losses.index, event)
    shares = losses.reindex(index, fill_value=0.0).to_numpy() / 100
    return Alternative(event_name(event), main.less(shares), losses.index, event)


def under_scenario(
    scenario: Scenario, project: Project, main: Outlook, timeline: Timeline
) -> Alternative:
    """With neither a timeline nor a failure if the scenario lies outside the forecast."""
    name, spec, table = scenario_name(scenario.name), main.fitted.spec, scenario.drivers.table
    used = table[[each for each in table.columns if each in spec.driver_names]].dropna(how="all")
    if used.empty:
        failure = msg("It sets none of this model's drivers.")
        return Alternative(name, None, table.index, failure=failure)
    if used.index.dtype == main.mean.index.dtype and not used.index.isin(main.mean.index).any():
        return Alternative(name, None, used.index)
    try:
        other = outlook(spec, project.y, len(main.mean), project.drivers, table)
    except Exception as error:
        return Alternative(name, None, used.index, failure=message_of(error))
    own = tuple(warning for warning in other.warnings if warning not in main.warnings)
    return Alternative(name, Timeline.of(other, timeline.measure), used.index, warnings=own)
