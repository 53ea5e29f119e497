import re

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.charts.forecast import briefing_figure
from forecasting.core.messages import named
from forecasting.data.samples import PAPER_YEARS, SAMPLES
from forecasting.data.shocks.shock import Shock
from forecasting.i18n import say, speaking
from forecasting.models.drivers.svr import DriverSvr
from forecasting.preparation.treatment import Treatment
from forecasting.project.briefing import Target
from forecasting.project.dataset import Dataset
from forecasting.project.project import GROUPING, Project
from forecasting.reports.export import rendered
from tests.support.briefings import (
    ENGLISH,
    briefed,
    headline_of,
    in_short,
    main_chart,
    said_in,
    text_of,
    warnings_of,
)

NOISE = np.random.default_rng(0).normal(size=800)


def test_the_headline_in_both_languages(project_of, bali):
    results = compute(project_of(bali.loc[:"2019-06"], start="2009", unit="arrivals"))
    english, indonesian = (write(results, language) for language in ("en", "id"))
    assert (
        headline_of(english) == "The forecast for 2019 is 6.03 million arrivals, down 0.6% on 2018"
    )
    assert (
        headline_of(indonesian)
        == "Angka 2019 diprakirakan sebesar 6,03 juta kunjungan, turun 0,6% dibandingkan 2018"
    )
    assert "The forecast for 2020 is 6.03 million" in in_short(english, "outlook")
    assert "highest in July 2019 (624,000)" in text_of(english)
    for words in ("Agu 2019 573.766", "m-to-m y-on-y", "diprakirakan terjadi pada Juli 2019"):
        assert words in text_of(indonesian)


def test_the_years_have_2019_and_no_percentage_from_a_closed_border():
    project = Project.of_sample().but(start="2020-01", end="2023-12")
    document = write(compute(briefed(project, model="snaive")))
    rows = {row[0]: row[1:4] for row in document.section("outlook").table.rows}
    assert rows["2019"][0] == "6.28 million"
    assert (rows["2021"], rows["2022"]) == (("51", "–", "–"), ("2.16 million", "–", "−65.6%"))
    assert "2024 is 16.0% below 2019 (6.28 million)" in in_short(document, "outlook")


def test_a_lean_to_one_side_is_told_with_the_years_tested(project_of):
    document = write(compute(project_of(1000 * 1.01 ** np.arange(90) + NOISE[:90])))
    said = said_in(document, "trust")
    assert "tested on 4 whole years: 2013–2016. The forecast was too low in 4 of them." in said
    assert "Only some periods could be scored in 2017" in said
    assert "lean to one side: 54 of 54 forecasts of a month were too low" in said


def test_a_rate_is_averaged_and_changes_by_points(project_of):
    project = project_of(2 + 0.05 * np.arange(60), unit="%")
    project = project.keeping("line", fc.model("ssa", window=12, groups=[[1, 2]]))
    results = compute(project.but(model="line"))
    assert re.search(
        r"average of 5\.[23]\d?% is forecast for 2015, up 0\.60 percentage points",
        headline_of(write(results)),
    )


@pytest.mark.parametrize(
    ("values", "freq"),
    [
        (100 + NOISE[:30], "Y"),
        ([3.0, 4, 5, 4], "Y"),
        (100 + NOISE[:41], "Q"),
        (100 + NOISE[:14], "M"),
        (100 + NOISE[:200], "W"),
        (100 + NOISE[:30], "W"),
        (100 + NOISE[:500], "D"),
        (100 + NOISE[:40], "D"),
        (NOISE[:50], "M"),
        (1e-5 * (9 + NOISE[:50]), "M"),
        (1e15 * (9 + NOISE[:50]), "M"),
        ([7.0] * 50, "M"),
        ([0.0] * 50, "M"),
        ([*(9 + NOISE[:40]), *[0.0] * 12], "M"),
        ([*(9 + NOISE[:40]), np.nan, np.nan, 9.0], "M"),
    ],
)
def test_any_series_reads_well_and_can_be_drawn(project_of, values, freq):
    results = compute(project_of(values, freq, name="x", target=Target(value=5)))
    for language in ("en", "id"):
        document = write(results, language)
        assert not re.search(r"\b(nan|inf|None)\b|[{}]|–%", text_of(document), re.I)
    assert not ENGLISH.findall(text_of(document))
    assert all(len(" ".join(each.summary).split()) <= 50 for each in document.sections)
    charts = (chart for part in (*document.sections, *document.annex) for chart in part.charts)
    for chart in charts:
        assert briefing_figure(chart).data
    assert rendered(results, ".xlsx").startswith(b"PK")
    assert not re.search(r"(?<![a-z])(nan|inf)(?![a-z])", rendered(results, ".html").decode())


