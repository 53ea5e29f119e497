import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.evaluation.intervals.outlook import outlook
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project, save_project
from forecasting.project.market_models import MarketModels
from forecasting.project.markets import by_market, fits_needed
from forecasting.project.project import GROUPING, Project
from tests.support.markets import REGIONS, markets, regions
from tests.support.updates import with_new_data


def project_of(table):
    project = Project.of(Dataset.of(table, "a.csv"))
    return project.but(market_model="theta", model="snaive")


def by_name(project):
    return {market.name: market for market in by_market(project).over().markets}


def test_there_are_no_markets_unless_the_series_is_a_total():
    assert by_market(Project.of_sample()) is None and fits_needed(Project.of_sample()) == 0
    assert by_market(project_of(regions()).on("Japan")) is None
    assert by_name(project_of(regions()).on("Europe")).keys() == {"France", "Spain"}


@pytest.mark.parametrize("method", ["min-trace", "bottom-up"])
def test_the_markets_add_up_to_the_headline_and_their_contributions_to_its_growth(method):
    table, fits = regions(periods=72), []
    project = project_of(table).but(reconciliation=method)
    headline = outlook(fc.model("ets"), project.y, 6)
    result = by_market(project, headline, lambda: fits.append(1))
    assert len(fits) == fits_needed(project)
    np.testing.assert_allclose(result.forecasts.iloc[:, 1:].sum(axis=1), headline.mean, rtol=1e-12)
    np.testing.assert_allclose(result.table.loc["Total"], headline.table)
    split = result.over()
    total, rows = split.total, split.markets
    assert total.value == pytest.approx(headline.mean[:4].sum())
    assert total.ranges[80] == pytest.approx(np.percentile(headline.paths[:, :4].sum(1), [10, 90]))
    assert sum(row.share for row in rows) == pytest.approx(100)
    assert sum(row.contribution for row in rows) == pytest.approx(total.growth)
    for row in rows:
        y = table[row.name]
        assert row.growth == pytest.approx(100 * (row.value / y.iloc[-4:].sum() - 1))
        assert row.against_2019 == pytest.approx(100 * row.value / y.loc["2019"].sum())
        assert row.ranges[95][0] < row.ranges[80][0] < row.value < row.ranges[80][1]


def test_a_calendar_year_may_be_partly_past():
    table = regions(periods=46)
    result = by_market(project_of(table))
    row = result.over(pd.period_range("2016Q1", "2016Q4", freq="Q")).markets[0]
    ahead = result.forecasts[row.name].iloc[:2].sum()
    assert row.value == pytest.approx(table[row.name].iloc[-2:].sum() + ahead)
    assert np.isnan(row.against_2019)


def test_a_grouping_made_for_a_market_is_used_for_it_and_saved():
    project = project_of(regions())
    japan = project.on("Japan")
    bench = japan.workbench
    japan = japan.editing(bench.but(model=bench.model.but(window=8, groups="1")))
    back = load_project(save_project(japan.on("Total")))
    assert back.model == "snaive"
    choices = MarketModels.of_total(back.but(market_model="ets")).choices
    assert (choices["Japan"].key, choices["China"].key) == (GROUPING, "ets")
    assert choices["Japan"].spec == japan.spec(GROUPING)
    assert by_name(back)["Japan"].value != by_name(project)["Japan"].value


def test_looking_at_a_market_changes_nothing():
    project = project_of(regions())
    assert project.on("Japan").on("Total") == project


@pytest.mark.parametrize("new_rows", [slice(None), slice(-1, None)])
def test_a_total_that_was_made_follows_next_months_file(new_rows):
    table = markets(["a", "b", "c"])
    project = Project.of(Dataset.of(table.iloc[:-1], "a.csv").with_total())
    later = with_new_data(project, table.iloc[new_rows], "b.csv")
    np.testing.assert_allclose(later.y, table.sum(axis=1))
    assert later.data.hierarchy.parts == {"Total": ("a", "b", "c")}


def test_corrected_totals_are_saved_and_can_be_undone():
    data = Dataset.of(regions(), "a.csv")
    corrected = data.with_totals(REGIONS | {"Asia": ["Japan", "China"]})
    project = load_project(save_project(Project.of(corrected).on("Other (Asia)")))
    np.testing.assert_allclose(project.y, regions()["India"])
    assert project.data.with_totals(None) == data


def limited(project, series, **limit):
    market = project.on(series)
    return market.but(treatment=market.treatment.but(**limit)).on("Total")


@pytest.mark.parametrize("method", ["min-trace", "bottom-up"])
@pytest.mark.parametrize("series", ["Japan", "Asia"])
@pytest.mark.parametrize(("side", "share"), [("cap", 0.7), ("floor", 1.2)])
def test_a_markets_limit_holds_and_the_others_make_up_for_it(method, series, side, share):
    table = regions()
    limit = share * table[series].iloc[-4:].mean()
    project = limited(project_of(table).but(reconciliation=method), series, **{side: limit})
    result = by_market(project)
    rows, sign = result.joint.table().loc[series], 1 if side == "cap" else -1
    assert (sign * (rows - limit) <= 1e-9 * limit).all(axis=None)
    np.testing.assert_allclose(result.forecasts.iloc[:, 1:].sum(axis=1), result.headline.mean)
    paths = [result.joint.paths(name) for name in ("Total", "Asia", "Europe")]
    np.testing.assert_allclose(paths[0], paths[1] + paths[2])
    assert not any("floor or cap" in str(each) for each in result.joint.warnings)


def test_limits_that_leave_no_room_give_way_and_are_warned_of():
    project = limited(limited(project_of(regions()), "Asia", cap=100), "Europe", cap=100)
    result = by_market(project)
    np.testing.assert_allclose(result.forecasts.iloc[:, 1:].sum(axis=1), result.headline.mean)
    assert sum("passes its floor or cap" in str(each) for each in result.joint.warnings) == 2
