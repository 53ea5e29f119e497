"""Groups made by hand keep their pairs and partners, and what does change is told."""

import numpy as np
import pytest

import forecasting as fc
from forecasting.data.samples import PAPER_YEARS
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.two_stage import TwoStageSsa
from forecasting.project.dataset import Dataset
from forecasting.project.group_changes import group_changes
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.project import Project
from forecasting.project.regrouping import regrouped, with_partner, with_settings
from forecasting.ssa.meaning import describe
from forecasting.ssa.notation import parse_groups
from forecasting.ssa.pairs import pairs_of
from tests.support.paths import SHARED

THETA, ETS = fc.model("theta"), fc.model("ets")


def typed(split, groups):
    numbers = parse_groups(groups) if isinstance(groups, str) else groups
    return regrouped(split.model, split, numbers).split(split.history)


def at_window(split, window):
    return with_settings(split.model, split, window=window).split(split.history)


def partnered(split, position, partner):
    return with_partner(split.model, split, position, partner).split(split.history)


def partners(split):
    return [split.model.partner_of(position) for position in range(len(split.numbers))]


def told(before, after):
    return " ".join(map(str, group_changes(before, after)))


def split_pairs(split):
    pairs = [set(pair.components) for pair in pairs_of(split.ssa)]
    return [pair for pair in pairs for group in split.numbers if len(pair & set(group)) == 1]


@pytest.fixture(params=[TwoStageSsa(), BasicSsa()], ids=["steady", "papers"])
def three(request):
    """Three groups of Bali's components, the second with a partner of its own."""
    split = GroupingResult.of(Project.of_sample(span=PAPER_YEARS), request.param).split
    return partnered(typed(split, "1-2 | 3-6 | 7-8"), 1, THETA)


@pytest.mark.parametrize("is_stored_as_waves", [False, True])
def test_the_exports_pairs_stay_whole_and_the_group_that_changed_is_named(is_stored_as_waves):
    path = SHARED / "panels" / "indonesia_exports_total.csv"
    if not path.exists():
        pytest.skip("The panels are absent.")
    split = GroupingResult.of(Project.of(Dataset.of(fc.read_table(path), path.name))).split
    before = typed(split, "1-2 | 3-4 | 5-6")
    if is_stored_as_waves:
        waves = [describe(group, before.ssa, 12) for group in before.numbers]
        before = TwoStageSsa(groups=waves).split(split.history)
    after = at_window(before, 48)
    assert (after.numbers[0], after.numbers[2]) == ((1, 2), (4, 6)) and not split_pairs(after)
    assert "same cycles" not in told(before, after) and str(before.names[1]) in told(before, after)


@pytest.mark.parametrize("sample", ["bali_arrivals", "indonesia_exports_adjusted"])
@pytest.mark.parametrize("first", [24, 41, 60])
def test_pairs_stay_whole_at_any_window_or_span_and_come_back_with_the_first(sample, first):
    project = Project.of_sample(sample)
    split = GroupingResult.of(project, TwoStageSsa(window=first)).split
    before = after = typed(split, [pair.components for pair in pairs_of(split.ssa)[:4]])
    for window in (13, 25, 36, 50, 72, first):
        after = at_window(after, window)
        assert not split_pairs(after)
    assert after.numbers == before.numbers
    for hidden in (13, 24, 50):
        assert not split_pairs(GroupingResult.of(project.but(hidden=hidden), before.model).split)


@pytest.mark.parametrize("seed", range(8))
def test_each_group_follows_its_own_sinusoid_to_another_window(monthly, seed):
    random, t = np.random.default_rng(seed), np.arange(252)
    periods = random.uniform([3.2, 4.5, 7], [3.7, 5.5, 10])
    sizes = random.permutation([2, 4, 8])
    waves = [
        size * np.sin(2 * np.pi * t / period) for size, period in zip(sizes, periods, strict=True)
    ]
    y = monthly(100 + sum(waves) + random.normal(0, 0.3, len(t)))
    project = Project.of(Dataset.of(y.to_frame(), "made up"))
    split = GroupingResult.of(project, TwoStageSsa(window=36, transform="none")).split
    after = at_window(typed(split, "1-2 | 3-4 | 5-6"), int(random.integers(40, 110)))
    for series, place in zip(after.series, np.argsort(-sizes), strict=True):
        assert np.corrcoef(series, waves[place][:-12])[0, 1] > 0.95


def test_a_pair_that_was_split_on_purpose_stays_split():
    before = typed(GroupingResult.of(Project.of_sample(span=PAPER_YEARS)).split, "1 | 2")
    assert split_pairs(before) and [*map(len, at_window(before, 36).numbers)] == [1, 1]


def test_both_parts_of_a_split_group_keep_its_partner(three):
    after = typed(three, "1-2 | 3-4 | 5-6 | 7-8")
    assert partners(after)[1:3] == [THETA, THETA] and not told(three, after)


@pytest.mark.parametrize(("groups", "merged"), [("1-6 | 7-8", 0), ("1-2 | 3-8", 1)])
def test_a_merged_group_keeps_the_partner_that_was_chosen(three, groups, merged):
    after = typed(three, groups)
    assert partners(after)[merged] == THETA and "Theta" in told(three, after)


@pytest.mark.parametrize("groups", ["1-2 | 3-8", "1-6"])
def test_a_partner_that_is_lost_by_merging_or_retyping_is_named(three, groups):
    before = partnered(three, 2, ETS)
    after = typed(before, groups)
    assert ETS not in partners(after) and "ETS" in told(before, after)


def test_a_partner_whose_group_has_no_component_at_another_window_is_named():
    split = GroupingResult.of(Project.of_sample(span=PAPER_YEARS), TwoStageSsa(window=48)).split
    before = partnered(typed(split, "1-12 | 30-31"), 1, THETA)
    after = at_window(before, 4)
    assert not after.numbers[1] and "Theta" in told(before, after)
