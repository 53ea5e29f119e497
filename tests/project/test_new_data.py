"""Adding a file to a project: what is taken, what is converted and what must be asked."""

import io

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data.reading import Source
from forecasting.project.dataset import Dataset
from forecasting.project.new_data.addition import Addition
from forecasting.project.new_data.files import dataset_of, read_for, warnings_on_adding
from forecasting.project.project import Project
from forecasting.project.table_changes import with_total
from tests.support.markets import markets

ARRIVALS = fc.sample("bali_arrivals")["arrivals"].loc["2015":]
EXPORTS = fc.sample("indonesia_exports").iloc[:, 0].rename("Exports (million USD)")
AUSTRALIA = fc.sample("australia_arrivals")


def project_of(table, name="old.csv"):
    return Project.of(Dataset.of(pd.DataFrame(table), name))


def adding(project, table, *answers):
    table = table.to_frame() if isinstance(table, pd.Series) else table
    return Addition.of(project, Dataset.of(table, "new.csv"), answers)


def said(addition):
    return " ".join(map(str, addition.summary))


@pytest.fixture(scope="module")
def june():
    return project_of(ARRIVALS.loc[:"2024-06"])


@pytest.fixture(scope="module")
def exports():
    return project_of(EXPORTS.loc[:"2022-06"])


def test_a_file_of_three_scattered_months_erases_none_between_them(june):
    text = "month,arrivals\n" + "".join(
        f"{month},{ARRIVALS[month]:.0f}\n" for month in ("2023-07", "2024-06", "2024-07")
    )
    sources = [Source("july.csv", text.encode())]
    reading, _options = read_for(june, sources)
    addition = Addition.of(june, dataset_of(reading, sources))
    assert not warnings_on_adding(reading)
    assert addition.after.y.equals(ARRIVALS.loc[:"2024-07"])
    assert addition.changes["period"].tolist() == [pd.Period("2024-07")]


def test_the_changes_are_the_revised_values_the_new_periods_and_the_new_series(june):
    file = pd.DataFrame({"arrivals": ARRIVALS.loc["2024-05":"2024-08"], "seats": 9.0})
    file.loc["2024-05", "arrivals"] += 10
    addition = adding(june, file)
    first = addition.changes.iloc[0]
    assert (str(first["period"]), first["after"] - first["before"]) == ("2024-05", 10)
    assert len(addition.changes) == 1 + 2 + 4
    assert all(fact in said(addition) for fact in ("2024-07 to 2024-08", "2024-05", "seats"))


def test_months_beyond_the_file_and_series_that_it_lacks_are_kept():
    project = project_of(AUSTRALIA)
    file = AUSTRALIA.loc["2010Q1":"2010Q2", ["UK"]] + 1
    after = adding(project, file).after
    assert after.data.table.equals(file.combine_first(AUSTRALIA)[AUSTRALIA.columns])
    assert (after.start, after.end) == (project.start, project.end)


def test_a_gap_before_the_new_periods_is_told(june):
    assert "no value for 2024-07 to 2024-08" in said(adding(june, ARRIVALS.loc["2024-09":]))


def test_earlier_years_alone_come_into_the_span():
    after = adding(project_of(ARRIVALS.loc["2017":"2019"]), ARRIVALS.loc[:"2016"]).after
    assert after.y.equals(ARRIVALS.loc[:"2019"])


@pytest.mark.parametrize(
    ("heading", "factor"),
    [
        ("Exports (billion USD)", 1e-3),
        ("Exports (ribu US$)", 1e3),
        ("exports (US$)", 1e6),
        ("EXPORTS (juta US$)", 1),
    ],
)
@pytest.mark.parametrize("first", ["2014-01", "2022-07"])
def test_a_stated_scale_is_converted(exports, heading, factor, first):
    addition = adding(exports, (EXPORTS.loc[first:] * factor).rename(heading))
    assert addition.after.y.equals(EXPORTS) and addition.after.quantity == exports.quantity
    assert addition.changes["before"].isna().all()


def test_a_rounded_copy_in_a_larger_unit_keeps_the_finer_values(exports):
    after = adding(exports, (EXPORTS / 1000).round(1).rename("Exports (billion USD)")).after
    assert after.y.loc[:"2022-06"].equals(exports.y)
    np.testing.assert_allclose(after.y.loc["2022-07":], EXPORTS.loc["2022-07":], atol=50)


def test_tonnes_are_converted_to_kilograms():
    project = project_of(EXPORTS.loc[:"2022"].rename("Berat (kg)"))
    after = adding(project, (EXPORTS.loc["2023":] / 1000).rename("Berat (ton)")).after
    np.testing.assert_allclose(after.y, EXPORTS)


