"""The series to open on, sums over a label, and the tree in a saved project."""

import io

import pytest

import forecasting as fc
from forecasting.core.errors import InputError
from forecasting.data.reading import About
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project, save_project
from forecasting.project.new_data.addition import Addition
from forecasting.project.project import Project
from tests.support.updates import with_new_data

_ = None
TRADE = """Exports (million USD)
Country,Port,2021,2022,2023,2024
,Alfa,1,,,
Chad,,2,,,1
,Alfa,10,20,,40
,Beta,,5,,5
Fiji,Alfa,100,200,300,400
Source: Customs
"""


def table_of(text):
    return fc.read_table(io.StringIO(text))


def data_of(text):
    return Dataset.of(table_of(text), "file")


def yearly(**series):
    rows = (f"{name.replace('_', ' ')},{values}\n" for name, values in series.items())
    return "".join([",2020,2021,2022,2023\n", *rows])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (yearly(Chad="1,2,3,4", GDP="900,900,900,900", Jumlah="5,6,7,8"), "Jumlah"),
        (yearly(Chad="1,2,3,4", Fiji="5,6,7,8", Peru=",90,90,90"), "Fiji"),
        (yearly(GDP="900,900,900,900", Total_arrivals="5,6,7,8"), "Total arrivals"),
        (yearly(Java_total="5,5,5,5", Bali_total="2,2,2,2", Indonesia="9,9,9,9"), "Indonesia"),
        (yearly(Exchange_rate="90,91,92,93", Cumulative="5,11,18,26", Guests="5,6,7,8"), "Guests"),
        (yearly(Total="9,,,", Chad="1,2,3,4"), "Chad"),
        (TRADE, "Fiji · Alfa"),
    ],
)
def test_a_project_opens_on_the_total_or_the_largest_complete_series(text, name):
    assert Project.of(data_of(text)).series == name


def test_the_briefing_takes_what_the_file_states():
    project = Project.of(data_of(TRADE))
    stated = (project.setup.title, project.quantity.unit, project.data.source)
    assert stated == ("Exports: Fiji · Alfa", "million USD", "Customs")
    assert Project.of(data_of(yearly(Chad="1,2,3,4"))).setup.title == ""


def test_blanks_count_as_zero_or_leave_gaps(contents):
    data = data_of(TRADE)
    summed = data.summed_over("Port")
    assert contents(summed.table)[1] == {
        "(blank)": [1, 0, 0, 0],
        "Chad": [12, 25, 0, 46],
        "Fiji": [100, 200, 300, 400],
    }
    (done,) = summed.sums
    assert (done.label, done.before, done.after, done.blanks) == ("Port", 5, 3, 8)
    assert summed.about == About(
        "Exports",
        "million USD",
        "Customs",
        ("Country",),
        {"(blank)": ("",), "Chad": ("Chad",), "Fiji": ("Fiji",)},
    )
    # As in any total, a port that has not yet begun leaves no gap.
    assert contents(data.summed_over(1, blanks_are_zero=False).table)[1]["Chad"] == [12, _, _, 46]


def test_sums_follow_one_another_and_are_undone_together(contents):
    data = data_of(TRADE)
    total = data.summed_over("Country").summed_over("Port")
    assert contents(total.table)[1] == {"Total": [113, 225, 300, 446]}
    assert total.unsummed == data == data.unsummed and not total.summable_levels()


def test_a_period_without_any_value_stays_a_gap(contents):
    data = data_of("Country,Port,2020,2021,2022\nChad,Alfa,1,,3\n,Beta,1,,3\nFiji,Alfa,1,,1\n")
    assert contents(data.summed_over("Port").table)[1]["Chad"] == [2, _, 6]


@pytest.mark.parametrize("total", ["Total", "Jumlah", "All ports", "", "Nationwide"])
def test_a_total_is_not_added_to_its_parts(total, contents):
    text = f"Country,Port,2020,2021,2022\nChad,{total},30,50,70\n,Alfa,10,20,30\n"
    text += ",Beta,20,30,40\nFiji,Alfa,1,2,3\n"
    summed = data_of(text).summed_over("Port")
    assert contents(summed.table)[1] == {"Chad": [30, 50, 70], "Fiji": [1, 2, 3]}
    assert summed.sums[0].totals == 2


def test_subtotals_are_passed_over():
    rows = "Asia total,3,3,3\nChad,1,1,1\nFiji,2,2,2\nEurope total,4,4,4\nPeru,4,4,4\nTogo,5,5,5\n"
    assert data_of(f"Country,2020,2021,2022\n{rows}").summed_over(0).table["Total"].eq(12).all()


MEASURES = (
    "Measure,Country,2020,2021,2022\n{},Chad,1,2,3\n,Fiji,4,5,6\n{},Chad,20,29,33\n,Fiji,80,71,67\n"
)


@pytest.mark.parametrize("rate", ["Share (%)", "Occupancy", "Harga", "Index 2015=100", "Rata-rata"])
def test_rates_are_left_out_of_sums(rate, contents):
    data = data_of(MEASURES.format("Value", rate))
    summed = data.summed_over("Country")
    assert contents(summed.table)[1] == {"Value": [5, 7, 9]} and summed.sums[0].rates == 2
    assert data.summable_levels() == [1]


