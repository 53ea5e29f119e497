"""Every number on the Forecast page and in the exports, computed once from a project."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from forecasting.briefing.contributions import contributions
from forecasting.briefing.departure import Departure
from forecasting.briefing.followup import FollowUp
from forecasting.briefing.measure import Measure
from forecasting.briefing.totals import Timeline, Total, is_whole
from forecasting.briefing.trust import Trust
from forecasting.core.errors import message_of
from forecasting.core.messages import Message, Text
from forecasting.evaluation.intervals.bootstrap import bootstrap_table, is_plain_ssa
from forecasting.evaluation.intervals.outlook import Outlook, outlook
from forecasting.evaluation.track_record import ORIGINS
from forecasting.project.next_month import horizon_of
from forecasting.project.project import Project, Scenario


@dataclass(frozen=True, eq=False)
class Alternative:
    """The forecast under one scenario for the drivers, or the reason that there is none."""

    name: str
    timeline: Timeline | None
    failure: Message | None = None


@dataclass(frozen=True, eq=False)
class Results:
    """A forecast and all that is said about it, in numbers. The words are in `document`."""

    project: Project
    timeline: Timeline
    headline: Total
    years: dict[int, Total]
    growth: pd.DataFrame
    contributions: pd.DataFrame
    trust: Trust
    scenarios: tuple[Alternative, ...]
    bootstrap: pd.DataFrame | None
    follow_up: FollowUp | None
    departure: Departure | None

    @property
    def outlook(self) -> Outlook:
        return self.timeline.outlook

    @property
    def measure(self) -> Measure:
        return self.timeline.measure

    @property
    def model(self) -> Text:
        """The model's title."""
        return self.project.models[self.project.briefing.model]

    @property
    def target_years(self) -> list[int]:
        """The calendar years that are still open, and that the forecast completes."""
        return [y for y, t in self.years.items() if t.forecast_count and is_whole(t.periods)]

    def targeted(self, timeline: Timeline | None = None) -> Total | None:
        """The total that the target is for. None without a target, or if it is out of reach."""
        target = self.project.briefing.target
        if target is None:
            return None
        if target.year is None:
            return timeline.headline() if timeline else self.headline
        total = (timeline.years() if timeline else self.years).get(target.year)
        return total if total and is_whole(total.periods) else None


def compute(project: Project, on_fit: Callable[[], object] = lambda: None) -> Results:
    """Fit the briefing's model to all the data. A failed fit raises; it is never replaced."""
    spec, y, horizon = project.spec(project.briefing.model), project.y, horizon_of(project)
    measure = Measure.of(project)
    result = outlook(spec, y, horizon, project.drivers_for(spec))
    on_fit()
    timeline = Timeline(result, measure)

    def under(scenario: Scenario) -> Alternative:
        try:
            other = outlook(spec, y, horizon, project.drivers, scenario.drivers.table)
        except Exception as error:
            return Alternative(scenario.name, None, message_of(error))
        on_fit()
        return Alternative(scenario.name, Timeline(other, measure))

    return Results(
        project,
        timeline,
        timeline.headline(),
        timeline.years(),
        timeline.growth(),
        contributions(result),
        Trust.of(result, measure, project.drivers_for(spec), on_fit),
        tuple(map(under, project.scenarios)) if spec.driver_names else (),
        bootstrap_table(spec, y, horizon)
        if project.briefing.bootstrap and is_plain_ssa(spec)
        else None,
        FollowUp.of(project),
        Departure.of(project, timeline),
    )


def fits_needed(project: Project) -> int:
    """At most how many times `compute` fits the model."""
    return 1 + ORIGINS + len(project.scenarios)
