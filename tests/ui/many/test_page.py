import io
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.past_errors import averages
from forecasting.briefing.results import compute
from forecasting.i18n import say
from forecasting.project.dataset import Dataset
from forecasting.project.project import GROUPING, Project
from forecasting.project.splits import Splits
from forecasting.project.table_changes import with_total
from forecasting.project.table_changes import with_totals as corrected_to
from forecasting.reports.xlsx.markets import markets_workbook
from tests.support.markets import COUNTRIES, GATES, markets, regions, two_splits, with_totals


def project_of(table, model="theta"):
    return Project.of(Dataset.of(table, "a.csv")).but(market_model=model, many_models=["theta"])


def rows(app):
    assert not app.exception and not app.error
    return app.dataframe[0].value.set_index("Series")


def shown_in_briefing(project):
    return {row.name for row in compute(project).markets.rows}


def on_tab(app, title):
    app.session_state["many:tab"] = title
    return app.run()


def test_the_sample_opens_on_a_total_and_its_markets_and_leaves_the_project_alone(open_page):
    project = Project.of_sample()
    app = open_page("Many series", project)
    table = rows(app)
    assert set(table.index) == {"Total", "Japan", "NZ", "UK", "US"}
    for column in ("Forecast", "Share", "Contribution"):
        assert table[column].drop("Total").sum() == pytest.approx(table.loc["Total", column])
    assert table["Usual miss of one quarter"].notna().all() and len(app.get("plotly_chart")) == 1
    assert app.session_state["project"] == project


def test_the_samples_period_is_not_that_of_the_users_briefing(open_page):
    project = Project.of_sample()
    app = open_page("Many series", project)
    this_year = rows(app).loc["Total", "Forecast"]
    assert rows(app.selectbox("many:span").set_value("ahead").run()).iloc[0, 0] != this_year
    assert app.session_state["project"] == project
    assert not any("is the Forecast page's" in caption.value for caption in app.caption)


def test_the_total_has_the_unit_that_its_name_states(open_page):
    table = regions().rename(columns={"Total": "total_musd"})
    app = open_page("Many series", project_of(table))
    assert any(re.search(r"US\$[\d.]+ billion", each.proto.body) for each in app.get("html"))


def test_the_total_is_the_headline_at_every_level_and_from_any_series(open_page):
    project = project_of(regions())
    headline = fc.forecast(project.y, project.spec("auto"), 4)["mean"].sum()
    app = open_page("Many series", project.on("Spain"))
    assert len(rows(app)) == 6 and rows(app).loc["Total", "Forecast"] == pytest.approx(headline)
    app.selectbox("many:level").select(0).run()
    assert rows(app).loc[["Asia", "Europe"], "Forecast"].sum() == pytest.approx(headline)
    saved = app.session_state["project"].on("Total")
    assert shown_in_briefing(saved) == {"Total", "Asia", "Europe"}


def test_both_splits_of_one_total_are_offered_and_add_up_to_the_headline(open_page):
    project = project_of(two_splits())
    headline = fc.forecast(project.y, project.spec("auto"), 4)["mean"].sum()
    app = open_page("Many series", project.on("Sea"))
    assert len(app.selectbox("many:level").options) == 2
    for level, names in enumerate((COUNTRIES, GATES)):
        table = rows(app.selectbox("many:level").select(level).run())
        assert set(table.index) == {"Total", *names}
        assert table.loc[names, "Forecast"].sum() == pytest.approx(headline)
    assert shown_in_briefing(app.session_state["project"].on("Total")) == {"Total", *GATES}
    assert "Total (another split)" in rows(on_tab(app, "Totals and parts")).index


def test_a_total_is_offered_for_amounts_and_not_for_rates(open_page):
    app = open_page("Many series", project_of(markets(["a", "b", "c"])))
    assert "Share" not in rows(app)
    app.button("many:add-total").click().run()
    assert app.session_state["project"].series == "Total"
    assert rows(app).loc[["a", "b", "c"], "Share"].sum() == pytest.approx(100)
    rates = markets(["Occupancy, north", "Occupancy, south"]) / 500
    app = open_page("Many series", project_of(rates))
    assert "many:add-total" not in [button.key for button in app.button]
    assert rows(app)["Forecast"].max() < 2 * rates.max(axis=None)


