"""A series has one forecast, one range and one past error, wherever it is shown."""

import io
import re

import numpy as np
import pandas as pd
import pytest

from forecasting.briefing.results import compute
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.reports.export import rendered
from tests.support.briefings import stands_for
from tests.support.markets import REGIONS, markets, regions, two_splits, with_totals


def rates():
    table = markets(["Occupancy, north", "Occupancy, south"], 46)
    return 97 * table / table.max()


def with_a_gap():
    table = regions(periods=46)
    table.iloc[-2] = np.nan
    return table


def with_late_parts(is_formula):
    table = regions(periods=46)
    table.loc[table.index[-2:], ["Japan", "China"]] = np.nan
    return with_totals(table.drop(columns=list(REGIONS)), REGIONS) if is_formula else table


CASES = {
    "a market that is behind its total": (with_late_parts(False), "Japan", None),
    "a total that skips late markets": (with_late_parts(True), "Total", None),
    "a total": (regions(periods=46), "Total", None),
    "a subtotal": (regions(periods=46), "Asia", 0),
    "a market": (regions(periods=46), "Japan", None),
    "a market with a gap in its year": (with_a_gap(), "Japan", None),
    "a market of a second split": (two_splits(periods=46), "Sea", 1),
    "a rate near its cap": (rates(), "Occupancy, south", None),
    "an amount in no total": (markets(["a", "b"], 46), "b", None),
}


def sheet(results, name):
    book = io.BytesIO(rendered(results, ".xlsx"))
    return pd.read_excel(book, name, index_col=0, engine="openpyxl")


@pytest.mark.parametrize(("table", "series", "level"), CASES.values(), ids=CASES)
def test_every_page_and_file_shows_the_same_figures(open_page, table, series, level):
    project = Project.of(Dataset.of(table, "a.csv")).but(market_model="theta", market_level=level)
    own = compute(project.on(series))
    figures = pytest.approx([own.headline.value, *own.headline.range()])
    miss = own.track_record.miss(own.track_record.model)

    page = " ".join(it.proto.body for it in open_page("Forecast", project.on(series)).get("html"))
    assert stands_for(
        re.search(r'"headline">.*?(?:is|of) (\d[\d.,]*( million)?)', page)[1], own.headline.value
    )
    assert stands_for(re.search(r"A single \w+ was missed by (\S+)", page)[1], miss)

    app = open_page("Many series", project)
    row = app.dataframe[0].value.set_index("Series").loc[series]
    assert row[["Forecast", "Low", "High"]].tolist() == figures
    assert row.filter(like="Usual miss").dropna().tolist() == pytest.approx([miss])

    app.session_state["many:tab"] = "Compare models"
    app.session_state["project"] = project.but(many_models=[own.project.model])
    compared = app.run().dataframe[0].value.set_index("Series")
    assert compared.loc[series].iloc[-1] == pytest.approx(miss)

    if "Total" in table:
        row = sheet(compute(project), "Markets").loc[series]
        assert row[["Forecast, 2016", "Lower 80%", "Upper 80%"]].tolist() == figures
    if series != "Total" and "Total" in table:
        by_market = sheet(compute(project), "Forecasts by market")[series]
        np.testing.assert_allclose(by_market, sheet(own, "Forecasts")[series])
