"""Holidays and weekends, against published dates and against the moon."""

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data import holidays
from forecasting.preparation.calendar.shapes import SHAPES, shapes_in

# The mean new moon of 6 January 2000 (UT, in days since 1970), and the mean lunar month.
NEW_MOON, LUNAR_MONTH = 10962.598, 29.530588861
PUBLISHED = {
    "lunar-new-year": """1950-02-17 1985-02-20 2006-01-29 2007-02-18 2008-02-07 2009-01-26
        2010-02-14 2011-02-03 2012-01-23 2013-02-10 2014-01-31 2020-01-25 2024-02-10 2025-01-29
        2026-02-17 2027-02-06 2028-01-26 2029-02-13 2030-02-03""",
    "lebaran": """2000-01-08 2000-12-27 2004-11-14 2011-08-30 2016-07-06 2019-06-05 2020-05-24
        2022-05-02 2023-04-22 2024-04-10 2025-03-31""",
    "eid-al-adha": "2004-02-01 2006-01-10 2006-12-31 2019-08-11 2023-06-29 2024-06-17 2025-06-06",
    "nyepi": "2004-03-21 2016-03-09 2018-03-17 2022-03-03 2024-03-11 2025-03-29",
    "easter": "1818-03-22 1943-04-25 1951-03-25 2008-03-23 2025-04-20 2038-04-25 2285-03-22",
    "whitsun": "2008-05-11 2024-05-19 2025-06-08",
    "orthodox-easter": "2016-05-01 2021-05-02 2024-05-05 2025-04-20",
}


def days_of(first, last=None):
    return pd.period_range(f"{first}-01-01", f"{last or first}-12-31", freq="D")


def days_off(country, *years):
    days = days_of(*years)
    return pd.Series(holidays.days_off(country, days.asi8), days)


def noisy(index):
    return pd.Series(1000 * np.random.default_rng(0).lognormal(0, 0.01, len(index)), index)


@pytest.mark.parametrize("key", PUBLISHED)
def test_a_holiday_falls_on_its_published_dates(key):
    dates = SHAPES[key].dates().astype("datetime64[D]")
    assert set(PUBLISHED[key].split()) <= set(map(str, dates))


@pytest.mark.parametrize(
    ("key", "age", "tolerance"),
    [
        ("lunar-new-year", 0, 0.5 + 0.6),  # half a day, and the true moon's lead or lag
        ("nyepi", 0.5, 2.5),  # the Saka calendar is reckoned, not observed
        ("lebaran", 1.5, 1.6),  # the day after the crescent is seen
        ("eid-al-adha", 10.5, 1.6),
    ],
)
def test_a_lunar_holiday_follows_the_moon_in_every_year(key, age, tolerance):
    dates = SHAPES[key].dates()
    noon_in_asia = dates + 4 / 24
    early = (noon_in_asia - age - NEW_MOON + LUNAR_MONTH / 2) % LUNAR_MONTH - LUNAR_MONTH / 2
    assert np.abs(early).max() <= tolerance
    assert set(np.round(np.diff(dates) / LUNAR_MONTH)) <= {12, 13}


def test_joint_leave_is_among_indonesias_days_off():
    off = days_off("ID", 2024)["2024-04"]
    assert list(off[off == 1].index.day) == [8, 9, 10, 11, 12, 15]
    assert off.sum() == 6


def test_other_countries_get_no_days_off_of_their_civil_servants():
    assert days_off("CA", 2024)["2024-11-11"] == 0


def test_joint_leave_that_is_not_yet_decreed_is_expected_beside_lebaran():
    last = holidays.complete_years("ID")[-1]
    decreed, later = days_off("ID", last - 4, last), days_off("ID", last + 1, last + 10)
    assert later.sum() / 10 == pytest.approx(decreed.sum() / 5, rel=0.15)
    lebarans = np.intersect1d(SHAPES["lebaran"].dates(), later.index.asi8[7:-8])
    around = [later[np.abs(later.index.asi8 - day) <= 7].sum() for day in lebarans]
    assert min(around) >= 3  # the holiday itself has at most two working days