@pytest.mark.parametrize("factor", [1, 1e-3])
def test_a_scale_that_only_the_file_states_is_settled_by_the_values(factor):
    project = project_of((ARRIVALS.loc[:"2024-06"] * factor).rename("Wisman"))
    after = adding(project, (ARRIVALS.loc["2024-07":] / 1000).rename("Wisman (ribu)")).after
    np.testing.assert_allclose(after.y, ARRIVALS * factor)


def test_a_new_market_is_converted_with_the_others():
    table = markets(["a", "b", "c"])
    project = project_of(table.iloc[:-1, :2].add_suffix(" (persons)"))
    after = adding(project, (table / 1000).add_suffix(" (thousand persons)")).after
    np.testing.assert_allclose(after.data.table, table)
    assert {after.data.quantity(name).scale for name in after.data.names} == {1}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Exports (million USD)", "Exports (juta Rp)"),
        ("Exports (million USD)", "Exports (thousand tonnes)"),
        ("Exports (million USD)", "Exports (%)"),
        ("CPI (2012=100)", "CPI (2018=100)"),
    ],
)
def test_a_unit_that_cannot_be_converted_is_asked_about(old, new):
    project = project_of(EXPORTS.loc[:"2022"].rename(old))
    question = adding(project, EXPORTS.loc["2023":].rename(new)).question
    assert new[new.index("(") + 1 : -1] in str(question.reason)


def test_a_series_that_is_replaced_whole_takes_the_new_unit(exports):
    after = adding(exports, (15 * EXPORTS).rename("Exports (miliar Rp)"), "correct").after
    assert (after.quantity.currency, after.quantity.scale) == ("IDR", 1e9)


@pytest.mark.parametrize("first", ["2015-01", "2024-05", "2024-07", "2024-12"])
@pytest.mark.parametrize(("factor", "answer"), [(1e-3, "times-1000"), (1e3, "times-0.001")])
def test_an_unstated_scale_is_refused_until_it_is_named(june, first, factor, answer):
    file = ARRIVALS.loc[first:] * factor
    with pytest.raises(fc.InputError):
        _ = adding(june, file).after
    after = adding(june, file, answer).after
    assert after.y.loc[first:].equals(ARRIVALS.loc[first:])
    assert after.y.loc[:"2024-06"].equals(june.y)


def test_only_the_values_in_another_unit_are_multiplied():
    project, file = project_of(AUSTRALIA.iloc[:-2]), AUSTRALIA.copy()
    file.loc[file.index[-2:], "UK"] /= 1000
    assert adding(project, file, "times-1000").after.data.table.equals(AUSTRALIA)


@pytest.mark.parametrize("name", ["arrivals", EXPORTS.name])
@pytest.mark.parametrize("first", ["2015-01", "2022-07"])
def test_arrivals_never_replace_or_continue_exports_unasked(exports, name, first):
    file = ARRIVALS.loc[first:].rename(name)
    assert adding(exports, file).question
    after = adding(exports, file, "new-series").after
    assert after.y.equals(exports.y) and after.data.name == "old.csv"
    assert after.data.table.iloc[:, 1].dropna().tolist() == file.tolist()


def test_a_column_that_is_said_to_continue_the_series_is_still_checked(exports):
    addition = adding(exports, ARRIVALS, "column:arrivals")
    assert len(addition.answered) == 1 and "disagrees" in str(addition.question.reason)


def test_the_adjusted_series_is_no_revision_of_the_published_one(exports):
    adjusted = fc.sample("indonesia_exports_adjusted").iloc[:, 0].rename(EXPORTS.name)
    assert "disagrees" in str(adding(exports, adjusted).question.reason)
    assert adding(exports, adjusted, "correct").after.y.equals(adjusted.loc["2014":])


def test_small_revisions_of_every_value_and_a_large_one_of_the_last_are_taken(exports):
    file = EXPORTS * 1.004
    file["2022-06"] *= 1.2
    assert adding(exports, file).after.y.equals(file)


def test_zeros_for_months_to_come_can_be_left_out(june):
    file = ARRIVALS.loc["2024"].where(lambda y: y.index <= "2024-07", 0)
    assert adding(june, file).question
    assert adding(june, file, "unpublished").after.y.equals(ARRIVALS.loc[:"2024-07"])


