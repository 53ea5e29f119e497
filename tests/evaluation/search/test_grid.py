"""The search for window and groups."""

import threading
import time
from itertools import count, islice
from typing import ClassVar

import numpy as np
import pytest

import forecasting as fc
from forecasting.data.samples import PAPER_YEARS
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.search.background import Run
from forecasting.evaluation.search.grid import Cell, SearchGrid, ranked, search
from forecasting.models.base import Fit, Spec
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.project.from_search import SearchSetup
from forecasting.project.project import Project
from forecasting.ssa.grouping import frequency_bands


class Counting(Spec):
    """Repeats the last value, and records each series that it is given."""

    title = "Counting"
    releases_gil = True
    seen: ClassVar[list] = []
    refuses_small: bool = False

    def _fit(self, history):
        self.seen.append(history.values.tobytes())
        if self.refuses_small and history.values.std() < 3000:
            raise fc.InputError("Too small.")
        return Fit(lambda horizon: np.full(horizon, history.values[-1]), history.values)


@pytest.fixture
def counting():
    Counting.seen = []
    return Counting()


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def endless():
    for number in count():
        time.sleep(0.001)
        yield Cell(number, 2, None, None)


def cells_of(y, horizon, partner, grid, **settings):
    design = BasicSsa(partner=partner, **settings)
    return search(Plan.at_end(y, horizon), design, grid)


def test_the_papers_grid_fits_each_distinct_group_once(counting):
    exports = fc.sample("indonesia_exports_adjusted").iloc[:355, 0]
    grid = SearchGrid.paper(343)
    cells = list(cells_of(exports, 12, counting, grid))
    assert grid.windows == (171, 114, 85, 68, 57, 49, 42, 38, 34)
    assert len(cells) == len(grid) == 9 * 29
    assert len(counting.seen) == len(set(counting.seen)) == 1752
    # All the components add up to the series, so their last values add up to its last value.
    forecasts = [cell.test.forecasts for cell in cells]
    np.testing.assert_allclose(forecasts, exports.iloc[342], rtol=1e-9)


@pytest.mark.parametrize(("name", "scale"), [("tbats", "none"), ("recurrent", "log")])
def test_a_cell_is_the_component_hybrid_of_its_groups(name, scale, bali):
    y = bali.loc["2013":]
    ssa = fc.decompose((np.log(y) if scale == "log" else y)[:-6], 24)
    for cell in cells_of(y, 6, fc.model(name), SearchGrid((24,), (2, 3)), transform=scale):
        groups = frequency_bands(ssa, cell.bands).groups
        hybrid = fc.model("ssa", window=24, groups=groups, partner=name, transform=scale)
        np.testing.assert_allclose(cell.test.path(), hybrid.fit(y[:-6]).forecast(6), rtol=1e-9)
        assert cell.test.score == pytest.approx(fc.compare(y, [hybrid], 6).scores["mape"].item())


def test_validation_values_change_scores_but_no_forecast(bali):
    changed = bali.copy()
    changed.iloc[-12:] *= 3
    grid = SearchGrid((24, 48), (2, 6, 12))
    first, second = (list(cells_of(y, 12, fc.model("recurrent"), grid)) for y in (bali, changed))
    for one, other in zip(first, second, strict=True):
        np.testing.assert_array_equal(one.test.forecasts, other.test.forecasts)
    assert ranked(first).score[0] < 20 < ranked(second).score[0]


def test_a_zero_in_the_validation_span_ranks_by_mase_as_compare_does(bali, counting):
    y = bali.copy()
    y.iloc[-3] = 0
    cells = list(cells_of(y, 12, counting, SearchGrid((24, 48), (2, 3))))
    assert ranked(cells).score.tolist() == sorted(cell.test.scores["mase"] for cell in cells)


def test_a_failed_group_fails_only_its_own_cells(bali):
    cells = cells_of(bali, 3, Counting(refuses_small=True), SearchGrid((500, 36), (2, 30)))
    too_wide, _, good, bad = (cell.test for cell in cells)
    assert np.isnan(too_wide.score) and "window=500" in str(too_wide.failure)
    assert good.score > 0 and not good.failure
    assert np.isnan(bad.score) and str(bad.failure).endswith("cycle: Too small.")


def test_too_little_data_is_explained(counting):
    with pytest.raises(fc.InputError, match="The search needs at least"):
        SearchSetup.of(
            Project.of_sample(span=PAPER_YEARS).but(start="2018-01"), counting, full=False
        )


def test_the_quick_grid_has_whole_seasons_and_shrinks_for_a_slow_partner():
    fast, slow = (SearchGrid.quick(108, 12, fc.model(name)) for name in ("recurrent", "ets"))
    assert fast.windows == (48, 36, 24, 12, 10)
    assert len(slow) < len(fast)


def test_cells_that_are_not_asked_for_are_not_fitted(bali, counting, monkeypatch):
    monkeypatch.setenv("EIGENCAST_THREADS", "2")
    cells = list(islice(cells_of(bali, 3, counting, SearchGrid.paper(len(bali))), 2))
    time.sleep(0.05)
    assert len(counting.seen) <= sum(range(2, len(cells) + 4))


def test_a_short_search_finishes_while_an_endless_one_goes_on(bali, counting):
    long = Run(
        cell for _ in count() for cell in cells_of(bali, 12, counting, SearchGrid.paper(120))
    )
    short = Run(cells_of(bali, 3, counting, SearchGrid((24,), (2, 3))))
    long.keep_going()
    try:
        wait_for(lambda: long.cells)
        short.keep_going()
        wait_for(lambda: short.finished)
        assert len(short.cells) == 2 and long.is_working
    finally:
        long.stop()
        wait_for(lambda: not long.is_working)


def test_a_stop_keeps_the_cells_and_the_run_carries_on_from_there():
    run = Run(endless())
    for _ in range(2):
        target = len(run.cells) + 3
        run.keep_going()
        run.keep_going()
        wait_for(lambda target=target: len(run.cells) >= target)
        run.stop()
        wait_for(lambda: not run.is_working)
    assert [cell.window for cell in run.cells] == list(range(len(run.cells)))
    assert not run.finished and not run.failure


def test_a_run_that_nobody_watches_ends_its_thread():
    run = Run(endless(), patience=0.05)
    run.keep_going()
    wait_for(lambda: all(thread.name != "search-run" for thread in threading.enumerate()))
    assert not run.is_working and not run.finished


def test_a_run_that_breaks_keeps_its_cells_and_its_reason():
    run = Run(Cell(1 // number, 2, None, None) for number in (1, 0))
    run.keep_going()
    wait_for(lambda: run.finished)
    assert len(run.cells) == 1 and "ZeroDivisionError" in str(run.failure)
