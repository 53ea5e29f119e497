"""Choosing the series that go into one note."""

from forecasting.project.dataset import Dataset
from forecasting.project.new_data.addition import Addition
from forecasting.project.project import Project
from forecasting.project.update import with_addition


def test_a_chosen_series_gets_a_row_and_stays_in_the_project(open_page, bali):
    table = bali.to_frame("arrivals").assign(exports=bali.iloc[:-3] / 7)
    project = Project.of(Dataset.of(table, "a.csv"), "arrivals").but(model="snaive")
    app = open_page("Forecast", project)
    app.multiselect("forecast:indicators").set_value(["exports"]).run()
    assert app.session_state["project"].briefing.indicators == ("arrivals", "exports")
    (rows,) = (each.proto.body for each in app.get("html") if "Exports</td>" in each.proto.body)
    assert "Dec 2019" in rows and "Sep 2019" in rows
    app.multiselect("forecast:indicators").set_value([]).run()
    assert app.session_state["project"].briefing.indicators == ()


def test_another_files_series_are_offered_before_this_ones(open_page, bali):
    gates = Dataset.of(bali.to_frame("air").assign(sea=bali / 7), "gates.csv")
    project = Project.of(gates, "air").but(model="snaive")
    exports = Dataset.of((bali / 3).to_frame("exports"), "exports.csv")
    app = open_page("Forecast", with_addition(Addition.of(project, exports, ["new-series"])))
    assert app.multiselect("forecast:indicators").options == ["exports", "sea"]
