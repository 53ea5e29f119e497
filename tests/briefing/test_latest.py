"""What a briefing says of the latest period, and of several indicators."""

import io

import numpy as np
import pandas as pd
import pytest
from pptx import Presentation

import forecasting as fc
from forecasting.briefing.document import write, write_report
from forecasting.briefing.latest import Latest
from forecasting.briefing.results import compute, note_results
from forecasting.briefing.text.warnings import for_analyst
from forecasting.models.hybrids.two_stage import TwoStageSsa
from forecasting.preparation.calendar.shapes import SHAPES
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project, save_project
from forecasting.project.grouping_result import components_table
from forecasting.project.indicators import indicators_of, with_indicators
from forecasting.project.new_data.addition import Addition
from forecasting.project.project import Project
from forecasting.project.update import with_addition
from forecasting.reports.export import export
from tests.support.briefings import ENGLISH, number_in, said_in

T = np.arange(104)
INDEX = pd.period_range("2010-01", periods=len(T), freq="M")  # to August 2018
SEASONS = 1 + 0.2 * np.sin(np.pi * (T - 4) / 6) + 0.05 * np.cos(np.pi * T / 2)


def visits(seed=0, growth=0.005):
    return 1e5 * np.exp(growth * T + np.random.default_rng(seed).normal(0, 0.01, len(T))) * SEASONS


def table_of(name="a.csv", months=slice(None), **columns):
    return Dataset.of(pd.DataFrame(columns, INDEX).iloc[months], name)


def rows_of(document):
    return {name: cells for name, *cells in document.section("latest").table.rows}


def sheets(project):
    return pd.read_excel(io.BytesIO(export(project, ".xlsx")), None, index_col=0, engine="openpyxl")


@pytest.mark.parametrize(
    ("values", "record"),
    [
        (visits(), "the highest month on record"),
        (visits()[:-6], "the highest February on record"),
        (visits(growth=-0.005)[:-6], "the lowest month on record"),
        (visits(growth=-0.005), "the lowest August on record"),
        (1000 * SEASONS.round(3), None),
        (visits()[:20], None),
    ],
)
def test_a_record_is_named_only_if_it_is_one(project_of, values, record):
    heading = write(compute(project_of(values))).section("latest").heading
    assert heading.endswith(record) if record else "record" not in heading


def test_a_record_counts_the_years_before_the_span(project_of):
    values = visits()
    values[7] *= 3
    assert Latest.of(project_of(values).but(start="2013-01")).record is None


def test_ordinary_noise_is_seldom_called_more_and_a_real_jump_is(project_of):
    usual = [Latest.of(project_of(visits(seed, 0))).adjusted for seed in range(40)]
    for length in (1, 3):
        assert sum(each[length].is_beyond_noise for each in usual) <= 4
    jumped = write(compute(project_of(visits() * np.where(T[-1] == T, 1.1, 1))))
    assert rows_of(jumped)["Adjusted m-to-m"][1] == "more than noise"


def test_a_moving_holiday_that_distorts_the_change_on_the_year_is_named_with_its_size():
    holiday = SHAPES["lebaran"].columns(INDEX)[:, -1]
    effect = np.exp(0.25 * holiday / np.abs(holiday).max())
    last = 60 + np.abs(effect[60:] / effect[48:-12] - 1).argmax()
    project = Project.of(table_of(months=slice(last + 1), visits=visits() * effect))
    said = said_in(write(compute(project.but(model="snaive"))), "latest")
    without = number_in(said.partition("The calendar (Lebaran)")[2].partition(" is ")[2])
    assert without == pytest.approx(100 * (visits()[last] / visits()[last - 12] - 1), abs=2.5)
    plain = Project.of(table_of(visits=visits()))
    assert not Latest.of(plain).on_year.distorted_by


def test_the_markets_changes_add_up_and_each_has_an_adjusted_series():
    parts = {"Japan": visits(1, 0.01), "China": visits(2, -0.005), "Peru": visits(3) / 50}
    parts["Peru"][:-5] = np.nan
    total = np.nansum(list(parts.values()), axis=0)
    data = table_of(Total=total, **parts).with_totals({"Total": list(parts)})
    project = Project.of(data, "Total").but(model="snaive", market_model="snaive")
    results = compute(project)
    assert sum(change for _name, change in results.latest.markets) == pytest.approx(
        total[-1] - total[-13]
    )
    points = 100 * (parts["Japan"][-1] - parts["Japan"][-13]) / total[-13]
    assert f"year: Japan +{points:.1f} points" in said_in(write(results), "latest")
    by_market = sheets(project)["Adjusted by market"]
    np.testing.assert_allclose(by_market["China"], fc.adjust(data.series("China"))["adjusted"])
    assert by_market["Peru (too few values to adjust)"].isna().all()


