"""How to fool yourself: three mistakes that make a forecast look better than it is."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from forecasting.charts import style
from forecasting.charts.lessons.common import forecasts_figure, tuning_figure
from forecasting.core.messages import msg
from forecasting.i18n import _
from forecasting.ui.learn.fooling import experiments
from forecasting.ui.learn.fooling.experiments import YEARS, Contrast
from forecasting.ui.learn.lesson import Lesson, bali, chart, stage


def draw() -> None:
    names = [_("① Decompose first"), _("② Tune on the test"), _("③ Score one step")]
    (_decompose_first, _tune_on_test, _one_step)[stage(names, "fooling:stage")]()


def _decompose_first() -> None:
    st.markdown(
        _(
            "Decompose the **whole** series, and only then cut off the test year. It looks like a "
            "forecast, but the components have already seen the answer."
        )
    )
    left, right = st.columns(2)
    with left:
        year = _year()
    count = right.slider(_("Components kept"), 1, 20, 12, key="fooling:count")
    contrast = _side_by_side(lambda y: experiments.decomposed_first(y, count), year)
    _paths(
        contrast, _("Both start in January with the same settings. Only one had seen this year.")
    )


def _tune_on_test() -> None:
    st.markdown(
        _(
            "Try many windows and groups, and report the one that did best **on the test year**. "
            "The honest way picks on the year before, and gets one shot at the test."
        )
    )
    left, right = st.columns(2)
    with left:
        year = _year()
    most = len(experiments.WINDOWS) * len(experiments.COUNTS)
    count = right.slider(_("Settings tried"), 1, most, most, key="fooling:tries")
    _side_by_side(lambda y: experiments.tuned_on_test(y, count), year)
    errors = experiments.tried(year, count)
    chart(
        tuning_figure(errors, errors["test"].idxmin(), errors["validation"].idxmin()),
        _(
            "Hindsight picks the lowest dot. In real time, you could only pick the one furthest "
            "left."
        ),
    )


def _one_step() -> None:
    st.markdown(
        _(
            "Correct each month by the **actual** error of the month before, then present the "
            "result as a forecast of the year. Here one SSA-WFTS model is scored both ways."
        )
    )
    with st.columns(2)[0]:
        year = _year()
    contrast = _side_by_side(experiments.told_each_month, year)
    _paths(contrast, _("February to December. The flattering line is told every month's result."))


def _year() -> int:
    return st.slider(_("Test year in Bali"), YEARS[0], YEARS[-1], YEARS[-1], key="fooling:year")


def _side_by_side(experiment: Callable[[int], Contrast], year: int) -> Contrast:
    """One year's scores, and those of every year, so that the example is not cherry-picked."""
    scores = np.array([experiment(each).scores() for each in YEARS])
    labels = (
        ":orange[**{}**]".format(_("Flattering MAPE")),
        ":blue[**{}**]".format(_("Honest MAPE")),
        _("Repeating last year"),
    )
    for column, label, score in zip(st.columns(3), labels, scores[YEARS.index(year)], strict=True):
        column.metric(label, _("{score:,.1f}%", score=score), border=True)
    flattering, honest = scores[:, 0], scores[:, 1]
    st.caption(
        _(
            "The mistake gives the lower score in {count} of the {years} test years. Medians: "
            "{flattering:.1f}% flattering, {honest:.1f}% honest.",
            count=np.sum(flattering < honest),
            years=len(YEARS),
            flattering=np.median(flattering),
            honest=np.median(honest),
        )
    )
    return experiment(year)


def _paths(contrast: Contrast, how_to_read: str) -> None:
    flattering, honest = (
        test.errors.set_index("date")["forecast"] for test in (contrast.flattering, contrast.honest)
    )
    year = honest.index[0].year
    paths = {msg("Flattering"): (flattering, style.ALERT), msg("Honest"): (honest, style.colour(0))}
    chart(forecasts_figure(bali(year - 1, year), paths, 280), how_to_read)


LESSON = Lesson(
    msg("Fool yourself"),
    msg("How to fool yourself"),
    draw,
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
                "The flattering one: it is the lowest of a growing list. It measures how long you "
                "searched as much as how good the method is."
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