@pytest.mark.parametrize(
    ("country", "year", "weekend"),
    [
        ("ID", 2024, {"Saturday", "Sunday"}),
        ("EG", 2024, {"Friday", "Saturday"}),
        ("SA", 2012, {"Thursday", "Friday"}),
        ("SA", 2014, {"Friday", "Saturday"}),
        ("AE", 2021, {"Friday", "Saturday"}),
        ("AE", 2023, {"Saturday", "Sunday"}),
    ],
)
def test_a_country_has_the_weekend_of_its_time(country, year, weekend):
    days = days_of(year)
    assert set(days[holidays.weekends(country, days.asi8)].strftime("%A")) == weekend


def test_a_holiday_is_a_day_off_only_on_a_working_day_of_its_country():
    assert days_off("EG", 2023)["2023-07-23"] == 1  # a Sunday
    assert days_off("EG", 2023)["2023-10-06"] == 0  # a Friday


def test_working_days_follow_a_weekend_that_changed():
    days = days_of(2008, 2019)
    weekend = np.where(days < pd.Period("2013-06-28"), 3, 4)  # Thursday, and then Friday
    is_open = ~np.isin(days.day_of_week - weekend, (0, 1))
    y = (noisy(days) * is_open).groupby(days.asfreq("M")).mean()

    def error(country):
        spec = fc.model("theta", treatment={"holidays": ["working-days"], "country": country})
        return (spec.fit(y[:-12]).forecast(12) / y[-12:] - 1).abs().mean()

    assert error("SA") < 0.005 < error("ID")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("country", ["LK", "IN", "NP", "ID", "ES"])
def test_days_off_do_not_stop_where_their_dates_do(country):
    last = holidays.complete_years(country)[-1]
    usual = days_off(country, last - 4, last).sum()
    assert days_off(country, last + 11, last + 15).sum() == pytest.approx(usual, rel=0.2)


@pytest.mark.parametrize("country", ["LK", "NP", "ES"])
def test_there_were_days_off_before_their_dates_begin(country):
    first = holidays.complete_years(country)[0]
    usual = days_off(country, first, first + 4).sum()
    assert days_off(country, first - 5, first - 1).sum() == pytest.approx(usual, rel=0.2)


def test_every_country_has_a_calendar():
    for country in holidays.countries():
        assert days_off(country, 2060).between(0, 1).all()


def test_a_forecast_past_the_last_dates_keeps_the_fixed_holidays_and_says_so():
    last = holidays.complete_years("LK")[-1]
    days = days_of(last - 2, last)[:-30]
    y = noisy(days) * np.where(holidays.days_off("LK", days.asi8), 0.5, 1)
    spec = fc.model("snaive", treatment={"holidays": ["public-holidays"], "country": "LK"})
    assert not any(str(last) in each for each in fc.forecast(y, spec, 30).attrs["warnings"])
    table = fc.forecast(y, spec, 30 + 365)
    assert any(f"after {last}" in each for each in table.attrs["warnings"])
    fixed = pd.PeriodIndex([f"{last + 1}-{day}" for day in ("02-04", "05-01", "12-25")], freq="D")
    np.testing.assert_allclose(table["mean"][fixed[fixed.day_of_week < 5]], 500, rtol=0.05)


def test_data_from_before_a_holidays_dates_says_so():
    y = noisy(pd.period_range("1975-01", "1994-12", freq="M"))
    spec = fc.model("theta", treatment={"holidays": ["nyepi"]})
    assert any("before 1983" in note for note in spec.fit(y).notes)
    assert not any("before" in note for note in spec.fit(y["1983":]).notes)


@pytest.mark.parametrize("freq", ["D", "W", "M", "Q"])
@pytest.mark.parametrize("key", ["nyepi", "lebaran", "lunar-new-year"])
def test_a_year_without_dates_has_a_holidays_usual_effect(key, freq):
    def mean(first, last):
        index = pd.period_range(f"{first}-01-08", f"{last}-12-24", freq=freq)
        return SHAPES[key].columns(index)[:, -1].mean()

    size = np.abs(SHAPES[key].columns(days_of(1990, 2039))[:, -1].mean())
    for unknown in (mean(1930, 1939), mean(2110, 2119)):
        assert unknown == pytest.approx(mean(1990, 2039), abs=0.05 * size)


@pytest.mark.parametrize("year", [1900, 1904, 1952, 1953, 2100, 2104])
def test_leap_years_are_known_in_any_century(year):
    february = pd.period_range(f"{year}-02", periods=1, freq="M")
    days = february.days_in_month[0]
    assert shapes_in("ID")["leap-year"].columns(february)[0, 0] == (days - 28.25) / days
