import pytest

import forecasting as fc
from forecasting.catalogue import CATALOGUE
from forecasting.cli.model_text import parse_models
from forecasting.evaluation import metrics

PAPERS = {"window": 59, "groups": "1 | 2-3 | 4-5 | 6-7"}
OFF = {"find_shocks": False}


@pytest.fixture(scope="module")
def arrivals():
    return fc.sample("bali_arrivals")["arrivals"].loc["2009":]


def test_a_named_model_forecasts_through_covid(arrivals):
    forecast = fc.model("ssa-elm").fit(arrivals.loc[:"2022-06"]).forecast(12)
    assert metrics.mape(arrivals[forecast.index], forecast) < 15


@pytest.mark.parametrize("name", sorted(set(CATALOGUE) - {"auto", "snaive"}))
def test_every_other_name_finds_shocks_unless_told_not_to(name):
    assert fc.model(name).treatment.find_shocks
    assert fc.model(name, treatment={"floor": 1}).treatment.find_shocks
    assert fc.model(name, treatment=OFF) == CATALOGUE[name].spec
    [typed] = parse_models(f"{name}(treatment={OFF})", "seasonal", []).values()
    assert typed == CATALOGUE[name].spec


def test_the_baseline_and_the_papers_ssa_see_the_values_as_published(arrivals):
    for spec in (
        fc.model("snaive"),
        fc.model("ssa", **PAPERS),
        fc.model(fc.model("ssa"), **PAPERS),
        fc.model("ssa-wfts-lee", **PAPERS),
    ):
        assert not spec.fit(arrivals).shocks
    assert fc.model("ssa", **PAPERS, treatment={"find_shocks": True}).fit(arrivals).shocks


def test_the_outermost_model_decides_for_those_inside(arrivals):
    members = ["theta", fc.model("theta", theta=4)]
    assert fc.model("combination", members=members).fit(arrivals).shocks
    assert not fc.model("combination", members=members, treatment=OFF).fit(arrivals).shocks
