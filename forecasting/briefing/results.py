"""Every number on the Forecast page and in the exports, computed once from a project."""

import datetime
from dataclasses import dataclass, replace

import pandas as pd

from forecasting.briefing import moves, progress
from forecasting.briefing.alternatives import Alternative, under_scenario, under_what_if
from forecasting.briefing.contributions import causes, contributions
from forecasting.briefing.default_names import model_name
from forecasting.briefing.drivers import WithoutDrivers
from forecasting.briefing.episodes import shocks_in
from forecasting.briefing.followup import FollowUp
from forecasting.briefing.judgement import Judgement
from forecasting.briefing.latest import Latest
from forecasting.briefing.markets import Markets, markets_over
from forecasting.briefing.measure import Measure
from forecasting.briefing.mismatch import Mismatch
from forecasting.briefing.moves import Moves, Vintage
from forecasting.briefing.progress import Pace
from forecasting.briefing.totals import Timeline, Total
from forecasting.briefing.track_record import TrackRecord
from forecasting.core.errors import PASSING, InputError, message_of
from forecasting.core.messages import Message, Text
from forecasting.data.shocks.shock import Shock
from forecasting.evaluation.backtest import OnFit
from forecasting.evaluation.fits import fit_once
from forecasting.evaluation.intervals.bootstrap import bootstrap_table, is_plain_ssa
from forecasting.evaluation.intervals.outlook import Outlook
from forecasting.evaluation.track_record import ORIGINS
from forecasting.models.base import Fitted
from forecasting.project.briefing import Target
from forecasting.project.forecast_log import earlier_forecasts, standing
from forecasting.project.forecasts import Forecasts
from forecasting.project.indicators import indicators_of
from forecasting.project.project import Project
from forecasting.project.splits import Splits


@dataclass(frozen=True, eq=False)
class Results:
    """A forecast and all that is said about it, in numbers. The words are in `document`."""

    project: Project
    latest: Latest
    outlook: Outlook
    timeline: Timeline
    headline: Total
    growth: pd.DataFrame
    contributions: pd.DataFrame
    benchmark: pd.Series | None  # the values of 2019
    shocks: tuple[Shock, ...]  # treated or not
    track_record: TrackRecord
    without_drivers: WithoutDrivers | None
    judgement: Judgement
    alternatives: tuple[Alternative, ...]
    bootstrap: pd.DataFrame | None
    moves: Moves | None
    follow_up: FollowUp | None
    mismatch: Mismatch | None
    markets: Markets | None = None
    markets_failure: Message | None = None

    @property
    def measure(self) -> Measure:
        return self.timeline.measure

    @property
    def years(self) -> dict[int, Total]:
        return self.timeline.years

    @property
    def published(self) -> pd.Series:
        """The series with NaN for its gaps, and for estimates from the rest of its table."""
        return self.outlook.fitted.y.where(self.timeline.observed.notna())

    @property
    def model(self) -> Text:
        """The model's title."""
        return model_name(self.project, self.project.model)

    @property
    def date(self) -> datetime.date:
        """The date of issue: the user's, or else the day when these numbers were first shown."""
        kept = None if self.mismatch else standing(self.project)
        return (
            self.project.briefing.letterhead.date or (kept and kept.date) or datetime.date.today()
        )

    @property
    def targeted(self) -> Total | None:
        """The total that the target is for, if there is one within the forecast."""
        return self.timeline.targeted(self.project.setup.target)

    def model_value(self, total: Total) -> float:
        """Return the model's own figure for the span of `total`, without any adjustment."""
        return self.timeline.value_with(self.judgement.model_mean, total.periods)

    def first_changed(self, changes: pd.Series) -> Total:
        """Return the headline's total if some changes reach it, or else the first year they do."""
        totals, changed = (self.headline, *self.timeline.open_years), changes.index[changes != 0]
        return next((each for each in totals if each.periods.isin(changed).any()), self.headline)

    def target_for(self, total: Total) -> Target | None:
        """Return the target, if it is for the same span as `total`."""
        aimed = self.targeted
        is_its = aimed is not None and aimed.periods.equals(total.periods)
        return self.project.setup.target if is_its else None

    def levels_for(self, total: Total) -> list[float]:
        """Return the value that meets the target for the span of `total`, as a list of 0 or 1."""
        return [total.level_of(target)] if (target := self.target_for(total)) else []

    @property
    def ended(self) -> list[Total]:
        """The calendar years that the latest new data completed."""
        if self.follow_up:
            return moves.ended_since(self.timeline, self.follow_up.last_seen)
        if self.moves:
            return moves.ended_since(self.timeline, self.moves.earlier[-1].forecast.last_seen)
        return []

    def last_forecast_of(self, total: Total) -> Vintage | None:
        """Return the latest forecast on record for a calendar year."""
        return next(reversed(moves.vintages(self.project, self.timeline, total)), None)

    @property
    def pace(self) -> Pace | None:
        target, total = self.project.setup.target, self.targeted
        return Pace.of(self.timeline, total, target) if target and total else None

    @property
    def causes(self) -> dict[str, float]:
        """What the headline's change is made of, in the series' unit. Empty if it has no base."""
        return causes(self.contributions, self.headline, self.timeline)

    def in_2019(self, periods: pd.PeriodIndex) -> pd.Series | None:
        return progress.in_2019(self.benchmark, periods)

    def level_in_2019(self, total: Total) -> float | None:
        return progress.level_in_2019(self.benchmark, total, self.measure)


