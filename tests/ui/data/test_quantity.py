"""Correcting what a series measures, on the Data page and where the pages ask."""

import numpy as np
import pandas as pd
import pytest

from forecasting.project.dataset import Dataset
from forecasting.project.project import Project


@pytest.fixture
def rates():
    values = np.random.default_rng(0).uniform(40, 70, (36, 2))
    table = pd.DataFrame(values, pd.period_range("2021-01", periods=36, freq="M"), ["A", "B"])
    return Project.of(Dataset.of(table, "a.csv"), "A")


def quantities(app):
    data = app.session_state["project"].data
    return [(each.form, each.unit, each.is_unsure) for each in map(data.quantity, data.names)]


def run_with_the_control_open(app):
    app.session_state["data:quantity"] = True
    assert not app.run().exception


def test_a_correction_is_made_on_data_and_passed_on_to_like_series(open_page, rates):
    app = open_page("Data", rates)
    run_with_the_control_open(app)
    app.selectbox("data:kind").set_value("amount")
    run_with_the_control_open(app)
    app.text_input("data:unit").set_value("ribu *orang*")
    run_with_the_control_open(app)
    assert quantities(app) == [("amount", "ribu *orang*", False), ("level", "", True)]
    assert any(r"ribu \*orang\*" in line.value for line in app.markdown)
    app.button("data:alike").click()
    run_with_the_control_open(app)
    assert quantities(app) == [("amount", "ribu *orang*", False)] * 2


def test_many_series_offers_no_total_of_what_may_be_rates_until_it_is_told(open_page, rates):
    app = open_page("Many series", rates.but(market_model="snaive"))
    assert "many:add-total" not in [button.key for button in app.button]
    app.button("many:amounts").click().run()
    assert quantities(app) == [("amount", "", False)] * 2
    assert not app.button("many:add-total").click().run().exception
    assert app.session_state["project"].y.iloc[0] == pytest.approx(rates.data.table.iloc[0].sum())
