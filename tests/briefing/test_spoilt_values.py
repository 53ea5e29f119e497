"""What a briefing makes of typos, false zeros, mixed units and running totals."""

import io

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.data.repairs import needed_repair
from forecasting.data.samples import SAMPLES
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.project.table_changes import repair_for, with_repair, with_total, without_values
from forecasting.reports.export import rendered
from tests.support.markets import REGIONS, markets, with_totals
from tests.support.paths import ROOT
from tests.support.updates import with_new_data

COUNTRIES = [*REGIONS["Asia"], *REGIONS["Europe"]]


@pytest.fixture
def table():
    return with_totals(markets(COUNTRIES, 80, "M", 0, noise=0.03).round(), {"Total": COUNTRIES})


def project_of(table):
    return Project.of(Dataset.of(pd.DataFrame(table), "a.csv"))


def warnings_of(results):
    return " ".join(said for section in write(results).all_sections for said in section.warnings)


def times(table, factor, first, stop=None):
    changed = table.copy()
    changed.iloc[first:stop] *= factor
    return changed


@pytest.mark.parametrize(
    ("factor", "first", "stop"), [(10, -16, -15), (0.1, -4, -3), (0, -17, -14), (0.4, -1, None)]
)
def test_a_headline_that_counts_a_doubtful_value_says_what_it_would_be_without(
    bali, factor, first, stop
):
    y = bali.loc[:"2016-08"]
    clean = compute(project_of(y))
    assert "as published" not in warnings_of(clean)
    said = warnings_of(compute(project_of(times(y, factor, first, stop))))
    million, growth = said.split("it would be ")[1].split("%")[0].split(" million, up ")
    assert 1e6 * float(million) == pytest.approx(clean.headline.value, rel=0.03)
    assert float(growth) == pytest.approx(clean.headline.change, abs=4)


SPOILINGS = {
    "thousands lately": lambda table: times(table, 1e-3, -3),
    "thousands at first": lambda table: times(table, 1e-3, 0, 24),
    "millions for a year": lambda table: times(table, 1e6, 48, 60),
    "running totals": lambda table: table.groupby(table.index.year).cumsum(),
}


@pytest.mark.parametrize("spoil", SPOILINGS.values(), ids=SPOILINGS)
def test_a_repair_gives_the_clean_table_back_and_leaves_other_series_alone(table, spoil):
    rate = np.random.default_rng(0).uniform(13_000, 15_000, len(table))
    project = project_of(spoil(table).assign(Rupiah=rate))
    repaired = with_repair(project)
    np.testing.assert_allclose(repaired.data.table, table.assign(Rupiah=rate))
    assert repair_for(repaired) is None


def test_a_code_for_no_data_is_blanked(table):
    y = table["Total"]
    spoilt = y.mask(np.isin(np.arange(len(y)), [30, len(y) - 1]), -999)
    repaired = with_repair(project_of(spoilt)).y
    np.testing.assert_array_equal(repaired, spoilt.where(spoilt > 0).iloc[:-1])


@pytest.mark.parametrize("name", SAMPLES)
def test_real_series_need_no_repair(name):
    for _, y in fc.sample(name).items():
        assert not any(needed_repair(y.iloc[:stop]) for stop in range(24, len(y), 7))


@pytest.mark.parametrize(
    ("first", "values"),
    [
        ("2022Q1", [400, 6000, 18_000, 19_000, 17_000]),
        ("2021Q1", [30, 2, 1, 9, 2, 1600, 2700, 7400]),
    ],
)
def test_a_reopening_needs_no_repair(first, values):
    index = pd.period_range(first, periods=len(values), freq="Q")
    assert needed_repair(pd.Series(values, index, dtype=float)) is None


def test_the_page_offers_the_repair_that_the_briefing_warns_of(open_page, table):
    project = project_of(SPOILINGS["running totals"](table["Total"]))
    assert "counts months several times" in warnings_of(compute(project))
    app = open_page("Forecast", project).button("forecast:repair").click().run()
    np.testing.assert_allclose(app.session_state["project"].y, table["Total"])


def test_under_a_year_of_data_gives_no_growth_rate(bali):
    years = compute(project_of(bali.loc["2019-01":"2019-08"])).years
    assert list(years) == [2019, 2020] and np.isnan(years[2020].change)


