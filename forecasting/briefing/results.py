"""Every number on the Forecast page and in the exports, computed once from a project."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, replace

import pandas as pd

from forecasting.briefing import moves, progress
from forecasting.briefing.alternatives import Alternative, under_event, under_scenario
from forecasting.briefing.contributions import causes, contributions
from forecasting.briefing.default_names import model_name
from forecasting.briefing.departure import Departure
from forecasting.briefing.episodes import shocks_in
from forecasting.briefing.followup import FollowUp
from forecasting.briefing.measure import Measure
from forecasting.briefing.moves import Moves, Vintage
from forecasting.briefing.progress import Pace
from forecasting.briefing.totals import BENCHMARK, Timeline, Total
from forecasting.briefing.trust import Trust
from forecasting.core.cache import Memo
from forecasting.core.errors import PASSING, message_of
from forecasting.core.messages import Message, Text
from forecasting.data.shocks.shock import Shock
from forecasting.evaluation.fits import fit_once
from forecasting.evaluation.intervals.bootstrap import bootstrap_table, is_plain_ssa
from forecasting.evaluation.intervals.outlook import Outlook, outlook
from forecasting.evaluation.track_record import ORIGINS
from forecasting.models.base import Fitted
from forecasting.project.briefing import Briefing, Target
from forecasting.project.forecast_log import earlier_forecasts, standing
from forecasting.project.markets import Split, by_market, is_total
from forecasting.project.project import Project


@dataclass(frozen=True, eq=False)
class ByMarket:
    """The headline, and each period's forecast, split among the markets."""

    split: Split
    forecasts: pd.DataFrame  # periods x the markets of `split`
    warnings: tuple[Message, ...]


# The markets whose latest data bears on the total enough for a warning.
_MOVERS, _LARGE_SHARE = 3, 5
# The key holds the whole table, so few are kept.
_MARKETS: Memo[ByMarket] = Memo(capacity=8)


@dataclass(frozen=True, eq=False)
class Results:
    """A forecast and all that is said about it, in numbers. The words are in `document`."""

    project: Project
    outlook: Outlook
    timeline: Timeline
    headline: Total
    growth: pd.DataFrame
    contributions: pd.DataFrame
    benchmark: pd.Series | None  # the values of 2019
    shocks: tuple[Shock, ...]  # treated or not
    trust: Trust
    alternatives: tuple[Alternative, ...]
    bootstrap: pd.DataFrame | None
    moves: Moves | None
    follow_up: FollowUp | None
    departure: Departure | None
    markets: ByMarket | None = None
    markets_failure: Message | None = None

    @property
    def has_markets(self) -> bool:
        return not self.measure.average and is_total(self.project)

    @property
    def measure(self) -> Measure:
        return self.timeline.measure

    @property
    def years(self) -> dict[int, Total]:
        return self.timeline.years

    @property
    def model(self) -> Text:
        """The model's title."""
        return model_name(self.project, self.project.model)

    @property
    def date(self) -> datetime.date:
        """Of issue: the user's, or else the day on which these very numbers were first shown."""
        kept = None if self.departure else standing(self.project)
        return (
            self.project.briefing.letterhead.date or (kept and kept.date) or datetime.date.today()
        )

    @property
    def targeted(self) -> Total | None:
        return self.timeline.targeted(self.project.setup.target)

    def target_for(self, total: Total) -> Target | None:
        """The target, if it is for the same span as `total`."""
        aimed = self.targeted
        is_its = aimed is not None and aimed.periods.equals(total.periods)
        return self.project.setup.target if is_its else None

    def levels_for(self, total: Total) -> list[float]:
        """The value that would meet the target, if there is one for the same span as `total`."""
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
        """The latest forecast on record for a calendar year."""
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
        """The same periods of 2019, dated as these. None where that is no earlier year."""
        if self.benchmark is None or periods[0].year <= BENCHMARK:
            return None
        return progress.same_part(self.benchmark, periods)

    def level_in_2019(self, total: Total) -> float | None:
        """What a total is set against, to say whether the series is back to 2019."""
        values = self.in_2019(total.periods)
        if values is None or self.benchmark is None:
            return None
        return float(self.measure.over((self.benchmark if total.year else values).to_numpy()))


