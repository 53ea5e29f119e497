"""Why a hybrid can help: the partner gets each group alone, which is a simpler task."""

import pandas as pd

from forecasting.catalogue import PARTNERS
from forecasting.charts import style
from forecasting.charts.lessons.common import forecasts_figure, short
from forecasting.core.messages import Text, msg
from forecasting.data.series import future_index
from forecasting.evaluation.backtest import baseline
from forecasting.evaluation.fits import fit_once
from forecasting.i18n import _, say
from forecasting.models.base import Spec
from forecasting.models.hybrids.split import TREND
from forecasting.models.hybrids.two_stage import TwoStageSsa
from forecasting.papers.verdicts import REPEATING, HeadToHead
from forecasting.ui.learn import rivals
from forecasting.ui.learn.controls import OptionList
from forecasting.ui.learn.data import YEAR, YEARS, plan_for, tests_of
from forecasting.ui.learn.lesson import Lesson, Panel, Slide, Stage
from forecasting.ui.learn.rivals import Rival

_ALONE, _FORECAST = msg("the partner alone"), msg("Forecast")


def hybrid_with(partner: str) -> Spec:
    """Return the default design without square roots, so that its groups add up."""
    return TwoStageSsa(partner=PARTNERS[partner].spec, transform="none")


def views(partner: str, year: int) -> dict[Text, tuple[pd.Series, pd.Series]]:
    """Return the values that the partner was given for each group, and its forecast of them."""
    train = plan_for(year).train()
    parts = fit_once(hybrid_with(partner), train).result.parts
    ahead = future_index(train.index, 12)
    return {
        name: (fit.prepared.history.series, pd.Series(fit.predict(12), ahead))
        for name, fit in parts.items()
    }


def _rivals(partner: str, years: range) -> tuple[Rival, Rival]:
    return (
        Rival(msg("Hybrid"), msg("the hybrid"), tests_of(lambda _y: hybrid_with(partner), years)),
        Rival(msg("Partner alone"), _ALONE, tests_of(lambda _y: PARTNERS[partner].spec, years)),
    )


def _alone(partner: str, year: int) -> Slide:
    test = tests_of(lambda _y: PARTNERS[partner].spec, [year])[year]
    figure = forecasts_figure(test.plan.y, {_FORECAST: (test.path(), style.colour(1))})
    contest = HeadToHead(_ALONE, test.score, REPEATING, baseline(test.plan).score)
    return Slide(
        _(
            "A **partner** is a model that can forecast one of SSA's groups. First let it work "
            "alone. It must then deal with the trend, the seasons and the noise all at once."
        ),
        [Panel(figure, _("It learns from the ten years before {year}.", year=year))],
        [say(contest.sentence.within(str(year)))],
    )


def _groups(partner: str, year: int) -> Slide:
    seen = views(partner, year)
    about_trend = _("It holds the remainder, and only part of the slope.")
    panels = [
        Panel(
            forecasts_figure(given, {_FORECAST: (path, style.colour(0))}, name),
            about_trend if name == TREND else _("The grey line is all that the partner sees."),
        )
        for name, (given, path) in seen.items()
    ]
    trend, *patterns = (path for _given, path in seen.values())
    swing = sum(patterns, 0 * trend)
    return Slide(
        _(
            "In a **hybrid**, SSA splits the series first, and the partner gets **one group at a "
            "time**. The trend has the seasons taken out. The yearly pattern has no trend, and is "
            "averaged over the years."
        ),
        panels,
        [
            _(
                "For {year}, the partner forecasts a trend from **{first}** to **{last}** "
                "thousand. Its other forecasts add from **{low}** to **{high}** thousand.",
                year=year,
                first=short(trend.iloc[0] / 1000, 0),
                last=short(trend.iloc[-1] / 1000, 0),
                low=short(swing.min() / 1000, 0),
                high=short(swing.max() / 1000, 0),
            )
        ],
    )


def _added(partner: str, year: int) -> Slide:
    idea = _(
        "**Add** the forecasts of the groups to get the hybrid's forecast. The partner is the same "
        "in both lines, so any difference comes from SSA's preparation."
    )
    return rivals.one_year(idea, *_rivals(partner, range(year, year + 1)), year)


def _every_year(partner: str) -> Slide:
    idea = _(
        "One year can be luck, so test **every year**. Simpler tasks can lower the error, but they "
        "cannot predict a shock."
    )
    return rivals.every_year(idea, *_rivals(partner, YEARS))


_PARTNER = OptionList(
    "partner",
    msg("Partner"),
    "elm",
    {key: PARTNERS[key].title for key in ("elm", "theta", "wfts-chen")},
)
_STAGES = (
    Stage(
        msg("The partner alone"),
        (_PARTNER, YEAR),
        _alone,
        r"\hat y = P(y)",
        msg("*P* is the partner, *y* the series, and *ŷ* the forecast."),
    ),
    Stage(
        msg("What it sees"),
        (_PARTNER, YEAR),
        _groups,
        r"y = T + G_1 + \dots + G_k + R",
        msg(
            "*T* is the trend, each *G* a group, and *R* the remainder. The partner's trend has "
            "*R* smoothed into it, and an uncertain part of its slope taken out. This lesson "
            "takes no square roots first, though the default does."
        ),
    ),
    Stage(
        msg("Add up"),
        (_PARTNER, YEAR),
        _added,
        r"\hat y = P(T) + P(G_1) + \dots + P(G_k)",
        msg("The partner *P* is fitted separately to the trend *T* and to each group *G*."),
    ),
    Stage(msg("Every year"), (_PARTNER,), _every_year, rivals.MAPE, rivals.MAPE_SYMBOLS),
)
LESSON = Lesson(
    msg("Hybrids"),
    msg("Why a hybrid can help"),
    _STAGES,
    (
        (
            msg("In ②, choose WFTS Chen. Why can it not continue the yearly pattern?"),
            msg(
                "It looks only at the last value, and does not know which month comes next. A "
                "hybrid simplifies the task, but the partner must still suit the group."
            ),
        ),
        (
            msg("Must every group have the same partner?"),
            msg("No. On the Models page, each group can have its own."),
        ),
    ),
)