@pytest.mark.parametrize(
    "text",
    [
        "Hotel occupancy\n" + MEASURES.format("Stars", "Others"),
        "Unit: percent\n" + MEASURES.format("Stars", "Others"),
        "Country,2020,2021,2022\nChad,1 %,2 %,3 %\nFiji,4 %,5 %,6 %\n",
    ],
)
def test_a_table_of_rates_is_never_summed(text):
    data = data_of(text)
    assert data.levels and not data.summable_levels()
    with pytest.raises(fc.InputError, match="rates"):
        data.summed_over(0)


@pytest.mark.parametrize("measures", [("Value (US$)", "Weight (kg)"), ("Monthly", "Year to date")])
def test_different_measures_are_never_added(measures):
    data = data_of(MEASURES.format(*measures))
    assert data.summable_levels() == [1]
    with pytest.raises(fc.InputError, match="different measures"):
        data.summed_over("Measure")


@pytest.mark.parametrize("level", ["Harbour", 2, -1])
def test_a_level_that_is_not_there(level):
    with pytest.raises(fc.InputError, match="no level"):
        data_of(TRADE).summed_over(level)


def test_the_tree_and_the_sums_are_saved():
    for data in (data_of(TRADE), data_of(TRADE).summed_over("Port")):
        assert load_project(save_project(Project.of(data))).data == data


LONGER = "Country,Port,2023,2024,2025\nChad,Alfa,,40,7\n,Beta,,5,1\n"
LONGER += "Fiji,Alfa,300,400,500\nPeru,Beta,,,9\n"


def test_the_tree_survives_next_months_file():
    project = Project.of(data_of(TRADE))
    project = project.but(model="snaive")
    data = with_new_data(project, table_of(LONGER), "longer").data
    assert data.levels == ("Country", "Port") and data.about.paths["Peru · Beta"] == (
        "Peru",
        "Beta",
    )


def test_what_a_later_file_leaves_unsaid_is_kept():
    data, later = data_of(TRADE), table_of(LONGER)
    renewed = Addition.of(Project.of(data), Dataset.of(later, "longer")).after.data
    assert (renewed.title, renewed.unit, renewed.source) == ("Exports", "million USD", "Customs")
    assert (
        renewed.about.paths.items() >= {**data.about.paths, "Peru · Beta": ("Peru", "Beta")}.items()
    )


@pytest.mark.parametrize("has_parts", [True, False])
def test_a_later_file_is_summed_alike(contents, has_parts):
    data = data_of(TRADE).summed_over("Port")
    project = Project.of(data if has_parts else data.but(parts=None))
    later = Addition.of(project, Dataset.of(table_of(LONGER), "longer")).after.data
    sums = contents(later.table.loc["2023":, ["Chad", "Fiji", "Peru"]])[1]
    # The later file has no row for the 1 that Chad sent through no named port.
    assert (
        sums["Chad"] == [0, 45 + has_parts, 8]
        and sums["Fiji"] == [300, 400, 500]
        and sums["Peru"][-1] == 9
    )
    assert later.levels == ("Country",)


def test_a_project_with_a_name_from_an_older_reader_takes_the_longer_file():
    old = table_of(yearly(Norland="1,2,3,4", Estmark="5,6,7,8")).add_prefix("1. · ")
    project = Project.of(Dataset.of(old, "old"), "1. · Norland")
    project = project.but(model="snaive")
    longer = table_of(",,2022,2023,2024\n1.,Norland,3,4,9\n2.,Estmark,7,8,9\n")
    with pytest.raises(InputError, match="has no series"):
        with_new_data(project, longer, "longer")
    moved = with_new_data(project, longer, "longer", "Norland")
    assert moved.series == "1. · Norland" and moved.y.tolist() == [1, 2, 3, 4, 9]


def test_countries_are_summed_into_regions_but_regions_are_not_offered():
    rows = "Asia,3,3,3\n  Chad,1,1,1\n  Fiji,2,2,2\nEurope,4,4,4\n  Peru,4,4,4\n"
    data = data_of(f",2020,2021,2022\n{rows}")
    assert data.summable_levels() == [1]
    assert data.summed_over(1).table.iloc[0].to_dict() == {"Asia": 3, "Europe": 4}


def test_a_summed_project_takes_next_months_file():
    project = Project.of(data_of(TRADE).summed_over("Port")).on("Chad")
    assert (project.setup.title, project.quantity.unit) == ("Exports: Chad", "million USD")
    project = project.but(model="snaive")
    moved = with_new_data(project, table_of(LONGER), "longer")
    assert moved.y.tolist() == [12, 25, 0, 46, 8]
    assert [done.label for done in moved.data.sums] == ["Port"]
    assert moved.data.title == "Exports" and moved.data.about.paths["(blank)"] == ("",)


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Imports,Exports,Balance,Total trade", "Exports"),
        (
            "Berat Ekspor (kg),Nilai Ekspor (US$),Nilai Impor (US$),Berat Impor (kg)",
            "Nilai Ekspor (US$)",
        ),
        ("Net weight,Trade value,Quantity,Total weight", "Trade value"),
        ("Berat (kg),Ekspor,Impor,Volume", "Ekspor"),
        ("Berat,Ekspor,Volume,Qty", "Ekspor"),
        ("Re-exports,Total,Domestic exports,Other", "Total"),
    ],
)
def test_a_trade_file_opens_on_the_value_of_exports(heading, name, read):
    rows = "".join(
        f"{year},{9000 + year},{year % 7 + 90},{5000 + year},{7000 + year}\n"
        for year in range(2015, 2020)
    )
    assert Dataset.of(read(f"Year,{heading}\n{rows}").table, "trade").main_series == name
