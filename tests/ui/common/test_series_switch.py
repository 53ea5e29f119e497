import pytest

import forecasting as fc
from forecasting.data.shocks.shock import Shock
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.preparation.treatment import Treatment
from forecasting.project.briefing import Target
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.project.series_setup import SeriesSetup
from forecasting.project.workbench import Workbench


@pytest.fixture
def japan():
    """Work on the first of four series, three of whose quarters are marked as missing."""
    zeros = Shock(first="2010Q4", last="2011Q2", kind="zeros")
    return Project.of(Dataset.of(fc.sample("australia_arrivals"), "a.csv"), "Japan").but(
        workbench=Workbench(model=BasicSsa(window=20, groups="1-2", names=["Level"])),
        treatment=Treatment(shocks=(zeros,)),
        title="From Japan",
        target=Target(value=400),
        market_model="theta",
    )


@pytest.mark.parametrize(
    ("page", "key"), [("Data", "data:series"), ("Decompose", "sidebar:series")]
)
def test_a_series_own_work_stays_behind_and_comes_back(open_page, japan, page, key):
    app = open_page(page, japan)
    app.selectbox(key).select("UK").run()
    uk = app.session_state["project"]
    assert (uk.setup, uk.treatment) == (SeriesSetup(series="UK"), Treatment())
    app.selectbox(key).select("Japan").run()
    assert app.session_state["project"] == japan


def test_opening_the_series_in_hand_keeps_its_grouping(open_page, japan):
    app = open_page("Many series", japan)
    app.selectbox("many:open").select("Japan").run()
    assert app.header[0].value == "Decompose" and app.session_state["project"] == japan


def test_the_false_zeros_of_one_series_are_not_cut_from_the_others(open_page, japan):
    def scores(project):
        table = open_page("Many series", project).dataframe[0].value
        return table.set_index("Series").filter(like="Usual miss").iloc[:, 0].sort_index()

    differs = scores(japan) != scores(japan.but(treatment=Treatment()))
    assert list(differs.index[differs]) == ["Japan"]
