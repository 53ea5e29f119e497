"""The workbench: its model is the catalogue's, its groups keep their meaning, and any SSA opens."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import forecasting as fc
from forecasting.catalogue import CATALOGUE
from forecasting.data.samples import PAPER_YEARS
from forecasting.evaluation.backtest import backtest
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.two_stage import TwoStageSsa
from forecasting.preparation.calendar.shapes import SHAPES
from forecasting.project import regrouping
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import load_project, save_project
from forecasting.project.grouping_result import GroupingResult, components_table
from forecasting.project.opening import can_open, opened, ssa_members
from forecasting.project.partners import options_for, partnered, ranking
from forecasting.project.project import GROUPING, Project
from forecasting.project.recipe import python_for
from forecasting.ssa.notation import parse_groups
from tests.support.updates import with_new_data

T = np.arange(240.0)


def using(project, model):
    return project.editing(project.workbench.using(model))


def split_of(project):
    return GroupingResult.of(project).split


def grouped(project, numbers):
    numbers = parse_groups(numbers) if isinstance(numbers, str) else numbers
    return using(project, regrouping.regrouped(project.workbench.model, split_of(project), numbers))


def forecast(project, key=GROUPING):
    return project.spec(key).fit(project.train).forecast(12)


def names(project):
    return [*map(str, split_of(project).names)]


@pytest.fixture
def of(monthly):
    return lambda values: Project.of(Dataset.of(monthly(values).to_frame(), "made up"))


@pytest.fixture
def paper_years():
    return Project.of_sample(span=PAPER_YEARS)


def test_it_opens_on_ssa_and_partners_make_it_the_named_hybrid():
    project = Project.of_sample()
    pd.testing.assert_series_equal(forecast(project), forecast(project, "ssa"))
    for target in ("trend", 0):
        project = project.editing(partnered(GroupingResult.of(project), target, fc.model("elm")))
    pd.testing.assert_series_equal(forecast(project), forecast(project, "ssa-elm"))


def test_all_of_bali_opens_calmly_with_covid_treated():
    project = Project.of_sample()
    rehearsal = project.rehearsed(TwoStageSsa())
    assert (project.end, names(project)) == ("2024-12", ["Yearly pattern"])
    *earlier, covid = GroupingResult.of(project).prepared.treatment.shocks
    assert (covid.kind, covid.action) == ("covid", "recover")
    assert {shock.first[:4] for shock in earlier} <= {"1998", "2002", "2005"}  # riots and bombs
    assert rehearsal.test.score < rehearsal.naive.score and not rehearsal.warnings


@settings(max_examples=40)
@given(st.lists(st.integers(0, 3), min_size=36, max_size=36), st.sampled_from([24, 30, 36]))
def test_any_grouping_is_stored_by_meaning_and_found_again_exactly(owners, window):
    project = using(Project.of_sample(span=PAPER_YEARS), TwoStageSsa(window=window))
    each = (tuple(n for n, o in enumerate(owners[:window], 1) if o == g) for g in range(1, 4))
    numbers = tuple(filter(None, each))
    project = load_project(save_project(grouped(project, numbers)))
    assert split_of(project).numbers == numbers
    assert not any(project.workbench.model.literal_groups)


def test_a_group_follows_its_cycle_when_the_numbers_change(of):
    fading, rising = 9 * 0.985**T * np.sin(2 * np.pi * T / 5), 1.012**T * np.sin(2 * np.pi * T / 9)
    whole = of(80 + fading + rising)
    project = grouped(whole.but(end="1907-12"), "1-2")
    project = using(
        project, regrouping.renamed(project.workbench.model, split_of(project), 0, "Five")
    )
    for changes in ({"end": whole.end}, {"end": whole.end, "start": "1908-01"}):
        for window in (None, 48):
            later = using(project.but(**changes), project.workbench.model.but(window=window))
            split = split_of(later)
            assert names(later) == ["Five"]
            assert np.corrcoef(split.series[0], fading[:-12][-len(split.history) :])[0, 1] > 0.9
    assert split.numbers != ((1, 2),)


def test_nothing_that_the_user_made_changes_with_the_span_the_origins_or_a_new_month(paper_years):
    project = grouped(paper_years.but(end="2019-11"), "1-2 | 3-4")
    later = with_new_data(project, project.data.table.loc[:"2019-12"], "longer")
    for changed in (project.but(origins=24), project.but(start="1982-01", end="2024-12"), later):
        assert changed.workbench == project.workbench
        assert names(changed) == names(project)
        assert [len(group) for group in split_of(changed).numbers] == [2, 2]
    assert split_of(project.but(origins=24)).numbers == ((1, 2), (3, 4))


def test_a_group_that_a_span_lacks_is_kept_for_another(paper_years):
    lost = {"period": 7.7, "ranks": [40]}
    project = using(paper_years, TwoStageSsa(groups=[["seasons"], [lost]], names=["", "Mine"]))
    assert any("adds nothing" in note for note in project.spec(GROUPING).fit(project.train).notes)
    assert names(grouped(project, "1-2")) == ["12-month cycle", "Mine"]


def test_splitting_the_seasons_changes_no_forecast(paper_years):
    (seasons,) = split_of(paper_years).numbers
    project = grouped(paper_years, (seasons[:2], seasons[2:]))
    assert names(project) == ["12-month cycle", "Yearly pattern"]
    np.testing.assert_allclose(forecast(project), forecast(paper_years))


def test_the_papers_switch_gives_the_papers_ssa_and_keeps_both_sides(paper_years):
    mine = grouped(paper_years, "1-2")
    papers = mine.editing(mine.workbench.switched())
    assert split_of(papers).numbers == ((1,), (2, 3), (4, 5), (6, 7))
    papers = using(papers, papers.workbench.model.but(window=59))
    assert round(backtest(papers.but(origins=1).plan, papers.spec(GROUPING)).score, 3) == 14.515
    papers = grouped(papers, "1 | 2-3")
    assert split_of(papers.but(end="2024-12")).numbers == ((1,), (2, 3))
    back = papers.workbench.switched()
    assert (back.model, back.switched().model) == (mine.workbench.model, papers.workbench.model)


def test_regrouping_keeps_typed_names_and_partners(paper_years):
    project = using(paper_years, BasicSsa(window=59))
    project = project.editing(partnered(GroupingResult.of(project), 0, fc.model("theta")))
    project = using(
        project, regrouping.renamed(project.workbench.model, split_of(project), 1, " Musim  ramai ")
    )
    after = grouped(project, "2-3,6-7 | 1,4-5 | 9-10")
    assert names(after) == ["Musim ramai", "Trend", "Change in the 3-month cycle"]
    assert after.workbench.model.partners[1] == fc.model("theta")
    for name in ("Trend", "Remainder"):
        with pytest.raises(fc.InputError, match="is taken"):
            regrouping.renamed(after.workbench.model, split_of(after), 0, name)


@pytest.mark.parametrize("start", [BasicSsa(), TwoStageSsa(groups=())])
def test_unmixing_parts_two_cycles_of_equal_size(of, start):
    slow, fast = np.sin(2 * np.pi * T[:131] / 4.8), np.sin(2 * np.pi * T[:131] / 7.6)
    project = using(of(slow + fast), start.but(window=60))
    project = using(
        project, regrouping.unmixing(project.workbench.model, split_of(project), (1, 2, 3, 4))
    )
    assert split_of(project).numbers == ((1, 2), (3, 4))
    assert np.std(split_of(project).series[0] - fast[:119]) < 0.12
    np.testing.assert_allclose(forecast(project), (slow + fast)[119:], atol=0.3)


def test_the_trend_can_take_more_components(paper_years):
    project = using(paper_years, TwoStageSsa(trend_window=48))
    before = split_of(project)
    project = using(project, regrouping.with_trend(project.workbench.model, before, [1, 4]))
    assert split_of(project).trend_numbers == (1, 4)
    np.testing.assert_allclose(
        split_of(project).trend - before.trend, before.stage.ssa.series_of([4]), atol=1e-9
    )


@pytest.mark.parametrize(("length", "first"), [(60, "recurrent"), (240, "theta")])
def test_ssa_is_recommended_unless_a_partner_is_clearly_better(of, length, first):
    """SSA is given no seasons, so it scores worse. The short series has too few origins to tell."""
    noise = np.random.default_rng(0).normal(size=length)
    project = of(100 + 30 * np.sin(np.pi * T[:length] / 6) + noise)
    options = options_for(project, "all", ["theta"])
    options["recurrent"] = project.workbench.using(TwoStageSsa(groups=()))
    tried = ranking(project, options)
    assert tried["theta"].rehearsal.test.score < tried["recurrent"].rehearsal.test.score
    assert next(iter(tried)) == first


def openable():
    project = Project.of_sample(span=PAPER_YEARS)
    named = {key: entry.spec for key, entry in CATALOGUE.items() if can_open(entry.spec)}
    members = {str(name): spec for name, spec in ssa_members(project, fc.model("auto"))}
    kept = project.but(end="2016-12").anchored(fc.model("ssa", window=36, groups="1 | 2-3 | 4-5"))
    return named | members | {"sequential": fc.model("sequential", partner="theta"), "kept": kept}


@pytest.mark.parametrize("name", openable())
def test_any_ssa_model_opens_with_its_forecast_unchanged(paper_years, name):
    spec = openable()[name]
    project = paper_years.editing(opened(paper_years, spec))
    before = spec.but(treatment=project.treatment).fit(project.train).forecast(12)
    np.testing.assert_allclose(forecast(project), before, rtol=1e-9)


def test_every_ssa_name_and_member_can_be_opened():
    assert {key for key in CATALOGUE if key.startswith("ssa")} | {"SSA-Theta"} <= set(openable())


@pytest.mark.parametrize("key", [GROUPING, "auto", "ssa-ets", "ssa-wfts-lee", "Papers", "Both"])
def test_the_python_program_reproduces_the_model(key, capsys):
    project = grouped(Project.of_sample(), "1-4 | 5-6")
    project = project.editing(partnered(GroupingResult.of(project), 1, fc.model("elm", nodes=7)))
    project = project.keeping(
        "Papers", fc.model("ssa", window=24, groups="1 | 2-3", names=["a'\"", ""])
    )
    project = project.keeping("Both", fc.model("combination", members=["wfts-yu", "theta"]))
    exec(program := python_for(project, project.spec(key), project.train.index[-1]), space := {})
    assert len(program) < 2000  # no eigenvectors
    pd.testing.assert_series_equal(space["forecast"], forecast(project, key))


@pytest.mark.parametrize("name", ["bali.csv", "Pasted cells", "2023.csv, 2024.csv"])
def test_the_python_program_reads_one_file_or_holds_the_values(name, tmp_path, monkeypatch):
    table = fc.sample("bali_arrivals").loc["2012":"2019"].copy()
    table.iloc[20] = np.nan
    table.to_csv(tmp_path / "bali.csv")
    monkeypatch.chdir(tmp_path)
    project = Project.of(Dataset.of(table, name))
    program = python_for(project, project.spec(GROUPING), project.train.index[-1])
    exec(program, space := {})
    assert ("read_table" in program) == (name == "bali.csv")
    np.testing.assert_array_equal(space["forecast"], forecast(project))


def test_the_components_add_up_and_the_adjusted_series_has_no_seasons(of):
    level = 1000 + 5 * T
    table = components_table(of(level * (1 + 0.2 * np.sin(np.pi * T / 6)))).rename(columns=str)
    _published, adjusted, _trend, _seasons, _calendar, whole, *pieces = (
        column for _, column in table.items()
    )
    assert len(table) == len(T) and adjusted.name == "Seasonally adjusted (y)"
    np.testing.assert_allclose(sum(pieces), whole)
    np.testing.assert_allclose(adjusted, level, rtol=0.04)
    covid = components_table(Project.of_sample()).iloc[:, 1].loc["2021"]
    assert covid.between(0, 100).all()


def test_the_adjusted_series_has_no_holidays_and_keeps_a_shift():
    index = pd.period_range("2000-01", periods=len(T), freq="M")
    level = (1000 + 5 * T) * np.where(T < 150, 1, 0.6)
    holiday = SHAPES["lebaran"].columns(index)[:, -1]
    values = level * np.exp(0.2 * np.sin(np.pi * T / 6) - 0.25 * holiday / np.abs(holiday).max())
    values *= np.exp(np.random.default_rng(0).normal(0, 0.003, len(T)))
    project = Project.of(Dataset.of(pd.DataFrame({"y": values}, index), "made up"))
    shift = {"first": "2012-07", "last": "2012-07", "action": "shift"}
    project = project.but(treatment=project.treatment.but(shocks=[shift]))
    table = components_table(project).rename(columns=str)
    np.testing.assert_allclose(table["Seasonally adjusted (y)"], level, rtol=0.05)
    assert (table["Calendar effects (y)"] / values).abs().max() > 0.15
