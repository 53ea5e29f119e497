"""The search for window and groups."""

import threading
import time
from itertools import count, islice
from typing import ClassVar

import numpy as np
import pytest

import forecasting as fc
from forecasting.evaluation.search.background import Run
from forecasting.evaluation.search.grid import Cell, Search, SearchGrid, forecast_cells, score_cells
from forecasting.models.base import Fit, Spec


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
        yield Cell(number, 2, (), None)


def test_the_papers_grid_fits_each_distinct_group_once(counting):
    exports = fc.sample("indonesia_exports_adjusted").iloc[:343, 0]
    grid = SearchGrid.paper(343)
    cells = list(forecast_cells(exports, 12, counting, grid))
    assert grid.windows == (171, 114, 85, 68, 57, 49, 42, 38, 34)
    assert len(cells) == len(grid) == 9 * 29
    assert sum(len(cell.groups) for cell in cells) == 3967
    assert len(counting.seen) == len(set(counting.seen)) == 1752
    # All the components add up to the series, so their last values add up to its last value.
    np.testing.assert_allclose([cell.forecast for cell in cells], exports.iloc[-1], rtol=1e-9)


@pytest.mark.parametrize(("name", "logs"), [("tbats", False), ("recurrent", True), ("elm", False)])
def test_a_cell_is_the_component_hybrid_of_its_groups(name, logs, bali):
    y = bali.loc["2013":].copy()
    y.iloc[30] = np.nan
    for cell in forecast_cells(y, 6, fc.model(name), SearchGrid((24,), (2, 3)), logs):
        scale = "log" if logs else "none"
        hybrid = fc.model("ssa", window=24, groups=cell.groups, partner=name, transform=scale)
        np.testing.assert_allclose(cell.forecast, hybrid.fit(y).forecast(6), rtol=1e-9)


def test_validation_values_change_scores_but_no_forecast(bali):
    changed = bali.copy()
    changed.iloc[-12:] *= 3
    first, second = (Search(y, 12, fc.model("recurrent")) for y in (bali, changed))
    for one, other in zip(first.cells(), second.cells(), strict=True):
        np.testing.assert_array_equal(one.forecast, other.forecast)
    assert first.ranked(first.cells()).mape[0] < 20 < second.ranked(second.cells()).mape[0]


def test_scores_and_the_yardstick(bali):
    cells = [Cell(9, 4, ((1,), (2,)), np.array([110.0, 160.0])), Cell(9, 5, (), None, "No.")]
    table = score_cells(cells, [100, 200])
    assert table.iloc[0].tolist() == pytest.approx([9, 4, 2, 15, 850**0.5, 25, ""])
    assert table.iloc[1, 3:6].isna().all() and table.failure[1] == "No."
    naive = Search(bali, 12, fc.model("tbats")).error_of(fc.model("snaive"))
    assert naive == pytest.approx(8.64, abs=0.005)


def test_a_zero_in_the_validation_span_ranks_by_absolute_error(bali, counting):
    y = bali.copy()
    y.iloc[-3] = 0
    search = Search(y, 12, counting)
    ranked = search.ranked(search.cells())
    assert search.metric == "mae" and ranked.mae.is_monotonic_increasing


def test_a_failed_group_fails_only_its_own_cells(bali):
    cells = forecast_cells(bali, 3, Counting(refuses_small=True), SearchGrid((500, 36), (2, 30)))
    too_wide, _, good, bad = cells
    assert too_wide.forecast is None and "window=500" in too_wide.failure
    assert good.forecast is not None and not good.failure
    assert bad.forecast is None and bad.failure.startswith("Group") and "Too small" in bad.failure


def test_too_little_data_is_explained(bali, counting):
    with pytest.raises(fc.InputError, match="at least 24 training values"):
        Search(bali[:20], 12, counting)
    with pytest.raises(fc.InputError, match="no values to score"):
        Search(bali.where(bali.index.year < 2019), 12, counting)


def test_the_quick_grid_has_whole_seasons_and_shrinks_for_a_slow_partner():
    fast, slow = (SearchGrid.quick(108, 12, fc.model(name)) for name in ("recurrent", "ets"))
    assert fast.windows == (48, 36, 24, 12, 10)
    assert len(slow) < len(fast)


def test_cells_that_are_not_asked_for_are_not_fitted(bali, counting, monkeypatch):
    monkeypatch.setenv("EIGENCAST_THREADS", "2")
    cells = list(islice(forecast_cells(bali, 3, counting, SearchGrid.paper(len(bali))), 2))
    time.sleep(0.05)
    assert len(counting.seen) <= sum(len(cell.groups) for cell in cells) + 4


def test_a_short_search_finishes_while_an_endless_one_goes_on(bali, counting):
    long = Run(cell for _ in count() for cell in Search(bali, 12, counting, full=True).cells())
    short = Run(forecast_cells(bali, 3, counting, SearchGrid((24,), (2, 3))))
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
    run = Run(Cell(1 // number, 2, (), None) for number in (1, 0))
    run.keep_going()
    wait_for(lambda: run.finished)
    assert len(run.cells) == 1 and "ZeroDivisionError" in run.failure
