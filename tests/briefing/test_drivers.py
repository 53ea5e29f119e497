"""A series' drivers in a project: one forecast everywhere, with and without them."""

from io import BytesIO

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project, save_project
from forecasting.project.forecast_log import as_issued, issue, put_on_record, standing
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import GROUPING, Project, Scenario
from forecasting.reports.export import rendered
from tests.support.briefings import said_in
from tests.support.driver_cases import driver_case

CASE = driver_case(1, 0.8, "seats", length=96)


def project_on(seats, y=CASE.y):
    table = pd.concat([y, seats["x"].rename("seats")], axis=1)
    project = Project.of(Dataset.of(table, "gate.csv"), "arrivals")
    return project.but(model="theta", drivers=["seats"])


def mean_of(project):
    return Forecasts(project).outlook(project.series).mean


@pytest.fixture(scope="module")
def project():
    return project_on(pd.concat([CASE.past, CASE.future]))


def test_the_project_uses_known_values_as_the_api_does_and_is_saved_whole(project):
    spec = fc.model("theta", treatment={"drivers": "x", "find_shocks": True, "find_holidays": True})
    expected = spec.fit(CASE.y, CASE.past, CASE.future).forecast(12)
    np.testing.assert_allclose(mean_of(project), expected)
    assert load_project(save_project(project)) == project
    assert project.spec(GROUPING).driver_names and not project.spec("snaive").driver_names


def test_a_span_that_ends_early_does_not_see_later_drivers(project):
    y = pd.concat([CASE.y, CASE.actual])
    cut = project_on(pd.concat([CASE.past, 3 * CASE.future]), y).but(end=str(CASE.y.index[-1]))
    np.testing.assert_allclose(mean_of(cut), mean_of(project_on(CASE.past)))


def test_the_briefing_gives_the_effect_and_the_same_model_without_it(project):
    results = compute(project.but(drivers=[{"name": "seats", "known_ahead": 12}]))
    plain = compute(project.but(drivers=[]))
    record, without = results.track_record, results.without_drivers
    assert without.test.plan is record.model.plan and plain.without_drivers is None
    assert record.miss(without.test) == plain.track_record.miss(plain.track_record.model)
    assert without.timeline.mean.equals(plain.timeline.mean)
    said = said_in(write(results), "drivers")
    assert "With seats, past forecasts were closer" in said and "known 12 months ahead" in said
    assert f"% in arrivals {CASE.lag} months later (95%: +" in said
    assert "Kenaikan seats sebesar 10% disertai kenaikan" in said_in(
        write(results, "id"), "drivers"
    )
    assert write(plain).section("drivers") is None
    assert sum(results.causes.values()) == pytest.approx(
        results.headline.value - results.headline.base
    )
    assert results.causes["drivers"] == pytest.approx(results.headline.value - plain.headline.value)
    sheet = pd.read_excel(BytesIO(rendered([results], ".xlsx")), "Drivers", engine="calamine")
    assert sheet["Effect"][0] == pytest.approx(results.outlook.fitted.effects.effect["seats"])


def test_a_scenario_is_of_the_same_kind_for_the_regression_and_the_svr(project):
    more = Dataset.of(1.2 * CASE.future.set_axis(["seats"], axis=1), "More")
    project = project.but(scenarios=[Scenario(name="More", drivers=more)])
    kept = project.keeping("Mine", fc.model("svr-drivers", drivers="seats", form="changes"))
    for each in (project, kept.but(model="Mine")):
        results = compute(each)
        (scenario,) = results.alternatives
        assert not np.allclose(scenario.timeline.mean, results.timeline.mean)
    assert not kept.spec("Mine").treatment.drivers


def test_a_new_schedule_is_new_data_and_not_a_new_setting(project):
    issued = put_on_record(issue(project, as_issued(project, compute(project).outlook)))
    assert standing(issued) and not standing(issued.but(drivers=[{"name": "seats", "lag": 0}]))
    later = issued.but(data=project_on(pd.concat([CASE.past, 1.2 * CASE.future])).data)
    assert not standing(later)
    moves = compute(later).moves
    assert moves.move > 0
    assert moves.causes == pytest.approx({"data": moves.move, "revisions": 0, "settings": 0})


def test_a_series_own_total_and_parts_are_not_offered():
    table = fc.sample("australia_arrivals")
    table = table.assign(Total=table.sum(axis=1), price=np.linspace(1.5, 2.5, len(table)))
    data = Dataset.of(table, "markets.csv")
    assert data.possible_drivers("Total") == ["price"]
    assert set(data.possible_drivers("Japan")) == set(table) - {"Japan", "Total"}


def test_the_parts_still_add_up_when_one_has_a_driver():
    table = fc.sample("australia_arrivals")
    markets = list(table)
    project = Project.of(Dataset.of(table.assign(Total=table.sum(axis=1)), "markets.csv"), "Japan")
    driven = project.but(drivers=[markets[-1]])
    forecasts = Forecasts(driven)
    parts = sum(forecasts.of(name).table["mean"] for name in markets)
    np.testing.assert_allclose(parts, forecasts.of("Total").table["mean"])
    assert not mean_of(driven).equals(mean_of(project))
    np.testing.assert_allclose(
        compute(driven).without_drivers.timeline.mean, mean_of(project), 0.02
    )
