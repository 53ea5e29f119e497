"""The section on markets, whose total is the headline."""

import io
import re

import numpy as np
import pandas as pd
import pytest

from forecasting.briefing import results as computing
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.core.errors import InputError
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.reports.export import rendered
from tests.support.briefings import (
    ENGLISH,
    briefed,
    headline_of,
    in_short,
    main_chart,
    number_in,
    said_in,
    text_of,
)
from tests.support.markets import markets
from tests.support.updates import with_new_data


@pytest.fixture(scope="module")
def project():
    """Ten markets, of which the third grows fast and the fifth shrinks."""
    random, steps = np.random.default_rng(0), np.arange(26)[:, None]
    growth = np.array([0, 0, 0.05, 0, -0.03, 0, 0, 0, 0, 0])
    values = np.round(
        np.arange(20, 10, -1) * 1e4 * np.exp(growth * steps + random.normal(0, 0.01, (26, 10)))
    )
    table = pd.DataFrame(
        values, pd.period_range("2018Q1", periods=26, freq="Q"), [f"={c}" for c in "ABCDEFGHIJ"]
    )
    project = Project.of(Dataset.of(table.assign(Total=table.sum(axis=1)), "a.csv"))
    return briefed(project.but(market_model="theta", treatment=UNTREATED), model="theta")


def test_the_markets_add_up_to_the_headline_and_to_its_change(project):
    results = compute(project)
    document = write(results)
    section = document.section("markets")
    assert section.heading.startswith("Against 2023, the largest rise comes from =C")
    assert f" {section.table.footer[1]}," in headline_of(document)
    assert section.table.rows[-1][0] == "3 smaller ones"
    assert sum(number_in(row[2]) for row in section.table.rows) == pytest.approx(100)
    *parts, whole = section.charts[0].bars
    assert sum(number_in(bar.figure) for bar in parts) == pytest.approx(number_in(whole.figure))
    assert whole.figure == document.section("why").charts[0].bars[-1].figure
    assert f"=C {parts[0].figure}" in said_in(document, "why")
    assert not ENGLISH.findall(text_of(write(results, "id")))

    book = pd.read_excel(
        io.BytesIO(rendered(results, ".xlsx")), None, index_col=0, engine="openpyxl"
    )
    total, *markets = book["Markets"]["Forecast, 2024"]
    assert total == pytest.approx(results.headline.value) == pytest.approx(sum(markets))
    np.testing.assert_allclose(book["Forecasts by market"].sum(axis=1), results.outlook.mean)


def test_the_table_has_one_scale_and_sets_the_smaller_markets_against_2019(project):
    *rows, smaller = write(results := compute(project)).section("markets").table.rows
    assert all(re.fullmatch(r"\d\.\d\d million", row[1]) for row in (*rows, smaller))
    assert rows[-1][1].startswith("0.")
    rest = [market.name for market in results.markets.markets[len(rows) :]]
    then = project.data.table.loc["2019Q1":"2019Q4", rest].sum(axis=None)
    now = sum(market.value for market in results.markets.markets[len(rows) :])
    assert number_in(smaller[-1]) == pytest.approx(100 * (now / then - 1), abs=0.05)


def test_a_single_market_has_no_such_section(project):
    assert write(compute(briefed(project.on("=A"), model="theta"))).section("markets") is None


def test_a_markets_chart_does_not_count_in_its_name(project):
    assert main_chart(write(compute(project.on("=A")))).unit == "Amount per quarter"


def test_a_failure_among_the_markets_is_told_and_leaves_the_rest(project, monkeypatch):
    def fail(*arguments):
        raise InputError("No series could be forecast.")

    monkeypatch.setattr(computing, "markets_over", fail)
    document = write(compute(briefed(project, horizon=5)))
    assert "could not be split into its parts. No series" in said_in(document, "markets")
    assert document.section("why").charts


