"""What a briefing says when new data completes a year, and figures that are compared."""

import io
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forecasting.briefing.document import write, write_report
from forecasting.briefing.results import compute
from forecasting.briefing.rounding import distinguishing_step
from forecasting.project.briefing import Target
from forecasting.project.forecast_log import (
    earlier_forecasts,
)
from forecasting.reports.export import export
from tests.briefing.test_changes import shown
from tests.support.briefings import (
    ENGLISH,
    briefed,
    in_short,
    number_in,
    said_in,
    stands_for,
    text_of,
)
from tests.support.updates import with_new_data


def updated(project_of, y, then, now, **briefing):
    """The results once the data, which had ended at `then`, has been brought up to `now`."""
    freq = y.index.freqstr
    project = project_of(y.loc[:then], freq, y.name, y.index[0], model="theta", **briefing)
    return compute(with_new_data(shown(project), y.loc[:now].to_frame(), "b.csv"))


def quarterly(y):
    return y.groupby(y.index.asfreq("Q")).sum()


def figure_after(phrase, text):
    return re.search(f"{phrase} ([\\d,.]*\\d( million)?)", text)[1]


@pytest.mark.parametrize("target", [None, 4.7e6, 5e6])
@pytest.mark.parametrize(
    ("by", "then", "now"),
    [
        (pd.Series, "2016-11", "2016-12"),
        (pd.Series, "2016-08", "2016-12"),
        (pd.Series, "2016-10", "2017-02"),
        (quarterly, "2016Q3", "2016Q4"),
        (quarterly, "2016Q2", "2017Q1"),
    ],
)
def test_a_completed_year_is_set_against_its_forecast_and_its_target(
    project_of, bali, by, then, now, target
):
    result, aim = bali["2016"].sum(), target and Target(value=target, year=2016)
    results = updated(project_of, by(bali), then, now, target=aim)
    document = write(results)
    section, last = document.section("changes"), earlier_forecasts(results.project)[-1]
    ended, next_year = (
        next(each for each in section.paragraphs if f"{year} was forecast" in each)
        for year in (2016, 2017)
    )
    assert section.heading.startswith("2016 ended")
    assert stands_for(figure_after("The result is", ended), result)
    assert stands_for(figure_after("forecast at", ended), last.year(2016).total)
    assert stands_for(figure_after("against", next_year), results.headline.value)
    assert "target" not in next_year and "2017" not in ended + str(section.table.header)
    assert stands_for(section.table.footer[2], result)
    if target:
        verdict = "Met" if result >= target else "Missed"
        assert f"2016 was {verdict.lower()}" in ended and section.table.footer[3] == verdict
        assert (
            "target of" in (said := in_short(document, "outlook"))
            and f"2016 was {verdict.lower()}" in said
        )
        assert write_report([results] * 2).overviews[1].table.rows[0][-1] == f"{verdict} (2016)"
    else:
        assert "target" not in said_in(document, "changes") and len(section.table.header) == 3
    assert "The result is" in section.summary[0]
    assert not ENGLISH.search(text_of(write(results, "id")))


def test_each_year_that_one_file_completes_is_told(project_of, bali):
    said = said_in(write(updated(project_of, bali, "2014-11", "2016-12")), "changes")
    figures = re.findall(r"(\d{4})(?: was forecast at [^T]+The result)? is ([\d.]+ million)", said)
    assert sorted(year for year, _ in figures) == ["2014", "2015", "2016"]
    assert all(stands_for(figure, bali[year].sum()) for year, figure in figures)


def test_a_year_that_the_last_forecast_did_not_reach_is_still_judged(project_of, bali):
    target = Target(value=5e6, year=2016)
    results = updated(project_of, bali, "2016-06", "2016-12", horizon=3, target=target)
    said = said_in(write(results), "changes")
    assert "The result for 2016 is 4.93 million" in said and "2016 was missed" in said


@pytest.mark.parametrize(("year", "other"), [(2016, {"headline": "next-year"}), (2017, {})])
def test_a_chance_stands_only_beside_the_figure_for_its_own_year(project_of, bali, year, other):
    target = Target(value=5e6, year=year)
    results = updated(project_of, bali, "2016-06", "2016-07", target=target, **other)
    section = write(results).section("changes")
    assert str(year) not in section.table.header[2] and len(section.table.header) == 3
    (said,) = (each for each in section.paragraphs if "chance" in each)
    assert f"{year} was forecast" in said


def test_the_workbook_has_the_ended_year_as_it_was_last_forecast(project_of, bali):
    results = updated(project_of, bali, "2016-11", "2016-12")
    book = openpyxl.load_workbook(io.BytesIO(export(results.project, ".xlsx")))
    rows = {row[0]: row for row in book["Totals"].values}
    then = earlier_forecasts(results.project)[-1].year(2016).total
    assert rows["Year 2016"][4] == bali["2016"].sum()
    assert rows["Year 2016, as last forecast"][3:5] == (1, pytest.approx(then))


@pytest.mark.parametrize("at_most", [False, True])
@pytest.mark.parametrize("result", [266_999_999, 266_960_000, 267_000_001, 267_400_000])
def test_a_result_is_written_on_its_own_side_of_the_target(project_of, result, at_most):
    values = np.full(60, 22_000_000)
    values[-1] = result - values[-12:-1].sum()
    y = pd.Series(values, pd.period_range("2020-01", periods=60, freq="M"), name="visits")
    target = Target(value=267e6, year=2024, at_most=at_most)
    document = write(updated(project_of, y, "2024-11", "2024-12", target=target))
    (bar,) = (it for it in document.section("outlook").charts[0].bars if it.name == "2024")
    for figure in (
        figure_after("The result was", said_in(document, "track")),
        figure_after("The result is", said_in(document, "changes")),
        f"{bar.figure} million",
    ):
        assert stands_for(figure, result)
        assert np.sign(round(number_in(figure)) - 267e6) == np.sign(result - 267e6)


def test_a_result_next_to_a_target_of_growth_differs_from_its_amount(project_of):
    project = project_of([1e6] * 48 + [1.05e6] * 11 + [1.0499e6])
    project = briefed(project, target=Target(value=5, year=2014, growth=True))
    said = said_in(write(compute(project)), "track")
    assert number_in(figure_after("result was", said)) < number_in(figure_after("means", said))


@pytest.mark.parametrize("at_most", [False, True])
@pytest.mark.parametrize("growth", [7, 10, 15])
def test_a_result_that_is_exactly_the_target_meets_it(project_of, growth, at_most):
    target = Target(value=growth, year=2014, growth=True, at_most=at_most)
    project = project_of([1000] * 48 + [1000 + 10 * growth] * 12, target=target)
    assert "was met" in in_short(write(compute(project)), "outlook")


@settings(derandomize=True, max_examples=200)
@given(st.lists(st.integers(-(10**9), 10**9), min_size=2, max_size=4), st.integers(0, 9))
def test_rounded_figures_keep_their_order(values, power):
    step = distinguishing_step(10.0**power, *values)
    rounded = [round(value / step) for value in values]
    assert (
        np.sign(np.subtract.outer(rounded, rounded)) == np.sign(np.subtract.outer(values, values))
    ).all()
    assert 0.99 < step <= 10.0**power