def test_treatments_and_warnings_are_told_in_indonesian_too():
    project = Project.of_sample(span=PAPER_YEARS)
    shocks = [
        Shock(first="2017-10", last="2018-01", kind="fall", action="keep"),
        Shock(first="2020-03", last="2022-08", label="COVID-19"),
    ]
    project = project.but(end="2021-06", treatment=Treatment(shocks=shocks))
    results = compute(project.but(model="wfts-chen"))
    english, indonesian = (text_of(write(results, language)) for language in ("en", "id"))
    assert "COVID-19 (March 2020 to June 2021) was replaced by estimates" in english
    assert english.count("The data ends inside") == 1
    assert "Erupsi Gunung Agung (Oktober 2017 hingga Januari 2018) dibiarkan" in indonesian
    assert "Data berakhir di tengah COVID-19" in indonesian
    assert not ENGLISH.findall(indonesian)
    document = write(results)
    assert [shade.name for shade in main_chart(document).shades] == ["COVID-19", "Agung eruption"]
    assert np.isfinite(document.section("data").charts[0].traces[-1].values).sum() == 16
    trend = document.section("pattern").charts[0].traces[-1].values
    assert np.isnan(trend).sum() == 16


def test_a_shock_that_the_model_found_itself_is_reported():
    results = compute(Project.of_sample(span=PAPER_YEARS).but(start="2014-01", end="2024-12"))
    said = text_of(write(results, "en"))
    assert re.search(r"COVID-19 \(\w+ 2020 to .*? The program found", said)
    assert not ENGLISH.findall(text_of(write(results, "id")))


def test_growth_from_a_shock_is_flagged(project_of, bali):
    shock = Shock(first="2017-10", last="2018-01", label="Agung")
    project = project_of(bali, start="2009").but(treatment=Treatment(shocks=[shock]))
    assert not warnings_of(write(compute(project)))
    (warning,) = warnings_of(write(compute(project.but(end="2018-06"))))
    assert "from a span that overlaps Agung" in warning


def test_a_model_that_lost_to_repeating_last_year_says_so_at_the_top(project_of):
    seasons = np.tile([10.0, 50, 20, 90], 12) + NOISE[:48]
    project = project_of(seasons, "Q").keeping("level", fc.model("ssa", window=16, groups=[[1]]))
    document = write(compute(project.but(model="level")))
    assert "did worse than repeating last year" in warnings_of(document)[0]


@pytest.mark.parametrize(
    ("target", "said"),
    [
        (Target(value=1e6, year=2020), "target of 1 million for 2020 is very likely"),
        (Target(value=1e6, at_most=True), "at most 1 million for 2020 is very unlikely"),
        (Target(value=6e6, year=2019), "target of 6 million for 2019 was met"),
        (Target(value=6_500_001, year=2019), "target of 6,500,001 for 2019 was missed"),
        (Target(value=10, year=2020, growth=True), "Growth of 10% on 2019 means 6.90 million"),
        (Target(value=6e6, year=2021), "2021, which this forecast does not cover"),
    ],
)
def test_the_target_in_words(project_of, bali, target, said):
    assert said in text_of(write(compute(project_of(bali, start="2009", target=target))))


def test_every_sample_is_described_in_indonesian():
    texts = {t for s in SAMPLES.values() for t in (s.title, s.unit, s.credit, s.caveat)}
    with speaking("id"):
        assert {text for text in texts if say(named(text)) == text} == {"BPS Provinsi Bali", "OECD"}


