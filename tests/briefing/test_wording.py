import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as some

import forecasting as fc
from forecasting.briefing.amounts import read_amount
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.briefing.words import Words
from forecasting.charts.forecast import briefing_figure
from forecasting.core.messages import named
from forecasting.data.samples import PAPER_YEARS, SAMPLES
from forecasting.data.shocks.shock import Shock
from forecasting.i18n import say, speaking
from forecasting.models.drivers.svr import DriverSvr
from forecasting.preparation.treatment import Treatment
from forecasting.project.briefing import Target
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.reports.export import rendered

ENGLISH = re.compile(r"\b(the|of|and|to|is|was|in|by|on|forecast|months?|years?|million)\b", re.I)
NOISE = np.random.default_rng(0).normal(size=800)


def text_of(document):
    said = [document.title, document.subtitle, document.headline, *document.warnings]
    said += [text for row in document.record for text in row]
    for part in (document, *document.sections):
        said += [f"{figure.label} {figure.value}" for figure in part.figures]
    for section in document.sections:
        said += [section.heading, *section.paragraphs]
        for plot in section.plots:
            said += [plot.unit, plot.how_to_read, *(t.name for t in (*plot.traces, *plot.ranges))]
        if table := section.table:
            said += [*map(" ".join, (table.header, *table.rows, table.footer)), table.note]
    return "\n".join(said)


def test_the_headline_in_both_languages(project_of, bali):
    results = compute(project_of(bali, start="2009", unit="arrivals", horizon=18))
    assert write(results, "en").headline.startswith(
        "The next 12 months (January to December 2020) are forecast to total 6.28 million "
        "arrivals, about the same as the last 12 months. The likely range is "
    )
    assert write(results, "id").headline.startswith(
        "Total 12 bulan ke depan (Januari hingga Desember 2020) diprakirakan sebesar 6,28 juta "
        "kunjungan, kurang lebih sama dengan 12 bulan terakhir. Kisarannya "
    )
    assert "The peak is August 2020, at 606,000 arrivals" in text_of(write(results, "en"))
    assert "Agu 2020 606.412" in text_of(write(results, "id"))


def test_a_rate_is_averaged_and_changes_by_points(project_of):
    project = project_of(2 + 0.05 * np.arange(60), unit="%")
    project = project.keeping("line", fc.model("ssa", window=12, groups=[[1, 2]]))
    results = compute(project.but(briefing=project.briefing.but(model="line", unit="%")))
    assert re.search(r"average 5\.2[78]%, up 0\.60 percentage points", write(results).headline)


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
    for plot in (plot for section in document.sections for plot in section.plots):
        assert briefing_figure(plot, document.words).data
    assert not re.search(r"(?<![a-z])(nan|inf)(?![a-z])", rendered(results, ".html").decode())


def test_treatments_and_warnings_are_told_in_indonesian_too():
    project = Project.of_sample(span=PAPER_YEARS)
    shocks = [
        Shock(first="2017-10", last="2018-01", label="Sudden fall", action="keep"),
        Shock(first="2020-03", last="2022-08", label="COVID-19"),
    ]
    project = project.but(end="2021-06", treatment=Treatment(shocks=shocks))
    results = compute(project.but(briefing=project.briefing.but(model="wfts-chen")))
    english, indonesian = (text_of(write(results, language)) for language in ("en", "id"))
    assert "COVID-19 (March 2020 to June 2021) was replaced by estimates" in english
    assert english.count("The data ends inside") == 1
    assert "Penurunan mendadak (Oktober 2017 hingga Januari 2018) dibiarkan" in indonesian
    assert "Data berakhir di tengah COVID-19" in indonesian
    assert not ENGLISH.findall(indonesian)
    for plot in (p for part in write(results).sections for p in part.plots if not p.has_bars):
        (marks,) = (trace for trace in plot.traces if trace.role == "filled")
        assert len(marks.values) == 16


def test_a_shock_that_the_model_found_itself_is_reported():
    results = compute(Project.of_sample(span=PAPER_YEARS).but(start="2014-01", end="2024-12"))
    said = text_of(write(results, "en"))
    assert re.search(r"COVID-19 \(\w+ 2020 to .*? The program found", said)
    assert not ENGLISH.findall(text_of(write(results, "id")))


