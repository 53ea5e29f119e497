import pandas as pd
import pytest

from forecasting.preparation.treatment import UNTREATED
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.project.quantities import with_form, with_unit
from tests.support.briefings import briefed


@pytest.fixture
def project_of():
    """``project_of(values, "M", unit="%")``: one untreated series, by seasonal naive."""

    def make(values, freq="M", name="visits", start="2010", unit="", form="", **briefing):
        index = pd.period_range(start, periods=len(values), freq=freq)
        project = Project.of(Dataset.of(pd.DataFrame({name: list(values)}, index=index), "a.csv"))
        project = with_unit(project, unit) if unit else project
        project = with_form(project, form) if form else project
        return briefed(project.but(treatment=UNTREATED), **{"model": "snaive", **briefing})

    return make
