"""Why the papers' SSA often loses to the default: an unreliable end, and growing roots."""

from functools import lru_cache

import numpy as np
import pandas as pd

from forecasting.charts import style
from forecasting.charts.lessons.common import curve, figure_of, forecasts_figure
from forecasting.charts.lessons.ssa import is_growing, roots_figure
from forecasting.core.messages import msg
from forecasting.data.series import Array, future_index
from forecasting.i18n import _
from forecasting.models.hybrids.two_stage import TwoStageSsa
from forecasting.presets import trend_and_three_pairs
from forecasting.ssa.continuation import recurrent_forecast
from forecasting.ssa.decomposition import decompose
from forecasting.ssa.roots import recurrence_roots
from forecasting.ssa.steady import steady_cycle
from forecasting.ui.learn import rivals
from forecasting.ui.learn.controls import OptionList, Slider
from forecasting.ui.learn.data import BALI, YEAR, YEARS, plan_for, tests_of
from forecasting.ui.learn.lesson import Lesson, Panel, Slide, Stage
from forecasting.ui.learn.rivals import Rival

_BACK, _AHEAD = 60, 48  # months
_PAPERS, _DEFAULT = msg("Papers' mode"), msg("Default")
# Each sample, with its test years before COVID.
SERIES = {
    "bali": (msg("Arrivals in Bali"), BALI, YEARS),
    "indonesia": (msg("Arrivals in Indonesia"), "indonesia_arrivals", range(2015, 2020)),
    "exports": (msg("Exports (adjusted)"), "indonesia_exports_adjusted", range(2003, 2020)),
}


@lru_cache(maxsize=len(YEARS))
def redrawn(year: int) -> tuple[pd.Series, pd.Series]:
    """Return the papers' reconstruction before a year, and again once that year is known."""
    plan = plan_for(year)
    train = plan.train()
    spec = trend_and_three_pairs(train)
    return spec.fit(train).fitted, spec.fit(plan.y).fitted[train.index]


def revisions(year: int) -> Array:
    """Return how far each of the last months moves, in percent of the mean of the last year."""
    then, later = redrawn(year)
    level = plan_for(year).train().iloc[-12:].mean()
    return 100 * np.abs(later - then).to_numpy()[-_BACK - 1 :] / level


def _end(year: int) -> Slide:
    then, later = redrawn(year)
    moves, usual = revisions(year), np.mean([revisions(each) for each in YEARS], axis=0)
    paths = {
        msg("At the time"): (then.iloc[-24:], style.colour(1)),
        msg("A year later"): (later.iloc[-24:], style.colour(2)),
    }
    traces = [
        curve(moves, str(year), style.MUTED, -_BACK, width=2),
        curve(usual, _("Mean of all years"), style.colour(4), -_BACK),
    ]
    return Slide(
        _(
            "The **papers' mode** forecasts from the last values of its reconstruction. They are "
            "averaged from the fewest cells. To test them, add one more year of data and "
            "reconstruct the same months again."
        ),
        [
            Panel(
                forecasts_figure(plan_for(year).train().iloc[-24:], paths),
                _("Two reconstructions of the months before {year}.", year=year),
                1.3,
            ),
            Panel(
                figure_of(traces, _("Months from the end"), _("Change (%)")),
                _("How far each month moves."),
            ),
        ],
        [
            _(
                "Here the last month moves by **{last:.1f}%**, and the month five years earlier by "
                "**{earlier:.1f}%**. Over {count} test years, the means are **{mean_last:.1f}%** "
                "and **{mean_earlier:.1f}%**.",
                last=moves[-1],
                earlier=moves[0],
                count=len(YEARS),
                mean_last=usual[-1],
                mean_earlier=usual[0],
            )
        ],
    )