def test_a_market_opens_in_the_workbench_and_its_model_is_used_until_discarded(open_page):
    app = open_page("Many series", project_of(regions()))
    usual = rows(app).loc["Japan", "Forecast"]
    app.selectbox("many:open").select("Japan").run()
    project = app.session_state["project"]
    assert (app.header[0].value, project.series) == ("Decompose", "Japan")
    bench = project.workbench
    project = project.editing(bench.but(model=bench.model.but(window=8, groups="1")))
    app = open_page("Many series", project).selectbox("many:own-model").select(GROUPING).run()
    assert rows(app)["Own model"].to_dict()["Japan"] == "Two-stage SSA (your grouping)"
    assert rows(app).loc["Japan", "Forecast"] != usual
    app.button("many:discard").click().run()
    assert rows(app).loc["Japan", "Forecast"] == pytest.approx(usual)
    app.selectbox("many:own-model").select("snaive").run()
    app.button("many:back").click().run()
    assert app.session_state["project"].series == "Total"
    assert rows(app)["Own model"].to_dict()["Japan"] == "Seasonal naive"


@pytest.mark.parametrize(("size", "banners"), [(1, 1), (0.002, 0)])
def test_only_a_market_that_matters_has_its_warning_above_the_table(open_page, size, banners):
    table = markets(["a", "b", "odd"], 72, "M", noise=0.02) * [100, 100, 100 * size]
    table.iloc[-1, 2] *= 0.2
    app = open_page(
        "Many series", project_of(with_totals(table.round(), {"Total": list(table)}), "auto")
    )
    assert sum(each.value.startswith("odd") for each in app.warning) == banners
    assert any(each.value.startswith("odd") for each in app.caption) != banners


def test_a_failed_market_is_named_and_the_rest_go_on(open_page):
    table = markets(["a", "b", "*new*"])
    table.iloc[:-3, 2] = np.nan
    app = open_page(
        "Many series", project_of(with_totals(table, {"Total": list(table)}), "ssa-elm")
    )
    assert rows(app).loc["*new*", "Own model"] == "Failed: recent share"
    assert app.warning[0].value.startswith(r"\*new\*")
    assert rows(app)["Forecast"].notna().all()


def test_models_are_compared_over_several_origins_with_an_average(open_page):
    table = markets(["a", "b"], noise=0.02)
    project = project_of(table)
    scores = rows(on_tab(open_page("Many series", project), "Compare models"))
    errors = compute(project.on("a").but(model="theta")).track_record.model.errors
    assert scores.loc["a", "Theta"] == pytest.approx(
        100 * errors["error"].abs().sum() / errors["actual"].sum()
    )
    np.testing.assert_allclose(scores.loc["Average"], scores.loc[["a", "b"]].mean())


def test_a_model_gains_nothing_from_failing_on_a_hard_series():
    misses = pd.DataFrame({"m": [2, 6, 90], "n": [4, 4, np.nan], "o": np.nan}, ["a", "b", "hard"])
    plain, weighted = averages(misses, {"a": 3, "b": 1, "hard": 5})
    np.testing.assert_allclose([plain, weighted], [[4, 4, np.nan], [3, 4, np.nan]])


def test_the_totals_can_be_corrected_and_a_wrong_correction_changes_nothing(open_page):
    project = project_of(regions())
    app = open_page("Many series", project)

    def save(total, parts):
        on_tab(app, "Totals and parts").selectbox("many:total").select(total)
        on_tab(app, "Totals and parts").multiselect[0].set_value(parts)
        app.button("many:save-parts").click()
        return on_tab(app, "Totals and parts").session_state["project"]

    assert save("Spain", ["Total"]) == project and app.error
    corrected = save("Asia", ["Japan", "China"])
    assert corrected.data.hierarchy.parts["Asia"] == ("Japan", "China", "Other (Asia)")
    app.button("many:as-found").click()
    assert on_tab(app, "Totals and parts").session_state["project"] == project


def test_a_new_group_takes_its_parts_place_and_gives_it_back():
    data = Dataset.of(regions(), "a.csv")
    grouped = data.with_totals(data.hierarchy.with_parts("East", ["Japan", "China"]))
    assert grouped.hierarchy.parts["Asia"] == ("India", "East")
    again = grouped.with_totals(grouped.hierarchy.with_parts("East", []))
    assert set(again.hierarchy.parts["Asia"]) == set(data.hierarchy.parts["Asia"])


def test_the_workbook_holds_the_pages_figures_and_names_as_text():
    project = project_of(regions().rename(columns={"Spain": "=1+1"}))
    found = compute(project).markets
    book = openpyxl.load_workbook(io.BytesIO(markets_workbook(found, project)))
    cells = {row[0].value: row for row in book["Markets"].iter_rows(min_row=2)}
    assert cells["=1+1"][0].data_type == "s"
    headings = [cell.value for cell in book["Forecasts"][1]]
    assert headings[:4] == ["Series", "Period", "Forecast", "Lower 80%"]
    assert cells["Total"][1].value == pytest.approx(found.total.value)


