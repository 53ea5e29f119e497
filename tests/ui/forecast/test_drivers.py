"""The Drivers panel beside the forecast's chart."""

import pytest

from forecasting.models.drivers.svr import DriverSvr
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from tests.ui.forecast.test_page import shown


@pytest.fixture
def project():
    return Project.of_sample("bali_arrivals_and_rupiah", ("2014-01", "2019-12")).but(model="theta")


def on_panel(app):
    app.session_state["forecast:side"] = "Drivers"
    return app.run()


def test_a_driver_is_chosen_timed_and_removed(open_page, project):
    app = on_panel(open_page("Forecast", project))
    app.multiselect("forecast:drivers").set_value(["idr_per_usd"])
    assert "The effect of IDR per USD is unclear" in shown(on_panel(app))
    assert "<td>Without drivers</td>" in shown(app) and not app.error
    app.session_state["drivers:timing"] = True
    on_panel(app).number_input("drivers:0:lag").set_value(2)
    assert on_panel(app).session_state["project"].setup.drivers[0].lag == 2
    app.multiselect("forecast:drivers").set_value([])
    assert "Without drivers" not in shown(on_panel(app))


def test_a_driver_that_fails_the_fit_can_be_taken_off(open_page, project):
    table = project.data.table
    table.loc[:"2019-10", "idr_per_usd"] = None
    project = project.but(data=Dataset.of(table, "late.csv"), drivers=["idr_per_usd"])
    app = open_page("Forecast", project)
    assert "has 2 values" in app.error[0].value.replace("\\", "")
    assert not app.multiselect("forecast:drivers").set_value([]).run().error


def test_the_same_panel_changes_a_kept_svr(open_page, project):
    table = project.data.table.assign(other=lambda table: table["idr_per_usd"] ** 0.5)
    project = project.but(data=Dataset.of(table, "three.csv"))
    project = project.keeping("Mine", DriverSvr(drivers="idr_per_usd")).but(model="Mine")
    app = on_panel(open_page("Forecast", project))
    app.multiselect("forecast:drivers").set_value(["other"])
    after = on_panel(app).session_state["project"]
    assert after.spec("Mine").drivers == ("other",) and not after.setup.drivers
