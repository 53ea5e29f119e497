"""Two models set against each other on one test year, and on every year."""

from dataclasses import dataclass

import pandas as pd

from forecasting.charts import style
from forecasting.charts.lessons.common import errors_figure, forecasts_figure
from forecasting.core.messages import Message, msg
from forecasting.evaluation.backtest import Backtest, baseline
from forecasting.i18n import _, say
from forecasting.papers.verdicts import HeadToHead, tally
from forecasting.ui.common.widgets import swatch
from forecasting.ui.learn.lesson import Panel, Slide

_HUES = style.colour(0), style.colour(1)
MAPE = r"E = \frac{100}{12} \sum_{h=1}^{12} \left| \frac{y_{T+h} - \hat y_{T+h}}{y_{T+h}} \right|"
MAPE_SYMBOLS = msg(
    "*E* is one year's MAPE. *y* is the actual value, and *ŷ* the forecast made in month *T*, the "
    "December before."
)


@dataclass(frozen=True)
class Rival:
    name: Message  # for a legend
    phrase: Message  # for a sentence
    tests: dict[int, Backtest]  # by year

    @property
    def scores(self) -> pd.Series:
        return pd.Series({year: test.score for year, test in self.tests.items()})


def one_year(idea: str, one: Rival, other: Rival, year: int) -> Slide:
    rivals = list(zip((one, other), _HUES, strict=True))
    plan = one.tests[year].plan
    paths = {each.name: (each.tests[year].path(), hue) for each, hue in rivals}
    scores = {swatch(hue, each.name): each.tests[year].score for each, hue in rivals}
    contest = HeadToHead(one.phrase, one.tests[year].score, other.phrase, other.tests[year].score)
    figure = forecasts_figure(plan.y.iloc[-48:], paths)
    return Slide(
        idea,
        [Panel(figure, _("Neither model saw {year}.", year=year))],
        [say(contest.sentence.within(str(year)))],
        scores | {_("Repeating last year"): baseline(plan).score},
    )


def every_year(idea: str, one: Rival, other: Rival) -> Slide:
    bars = {each.name: (each.scores, hue) for each, hue in zip((one, other), _HUES, strict=True)}
    means = HeadToHead(one.phrase, one.scores.mean(), other.phrase, other.scores.mean())
    record = _(
        "Over {count} test years, it wins {wins}, ties {ties} and loses {losses}.",
        count=len(one.tests),
        **tally(one.scores, other.scores),
    )
    how_to_read = _("Lower is better. Each year is forecast from the years before it.")
    return Slide(
        idea,
        [Panel(errors_figure(bars, _("Test year")), how_to_read)],
        [say(means.sentence.within(msg("On average"))), record],
    )