def compute(project: Project, on_fit: OnFit = lambda: None, markets: bool = True) -> Results:
    """Return the results for a project's open series. A failed fit raises; it is never replaced.

    Args:
        project: The project.
        on_fit: Called after each fit of this series, for a progress bar.
        markets: Whether to split a total by market too. That takes a fit for each of its parts,
            and can be left for `with_markets`.
    """
    forecasts, name = Forecasts(project), project.series
    model, result = forecasts.model(name), forecasts.outlook(name)
    on_fit()
    timeline = Timeline.of(result, Measure.of(project))
    headline = _headline(project, timeline)
    alternatives = [
        under_what_if(each, project, timeline)
        for each in forecasts.adjustments(name)
        if each.adjustment.use == "what-if"
    ]
    for scenario in project.scenarios if model.spec.driver_names else ():
        alternatives.append(under_scenario(scenario, model, result, timeline))
        on_fit()
    bootstrap = None
    if project.briefing.bootstrap and is_plain_ssa(model.spec):
        bootstrap = bootstrap_table(model.spec, model.y, model.horizon, drivers=model.drivers)
        bootstrap = bootstrap.add(result.adding_up + result.judgement, axis=0)
    latest = Latest.of(project)
    record = TrackRecord.of(model, timeline.measure, on_fit)
    results = Results(
        project,
        latest,
        result,
        timeline,
        headline,
        timeline.growth(),
        contributions(result, latest.adjustment, _unlimited(project, result)),
        progress.benchmark(project.data.series(name), timeline),
        tuple(shocks_in(model.y, project, result.fitted.shocks)),
        record,
        WithoutDrivers.of(model, result, record, on_fit),
        Judgement.of(forecasts, result),
        tuple(alternatives),
        bootstrap,
        Moves.of(project, result, timeline, headline, on_fit),
        FollowUp.of(project),
        Mismatch.of(project, timeline),
    )
    return with_markets(results) if markets else results


def note_results(results: Results) -> list[Results]:
    """Return the results of every series in a project's note, given those of the open one."""
    project, several = results.project, []
    for name in indicators_of(project):
        try:
            several.append(results if name == project.series else compute(project.on(name)))
        except InputError as error:
            raise InputError(error.message.within(name)) from None
    return several


def with_markets(results: Results, on_fit: OnFit = lambda: None) -> Results:
    """Return the results with a total's split by market. A failure there spoils nothing else.

    Args:
        results: The total's own results.
        on_fit: Called after the fit of each part, for a progress bar.
    """
    project, headline = results.project, results.headline
    forecasts = Forecasts(project)
    if results.markets or not forecasts.has_parts(project.series):
        return results
    try:
        members, spans = Splits.of(project).members, (headline.periods, headline.base_periods)
        forecasts.fit(members, on_fit)
        return replace(results, markets=markets_over(forecasts, project.series, members, *spans))
    except PASSING:
        raise
    except Exception as error:
        return replace(results, markets_failure=message_of(error))


def fits_needed(project: Project) -> int:
    """Return at most how many times `compute` calls `on_fit`."""
    tests = 2 if project.setup.drivers else 1
    return (
        1 + tests * ORIGINS + len(project.scenarios) + moves.FITS * bool(earlier_forecasts(project))
    )


def _unlimited(project: Project, result: Outlook) -> Fitted | None:
    """Return the fit without its floor and cap, or None if neither cuts the forecast."""
    done = result.fitted.prepared.treatment
    own = result.fitted.forecast(len(result.mean))
    if not own.isin([done.floor, done.cap]).any():
        return None
    lifted = project.but(treatment=project.treatment.but(floor=None, cap=None, find_cap=False))
    model = Forecasts(lifted).model(project.series)
    return fit_once(model.spec, model.y, model.drivers)


def _headline(project: Project, timeline: Timeline) -> Total:
    """Return the total to lead with: a calendar year, or else the next year of periods."""
    years, wanted = timeline.open_years, project.briefing.headline
    if wanted == "ahead" or not years:
        return timeline.ahead
    return years[:2][-1] if wanted == "next-year" else years[0]