def _roots(year: int, count: int) -> Slide:
    train = plan_for(year).train()
    ssa, group = decompose(train, trend_and_three_pairs(train).window), range(2, count + 1)
    waves, vectors = ssa.series_of(group), ssa.subspace(group).vectors
    raw = recurrent_forecast(waves, vectors, _AHEAD)
    held = steady_cycle(vectors, waves[-ssa.window :] @ vectors, _AHEAD)
    roots, ahead = recurrence_roots(vectors), future_index(train.index, _AHEAD)
    paths = {
        _PAPERS: (pd.Series(raw, ahead), style.colour(1)),
        msg("No growth"): (pd.Series(held, ahead), style.colour(0)),
    }
    if is_growing(roots).any():
        growth = _(
            "The root furthest out multiplies its wave by **{factor:,.2f}** each year.",
            factor=np.abs(roots).max() ** 12,
        )
    else:
        growth = _("No root is outside the circle here.")
    past = np.abs(waves).max()
    swings = _(
        "The papers' forecast reaches **{raw:,.1f} times** the largest past swing. With no growth, "
        "it reaches **{held:,.1f} times**.",
        raw=np.abs(raw).max() / past,
        held=np.abs(held).max() / past,
    )
    return Slide(
        _(
            "A **root** outside the unit circle makes a wave grow for ever, even one that came "
            "from a single shock (lesson 4). The papers' mode allows this. The **default** moves "
            "such roots back onto the circle."
        ),
        [
            Panel(
                forecasts_figure(pd.Series(waves, train.index), paths, msg("Past")),
                _("Components 2 to {last} as one group, without the trend.", last=count),
                1.6,
            ),
            Panel(roots_figure(roots), _("The roots in the papers' mode.")),
        ],
        [growth, swings],
    )


def _rivals(years: range, name: str = BALI) -> tuple[Rival, Rival]:
    return (
        Rival(_DEFAULT, msg("the default"), tests_of(lambda _y: TwoStageSsa(), years, name)),
        Rival(_PAPERS, msg("the papers' mode"), tests_of(trend_and_three_pairs, years, name)),
    )


def _one_year(year: int) -> Slide:
    idea = _(
        "The **default** starts from the latest level of the data, with the remainder included. It "
        "repeats the yearly pattern, and keeps only a part of an uncertain slope."
    )
    return rivals.one_year(idea, *_rivals(range(year, year + 1)), year)


def _every_year(series: str) -> Slide:
    idea = _(
        "Now test **every year**. The papers' mode always has the SSA-WFTS paper's settings: a "
        "window of about half the series, the trend and three pairs."
    )
    _title, name, years = SERIES[series]
    return rivals.every_year(idea, *_rivals(years, name))


_STAGES = (
    Stage(
        msg("The end"),
        (YEAR,),
        _end,
        r"w_t = \min(t,\; L,\; N-L+1,\; N-t+1), \qquad w_N = 1",
        msg(
            "*w* is the number of cells that are averaged for time *t*, in a series of *N* values "
            "with the window *L*. The changes are in percent of the last year's mean."
        ),
    ),
    Stage(
        msg("Growing roots"),
        (YEAR, Slider("count", msg("Last component kept"), 12, 3, 30)),
        _roots,
        r"\hat g_{T+h} = \sum_m c_m z_m^{\,h}, \qquad z_m \to \frac{z_m}{\max(1, |z_m|)}",
        msg(
            "The forecast *h* months ahead is a sum of powers of the roots *z*. The default "
            "changes each root as on the right, so that no term can grow."
        ),
    ),
    Stage(
        msg("One year"),
        (YEAR,),
        _one_year,
        r"\sqrt{\hat y_{T+h}} = \ell + h\,k\,b + s_{T+h-12} + \hat g_{T+h}",
        msg(
            "The default usually works on square roots. *ℓ* is the latest smoothed level, *b* the "
            "long-run slope, and *k* the share of it that is kept, from a half to all. *s* is the "
            "yearly pattern, and *ĝ* is any longer cycle."
        ),
    ),
    Stage(
        msg("Every year"),
        (
            OptionList(
                "series", msg("Series"), "bali", {key: each[0] for key, each in SERIES.items()}
            ),
        ),
        _every_year,
        rivals.MAPE,
        rivals.MAPE_SYMBOLS,
    ),
)
LESSON = Lesson(
    msg("The default SSA"),
    msg("Why the papers' mode often loses"),
    _STAGES,
    (
        (
            msg("Why does a year with a shock near its end harm the next forecast so much?"),
            msg(
                "No later months show that the shock has passed. It bends the end of the "
                "reconstruction, and the recurrence continues it as if it were a pattern."
            ),
        ),
        (
            msg("When can the papers' mode be the better one?"),
            msg(
                "When growth really does continue as before, or when the latest level is "
                "misleading. Look in ④ for years that it wins, and open them in ③."
            ),
        ),
    ),
)
