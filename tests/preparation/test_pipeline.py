"""The one preparation: it is reversible, and every model gets its own, wherever it stands."""

import numpy as np
import pytest

import forecasting as fc
from forecasting.preparation.history import History
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.project import GROUPING, Project

COVID = {"shocks": [{"first": "2020-02", "last": "2023-03", "label": "COVID-19"}]}


@pytest.fixture
def whole():
    return fc.sample("bali_arrivals")["arrivals"].loc["2010":]


@pytest.mark.parametrize("scale", ["none", "log", "sqrt"])
@pytest.mark.parametrize("name", ["theta", "auto", "sarima-elm"])
def test_the_way_back_undoes_the_way_in(whole, name, scale):
    spec = fc.model(name, transform=scale)
    prepared = spec.prepare(History.of(whole.loc[:"2022-08"]))
    future = np.linspace(2e5, 6e5, 15)
    np.testing.assert_allclose(prepared.back(prepared.forward(future)), future)
    length = len(prepared.history)
    np.testing.assert_allclose(prepared.back(prepared.history.values, -length)[:100], whole[:100])


@pytest.mark.parametrize("treatment", [COVID, COVID | {"fill": "ssa"}])
def test_a_members_treatment_holds_inside_a_combination(whole, treatment):
    whole["2015-03"] = np.nan
    member = fc.model("theta", treatment=treatment)
    alone, inside = member.fit(whole), fc.model("combination", members=[member]).fit(whole)
    np.testing.assert_allclose(inside.forecast(12), alone.forecast(12))
    assert f"1. Theta: {alone.notes[0]}" in inside.notes
    tables = [fc.forecast(whole, fitted.spec) for fitted in (alone, inside)]
    np.testing.assert_allclose(*tables)


@pytest.mark.parametrize("action", ["bridge", "start-after"])
def test_a_base_models_treatment_holds_inside_a_hybrid(whole, action):
    treatment = {"shocks": [COVID["shocks"][0] | {"action": action, "last": "2022-06"}]}
    inner = fc.model("residual", base=fc.model("theta", treatment=treatment), partner="wfts-chen")
    outer = fc.model("residual", base="theta", partner="wfts-chen", treatment=treatment)
    np.testing.assert_allclose(inner.fit(whole).forecast(12), outer.fit(whole).forecast(12))


def test_a_partners_treatment_holds_for_its_group(whole):
    plain, treated = (
        fc.model("ssa", window=24, groups="1-24", partner=fc.model("theta", treatment=each))
        for each in ({}, COVID)
    )
    assert not np.allclose(plain.fit(whole).forecast(6), treated.fit(whole).forecast(6), 1e-3)
    assert any("COVID-19" in note for note in treated.fit(whole).notes)


def test_drivers_that_a_model_cannot_use_get_a_note():
    table = fc.sample("bali_arrivals_and_rupiah").loc[:"2019"]
    y, drivers = table["arrivals"], table[["idr_per_usd"]]
    assert "does not use drivers" in fc.model("theta").fit(y, drivers).notes[-1]
    assert "does not use drivers" in fc.forecast(y, "theta", drivers=drivers).attrs["notes"][-1]
    user = fc.model(
        "combination", members=["theta", fc.model("svr-drivers", drivers="idr_per_usd")]
    )
    assert not any("does not use" in note for note in user.fit(y, drivers).notes)
    assert not fc.model("theta").fit(y).notes


def test_the_series_that_is_grouped_is_the_one_that_is_fitted():
    project = Project.of_sample()
    fitted = project.spec(GROUPING).fit(project.train)
    np.testing.assert_array_equal(
        fitted.prepared.history.values, GroupingResult.of(project).split.history.values
    )