def test_growth_from_a_shock_is_flagged(project_of, bali):
    shock = Shock(first="2017-10", last="2018-01", label="Agung")
    project = project_of(bali, start="2009").but(treatment=Treatment(shocks=[shock]))
    assert not write(compute(project)).warnings
    (warning,) = write(compute(project.but(end="2018-06"))).warnings
    assert "from a span that overlaps Agung" in warning


def test_a_model_that_lost_to_repeating_last_year_says_so_at_the_top(project_of):
    seasons = np.tile([10.0, 50, 20, 90], 12) + NOISE[:48]
    project = project_of(seasons, "Q").keeping("level", fc.model("ssa", window=16, groups=[[1]]))
    document = write(compute(project.but(briefing=project.briefing.but(model="level"))))
    assert "did worse than repeating last year" in document.warnings[0]


@pytest.mark.parametrize(
    ("target", "said"),
    [
        (Target(value=1e6, year=2020), "at least 1 million in 2020 is over 99%: very likely"),
        (Target(value=1e6, at_most=True), "is under 1%: very unlikely"),
        (Target(value=6e6, year=2019), "was met: the result was 6.28 million"),
        (Target(value=6_500_001, year=2019), "at least 6,500,001 in 2019 was missed"),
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
def test_a_models_warnings_are_translated_with_their_facts(spec, english, indonesian):
    steps = np.arange(40)
    table = pd.DataFrame(
        {"y": 1.3**steps, "c": 1.0, "t": steps}, pd.period_range("2010", periods=40, freq="M")
    )
    project = Project.of(Dataset.of(table, "a.csv")).keeping("m", spec)
    results = compute(project.but(briefing=project.briefing.but(model="m")))
    said = {language: write(results, language).warnings for language in ("en", "id")}
    assert english in " ".join(said["en"])
    assert indonesian in " ".join(said["id"])
    assert len(said["id"]) == len(said["en"])
    assert not ENGLISH.findall(" ".join(said["id"]))


def test_numbers_and_dates(project_of):
    words, quarter = Words.of(project_of(NOISE[:9], "Q")), pd.Period("2020Q3")
    assert words.number(-1234567.891) == "−1,234,567.89"
    assert words.number(-0.001, signed=True) == "0.00"
    assert words.rounded(999_900) == "1.00 million"
    assert words.date(quarter) == words.date(quarter, short=True) == "Q3 2020"
    with speaking("id"):
        assert words.number(-1234567.891) == "−1.234.567,89"
        assert words.rounded(2.5e9) == "2,50 miliar"
        assert words.date(quarter) == "triwulan III 2020"
        assert words.date(quarter, short=True) == "Tw III 2020"
    scaled = Words.of(project_of(NOISE[:9], unit="million USD"))
    assert scaled.amount(1_234_567) == "1,235,000 million USD"


@pytest.mark.parametrize(
    ("typed", "language", "unit", "value"),
    [
        ("7 million", "en", "", 7e6),
        ("7 million arrivals", "en", "arrivals", 7e6),
        ("7,5 juta", "en", "", 7.5e6),
        ("7.000.000", "en", "", 7e6),
        ("7,000,000", "id", "", 7e6),
        ("7 000 000", "en", "", 7e6),
        ("7.250", "en", "", 7.25),
        ("7.250", "id", "", 7250),
        ("0.250", "id", "", 0.25),
        ("2m", "en", "", 2e6),
        ("Rp 2 M", "id", "", 2e9),
        ("−1,5%", "id", "%", -1.5),
        ("300 billion", "en", "million USD", 300_000),
        ("300,000 million USD", "en", "million USD", 300_000),
    ],
)
def test_a_target_is_read_as_people_type_it(typed, language, unit, value):
    assert read_amount(typed, language, unit) == value


@pytest.mark.parametrize("typed", ["many", "7 milion", "1,2,3", "7 to 8", "nan", "9" * 400])
def test_an_unreadable_target_is_refused(typed):
    with pytest.raises(fc.InputError, match="7 million"):
        read_amount(typed, "en")


def test_a_target_as_shown_reads_back_the_same(project_of):
    words = Words.of(project_of(NOISE[:9]))

    @given(some.integers(-(10**6), 10**6), some.integers(-3, 8))
    def check(digits, power):
        value = float(f"{digits}e{power}")
        for language in ("en", "id"):
            with speaking(language):
                assert read_amount(words.exact(value), language) == value

    check()
