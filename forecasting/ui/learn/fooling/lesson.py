"""How to fool yourself: three mistakes that make a forecast look better than it is."""

from collections.abc import Callable

import numpy as np

from forecasting.charts import style
from forecasting.charts.lessons.common import forecasts_figure, tuning_figure
from forecasting.core.messages import msg
from forecasting.evaluation.significance import Standing
from forecasting.i18n import _
from forecasting.papers.verdicts import tally
from forecasting.ui.common.widgets import swatch
from forecasting.ui.learn.controls import Slider
from forecasting.ui.learn.data import bali
from forecasting.ui.learn.fooling import experiments
from forecasting.ui.learn.fooling.experiments import YEARS, Contrast
from forecasting.ui.learn.lesson import Lesson, Panel, Slide, Stage

_MISTAKE, _HONEST = msg("With the mistake"), msg("Honest")
_SETTINGS = len(experiments.WINDOWS) * len(experiments.COUNTS)


def _decompose_first(year: int, count: int) -> Slide:
    return _slide(
        _(
            "Decompose the **whole** series, and only then cut off the test year. It looks like a "
            "forecast, but the components have already seen the answer."
        ),
        _paths(
            experiments.decomposed_first(year, count),
            _("Both start in January with the same settings. Only one had seen this year."),
        ),
        lambda each: experiments.decomposed_first(each, count),
        year,
        _(
            "This time the mistake scores **worse**. The components are fitted to all the years, "
            "so seeing this one need not bring them closer to it. The score is still not valid."
        ),
    )


def _tune_on_test(year: int, tries: int) -> Slide:
    errors = experiments.tried(year, tries)
    picks = errors["test"].idxmin(), errors["validation"].idxmin()
    return _slide(
        _(
            "Try many windows and groups, and report the one that did best **on the test year**. "
            "The honest way picks on the year before, and takes the test only once."
        ),
        Panel(
            tuning_figure(errors, {_MISTAKE: picks[0], _HONEST: picks[1]}),
            _("The mistake picks the lowest dot. The honest way picks the one furthest left."),
        ),
        lambda each: experiments.tuned_on_test(each, tries),
        year,
    )


def _one_step(year: int) -> Slide:
    return _slide(
        _(
            "Correct each month by the **actual** error of the month before, then present the "
            "result as a forecast of the year. Here one SSA-WFTS model is scored both ways."
        ),
        _paths(
            experiments.told_each_month(year),
            _("February to December. With the mistake, the model is told every month's result."),
        ),
        experiments.told_each_month,
        year,
        _(
            "This time the mistake scores **worse**. The rules were learnt on earlier years, and "
            "they turned this year's errors into poor corrections. The score is still not valid."
        ),
    )


def _slide(
    idea: str, panel: Panel, experiment: Callable[[int], Contrast], year: int, why_worse: str = ""
) -> Slide:
    """One year's scores, and a count over every year, so that the example is not a lucky one."""
    every = np.array([experiment(each).scores() for each in YEARS])
    flattering, honest, naive = every[YEARS.index(year)]
    standing = Standing.of(flattering, honest)
    verdicts = {
        Standing.WON: _("The mistake makes the model look **better** than it is."),
        Standing.TIED: _("This time the two scores **tie**, but you cannot know that in advance."),
        Standing.LOST: why_worse,
    }
    record = _(
        "Over {count} test years, the mistake looks better in {wins}, ties in {ties} and looks "
        "worse in {losses}.",
        count=len(YEARS),
        **tally(every[:, 0], every[:, 1]),
    )
    scores = {
        swatch(style.ALERT, _MISTAKE): flattering,
        swatch(style.colour(0), _HONEST): honest,
        _("Repeating last year"): naive,
    }
    return Slide(idea, [panel], [verdicts[standing], record], scores)


def _paths(contrast: Contrast, how_to_read: str) -> Panel:
    flattering, honest = (
        test.errors.set_index("date")["forecast"] for test in (contrast.flattering, contrast.honest)
    )
    year = honest.index[0].year
    paths = {_MISTAKE: (flattering, style.ALERT), _HONEST: (honest, style.colour(0))}
    return Panel(forecasts_figure(bali(year - 1, year), paths), how_to_read)


_YEAR = Slider("year", msg("Test year in Bali"), YEARS[-1], YEARS[0], YEARS[-1])
_STAGES = (
    Stage(
        msg("Decompose first"),
        (_YEAR, Slider("count", msg("Components kept"), 12, 1, 20)),
        _decompose_first,
        r"\hat y_{T+h} = f(y_1, \dots, y_T) \;\ne\; f(y_1, \dots, y_T, \dots, y_{T+12})",
        msg(
            "*T* is the last month before the test. A true forecast *ŷ* uses nothing after it, as "
            "on the left. The mistake is on the right."
        ),
    ),
    Stage(
        msg("Tune on the test"),
        (_YEAR, Slider("tries", msg("Settings tried"), _SETTINGS, 1, _SETTINGS)),
        _tune_on_test,
        r"\min_s E(s) \;\le\; E\big(\arg\min_s V(s)\big)",
        msg(
            "For a setting *s*, *E* is the error on the test year and *V* the error on the year "
            "before. The mistake reports the left side, which can never be the larger."
        ),
    ),
    Stage(
        msg("Score one step"),
        (_YEAR,),
        _one_step,
        r"\hat y_t = g_t + F(y_{t-1} - g_{t-1})",
        msg(
            "*g* is SSA's forecast, and *F* is the fuzzy rule. The mistake gives *F* the actual "
            "value *y* of the month before. A true forecast has only its own earlier forecast."
        ),
    ),
)
LESSON = Lesson(
    msg("Fool yourself"),
    msg("How to fool yourself"),
    _STAGES,
    (
        (
            msg("What one question catches all three mistakes?"),
            msg(
                "*Could I have computed this on the last day of the training data?* On the Compare "
                "page, every model is fitted afresh on the data before its test period."
            ),
        ),
        (
            msg("In ②, try 1 setting, then more and more. Which score can only go down?"),
            msg(
                "The one with the mistake: it is the lowest of a growing list. It measures how "
                "long you searched as much as how good the method is."
            ),
        ),
        (
            msg("Is a one-step score always wrong?"),
            msg(
                "No. It is the right score if you really forecast one month at a time. The mistake "
                "is to rank it against another model's forecast of the whole year."
            ),
        ),
    ),
)
