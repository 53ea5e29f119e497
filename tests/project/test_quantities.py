"""A series' quantity in a project: what reads it, how it is corrected, and older files."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.results import compute
from forecasting.briefing.words import Words
from forecasting.core.errors import InputError
from forecasting.data.reading.about import About
from forecasting.evaluation.intervals.outlook import outlook
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project, save_project
from forecasting.project.forecast_log import as_issued, standing
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import Project
from forecasting.project.quantities import alike, passed_on, with_form, with_unit
from forecasting.project.recipe import python_for
from forecasting.project.table_changes import with_total
from tests.support.paths import SHARED

MONTHS = pd.period_range("2018-01", periods=60, freq="M")
WIGGLE = np.random.default_rng(0).normal(0, 0.3, 60)
RISING = np.linspace(40, 98, 60) + WIGGLE
SHRINKING = np.linspace(3000, 60, 60) + 30 * WIGGLE
VERSION_2 = (Path(__file__).parent / "fixtures" / "version_2.eigencast.json").read_bytes()


def project_of(columns, file="a.csv", **about):
    return Project.of(Dataset.of(pd.DataFrame(columns, MONTHS), file, about=About(**about)))


def forecast_of(project, key="auto"):
    return outlook(project.spec(key), project.y, project.horizon).table


@pytest.mark.parametrize(
    ("name", "values", "over"),
    [
        ("Ekspor harga berlaku (juta US$)", 300 * RISING, np.sum),
        ("Kunjungan wisman tingkat provinsi", np.round(5000 * RISING), np.sum),
        ("Jumlah wisman per pintu masuk", np.round(5000 * RISING), np.sum),
        ("Perubahan ekspor", 10 * WIGGLE, np.mean),
        ("Series A", 10 * WIGGLE, np.mean),
        ("Harga beras (Rp/kg)", 150 * RISING, np.mean),
    ],
)
def test_the_headline_is_the_total_of_amounts_and_the_average_of_rates(name, values, over):
    project = project_of({name: values})
    results = compute(project.but(model="snaive"))
    assert results.headline.value == pytest.approx(over(values[-12:]))


@pytest.mark.parametrize("treatment", [None, UNTREATED])
def test_a_correction_reaches_the_bounds_of_the_forecast(treatment):
    rising, shrinking = (project_of({"Visitors": values}) for values in (RISING, SHRINKING))
    if treatment:
        rising, shrinking = rising.but(treatment=treatment), shrinking.but(treatment=treatment)
    assert forecast_of(rising, "theta").max(axis=None) > 100
    assert forecast_of(with_form(rising, "share"), "theta").max(axis=None) == 100
    assert forecast_of(shrinking, "theta").min(axis=None) == 0
    assert forecast_of(with_form(shrinking, "balance"), "theta")["mean"].min() < 0


def test_a_correction_lifts_a_guessed_cap_and_a_cleared_cap_stays_cleared():
    project = project_of({"Okupansi": RISING})
    assert forecast_of(project).max(axis=None) == 100
    assert forecast_of(with_form(project, "ratio"))["mean"].max() > 100
    share = with_form(project, "share")
    cleared = share.but(treatment=share.treatment.but(find_cap=False))
    assert forecast_of(cleared)["mean"].max() > 100
    assert forecast_of(with_form(cleared, "share")).max(axis=None) == 100


def test_the_exported_program_has_the_corrected_bounds():
    project, names = with_form(project_of({"Visitors": SHRINKING}, "Pasted"), "balance"), {}
    exec(python_for(project, project.spec("auto")), names)
    assert names["forecast"].to_numpy() == pytest.approx(forecast_of(project)["mean"].iloc[:12])


def test_an_issued_forecast_outlasts_a_new_unit_but_not_new_bounds():
    project = project_of({"Visitors": RISING})
    project = project.but(log=[as_issued(project, forecast_of(project))])
    assert standing(with_unit(project, "thousand persons"))
    assert not standing(load_project(save_project(with_form(project, "share"))))


def test_what_is_typed_for_a_total_reaches_its_markets_and_no_other_series():
    japan, china = np.round(90 * RISING), np.round(SHRINKING)
    columns = {"Total": japan + china, "Japan": japan, "China": china, "Kurs": 150 * RISING}
    project = with_unit(project_of(columns).on("China"), "tourists")
    project = with_unit(with_unit(project.on("Total"), "vists"), "visits")
    units = [project.data.quantity(name).unit for name in columns]
    assert units == ["visits", "visits", "tourists", ""]
    project = load_project(save_project(with_form(project, "balance")))
    assert [project.data.quantity(name).kind for name in columns] == [*["balance"] * 3, "level"]
    assert Forecasts(project).of("China").base_mean.min() < 0


def test_a_scale_of_100_million_is_kept_in_the_briefing():
    words = Words.of(project_of({"Exports (100 million USD)": 20 * RISING}))
    assert (words.unit, words.rounded(1500)) == ("US$ 100 million", "US$150 billion")


def test_a_small_market_of_a_total_is_not_taken_for_a_rate():
    columns = {"Total": 10 * RISING + SHRINKING / 50, "A": 10 * RISING, "B": SHRINKING / 50}
    assert project_of(columns).data.quantity("B").is_summed
    assert project_of({"B": columns["B"]}).quantity.is_unsure


def test_rates_are_not_added_up_unless_the_user_says_that_they_are_amounts():
    project = project_of({"Badung": RISING, "Gianyar": RISING[::-1]}, title="Okupansi hotel")
    with pytest.raises(InputError):
        with_total(project)
    project = with_form(project, "amount")
    project = with_total(passed_on(project, alike(project)))
    assert project.y.to_numpy() == pytest.approx(RISING + RISING[::-1])
    with pytest.raises(InputError):
        with_form(project, "share")


def test_a_sum_over_a_label_keeps_a_typed_unit():
    paths = {f"{c} {p}": (c, p) for c in ("Chad", "Peru") for p in ("Sea", "Air")}
    columns = {name: np.round(RISING * (7 + n) ** 3) for n, name in enumerate(paths)}
    project = with_unit(project_of(columns, levels=("Country", "Port"), paths=paths), "juta US$")
    assert project.data.summable_levels() == [0, 1]
    assert project.data.summed_over("Port").quantity("Peru").unit == "juta US$"
    summed = passed_on(project, alike(project)).data.summed_over("Port")
    assert [summed.quantity(name).scale for name in summed.names] == [1e6, 1e6]


@pytest.mark.parametrize(
    ("unit", "summary", "form"),
    [
        ("ribu orang", "auto", "amount"),
        ("ribu orang", "total", "amount"),
        ("ribu orang", "average", "stock"),
        ("%", "total", "amount"),
    ],
)
def test_the_unit_and_the_summary_of_version_2_become_the_quantity(unit, summary, form):
    saved = json.loads(VERSION_2)
    saved["project"]["briefing"] |= {"unit": unit, "summary": summary}
    saved["project"]["work"][0]["unit"] = "kunjungan"
    project = load_project(json.dumps(saved).encode())
    assert (project.quantity.unit, project.quantity.form) == (unit, form)
    assert project.data.quantity(saved["project"]["work"][0]["series"]).unit == "kunjungan"
    assert project.series in project.data.hierarchy.parts
    assert standing(project) and standing(load_project(save_project(project)))


@pytest.mark.parametrize(
    ("path", "forms"),
    [
        ("panels/bali_hotel_occupancy_by_star.csv", {"share"}),
        ("panels/eurostat_foreign_nights_by_country.csv", {"amount"}),
        ("panels/indonesia_exports_hs84_hs85_by_destination.csv", {"amount"}),
        ("panels/indonesia_rail_passengers.csv", {"amount"}),
        ("real_files/bank_indonesia_inflation.xlsx", {"change"}),
        ("real_files/bps_occupancy_sheet_per_year.xlsx", {"share"}),
        ("real_files/bali_by_nationality.csv", {"amount"}),
        ("real_files/worldbank_arrivals.csv", {"amount"}),
    ],
)
def test_real_files_get_their_quantities(path, forms):
    if not (SHARED / path).exists():
        pytest.skip("The agencies' own files are not here.")
    data = Dataset.of(fc.read_table(SHARED / path), Path(path).name)
    assert {data.quantity(name).form for name in data.names} == forms