def test_a_fresh_fall_in_the_market_that_moves_most_is_warned_of():
    random = np.random.default_rng(0)
    index = pd.period_range("2010-01", periods=96, freq="M")
    table = pd.DataFrame(random.normal(1e5, 1e3, (96, 3)).round(), index, list("ABC"))
    table.iloc[-3:, 1] //= 2
    project = Project.of(Dataset.of(table.assign(Total=table.sum(axis=1)), "a.csv"))
    said = said_in(write(compute(project)), "markets")
    assert "B: " in said and "Sudden fall (2017-10 to 2017-12)" in said


def test_a_failed_market_is_told_before_any_fresh_falls():
    random = np.random.default_rng(0)
    index = pd.period_range("2010-01", periods=96, freq="M")
    table = pd.DataFrame(random.normal(1e5, 1e3, (96, 4)).round(), index, list("ABCD"))
    table.iloc[-3:, :2] //= 2
    table.iloc[:-3, 3] = np.nan
    project = Project.of(Dataset.of(table.assign(Total=table.sum(axis=1)), "a.csv"))
    results = compute(project.but(market_model="ssa-elm"))
    codes = [each.code for each in results.markets.reader_warnings]
    assert codes == [
        "stand-in",
        *["ends-in-shock"] * 2,
    ]
    assert "D: " in said_in(write(results), "markets")


def test_a_markets_own_model_is_named(project):
    results = compute(project.on("=C").but(model="snaive").on("Total"))
    assert "=C has a model of its own, Seasonal naive." in said_in(write(results), "markets")


def test_a_markets_causes_include_reconciliation_and_add_up_to_its_change(project):
    results = compute(project.on("=C").but(model="snaive"))
    assert results.causes["adding_up"] != 0
    change = results.headline.value - results.headline.base
    assert sum(results.causes.values()) == pytest.approx(change)


def test_a_large_markets_odd_end_is_warned_of_though_it_moves_little():
    table = markets(list("abcdefgh"), 84, "M", noise=0.02)
    table["a"] = 5 * table["a"].mean() * np.random.default_rng(0).normal(1, 0.02, 84)
    table.iloc[-1, 0] *= 0.2
    for name in "bcd":
        table[name] *= 1.03 ** np.arange(84)
    project = Project.of(Dataset.of(table.assign(Total=table.sum(axis=1)), "a.csv"))
    found = compute(briefed(project, model="auto")).markets
    assert "a" not in [market.name for market in found.movers[:3]]
    assert [warning.part[0] for warning in found.reader_warnings] == ["a"]


def test_a_total_that_rises_is_explained_by_a_rise_though_one_market_falls_by_more():
    steps = np.arange(24)[:, None]
    values = 1000 + steps * np.array([-9, 5, 6, 4]) + np.random.default_rng(0).normal(0, 1, (24, 4))
    table = pd.DataFrame(values, pd.period_range("2010Q1", periods=24, freq="Q"), list("ABCD"))
    project = Project.of(Dataset.of(table.assign(Total=table.sum(axis=1)), "a.csv"))
    section = write(compute(project)).section("markets")
    assert section.charts[0].bars[0].name == "A" and section.charts[0].bars[-1].value > 0
    assert "the largest rise comes from C" in section.heading


def test_a_shock_of_the_whole_is_not_told_again_for_each_market():
    table = markets(list("abc"), 96, "M", noise=0.02)
    table.iloc[-4:] //= 10
    project = Project.of(Dataset.of(table.assign(Total=table.sum(axis=1)), "a.csv"))
    assert text_of(write(compute(project))).count("The data ends inside") == 1


def test_data_that_is_added_on_a_markets_page_is_set_against_the_totals_forecast_too(project):
    table = project.data.table
    before = briefed(project.but(data=Dataset.of(table.iloc[:-1], "a.csv"), end="2024Q1"))
    on_total = write(compute(with_new_data(before, table, "b.csv")))
    on_market = with_new_data(before.on("=C"), table, "b.csv")
    assert compute(on_market).follow_up.outcomes["actual"].tolist() == [table["=C"].iloc[-1]]
    back = write(compute(on_market.on("Total")))
    assert said_in(back, "changes") == said_in(on_total, "changes")
    assert in_short(back, "outlook") == in_short(on_total, "outlook")
    assert compute(on_market.on("=A")).follow_up is None
