import numpy as np
import pytest

import forecasting as fc
from forecasting.briefing.results import compute
from forecasting.core.errors import InputError
from forecasting.evaluation.intervals.outlook import outlook
from forecasting.project.dataset import Dataset
from forecasting.project.digests import inputs_digest
from forecasting.project.file_format import load_project, save_project
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import GROUPING, Project
from tests.support.markets import REGIONS, markets, regions
from tests.support.updates import with_new_data


def project_of(table):
    project = Project.of(Dataset.of(table, "a.csv"))
    return project.but(market_model="theta", model="snaive")


def by_name(project):
    return {market.name: market for market in compute(project).markets.markets}


def assert_adds_up(forecasts):
    for total, parts in REGIONS.items():
        means = sum(forecasts.of(name).table["mean"] for name in parts)
        np.testing.assert_allclose(means, forecasts.of(total).table["mean"], rtol=1e-12)
    paths = sum(forecasts.of(name).paths for name in REGIONS["Asia"])
    np.testing.assert_allclose(paths, forecasts.of("Asia").paths)


def test_there_are_no_markets_unless_the_series_is_a_total():
    assert not Forecasts(sample := Project.of_sample()).has_parts(sample.series)
    assert compute(project_of(regions()).on("Japan")).markets is None
    assert by_name(project_of(regions()).on("Europe")).keys() == {"France", "Spain"}


@pytest.mark.parametrize("method", ["min-trace", "bottom-up"])
def test_the_markets_add_up_to_the_totals_own_forecast_and_their_contributions_too(method):
    table, fits = regions(periods=72), []
    project = project_of(table).but(reconciliation=method)
    forecasts, own = Forecasts(project), outlook(project.spec("snaive"), project.y, 4)
    count = len(forecasts.to_fit(["Japan"]))
    forecasts.fit(["Japan"], lambda: fits.append(1))
    assert len(fits) == count == len(table.columns)
    assert_adds_up(forecasts)
    np.testing.assert_allclose(forecasts.of("Total").table[:4], own.table)
    found = compute(project).markets
    total, rows = found.total, found.markets
    assert total.value == pytest.approx(own.mean.sum())
    assert total.ranges[80] == pytest.approx(np.percentile(own.paths.sum(1), [10, 90]))
    assert sum(row.share for row in rows) == pytest.approx(100)
    assert sum(row.contribution for row in rows) == pytest.approx(total.growth)
    for row in rows:
        y = table[row.name]
        assert row.growth == pytest.approx(100 * (row.value / y.iloc[-4:].sum() - 1))
        assert row.percent_of_2019 == pytest.approx(100 * row.value / y.loc["2019"].sum())
        assert row.ranges[95][0] < row.ranges[80][0] < row.value < row.ranges[80][1]


def test_a_calendar_year_may_be_partly_past():
    table = regions(periods=46)
    row = compute(project_of(table)).markets.markets[0]
    ahead = row.table["mean"].iloc[:2].sum()
    assert row.value == pytest.approx(table[row.name].iloc[-2:].sum() + ahead)
    assert np.isnan(row.percent_of_2019)


def test_a_markets_forecast_depends_neither_on_the_open_series_nor_on_the_split_shown():
    project = project_of(regions())
    others = project.on("Japan"), project.on("Europe"), project.but(market_level=0)
    for other in others:
        assert Forecasts(other).outlook("Japan").table.equals(Forecasts(project).of("Japan").table)


def test_a_markets_issued_forecast_no_longer_stands_when_another_markets_model_changes():
    japan = project_of(regions()).on("Japan")
    changed = japan.on("Spain").but(model="ets").on("Japan")
    assert inputs_digest(changed) != inputs_digest(japan)
    assert inputs_digest(changed.on("Total")) == inputs_digest(japan.on("Total"))


def test_a_market_has_no_forecast_if_its_total_has_none():
    project = project_of(regions()).keeping("Long", fc.model("ssa", window=36))
    project = project.but(model="Long", start="2012Q1")
    with pytest.raises(InputError, match="Total could not be forecast"):
        Forecasts(project).of("Japan")


def test_a_grouping_chosen_for_a_market_is_used_for_it_and_saved():
    project = project_of(regions())
    japan = project.on("Japan")
    bench = japan.workbench
    japan = japan.editing(bench.but(model=bench.model.but(window=8, groups="1")))
    back = load_project(save_project(japan.but(model=GROUPING).on("Total")))
    assert back.model == "snaive"
    forecasts = Forecasts(back.but(market_model="ets"))
    assert forecasts.model("Japan").spec == japan.spec(GROUPING)
    assert forecasts.model("China").spec == project.spec("ets")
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
    forecasts, sign = Forecasts(project), 1 if side == "cap" else -1
    assert (sign * (forecasts.of(series).table - limit) <= 1e-9 * limit).all(axis=None)
    assert_adds_up(forecasts)
    assert not any("floor or cap" in str(each) for each in forecasts.of(series).warnings)


def test_limits_that_leave_no_room_give_way_and_are_warned_of():
    project = limited(limited(project_of(regions()), "Asia", cap=100), "Europe", cap=100)
    assert_adds_up(forecasts := Forecasts(project))
    for name in ("Asia", "Europe"):
        assert any("passes its floor or cap" in str(each) for each in forecasts.of(name).warnings)
        assert any("passes its floor or cap" in str(it) for it in forecasts.outlook(name).warnings)
