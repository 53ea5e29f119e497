import pandas as pd

from forecasting.project.dataset import Dataset
from forecasting.project.project import Project


def project_of(values, first="2020-01"):
    index = pd.period_range(first, periods=len(values), freq="M")
    return Project.of(Dataset.of(pd.DataFrame({"a": values}, index, dtype=float), "a.csv"))


def test_changing_the_series_that_a_project_hands_out_leaves_the_project_alone():
    project = project_of([1, 2, 3, 4, 5])
    y, index = project.y, project.data.index
    y.iloc[0], y.name, y.index.name, index.name = 99, "b", "month", "month"
    assert (project.y.tolist(), project.y.name) == ([1, 2, 3, 4, 5], "a")
    assert project.y.index.name == project.data.index.name == "date"


def test_namesakes_with_other_values_or_dates_keep_their_own_spans():
    projects = [
        project_of([1, 2, 3, 4, 5, 6]),
        project_of([1, 2, 3, 4, 9, 6]),
        project_of([1, 2, 3, 4, 5, 6], "2020-02"),
    ]
    spans = [each.data.span("a", "2020-03", "2020-05").tolist() for each in projects]
    assert spans == [[3, 4, 5], [3, 4, 9], [2, 3, 4]]
