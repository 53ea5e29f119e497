"""A yearly sheet with placeholders for the months to come, through each interface."""

import io

import pandas as pd
import pytest

import forecasting as fc
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.cli import main
from forecasting.project.dataset import Dataset
from forecasting.project.new_data.addition import Addition
from forecasting.project.project import Project
from tests.support.briefings import warnings_of

ARRIVALS = fc.sample("bali_arrivals")["arrivals"].loc["2010":"2019"]


def sheet(last, copied=False):
    return ARRIVALS.where(ARRIVALS.index <= last, ARRIVALS[last] * copied).to_frame()


def project_of(table):
    return Project.of(Dataset.of(table, "sheet.csv"))


@pytest.mark.parametrize(("copied", "cause"), [(False, "zeros"), (True, "copies")])
def test_a_project_ends_with_what_was_published_and_its_briefing_says_so(copied, cause):
    project = project_of(sheet("2019-05", copied))
    assert project.y.equals(ARRIVALS.loc[:"2019-05"])
    assert any(cause in each and "2019" in each for each in warnings_of(write(compute(project))))


def test_the_user_can_take_the_zeros_as_real_and_go_back():
    project = project_of(sheet("2019-05")).but(end="2019-12")
    assert project.unpublished is None and len(project.y) == len(ARRIVALS)
    kept = [{"first": "2019-06", "last": "2019-12", "action": "keep"}]
    keeping = project.but(treatment=project.treatment.but(shocks=kept))
    assert keeping.treated(keeping.y).series.iloc[-1] == 0
    assert project.but(end="2019-05").unpublished


@pytest.mark.parametrize("copied", [False, True])
def test_next_months_sheet_fills_in_a_placeholder_without_a_question(copied):
    later = Dataset.of(sheet("2019-08", copied).loc["2019"], "august.csv")
    after = Addition.of(project_of(sheet("2019-05", copied)), later).after
    assert after.y.equals(ARRIVALS.loc[:"2019-08"]) and after.unpublished


def test_the_command_starts_after_the_last_published_month(tmp_path, capsys):
    sheet("2019-05").to_csv(file := tmp_path / "sheet.csv")

    def run(*flags):
        assert main(["forecast", str(file), *flags]) == 0
        printed = capsys.readouterr()
        return pd.read_csv(io.StringIO(printed.out), index_col=0)["mean"], printed.err

    mean, said = run()
    assert mean.index[0] == "2019-06" and mean.min() > 4e5
    assert "Warning: The values for 2019-06 to 2019-12 were not used" in said
    assert run("--shock", "2019-06:2019-12:keep")[0].index[0] == "2020-01"


def test_placeholders_are_never_scored():
    with pytest.warns(UserWarning, match="zeros"):
        scores = fc.compare(sheet("2019-05")["arrivals"], ["snaive"]).scores
    assert scores.equals(fc.compare(ARRIVALS.loc[:"2019-05"], ["snaive"]).scores)