def compute(
    project: Project, on_fit: Callable[[], object] = lambda: None, markets: bool = True
) -> Results:
    """Fit the briefing's model to all the data. A failed fit raises; it is never replaced.

    The markets need a fit each. Without `markets`, they are left for `with_markets`.
    """
    spec, y, horizon = project.spec(project.model), project.y, project.horizon
    result = outlook(spec, y, horizon, project.drivers_for(spec))
    on_fit()
    timeline = Timeline.of(result, Measure.of(project))
    headline = _headline(project, timeline)
    alternatives = [
        under_event(event, project, result.fitted, timeline) for event in project.setup.events
    ]
    for scenario in project.scenarios if spec.driver_names else ():
        alternatives.append(under_scenario(scenario, project, result, timeline))
        on_fit()
    wants_bootstrap = project.briefing.bootstrap and is_plain_ssa(spec)
    results = Results(
        project,
        result,
        timeline,
        headline,
        timeline.growth(),
        contributions(result, _unlimited(project, result)),
        progress.benchmark(project, timeline),
        tuple(shocks_in(y, project, result.fitted.shocks)),
        Trust.of(project, result.fitted, timeline.measure, on_fit),
        tuple(alternatives),
        bootstrap_table(spec, y, horizon) if wants_bootstrap else None,
        Moves.of(project, timeline, headline, on_fit),
        FollowUp.of(project),
        Departure.of(project, timeline),
    )
    return with_markets(results) if markets else results


def with_markets(results: Results, on_fit: Callable[[], object] = lambda: None) -> Results:
    """With the forecast by market, if the series is a total. Its failure spoils nothing else."""
    if results.markets or not results.has_markets:
        return results
    project, headline = results.project, results.headline

    def split() -> ByMarket:
        found = by_market(project, results.outlook, on_fit)
        assert found is not None
        over = found.over(headline.periods, headline.base_periods)
        forecasts = found.forecasts[[each.name for each in over.markets]]
        weighty = [each for each in over.markets if each.share >= _LARGE_SHARE]
        watched = {each.name: each for each in (*over.movers[:_MOVERS], *weighty)}
        return ByMarket(over, forecasts, (*found.warnings, *found.odd_ends([*watched.values()])))

    # A new title, target or event leaves the markets as they are.
    settings = Briefing(horizon=len(results.outlook.mean))
    key = (
        project.but(
            briefing=settings, title="", notes="", target=None, events=(), spend=None, log=()
        ),
        headline.periods[0],
        headline.periods[-1],
    )
    try:
        return replace(results, markets=_MARKETS.get(key, split))
    except PASSING:
        raise
    except Exception as error:
        return replace(results, markets_failure=message_of(error))


def fits_needed(project: Project) -> int:
    """At most how many times `compute` calls `on_fit`."""
    return 1 + ORIGINS + len(project.scenarios) + moves.FITS * bool(earlier_forecasts(project))


def _unlimited(project: Project, result: Outlook) -> Fitted | None:
    """The same model with no floor or cap, if one of them holds its forecast back."""
    done = result.fitted.prepared.treatment
    if not result.mean.isin([done.floor, done.cap]).any():
        return None
    lifted = project.treatment.but(floor=None, cap=None, find_cap=False)
    spec = project.but(treatment=lifted).spec(project.model)
    return fit_once(spec, project.y, project.drivers_for(spec))


def _headline(project: Project, timeline: Timeline) -> Total:
    """A calendar year, unless the user asks otherwise or the forecast completes none."""
    years, wanted = timeline.open_years, project.briefing.headline
    if wanted == "ahead" or not years:
        return timeline.ahead
    return years[:2][-1] if wanted == "next-year" else years[0]