def test_a_real_collapse_is_taken_once_it_is_vouched_for():
    project, file = project_of(ARRIVALS.loc[:"2020-03"]), ARRIVALS.loc[:"2020-04"]
    assert adding(project, file).question
    assert adding(project, file, "correct").after.y.equals(file)


@pytest.mark.parametrize(
    "y",
    [ARRIVALS.loc[:"2020-02"], ARRIVALS.loc["2022-07":], EXPORTS, EXPORTS.diff().dropna()],
    ids=["before COVID", "recovery", "exports", "balance"],
)
def test_no_ordinary_month_is_doubted(y):
    months = range(12, len(y), 3)
    assert not [n for n in months if adding(project_of(y.iloc[:n]), y.iloc[n : n + 1]).question]


@pytest.mark.parametrize(("factor", "answers"), [(1, ()), (1e-3, ("times-1000",))])
def test_occasional_shipments_raise_no_doubt_and_are_scaled_with_the_rest(factor, answers):
    random = np.random.default_rng(0)
    table = markets(range(20), 24, "M") * 1e6
    shipments = np.exp(random.normal(8, 3, (24, 200))).round() + 1
    shipments[random.random(shipments.shape) < 0.5] = np.nan
    table = table.join(pd.DataFrame(shipments, table.index, range(20, 220))).add_prefix("Port ")
    after = adding(project_of(table.iloc[:-1]), table.iloc[-1:] * factor, *answers).after
    np.testing.assert_allclose(after.data.table, table)


def test_one_small_steady_series_in_another_unit_is_noticed():
    table = markets(range(30), 24, "M").add_prefix("Market ")
    file = table.iloc[-1:].copy()
    file[table.sum().idxmin()] /= 1000
    assert table.sum().idxmin() in str(adding(project_of(table.iloc[:-1]), file).question.reason)


def test_renamed_and_reordered_columns_are_known_by_their_values():
    project = project_of(AUSTRALIA.iloc[:-1])
    file = AUSTRALIA.iloc[-8:, ::-1].set_axis(["AS", "Inggris", "Selandia Baru", "Jepang"], axis=1)
    assert adding(project, file).after.data.table.equals(AUSTRALIA)


def test_a_total_that_was_made_takes_in_a_new_market_but_not_an_unrelated_series():
    table = markets(["a", "b", "c"])
    project = with_total(project_of(table.iloc[:-1, :2]))
    np.testing.assert_allclose(adding(project, table).after.y, table.sum(axis=1))
    seats = table["c"].rename("seats")
    assert adding(project, seats, "new-series").after.y.equals(project.y)


def test_a_total_that_was_made_waits_for_all_its_markets():
    table = markets(["a", "b", "c"])
    project = with_total(project_of(table.iloc[:-1]))
    addition = adding(project, table[["a"]])
    assert addition.after.y.equals(project.y) and "b, c" in said(addition)
    assert addition.after.on("a").y.equals(table["a"])


def test_a_blank_part_does_not_lower_a_published_sum():
    def trade(text):
        return fc.read_table(io.BytesIO(f"Country,Port,{text}".encode()))

    old = trade("2021,2022,2023\nChad,Alfa,1,2,3\nChad,Beta,4,5,6\nFiji,Alfa,7,8,9\n")
    project = Project.of(Dataset.of(old, "old").summed_over("Port"), "Chad")
    after = adding(project, trade("2023,2024\nChad,Alfa,3,4\nChad,Beta,,7\nFiji,Alfa,,9\n")).after
    assert after.data.table.to_dict("list") == {"Chad": [5, 7, 9, 11], "Fiji": [7, 8, 9, 9]}


@pytest.mark.parametrize(
    "text",
    [
        "month,arrivals\n2024-07,625665\n",
        "date,arrivals\n2024-07-01,625665\n",
        "date;arrivals\n01/06/2024;520898\n01/07/2024;625665\n",
        "bulan;arrivals\nJuli 2024;625.665\n",
    ],
)
def test_the_project_settles_how_a_file_of_one_month_is_read(june, text):
    sources = [Source("july.csv", text.encode())]
    file = dataset_of(read_for(june, sources)[0], sources)
    assert Addition.of(june, file).after.y.equals(ARRIVALS.loc[:"2024-07"])


def test_the_projects_overrides_are_not_forced_on_another_table(june):
    project = june.but(reading=[("decimal", "comma"), ("skip_rows", 2)])
    text = "month,rate\n" + "".join(f"2024-0{month},1{month}.25\n" for month in range(1, 8))
    reading, options = read_for(project, [Source("rate.csv", text.encode())])
    assert reading.table["rate"].tolist()[:2] == [11.25, 12.25] and options.decimal is None
