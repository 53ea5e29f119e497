"""Targets as people type them, and amounts as a briefing writes them."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as some

import forecasting as fc
from forecasting.briefing.amounts import read_spend, read_target
from forecasting.briefing.naming import readable, title_of
from forecasting.briefing.words import Words
from forecasting.i18n import speaking
from forecasting.project.briefing import Spend, Target
from tests.support.briefings import briefed

TERMS, SIGNED = Target(value=0), [-1.0, 1.0] * 12


@pytest.mark.parametrize(("visitor", "briefing", "value"), [("id", "en", 7250), ("en", "id", 7.25)])
def test_a_target_is_read_in_the_visitors_language(project_of, visitor, briefing, value):
    project = project_of([value / 12] * 24, language=briefing)
    with speaking(visitor):
        assert read_target("7.250", project, TERMS) == Target(value=value)


@pytest.mark.parametrize(
    ("typed", "rate"), [("10%", 10), ("+7,5 persen", 7.5), ("down 5%", -5), ("-2 %", -2)]
)
def test_a_percentage_of_an_amount_is_growth(project_of, typed, rate):
    assert read_target(typed, project_of([5e5] * 24), TERMS) == Target(value=rate, growth=True)


@pytest.mark.parametrize(
    ("typed", "unit", "reason"),
    [
        *(
            (typed, "", "is not a number")
            for typed in ("many", "7 milion", "1,2,3", "7 to 8", "nan", "9" * 400)
        ),
        ("Rp 4.500 triliun", "million USD", "not in the series' unit"),
        ("A$300 billion", "million USD", "not in the series' unit"),
        ("300 billion CHF", "million USD", "not in the series' unit"),
        ("7 million visitors", "million USD", "not in the series' unit"),
        ("US$7 million", "arrivals", "not in the series' unit"),
        ("7 million tonnes", "arrivals", "not in the series' unit"),
        ("US$7 million", "", "no unit yet"),
        ("7", "arrivals", "nowhere near"),
        ("-7 million", "arrivals", "cannot be below 0"),
        ("7 billion", "arrivals", "nowhere near"),
        ("-100%", "arrivals", "100% or more"),
        ("up 3%", "%", "cannot be a rate of growth"),
    ],
)
def test_a_target_that_would_mislead_is_refused(project_of, typed, unit, reason):
    with pytest.raises(fc.InputError, match=reason):
        read_target(typed, project_of([5e5] * 24, unit=unit), TERMS)


@pytest.mark.parametrize("unit", ["", "million USD", "thousand persons", "%"])
@pytest.mark.parametrize("language", ["en", "id"])
def test_a_target_as_shown_reads_back_the_same(project_of, unit, language):
    project = project_of([-1e14, 1e14] * 12, unit=unit)
    words = Words.of(project)

    @given(some.integers(-(10**6), 10**6), some.integers(-3, 8))
    def check(digits, power):
        value = float(f"{digits}e{power}")
        with speaking(language):
            assert read_target(words.exact(value), project, TERMS).value == value

    check()


def test_a_spend_needs_its_currency():
    assert read_spend("Rp 18,5 juta") == Spend(amount=18.5e6, currency="IDR")
    with pytest.raises(fc.InputError, match="with its currency"):
        read_spend("1200")


@pytest.mark.parametrize(
    ("unit", "value", "english", "indonesian"),
    [
        ("million USD", 279_123, "US$279 billion", "US$279 miliar"),
        ("juta US$", 2_345.6, "US$2.35 billion", "US$2,35 miliar"),
        ("miliar rupiah", 4_512_000, "Rp4,510 trillion", "Rp4.510 triliun"),
        ("ribu orang", 6_712, "6.71 million orang", "6,71 juta orang"),
        ("arrivals", 999_900, "1.00 million arrivals", "1,00 juta kunjungan"),
        ("USD per tonne", -812.34, "−US$812 per tonne", "−US$812 per tonne"),
        ("%", 62.34, "62.3%", "62,3%"),
    ],
)
def test_an_amount_is_in_the_unit_that_people_say(project_of, unit, value, english, indonesian):
    words = Words.of(project_of(SIGNED, unit=unit))
    assert words.amount(value) == english
    with speaking("id"):
        assert words.amount(value) == indonesian


@pytest.mark.parametrize(
    ("half", "figure"), [(2e6, "6.7 million"), (2e5, "6.73 million"), (2e3, "6.734 million")]
)
def test_a_forecast_has_the_digits_that_its_range_supports(project_of, half, figure):
    words, value = Words.of(project_of([5e5] * 24)), 6_734_321
    assert words.rounded(value, words.step_within(value, value - half, value + half)) == figure


def test_rounded_parts_add_up(project_of):
    words = Words.of(project_of(SIGNED))
    for parts in np.random.default_rng(0).normal(size=(50, 6)):
        rounded = words.adding_up(parts, 0.1)
        assert sum(rounded) == pytest.approx(round(parts.sum(), 1))
        assert np.abs(rounded - parts).max() < 0.1


def test_numbers_and_dates(project_of):
    words, quarter = Words.of(project_of(SIGNED, "Q")), pd.Period("2020Q3")
    assert words.number(-1234567.891) == "−1,234,567.89"
    assert words.number(-0.001, signed=True) == "0.00"
    assert words.date(quarter) == words.date(quarter, short=True) == "Q3 2020"
    with speaking("id"):
        assert words.number(-1234567.891) == "−1.234.567,89"
        assert words.date(quarter) == "triwulan III 2020"
        assert words.date(quarter, short=True) == "Tw III 2020"


@pytest.mark.parametrize(
    ("column", "file", "title", "unit"),
    [
        ("arrivals", "bali_arrivals_2024 (1).csv", "Bali arrivals", ""),
        ("exports_musd", "indonesia_exports.csv", "Indonesia exports", "million USD"),
        ("Ekspor (juta US$)", "Book1.xlsx", "Ekspor", "juta US$"),
        ("jumlah", "wisman-bali.xlsx", "Wisman bali", ""),
        ("Air", "gates aug.csv, bali_hotels.csv", "Air", ""),
        ("jumlah", "wisman bali agustus.csv", "Wisman bali", ""),
        ("Total", "kunjungan.csv", "Kunjungan", ""),
        ("Total", "tbl1.csv", "Total", ""),
        ("idr_per_usd", "a.csv", "IDR per USD", ""),
    ],
)
def test_an_upload_has_a_title_and_a_unit_in_words(project_of, column, file, title, unit):
    project = project_of(SIGNED, name=column)
    project = project.but(data=project.data.but(name=file))
    assert (title_of(project), project.quantity.unit) == (title, unit)
    assert title_of(briefed(project, title="my_title")) == "my_title"
    assert readable("SVR with idr_per_usd") == "SVR with IDR per USD"


@pytest.mark.parametrize(
    ("base", "figure"), [(285e9, "295 billion"), (200e9, "295 billion"), (100e9, "300 billion")]
)
def test_rounding_does_not_misstate_the_change(project_of, base, figure):
    words, value = Words.of(project_of([2e10] * 24)), 295.2e9
    assert words.rounded(value, words.step_within(value, 260e9, 340e9, base)) == figure
