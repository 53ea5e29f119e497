import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.data import holidays
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.calendar.event import Event
from forecasting.preparation.survey import Survey
from forecasting.preparation.treatment import Treatment

FIND = {"find_holidays": True}
DAYS = pd.period_range("2008-01-01", "2019-12-31", freq="D")
DATES = {
    "lebaran": ("ID", "Eid al-Fitr"),
    "lunar-new-year": ("CN", "Chinese New Year"),
    "nyepi": ("ID", "Day of Silence"),
}


def daily(key, window, factor, seed=0):
    """Days with a yearly wave and some noise, multiplied by `factor` around a holiday."""
    dates = holidays.easters() if key == "easter" else holidays.named(*DATES[key])
    inside = np.isin(DAYS.asi8, np.add.outer(dates, np.arange(*window)))
    noise = np.random.default_rng(seed).normal(0, 0.04, len(DAYS))
    wave = 0.2 * np.sin(2 * np.pi * DAYS.day_of_year.to_numpy() / 365.25)
    return pd.Series(1000 * np.exp(wave + noise) * np.where(inside, factor, 1), DAYS)


def by(freq, days):
    return days.groupby(days.index.asfreq(freq)).mean().iloc[1:-1]


def error(spec, y, horizon):
    forecast = spec.fit(y.iloc[:-horizon]).forecast(horizon)
    return (forecast / y.iloc[-horizon:] - 1).abs().mean()


def test_the_dates_are_those_that_were_kept():
    def days(dates):
        return set(map(str, dates.astype("datetime64[D]")))

    assert {"2019-06-05", "2024-04-10", "2025-03-31"} <= days(holidays.named(*DATES["lebaran"]))
    assert {"1996-02-19", "2024-02-10"} <= days(holidays.named(*DATES["lunar-new-year"]))
    assert {"2018-03-17", "2024-03-11"} <= days(holidays.named(*DATES["nyepi"]))
    assert {"2008-03-23", "2019-04-21"} <= days(holidays.easters())


@pytest.mark.parametrize(
    ("key", "window", "factor", "freq"),
    [
        ("lebaran", (-3, 7), 0.5, "M"),
        ("lebaran", (-3, 7), 0.5, "Q"),
        ("lebaran", (-3, 7), 1.8, "W"),
        ("lebaran", (-3, 7), 0.4, "W"),
        ("lunar-new-year", (-2, 8), 1.8, "M"),
        ("easter", (-6, 2), 1.8, "M"),
    ],
)
@pytest.mark.parametrize("name", ["auto", "ssa"])
def test_a_planted_holiday_is_found_and_improves_the_forecast(name, key, window, factor, freq):
    y, horizon = by(freq, daily(key, window, factor)), {"M": 24, "Q": 8, "W": 52}[freq]
    spec = fc.model(name, treatment=FIND)
    assert key in spec.fit(y).resolved.treatment.holidays
    without = fc.model(name, find_holidays=False) if name == "auto" else fc.model(name)
    assert error(spec, y, horizon) < 0.7 * error(without, y, horizon)


def test_daily_data_gets_the_very_day_of_nyepi():
    y = daily("nyepi", (0, 1), 0.3).loc["2015":"2019-02"]
    forecast = fc.model("auto").fit(y).forecast(14)
    assert str(forecast.idxmin()) == "2019-03-07" and forecast.min() < 0.5 * forecast.median()


def test_the_size_of_an_effect_is_the_planted_one():
    y = by("M", daily("lebaran", (-3, 7), 0.5))
    effects = fc.model("theta", treatment={"holidays": ["lebaran"]}).fit(y).prepared
    sizes = effects.step(CalendarEffects).sizes(pd.period_range("2019-01", "2019-12", freq="M"))
    # Ten days at half their value, in a June of thirty.
    june, september = sizes["lebaran"].iloc[[5, 8]]
    assert june == pytest.approx(-5 / 30, abs=0.015)
    assert september == pytest.approx(0, abs=1e-12)