def test_a_markets_warning_in_a_document_gives_no_advice_about_the_screen(table):
    page = rendered(compute(project_of(times(table, 0.3, -1))), ".html", full=True).decode()
    assert "Japan: Incomplete period" in page and "choose to keep" not in page


def test_the_workbook_does_not_give_estimates_as_published():
    late = fc.read_table(ROOT / "tests" / "panel" / "cases" / "total_sums_over_blanks.csv")
    book = io.BytesIO(rendered(compute(project_of(late)), ".xlsx"))
    sheets = pd.read_excel(book, ["Data", "Totals"], engine="openpyxl")
    end = sheets["Data"].iloc[-4:]
    assert end["Filled in"].tolist() == end["Total"].isna().tolist() == [False, True, True, True]
    assert sheets["Totals"].set_index("Span").loc["Year 2018", "Periods estimated"] == 3


def test_a_table_without_a_total_does_not_open_on_its_other(table):
    parts = table[COUNTRIES].assign(Other=table["Total"].iloc[::-1].to_numpy())
    assert project_of(parts).series == table[COUNTRIES].sum().idxmax()


@pytest.mark.parametrize("name", ["Total", "Japan"])
@pytest.mark.parametrize(("factor", "period"), [(10, -1), (10, -7), (0.1, -3)])
def test_a_typo_that_the_sums_give_away_is_corrected(table, name, factor, period):
    spoilt = table.copy()
    spoilt.loc[table.index[period], name] *= factor
    project = project_of(spoilt)
    np.testing.assert_allclose(project.data.hierarchy.table[list(table)], table)
    assert f"{name} has " in warnings_of(compute(project))


def test_a_value_that_the_user_rejects_stays_out_when_the_next_month_is_added(table):
    project = project_of(times(table.iloc[:-1], 0.4, -1))
    project = with_new_data(without_values(project, table.index[-2:-1]), table.iloc[-1:], "b.csv")
    assert project.data.table.iloc[-2].isna().all()
    clean = compute(project_of(table)).headline.value
    assert compute(project).headline.value == pytest.approx(clean, rel=0.01)


@pytest.mark.parametrize(("is_summed", "blanked"), [(False, ["Japan"]), (True, ["Total", "Japan"])])
def test_rejecting_a_parts_value_keeps_a_total_that_lacks_the_error(table, is_summed, blanked):
    table.loc[table.index[-1], "Japan"] *= 10
    table = with_totals(table[COUNTRIES], {"Total": COUNTRIES}) if is_summed else table
    last = without_values(project_of(table).on("Japan"), table.index[-1:]).data.table.iloc[-1]
    assert sorted(last.index[last.isna()]) == sorted(blanked)


def test_a_made_total_follows_an_edit_of_its_parts(table):
    project = with_total(project_of(times(table[COUNTRIES], 0.4, -1)))
    np.testing.assert_allclose(without_values(project, table.index[-1:]).y, table["Total"][:-1])


@pytest.mark.parametrize("spoil", SPOILINGS.values(), ids=SPOILINGS)
def test_a_later_file_with_the_same_fault_is_repaired_as_it_is_added(table, spoil):
    project = with_repair(project_of(spoil(table).iloc[:-1]))
    np.testing.assert_allclose(with_new_data(project, spoil(table), "b.csv").data.table, table)


def test_data_that_begins_after_2019_claims_no_record():
    y = fc.sample("bali_arrivals")["arrivals"]
    assert compute(project_of(y.loc["2020":"2023-12"])).latest.record is None  # 2019 was higher
    assert compute(project_of(y.loc["2019":"2024-07"])).latest.record.is_high


def test_a_newly_listed_markets_rise_is_explained(table):
    is_early = table.index.year < table.index[-1].year
    table["France"] += table["Spain"].where(is_early, 0)
    table["Spain"] = table["Spain"].mask(is_early)
    page = rendered(compute(project_of(table)), ".html").decode()
    assert "All of Spain counts as a rise" in page


def test_a_repair_of_running_totals_leaves_a_series_that_only_rises(table):
    prices = 100 + 0.3 * np.arange(len(table))
    repaired = with_repair(project_of(SPOILINGS["running totals"](table).assign(CPI=prices)))
    np.testing.assert_allclose(repaired.data.table, table.assign(CPI=prices))