def test_a_users_title_is_never_translated_even_if_the_briefing_has_that_phrase(project_of):
    document = write(compute(project_of(100 + NOISE[:30], title="Notes")), "id")
    assert document.title == "Notes"


@pytest.mark.parametrize(
    ("spec", "english", "indonesian"),
    [
        (
            fc.model("combination", members=["snaive", fc.model("ssa", window=500)]),
            "2. SSA hybrid failed and was left out. window=500 must be",
            "2. Hibrida SSA gagal dihitung dan tidak diikutkan. window=500 harus",
        ),
        (
            fc.model("wfts-chen", universe=(0, 1000)),
            "values lie outside the fuzzy universe",
            "nilai berada di luar semesta fuzzy",
        ),
        (
            fc.model("ssa", window=6, groups=[[1]]),
            "Trend: The recurrence explodes: within 24 months",
            "Tren: Hasil rekurensi melonjak tak terkendali: dalam 24 bulan",
        ),
        (DriverSvr(drivers=["c"]), "c never varies", "c tidak pernah berubah"),
        (DriverSvr(drivers=["t"], form="levels"), "t goes well outside", "t berada jauh di luar"),
    ],
)
def test_a_models_warnings_are_in_the_annex_and_translated(spec, english, indonesian):
    steps = np.arange(40)
    table = pd.DataFrame(
        {"y": 1.3**steps, "c": 1.0, "t": steps}, pd.period_range("2010", periods=40, freq="M")
    )
    project = Project.of(Dataset.of(table, "a.csv")).keeping("m", spec)
    results = compute(project.but(model="m"))
    for language, label, warning in (
        ("en", "For the analyst", english),
        ("id", "Untuk analis", indonesian),
    ):
        document = write(results, language)
        in_annex = dict(document.section("record").facts)[label]
        assert warning in in_annex
        assert not any(each in in_annex for each in warnings_of(document))
    assert not ENGLISH.findall(" ".join([in_annex, *warnings_of(document)]))


@pytest.mark.parametrize(("action", "is_scored"), [("keep", True), ("bridge", False)])
def test_only_a_treated_span_leaves_the_tests_and_then_it_is_named(project_of, action, is_scored):
    values = 1000 + 20 * NOISE[:120]
    values[77] = 1500
    shock = Shock(first="2016-06", last="2016-06", label="Fair", action=action)
    results = compute(project_of(values).but(treatment=Treatment(shocks=[shock])))
    assert (2016 in results.track_record.years.index) == is_scored
    assert ("also leave out Fair (June 2016)" in text_of(write(results))) != is_scored


@pytest.mark.parametrize(
    ("limit", "warned"),
    [({"cap": 1010}, "A cap of 1,010"), ({"floor": 990}, "A floor of 990"), ({"cap": 5000}, "")],
)
def test_a_limit_is_told_and_is_warned_of_if_it_narrows_the_ranges(project_of, limit, warned):
    project = project_of(1000 + 20 * NOISE[:120], model="auto").but(treatment=Treatment(**limit))
    document = write(compute(project))
    assert "The forecast is kept at" in text_of(document)
    by_hand = [said.partition(" was set")[0] for said in warnings_of(document) if "by hand" in said]
    assert by_hand == ([warned] if warned else [])


def test_a_cap_is_a_cause_of_its_own_and_leaves_the_trend_and_seasons_alone(project_of, bali):
    project = project_of(bali, start="2009", model="theta")
    free, capped = compute(project), compute(project.but(treatment=Treatment(cap=560_000)))
    parts, cut = capped.contributions, capped.outlook.mean - free.outlook.mean
    pd.testing.assert_frame_equal(parts.drop(columns="limits"), free.contributions)
    assert capped.causes["limits"] == pytest.approx(cut.sum()) and cut.sum() < 0
    said = text_of(write(capped))
    assert f"at its cap (560,000) for {(cut < 0).sum()} months" in said
    assert "Floor or cap" in said and "figures last did so in" in said