def test_it_opens_on_the_period_of_the_forecast_pages_headline(open_page):
    project = project_of(regions().iloc[:-2])
    results = compute(project)
    app = open_page("Many series", project)
    assert results.headline.forecast_count == 2
    assert rows(app).loc[project.series, "Forecast"] == pytest.approx(results.headline.value)
    [period] = [box for box in app.selectbox if box.label == "Period"]
    ahead = rows(period.set_value("ahead").run()).loc[project.series, "Forecast"]
    assert ahead == pytest.approx(results.outlook.mean.iloc[:4].sum())
    assert compute(app.session_state["project"]).headline.value == pytest.approx(ahead)


def test_the_year_that_is_chosen_is_the_briefings_too(open_page):
    app = open_page("Many series", project_of(regions().iloc[:-2]))
    table = rows(app.selectbox("many:span").set_value("next-year").run())
    results = compute(app.session_state["project"])
    assert results.headline.forecast_count == 4
    for market in results.markets.markets:
        assert table.loc[market.name, "Forecast"] == pytest.approx(market.value)


def test_a_new_group_is_shown_and_names_its_level():
    project = project_of(regions())
    parts = project.data.hierarchy.with_parts("East", ["Japan", "China"])
    splits = Splits.of(corrected_to(project, parts, "East"))
    assert "East" in splits.members
    assert say(splits.titles[splits.level]).startswith("East")


def test_it_warns_of_less_than_a_year_and_of_a_model_that_bottom_up_passes_over(open_page):
    def said(project):
        return " ".join(each.value for each in open_page("Many series", project).warning)

    assert "less than a year" in said(with_total(project_of(markets(["a", "b"], 10, "M"))))
    asia = project_of(regions()).on("Asia")
    project = asia.but(model="snaive").on("Total")
    assert not said(project)
    assert "parts of Asia" in said(project.but(reconciliation="bottom-up"))


def test_a_group_of_countries_leaves_the_countries_as_a_level():
    names = [f"{product} {place}" for product in ("Tea", "Tin") for place in (*COUNTRIES, "Other")]
    project = with_total(project_of(markets(names)))
    parts = project.data.hierarchy.with_parts("East", ["Japan", "China"])
    splits = Splits.of(corrected_to(project, parts, "East"))
    levels = [set(level.members) for level in splits.breakdowns]
    by_country = {*COUNTRIES, "Other"}
    assert levels == [{"Tea", "Tin"}, {"East", "India", "Korea", "Other"}, by_country, set(names)]
    titles = list(map(say, splits.titles.values()))
    assert "…" not in titles[0] and not any("Other," in title for title in titles[:3])


def test_a_group_of_crossed_series_stands_among_the_countries():
    names = [f"{product} {place}" for product in ("Tea", "Tin") for place in COUNTRIES]
    project = with_total(project_of(markets(names)))
    east = [name for name in names if name.endswith(("Japan", "China"))]
    parts = project.data.hierarchy.with_parts("East", east)
    splits = Splits.of(corrected_to(project, parts, "East"))
    assert set(splits.members) == {"East", "India", "Korea"}


def test_a_total_is_offered_where_the_one_shown_is_the_lesser_part(open_page):
    table = markets(list("abcdefgh"))
    table.insert(0, "North", table["a"] + table["b"])
    app = open_page("Many series", project_of(table))
    assert "North" in rows(app).index and app.button("many:add-total")


def test_a_single_period_is_named_once(open_page):
    app = open_page("Many series", project_of(regions(freq="Y", periods=16)))
    cards = " ".join(each.proto.body for each in app.get("html"))
    assert "Total, 2021<" in cards and "Against 2020<" in cards


def test_the_briefings_markets_can_be_split_another_way_on_its_own_page(open_page):
    app = open_page("Forecast", project_of(two_splits()))
    chosen = app.selectbox("forecast:level").select(1).run().session_state["project"]
    assert shown_in_briefing(chosen) == {"Total", *GATES}


def test_a_regrouped_markets_forecast_page_offers_the_grouping_to_every_page(open_page):
    project = project_of(regions()).on("Spain")
    bench = project.workbench
    app = open_page("Forecast", project.but(workbench=bench.but(model=bench.model.but(window=9))))
    chosen = app.button(f"forecast:use:{GROUPING}").click().run().session_state["project"]
    spain = rows(open_page("Many series", chosen)).loc["Spain"]
    assert spain["Own model"] == "Two-stage SSA (your grouping)"
    assert spain["Forecast"] == pytest.approx(compute(chosen).headline.value)
