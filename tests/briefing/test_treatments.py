import re

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.text.calendar import calendar_effects
from forecasting.briefing.text.treatments import treatments
from forecasting.briefing.words import Words
from forecasting.data import holidays
from forecasting.data.shocks.shock import Shock
from forecasting.i18n import speaking
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.treatment import Treatment
from forecasting.project.project import Project


def account(project, *shocks):
    treatment = Treatment(shocks=shocks)
    fitted = fc.model("theta").but(treatment=treatment).fit(project.y)
    return " ".join(treatments(fitted, treatment, Words.of(project)))


@pytest.fixture
def project(project_of, bali):
    return project_of(bali, start="2009")


@pytest.mark.parametrize(
    ("action", "said"),
    [
        ("keep", "Ash (October to December 2017) was kept as it is."),
        ("bridge", "Ash (October to December 2017) was replaced by estimates (seasonal"),
        ("recover", "and the recovery from it was modelled."),
        ("start-after", "Only the data after Ash (October to December 2017) was used."),
        ("shift", "Ash: the values before October 2017 were brought to the level that began"),
    ],
)
def test_each_action_has_its_own_account(project, action, said):
    assert said in account(
        project, Shock(first="2017-10", last="2017-12", action=action, label="Ash")
    )


def test_a_shock_in_data_that_was_cut_off_is_not_said_to_be_treated(project):
    early = Shock(first="2010-01", last="2010-02", label="Early")
    assert "Early" not in account(
        project, early, Shock(first="2012", last="2012", action="start-after")
    )


def test_a_recovery_that_cannot_be_modelled_is_not_said_to_be(project_of):
    signed = project_of(np.random.default_rng(0).normal(size=60))
    assert "recovery" not in account(
        signed, Shock(first="2012-01", last="2012-03", action="recover")
    )


def test_many_outliers_share_one_sentence(project):
    months = [f"{year}-05" for year in range(2010, 2019)]
    said = account(project, *(Shock(first=month, last=month, kind="outlier") for month in months))
    assert said.startswith("9 brief departures from the usual (May 2018, May 2017")
    assert said.count(".") == 1


def test_lebaran_is_dated_and_sized():
    project = Project.of_sample("indonesia_exports").but(end="2021-12")
    fitted = fc.model("theta").but(treatment=Treatment(holidays=["lebaran"])).fit(project.y)
    forecast, words = fitted.forecast(12), Words.of(project)
    size = fitted.prepared.step(CalendarEffects).sizes(forecast.index)["lebaran"]
    (said,) = calendar_effects(fitted, forecast, words)
    percent = -100 * size[pd.Period("2022-05")]
    assert said == f"Lebaran falls in May 2022, and lowers that month by about {percent:.0f}%."
    with speaking("id"):
        assert re.match("Lebaran jatuh pada Mei 2022", calendar_effects(fitted, forecast, words)[0])


def test_ramadan_has_both_its_months_and_its_sum_with_lebaran():
    index = pd.period_range("2010-01", "2025-12", freq="M")
    days = pd.period_range("2010-01-01", "2025-12-31", freq="D")
    feasts, noise = holidays.named("ID", "Eid al-Fitr"), np.random.default_rng(0).normal
    daily = pd.Series(noise(1000, 20, len(days)), days)
    for window, factor in (((-29, -3), 0.7), ((-3, 7), 2.0)):
        daily[np.isin(days.asi8, np.add.outer(feasts, np.arange(*window)))] *= factor
    y = daily.groupby(days.asfreq("M")).mean().set_axis(index)
    fitted = fc.model("theta", treatment={"holidays": ["lebaran", "ramadan"]}).fit(y)
    words = Words.of(Project.of_sample("indonesia_exports"))
    said = " ".join(calendar_effects(fitted, fitted.forecast(12), words))
    assert "Ramadan falls in February to March 2026, and lowers March 2026" in said
    assert "It also lowers February 2026" in said
    # In March, sixteen days lose 30% and ten gain 100%.
    together = re.search(r"Taken together, the calendar lifts March 2026 by about (\d+)%", said)
    assert int(together[1]) == pytest.approx(100 * (10 - 0.3 * 16) / 31, abs=3)
