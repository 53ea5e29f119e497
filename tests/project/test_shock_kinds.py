"""A shock's kind decides what is done with it, and its name decides nothing."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from forecasting.briefing.document import write
from forecasting.briefing.episodes import episodes
from forecasting.briefing.results import compute
from forecasting.data.shocks.finding import kind_of_span
from forecasting.data.shocks.shock import KIND_NAMES, Shock
from forecasting.i18n import say, speaking
from forecasting.preparation.survey import Survey
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project, save_project
from forecasting.project.forecast_log import (
    as_issued,
    latest,
    standing,
)
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import Project
from tests.support.briefings import text_of

NAMES = ["Typing error", "Outlier", "COVID-19", "Surge", "Sudden fall", "Pencilan"]
VERSION_2 = Path(__file__).with_name("fixtures") / "version_2.eigencast.json"


@pytest.fixture(scope="module")
def project():
    """Two gates and their total. Both close in 2020, and the first has one wrong value."""
    index, random = pd.period_range("2013-01", "2024-06", freq="M"), np.random.default_rng(0)
    seasons = 1000 + 200 * np.sin(index.month.to_numpy() / 2)
    table = pd.DataFrame({name: seasons * random.lognormal(0, 0.02, len(index)) for name in "AB"})
    table = table.set_index(index).round()
    table.loc["2020-04":"2021-12"] //= 20
    table.loc["2023-09", "A"] *= 4
    return Project.of(Dataset.of(table.assign(Total=table.sum(axis=1)), "gates"), "A")


def findings(project):
    return Survey.of(project.y, project.treatment).findings


def shock_of(project, kind):
    shocks = (*project.treatment.shocks, *(each.shock for each in findings(project)))
    return next(shock for shock in shocks if shock.kind == kind)


def renamed(project, kind, name):
    return project.but(treatment=project.treatment.with_name(shock_of(project, kind), name))


def decided(project):
    shocks = [finding.shock for finding in findings(project)]
    return project.but(treatment=project.treatment.but(shocks=shocks))


def results_of(project):
    """What shocks decide: in this series, in its tests, in another series, and as a market."""
    other = project.on("B")
    market = Forecasts(project.on("Total")).model("B")
    return (
        project.spec("theta").fit(project.y).forecast(12).tolist(),
        (project.plan.cuts, np.isnan(project.plan.actuals).tolist()),
        [(each.first, each.last) for each in episodes(project)],
        other.treated(other.y).series.tolist(),
        [shock.but(label="") for shock in market.treatment.shocks],
    )


@pytest.mark.parametrize("state", [lambda project: project, decided], ids=["found", "decided"])
@pytest.mark.parametrize("kind", ["outlier", "covid"])
def test_renaming_a_shock_changes_only_its_name(project, kind, state):
    project = state(project)
    before = results_of(project)
    for name in NAMES:
        after = renamed(project, kind, name)
        assert shock_of(after, kind).name == name
        assert results_of(after) == before
        assert renamed(after, kind, "") == project


@pytest.mark.parametrize("state", [lambda project: project, decided], ids=["found", "decided"])
def test_a_briefing_differs_only_in_the_names(project, state):
    project = state(project)
    swapped = renamed(renamed(project, "outlier", "Surge"), "covid", "Incomplete period")
    before, after = (text_of(write(compute(each, markets=False))) for each in (project, swapped))
    assert "Surge" in after and "Incomplete period" in after
    assert after.replace("Surge", "Outlier").replace("Incomplete period", "COVID-19") == before


@pytest.mark.parametrize("state", [lambda project: project, decided], ids=["found", "decided"])
def test_names_go_where_their_shocks_do_and_are_saved(project, state):
    project = renamed(renamed(state(project), "outlier", "Typo"), "covid", "Pandemi")
    other = load_project(save_project(project.on("B")))
    assert [shock.label for shock in other.treated(other.y).treatment.shocks] == ["Pandemi"]
    assert not other.treated(other.y).filled["2023-09"]
    assert other.on("A").treatment == project.treatment


@pytest.mark.parametrize("state", [lambda project: project, decided], ids=["found", "decided"])
def test_the_issued_forecast_stands_after_a_renaming(project, state):
    project = state(project)
    project = project.but(log=[as_issued(project, compute(project, markets=False).outlook)])
    after = load_project(save_project(renamed(project, "covid", "Pandemi")))
    assert standing(after) == latest(project)


def test_only_an_empty_name_is_translated():
    shock = Shock(first="2020-01", last="2020-01", kind="outlier")
    with speaking("id"):
        assert (say(shock.name), say(shock.but(label="Outlier").name)) == ("Pencilan", "Outlier")


@pytest.mark.parametrize(
    ("first", "last", "kind"),
    [
        ("2020-02", "2022-03", "covid"),
        ("2023-09", "2023-09", "outlier"),
        ("2016-05", "2016-05", "outlier"),
        ("2023-06", "2023-12", "event"),
        ("2017-10", "2018-01", "event"),
    ],
)
def test_a_marked_span_gets_a_kind_from_its_periods(project, first, last, kind):
    span = Shock(first=first, last=last)
    assert kind_of_span(span, findings(project), project.y.index) == kind


def opened_with(shock):
    """A version 2 project with one shock."""
    saved = json.loads(VERSION_2.read_bytes())
    first, last, action, label = shock
    first = first or saved["project"]["start"]
    written = {"first": first, "last": last, "action": action, "label": label}
    saved["project"]["treatment"]["shocks"] = [written]
    (opened,) = load_project(json.dumps(saved).encode()).treatment.shocks
    assert (opened.first, opened.last, opened.action) == (first, last, action)
    return opened


@pytest.mark.parametrize("kind", KIND_NAMES)
def test_an_older_file_gets_its_kinds_from_our_names(kind):
    shock = opened_with(("2016-02", "2016-02", "bridge", KIND_NAMES[kind]))
    with speaking("id"):
        assert (shock.kind, say(shock.name)) == (kind, say(shock.but(label="").name))


@pytest.mark.parametrize(
    ("shock", "kind"),
    [
        (("2016-02", "2016-02", "bridge", "Typo"), "outlier"),
        (("2016-02", "2016-02", "keep", "Fair"), "outlier"),
        (("2016-02", "2016-02", "shift", "New definition"), "shift"),
        (("", "2014-06", "start-after", "Not yet built"), "not-open"),
        (("2016-02", "2016-05", "recover", "Eruption"), "fall"),
        (("2020-03", "2022-06", "bridge", "Pandemi"), "covid"),
        (("2016-02", "2016-05", "bridge", "Flood"), "event"),
        (("2016-02", "2016-02", "bridge", ""), "event"),
    ],
)
def test_a_renamed_shock_in_an_older_file_gets_the_kind_that_looks_like_it(shock, kind):
    opened = opened_with(shock)
    assert (opened.kind, opened.label) == (kind, shock[-1])


def test_a_shock_that_an_older_file_kept_with_one_series_stays_there():
    saved = json.loads(VERSION_2.read_bytes())
    shock = {"first": "2016-02", "last": "2016-05", "action": "bridge", "label": "Flood"}
    saved["project"]["work"][0]["treatment"]["shocks"] = [shock]
    (opened,) = load_project(json.dumps(saved).encode()).other_setups[0].treatment.shocks
    assert not opened.is_shared