@pytest.mark.parametrize(
    ("limits", "drawn"),
    [({"cap": 1010}, ["Cap"]), ({"floor": 990, "cap": 5000}, ["Floor"]), ({"floor": 0}, [])],
)
def test_a_limit_is_drawn_where_it_cuts(project_of, limits, drawn):
    project = project_of(1000 + 20 * NOISE[:120], model="theta").but(treatment=Treatment(**limits))
    lines = [each for each in main_chart(write(compute(project))).traces if each.role == "limit"]
    assert [line.name for line in lines] == drawn
    for line in lines:
        assert np.nanmax(line.values) == limits[line.name.lower()]


@pytest.mark.parametrize("span", ["year", "next-year"])
def test_holidays_go_with_the_months_and_not_with_the_years_causes(span):
    project = Project.of_sample("indonesia_exports").but(end="2021-09")
    briefing = project.briefing.but(headline=span)
    project = project.but(
        treatment=Treatment(holidays=["lebaran"]), model="theta", briefing=briefing
    )
    document = write(compute(project))
    assert "Lebaran falls in May 2022" in said_in(document, "months")
    assert "Lebaran" not in said_in(document, "why")


def test_one_tested_year_is_not_called_usual(project_of):
    results = compute(project_of(1000 + 20 * NOISE[:36]))
    assert len(results.track_record.years) == 1
    assert "usual" not in (said := in_short(write(results), "trust")) and "too few" in said


def test_a_reader_is_told_of_missing_seasons_but_not_to_choose_a_model(project_of):
    values = 1000 + 300 * np.sin(np.arange(96) * np.pi / 6) + 20 * NOISE[:96]
    project = project_of(values, model=GROUPING)
    trend_alone = project.workbench.but(model=fc.model("ssa", window=24, groups=[[1]]))
    project = project.but(workbench=trend_alone)
    assert "The series has strong seasons, but the forecast has almost none." in (
        warnings_of(write(compute(project)))
    )


def test_a_poor_match_is_for_the_analyst_and_not_for_the_first_page(project_of):
    steps = np.arange(96)
    values = 1000 + 300 * np.sin(steps * np.pi / 6) + 20 * NOISE[:96]
    other = project_of(1000 + 300 * np.sin(steps * np.pi / 2.3) + 20 * NOISE[24:120])
    spec = fc.model("ssa", window=24, groups=[[1], [2, 3]]).anchored(other.y)
    project = project_of(values).keeping("m", spec)
    results = compute(project.but(model="m"))
    poor = [str(each) for each in results.outlook.warnings if each.code == "poor-match"]
    document = write(results)
    assert poor and all(each in text_of(document) for each in poor)
    assert not any("match" in each or "group" in each for each in warnings_of(document))


def test_the_first_page_tells_of_a_value_that_was_set_aside_without_the_advice(project_of):
    shock = Shock(first="2017-12", last="2017-12", kind="outlier")
    results = compute(
        project_of(1000 + 20 * NOISE[:96], model="theta").but(treatment=Treatment(shocks=[shock]))
    )
    assert "choose to keep it" in str(results.outlook.warnings[0])
    assert warnings_of(write(results))[0].endswith("was not used to fit the model.")


def test_a_late_parts_estimates_are_not_called_published():
    index = pd.period_range("2012-01", "2018-08", freq="M")
    table = pd.DataFrame({"a": 1000 + 50 * NOISE[:80], "b": 700 + 40 * NOISE[80:160]}, index)
    table["Total"] = table.sum(axis=1)
    table.loc["2018-03":, ["a", "b"]] = np.nan
    document = write(compute(Project.of(Dataset.of(table, "late.csv")).on("a")))
    assert document.byline.endswith("Data to February 2018")
    assert "2 months of published figures" in text_of(document)
    assert "from 2018-03 on are estimates" in warnings_of(document)[0]
    actual = next(trace for trace in main_chart(document).traces if trace.role == "actual")
    assert actual.values[~np.isnan(actual.values)][-1] == table["a"]["2018-02"]