def test_indonesias_exports_follow_lebaran_and_working_days_unless_they_are_removed():
    y = fc.sample("indonesia_exports").iloc[:, 0]
    assert {"lebaran", "working-days"} <= set(fc.model("auto").fit(y).resolved.treatment.holidays)
    skipped = fc.model("auto", treatment={"skip_holidays": ["lebaran"]}).fit(y)
    assert not {"lebaran", "ramadan"} & set(skipped.resolved.treatment.holidays)
    assert not fc.model("ssa").fit(y).resolved.treatment.holidays


@pytest.mark.parametrize(
    ("freq", "length", "season"), [("M", 60, 12), ("M", 150, 12), ("Q", 60, 4)]
)
def test_a_series_with_no_holiday_is_left_alone(freq, length, season):
    random, index = np.random.default_rng(2), pd.period_range("2003-01", periods=length, freq=freq)
    alarms = []
    for _ in range(40):
        logs = np.resize(random.normal(0, 0.2, season), length) + random.normal(0, 0.05, length)
        y = pd.Series(np.exp(8 + logs + np.cumsum(random.normal(0.004, 0.02, length))), index)
        alarms.append(bool(Survey.of(y, Treatment(**FIND)).holidays))
    assert np.mean(alarms) <= 0.1


def test_an_event_of_the_users_is_measured_on_its_past_and_added_to_its_future(bali):
    past = ["2015-03", "2016-10", "2018-05", "2019-02"]
    y = bali * np.where(bali.index.astype(str).isin(past), 1.4, 1)
    race = {"events": [{"name": "Race", "dates": [*past, "2020-06"]}]}
    ratio = fc.model("ssa", treatment=race).fit(y).forecast(12) / fc.model("ssa").fit(
        bali
    ).forecast(12)
    assert ratio["2020-06"] == pytest.approx(1.4, abs=0.08)
    np.testing.assert_allclose(ratio.drop(pd.Period("2020-06")), 1, atol=0.03)


def test_an_event_with_no_past_is_left_out_and_says_so(bali):
    fitted = fc.model("theta", treatment={"events": [{"name": "Fair", "dates": "2020-06"}]}).fit(
        bali
    )
    assert fitted.notes == ("Fair was left out: the data holds too little to measure it.",)
    np.testing.assert_allclose(fitted.forecast(12), fc.model("theta").fit(bali).forecast(12))


@pytest.mark.parametrize(
    ("treatment", "words"),
    [
        ({"holidays": ["diwali"]}, "no holiday 'diwali'"),
        ({"events": [{"name": "Fair", "dates": "soon"}]}, "not a date"),
        ({"events": [{"name": "Fair", "dates": "2022-02-30"}]}, "not a date"),
        ({"events": [{"name": "Fair", "dates": "02/14/2024"}]}, "not a date"),
        ({"events": [{"name": "Fair", "dates": "2020-05:2020-01"}]}, "not the span"),
    ],
)
def test_bad_settings_are_explained(treatment, words):
    with pytest.raises(fc.InputError, match=words):
        fc.model("theta", treatment=treatment)


def test_a_typo_in_the_month_of_a_holiday_is_not_taken_for_its_effect():
    y = by("M", daily("easter", (0, 1), 1))
    for month in ("2013-03", "2016-03", "2018-06", "2017-01", "2018-02"):
        assert not Survey.of(y.mask(y.index == month, y * 10), Treatment(**FIND)).holidays


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("01/02/2026", ("2026-02-01",)),
        ("18 Maret 2022:20 Maret 2022\nMei 2023", ("2022-03-18:2022-03-20", "2023-05")),
        ("March 18, 2022, 2023-10, 2024Q1", ("2022-03-18", "2023-10", "2024Q1")),
        ([pd.Timestamp("2022-03-18"), pd.Period("2023-10")], ("2022-03-18", "2023-10")),
    ],
)
def test_an_events_dates_are_read_as_people_write_them(typed, stored):
    assert Event(name="Race", dates=typed).dates == stored


def test_events_that_are_over_have_no_sum_to_tell(bali):
    events = [{"name": "Fair", "dates": ["2015-06"]}, {"name": "Race", "dates": ["2016-10"]}]
    step = fc.model("theta", treatment={"events": events}).fit(bali).prepared.step(CalendarEffects)
    assert len(step.effects) == 2
    assert step.overlap(pd.period_range("2020-01", periods=12, freq="M")) is None