def test_every_export_has_the_one_adjustment_and_it_follows_the_grouping():
    project = Project.of(table_of(visits=visits())).but(model="snaive")
    own = project.editing(project.workbench.using(TwoStageSsa(groups=[[1, 2]])))
    default, grouped = (sheets(each)["Seasonally adjusted"].to_numpy() for each in (project, own))
    np.testing.assert_allclose(default, fc.adjust(project.y))
    for each, sheet in ((project, default), (own, grouped)):
        np.testing.assert_allclose(components_table(each).iloc[:, :5], sheet)
    assert np.diff(grouped[:, 1]).std() > 2 * np.diff(default[:, 1]).std()
    assert "leaves some seasons" in str(for_analyst(compute(own))[-1])


@pytest.mark.parametrize(
    ("freq", "length"), [("M", 5), ("M", 20), ("Q", 30), ("Y", 12), ("W", 130), ("D", 60)]
)
def test_any_series_opens_on_its_latest_period_in_indonesian_too(project_of, freq, length):
    results = compute(project_of(np.resize(visits(), length), freq))
    section = write(results, "id").section("latest")
    cells = [cell for row in section.table.rows for cell in row] if section.table else []
    assert not ENGLISH.search(
        " ".join([section.heading, *section.paragraphs, *cells])
        .replace("-to-", "")
        .replace("-on-", "")
    )
    assert section.charts[0].index[-1] == results.project.y.index[-1]
    assert (results.latest.adjustment is None) == (length < 24 and freq == "M")


@pytest.fixture(scope="module")
def three():
    """Arrivals to July 2018, occupancy to May and exports to March, from three files."""
    project = Project.of(table_of("foreign visits.csv", slice(-1), arrivals=visits()))
    rates = table_of("hotel rooms.csv", slice(-3), **{"Occupancy (%)": visits(1, 0) / 2e3})
    exports = table_of("trade.csv", slice(-5), **{"Exports (million USD)": visits(2) / 10})
    for file in (rates, exports):
        project = with_addition(Addition.of(project, file, ["new-series"]))
    project = with_indicators(project.but(market_model="theta"), project.data.names[1:])
    return load_project(save_project(project))


def test_a_note_opens_with_a_row_for_each_indicator_at_its_own_latest_month(three):
    report = write_report(note_results(compute(three)), full=True)
    assert [row[:2] for row in report.overviews[0].table.rows] == [
        ("Arrivals", "Jul 2018"),
        ("Occupancy", "May 2018"),
        ("Exports", "Mar 2018"),
    ]
    for row, document in zip(report.overviews[0].table.rows, report.documents, strict=True):
        assert row[2] in document.section("latest").heading
        assert row[5].removesuffix(" points") == rows_of(document)["Adjusted m-to-m"][0]
    assert report.documents[1].source == "Source: hotel rooms.csv"
    first = Presentation(io.BytesIO(export(three, ".pptx"))).slides[0]
    assert first.shapes.title.text == report.overviews[0].heading
    assert indicators_of(three.on("Occupancy (%)")) == three.data.names


def test_an_indicators_next_month_is_set_against_its_forecast_and_keeps_the_sources_apart(three):
    june = table_of("june.csv", slice(-2), **{"Occupancy (%)": visits(1, 0) / 2e3})
    before = compute(three.on("Occupancy (%)")).outlook.mean.iloc[0]
    arrivals, rates, _exports = write_report(
        note_results(compute(with_addition(Addition.of(three, june)))), full=True
    ).documents
    assert arrivals.source == "Source: foreign visits.csv"
    assert rates.source == "Source: hotel rooms.csv, updated from june.csv"
    change, _where = rows_of(rates)[f"On our forecast of {before:.1f}%"]
    assert number_in(change) == pytest.approx(june.table.iloc[-1, 0] - before, abs=0.05)
    assert not any("forecast" in name for name in rows_of(arrivals))
