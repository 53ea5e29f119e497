"""Numbers as people type them, in either language."""

import pytest
from hypothesis import given
from hypothesis import strategies as some

import forecasting as fc
from forecasting.data.quantity import Quantity
from forecasting.data.typed_numbers import TypedNumber, read_number, read_numbers, read_percent
from forecasting.i18n import speaking
from forecasting.i18n.formats import digits


def amount(text, language, unit):
    return TypedNumber.of(text, language, unit).in_unit_of(Quantity.of_unit(unit))


@pytest.mark.parametrize(
    ("text", "english", "indonesian"),
    [
        ("7.250", 7.25, 7250),
        ("7,250", 7250, 7.25),
        ("2m", 2e6, 2e9),
        ("1.250 juta", 1.25e6, 1.25e9),
        *((text, 7e6, 7e6) for text in ("7.000.000", "7,000,000", "7\xa0000 000", "7e6", "7 JT")),
        *((text, 0.25, 0.25) for text in ("0.250", "0,25", ".25", ",25", "2,5e-1")),
        ("600 ribu", 6e5, 6e5),
        ("1,2 juta", 1.2e6, 1.2e6),
        ("−1.234,5", -1234.5, -1234.5),
    ],
)
def test_the_language_decides_only_what_can_be_read_two_ways(text, english, indonesian):
    assert (read_number(text, "en"), read_number(text, "id")) == (english, indonesian)


@pytest.mark.parametrize(
    ("text", "own", "other"), [("600.000", "id", "en"), ("600,000", "en", "id")]
)
def test_the_other_languages_thousands_are_never_taken_for_decimals(text, own, other):
    assert read_number(text, own) == 600_000
    with pytest.raises(fc.InputError, match="could mean 600 or 600000"):
        read_number(text, other)


@pytest.mark.parametrize(
    "text",
    ["", "many", "7 milion", "1,2,3", "1 2", "7 to 8", "7-8", "nan", "1e999", "(5)", "$5", "5%"],
)
def test_what_is_no_plain_number_is_refused(text):
    with pytest.raises(fc.InputError, match="is not a number"):
        read_number(text, "en")


@pytest.mark.parametrize(
    ("text", "language", "unit", "value"),
    [
        ("7 million arrivals", "en", "arrivals", 7e6),
        ("7 juta wisman", "id", "arrivals", 7e6),
        ("Rp 2 M", "id", "rupiah", 2e9),
        ("Rp 600.000,-", "id", "rupiah", 6e5),
        ("Rp4.500 triliun", "id", "miliar rupiah", 4.5e6),
        ("−1,5%", "id", "%", -1.5),
        ("65 persen", "id", "percent", 65),
        ("2 points", "en", "%", 2),
        ("280000", "en", "million USD", 280_000),
        ("300 billion", "en", "million USD", 300_000),
        ("US$ 280 billion", "id", "Juta US$", 280_000),
        ("300 miliar dolar AS", "id", "million USD", 300_000),
        ("300,000 million USD", "en", "million USD", 300_000),
        ("7 juta orang", "id", "ribu orang", 7000),
        ("2 million m3", "en", "thousand m3", 2000),
    ],
)
def test_an_amount_is_converted_to_the_series_unit(text, language, unit, value):
    assert amount(text, language, unit) == value


@pytest.mark.parametrize(
    ("text", "unit"),
    [("Rp 4 triliun", "million USD"), ("€5", "USD"), ("65%", "arrivals"), ("5 tonnes", "persons")],
)
def test_an_amount_in_another_unit_is_refused(text, unit):
    with pytest.raises(fc.InputError, match="not in the series' unit"):
        amount(text, "en", unit)


def test_a_percentage_may_be_typed_with_or_without_its_sign():
    assert read_percent("12,5 persen", "id") == read_percent("12.5", "en") == 12.5


@pytest.mark.parametrize(
    ("text", "language", "numbers"),
    [
        ("-190,000 110,000", "en", [-190_000, 110_000]),
        ("(-190,000, 110,000)", "en", [-190_000, 110_000]),
        ("-190.000; 110.000", "id", [-190_000, 110_000]),
        ("7,365", "en", [7, 365]),
        ("7, 365.25", "en", [7, 365.25]),
        ("7; 365,25", "id", [7, 365.25]),
        ("365,25", "id", [365.25]),
        ("12,6,4", "id", [12, 6, 4]),
        ("-190 ribu; 1,1 juta", "id", [-190_000, 1_100_000]),
    ],
)
def test_a_list_is_split_between_its_numbers(text, language, numbers):
    assert read_numbers(text, language) == numbers


def test_a_comma_always_parts_whole_numbers():
    assert read_numbers("1,12", "id", whole=True) == [1, 12]


@pytest.mark.parametrize("language", ["en", "id"])
@given(some.integers(-(10**9), 10**9), some.integers(-12, 9))
def test_a_number_reads_back_as_its_language_writes_it(language, whole, power):
    value = float(f"{whole}e{power}")
    with speaking(language):
        assert read_number(digits(value, ",.12g"), language) == value
