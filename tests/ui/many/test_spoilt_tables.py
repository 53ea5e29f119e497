"""The pages treat a ragged or overlapping table as `forecast_many` does."""

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.followup import FollowUp
from forecasting.briefing.results import compute
from forecasting.project.dataset import Dataset
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import Project
from forecasting.reports.export import rendered
from forecasting.studies.analysis import Analysis
from tests.support.paths import ROOT
from tests.support.updates import with_new_data

FOLDER = ROOT / "tests" / "panel" / "cases"
RAGGED = pd.read_csv(FOLDER / "expected.csv").iloc[:4]


def project_of(file):
    return Project.of(Dataset.of(fc.read_table(FOLDER / file), file))


@pytest.mark.parametrize("case", list(RAGGED.itertuples()), ids=RAGGED["file"])
def test_a_projects_forecasts_agree_with_the_api(case):
    forecasts = Forecasts(project_of(case.file))
    expected = fc.forecast_many(fc.read_table(FOLDER / case.file))["mean"]
    assert case.low <= forecasts.outlook(case.series).mean.mean() <= case.high
    for name in ("Total", "Japan", "India"):
        pd.testing.assert_series_equal(
            forecasts.outlook(name).mean, expected[name], check_names=False, rtol=0.05
        )


def test_the_briefing_says_that_a_total_was_estimated_and_does_not_call_it_published():
    results = compute(project_of("total_sums_over_blanks.csv"))
    assert results.outlook.observed.last_valid_index() == pd.Period("2018-09")
    assert results.latest.period == pd.Period("2018-09") and results.latest.value == 2748
    assert results.track_record.naive.plan.y.index[-1] == pd.Period("2018-09")
    assert "lack real figures for Japan" in rendered(results, ".html").decode()


def test_the_page_asks_before_it_adds_a_subtotal_to_its_members(open_page):
    project = project_of("subtotal_with_unlisted_members.csv").but(market_model="snaive")
    page = open_page("Many series", project)
    assert any("ASEAN seems to include Malaysia" in each.value for each in page.markdown)
    page.button(key="many:add-once").click().run()
    table = page.session_state["project"].data.table
    np.testing.assert_allclose(table["Total"], table[["ASEAN", "Japan", "China"]].sum(axis=1))


@pytest.mark.parametrize("name", ["Total", "China"])
def test_a_sheets_zeros_are_named_in_the_forecast_of_a_total_and_of_a_part(name):
    table = fc.read_table(FOLDER / "total_is_fresher.csv")
    table.iloc[-5:] = 0
    outlook = Forecasts(Project.of(Dataset.of(table, "a.csv"))).outlook(name)
    assert outlook.mean.index[0] == table.index[-5]
    assert sum("zeros" in str(warning) for warning in outlook.warnings) == 1


def test_no_model_is_scored_against_a_totals_estimates():
    table = fc.read_table(FOLDER / "total_sums_over_blanks.csv")
    project, published = (
        Project.of(Dataset.of(each, "a.csv")) for each in (table, table.loc[:"2018-09"])
    )
    assert project.y.index[-1] == pd.Period("2018-12")
    np.testing.assert_array_equal(project.plan.actuals, published.plan.actuals)
    assert project.train.equals(published.train)
    study = Analysis.of_project(project, {"Theta": fc.model("theta")})
    assert study.experiment.test.equals(table["Total"].loc["2017-10":"2018-09"])


def test_the_last_forecast_is_set_only_against_what_was_published():
    table = fc.read_table(FOLDER / "total_sums_over_blanks.csv")
    before = Project.of(Dataset.of(table.loc[:"2018-06"], "a.csv"))
    outcomes = FollowUp.of(with_new_data(before, table, "b.csv")).outcomes
    assert outcomes["actual"].equals(table["Total"].loc["2018-07":"2018-09"])


def test_a_subtotal_keeps_the_parts_it_has_when_more_are_confirmed(open_page):
    table = fc.read_table(FOLDER / "subtotal_with_unlisted_members.csv")
    table["Japan"] *= 20  # so that the offer is on the first tab
    data = Dataset.of(table, "a.csv").with_totals({"ASEAN": ["Malaysia"]})
    page = open_page("Many series", Project.of(data).but(market_model="snaive"))
    page.button(key="many:add-once").click().run()
    stated = page.session_state["project"].data.hierarchy.stated
    assert stated["ASEAN"] == ("Malaysia", "Singapore", "Thailand")
    assert set(stated["Total"]) == {"ASEAN", "Japan", "China"}
